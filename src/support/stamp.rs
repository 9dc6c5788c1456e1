//! Telling whether a file has changed.

use std::fs;
use std::path::Path;
use std::time::SystemTime;

/// What tells that a file has changed, or that another has taken its name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    pub size: u64,
    pub modified: Option<SystemTime>,
    inode: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
        #[cfg(not(unix))]
        let inode = 0;
        Some(Self {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            inode,
        })
    }

    /// Returns a stamp that changes with either of the two.
    pub fn joined(self, other: Self) -> Self {
        let modified = self.modified.max(other.modified);
        let inode = self.inode.rotate_left(17) ^ other.inode;
        Self {
            size: self.size + other.size,
            modified,
            inode,
        }
    }

    pub fn has_grown_from(self, earlier: Self) -> bool {
        self.inode == earlier.inode && self.size > earlier.size
    }
}
