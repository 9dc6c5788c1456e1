//! Unsaved work that a hang-up would have lost: one private file for each input.

use std::fs;
use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::input::ReadOptions;
use crate::view::Kept;

const MOST_FILES: usize = 20;
const MOST_BYTES: usize = 16 << 20;

#[derive(Serialize, Deserialize)]
pub(crate) struct Recovery {
    pub options: ReadOptions,
    pub arrangement: Kept,
    /// Where it was about to be written.
    pub unwritten: Option<PathBuf>,
}

pub(crate) fn folder() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    Some(
        state
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
            .join("streamtable"),
    )
}

/// `input` is anything that tells one input from another.
pub(crate) fn path(folder: &Path, input: &str) -> PathBuf {
    folder.join(format!(
        "{:016x}.json",
        foldhash::quality::FixedState::default().hash_one(input)
    ))
}

impl Recovery {
    pub fn read(path: &Path) -> Option<Self> {
        fs::metadata(path)
            .ok()
            .filter(|file| file.len() <= MOST_BYTES as u64)?;
        serde_json::from_slice(&fs::read(path).ok()?).ok()
    }

    /// The oldest files make room for it.
    pub fn write(&self, path: &Path) -> io::Result<()> {
        let (bytes, folder) = (serde_json::to_vec(self)?, path.parent().unwrap_or(path));
        if bytes.len() > MOST_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        // A temporary file is its owner's alone, and stays so under its new name.
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(&bytes)
            .and_then(|()| Ok(file.persist(path)?))?;
        let mut all = Vec::from_iter(
            fs::read_dir(folder)?
                .flatten()
                .filter(|entry| entry.path() != path),
        );
        all.sort_by_cached_key(|entry| {
            std::cmp::Reverse(entry.metadata().and_then(|it| it.modified()).ok())
        });
        all.iter()
            .skip(MOST_FILES - 1)
            .try_for_each(|entry| fs::remove_file(entry.path()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_so_many_are_kept() {
        let (folder, view) = (
            tempfile::tempdir().unwrap(),
            crate::view::View::new(crate::support::testing::sample("cafes")),
        );
        let recovery = Recovery {
            options: ReadOptions::default(),
            arrangement: view.keep(),
            unwritten: None,
        };
        (0..30).for_each(|input| {
            recovery
                .write(&path(folder.path(), &input.to_string()))
                .unwrap()
        });
        assert_eq!(fs::read_dir(&folder).unwrap().count(), MOST_FILES);
        assert!(Recovery::read(&path(folder.path(), "29")).is_some());
    }
}
