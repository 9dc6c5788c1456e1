//! The two ways across a table.

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Dimension {
    #[default]
    Rows,
    Streams,
}

impl Dimension {
    pub const BOTH: [Self; 2] = [Self::Rows, Self::Streams];

    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}
