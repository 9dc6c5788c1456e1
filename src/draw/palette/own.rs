//! The user's own colours, by name or by position.

use super::{Paint, Rgb};

/// One entry of `--palette`: `#d00000`, or `Reds=#d00000`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Swatch {
    name: Option<String>,
    rgb: Rgb,
}

impl std::str::FromStr for Swatch {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, colour) = text
            .rsplit_once('=')
            .map_or((None, text), |(name, colour)| (Some(name), colour));
        Ok(Self {
            name: name.map(|name| name.trim().to_lowercase()),
            rgb: colour.parse()?,
        })
    }
}

impl Swatch {
    fn paint(&self) -> Paint {
        Paint {
            rgb: self.rgb,
            basic: self.rgb.basic_index(),
        }
    }
}

/// The colours that have no name, if there are any.
pub(in crate::draw) fn by_position(own: &[Swatch]) -> Option<Vec<Paint>> {
    Some(
        own.iter()
            .filter(|swatch| swatch.name.is_none())
            .map(Swatch::paint)
            .collect::<Vec<_>>(),
    )
    .filter(|all| !all.is_empty())
}

/// A colour for each name: the one given for it, in any letter case, else the next by position,
/// else the suited one.
pub(in crate::draw) fn applied(own: &[Swatch], names: &[&str], suited: Vec<Paint>) -> Vec<Paint> {
    let mut next = by_position(own).unwrap_or_default().into_iter().cycle();
    let paint = |(name, suited): (&&str, Paint)| {
        let named = own.iter().find(|swatch| {
            swatch
                .name
                .as_ref()
                .is_some_and(|own| *own == name.to_lowercase())
        });
        named
            .map(Swatch::paint)
            .or_else(|| next.next())
            .unwrap_or(suited)
    };
    names
        .iter()
        .zip(suited.into_iter().cycle())
        .map(paint)
        .collect()
}
