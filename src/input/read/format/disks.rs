//! What `df` prints. Its columns need not line up, and the first and the last may hold spaces.

use super::record::{Fields, LineOutcome};

const FIRST_NAME: &str = "Filesystem";
const LAST_NAME: &str = "Mounted on";

pub(super) struct Disks {
    /// How many columns stand between the file system and its mount point. Each is one word.
    middle: usize,
    /// BusyBox puts a long name on a line of its own.
    wrapped_name: String,
}

/// Returns the names between the first and the last, if the line is the header.
fn middle_names(line: &str) -> Option<Vec<&str>> {
    let names = line
        .trim_end()
        .strip_prefix(FIRST_NAME)?
        .strip_suffix(LAST_NAME)?;
    let is_spaced = names.starts_with(' ') && !names.contains([',', ';', '|', '\t']);
    is_spaced.then(|| names.split_whitespace().collect())
}

impl Disks {
    pub fn learn(sample: &[String]) -> Option<Self> {
        let middle = middle_names(sample.first()?)?.len();
        Some(Self {
            middle,
            wrapped_name: String::new(),
        })
    }

    pub fn split(&mut self, line: &str, fields: &mut Fields) -> LineOutcome {
        fields.clear();
        if let Some(names) = middle_names(line) {
            fields.push(FIRST_NAME);
            fields.extend(names);
            fields.push(LAST_NAME);
            return LineOutcome::Record;
        }
        let wrapped_name = std::mem::take(&mut self.wrapped_name);
        let words: Vec<_> = wrapped_name
            .split_whitespace()
            .chain(line.split_whitespace())
            .collect();
        if let [name] = words[..] {
            self.wrapped_name = name.into();
            return LineOutcome::Rule;
        }
        let mut places = self.middle + 1..words.len();
        let path = places.clone().find(|&place| words[place].starts_with('/'));
        // A message among the disks has no figures.
        let has_figures = |&mount: &usize| {
            words[mount - self.middle..mount].iter().any(|word| {
                word.contains(|character: char| character.is_ascii_digit() || character == '-')
            })
        };
        let Some(mount) = path.or(places.next_back()).filter(has_figures) else {
            fields.push(line);
            return LineOutcome::Record;
        };
        let figures = mount - self.middle;
        fields.push(&words[..figures].join(" "));
        fields.extend(&words[figures..mount]);
        fields.push(&words[mount..].join(" "));
        LineOutcome::Record
    }
}
