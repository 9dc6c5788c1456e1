//! What a view says about itself, which changes its picture but not its layout.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Notes {
    /// The parts of the heading that a saved view came with. The file has them apart, as they need
    /// no newer version.
    #[serde(skip)]
    pub heading: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub caption: Option<String>,
    /// The streams that keep their colours, by name. If none of them is shown, all do.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub highlight: BTreeSet<String>,
    /// The highlighted rows, which take effect when the table is transposed.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub highlight_if_turned: BTreeSet<String>,
}
