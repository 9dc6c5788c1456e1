//! Unsaved work that a hang-up would have lost: one private file for each viewer that was ended.

use std::fs;
use std::hash::BuildHasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::input::ReadOptions;
use crate::view::{Arrangement, ByLabel, Item, Notes, SolverSettings};

const MOST_FILES: usize = 20;
const MOST_BYTES: usize = 16 << 20;

#[derive(Serialize, Deserialize)]
pub(crate) struct Recovery {
    /// The first chart, and then each one that was opened from the one before.
    pub charts: Vec<KeptChart>,
    /// The path that was about to be written.
    pub unwritten: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct KeptChart {
    pub options: ReadOptions,
    pub arrangement: Arrangement,
}

/// Where the recoveries of one input are kept.
#[derive(Clone)]
pub(crate) struct RecoveryStore {
    folder: PathBuf,
    /// The start of their file names.
    prefix: String,
}

pub(crate) fn folder() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    let state = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("streamtable"))
}

impl RecoveryStore {
    /// Opens the store for an input. `input` is any text that tells one input from another.
    pub fn new(folder: PathBuf, input: &str) -> Self {
        let hash = foldhash::quality::FixedState::default().hash_one(input);
        Self {
            folder,
            prefix: format!("{hash:016x}"),
        }
    }

    /// Returns the newest recovery of this input, and its file.
    pub fn newest(&self) -> Option<(Recovery, PathBuf)> {
        let is_own = |entry: &fs::DirEntry| {
            entry
                .file_name()
                .to_string_lossy()
                .starts_with(&self.prefix)
        };
        let mut paths = self
            .newest_first()
            .ok()?
            .into_iter()
            .filter(is_own)
            .map(|entry| entry.path());
        paths.find_map(|path| Some((read(&path)?, path)))
    }

    /// Writes a recovery under a name of its own, so that two viewers never overwrite each other's.
    /// The oldest files make room for it.
    pub fn add(&self, recovery: &Recovery) -> io::Result<()> {
        let bytes = serde_json::to_vec(recovery)?;
        if bytes.len() > MOST_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        // A temporary file is its owner's alone, and stays so when it is kept.
        let mut file = tempfile::Builder::new()
            .prefix(&self.prefix)
            .suffix(".json")
            .tempfile_in(&self.folder)?;
        file.write_all(&bytes)?;
        let (_, path) = file.keep()?;
        let others = self
            .newest_first()?
            .into_iter()
            .filter(|entry| entry.path() != path);
        others
            .skip(MOST_FILES - 1)
            .try_for_each(|entry| fs::remove_file(entry.path()))
    }

    fn newest_first(&self) -> io::Result<Vec<fs::DirEntry>> {
        let mut entries: Vec<fs::DirEntry> = fs::read_dir(&self.folder)?.flatten().collect();
        entries.sort_by_cached_key(|entry| {
            std::cmp::Reverse(entry.metadata().and_then(|file| file.modified()).ok())
        });
        Ok(entries)
    }
}

fn read(path: &Path) -> Option<Recovery> {
    if fs::metadata(path).ok()?.len() > MOST_BYTES as u64 {
        return None;
    }
    let bytes = fs::read(path).ok()?;
    let old = |_| serde_json::from_slice(&bytes).map(OldRecovery::upgrade);
    serde_json::from_slice(&bytes).or_else(old).ok()
}

/// A recovery as release 1.1 wrote it.
#[derive(Deserialize)]
struct OldRecovery {
    options: ReadOptions,
    arrangement: OldArrangement,
    unwritten: Option<PathBuf>,
}

#[derive(Deserialize)]
struct OldArrangement {
    transposed: bool,
    #[serde(flatten)]
    settings: SolverSettings,
    rows: OldAxis,
    streams: OldAxis,
}

#[derive(Deserialize)]
struct OldAxis {
    /// Each label, its place, whether it is hidden, and its height.
    items: Vec<(String, usize, bool, Option<f64>)>,
    is_proportional: bool,
}

impl OldRecovery {
    fn upgrade(self) -> Recovery {
        let OldArrangement {
            transposed,
            settings,
            rows,
            streams,
        } = self.arrangement;
        let arrangement = Arrangement {
            transposed,
            rows: rows.upgrade(),
            streams: streams.upgrade(),
            settings,
            notes: Notes::default(),
        };
        Recovery {
            charts: vec![KeptChart {
                options: self.options,
                arrangement,
            }],
            unwritten: self.unwritten,
        }
    }
}

impl OldAxis {
    fn upgrade(self) -> ByLabel {
        let mut axis = ByLabel {
            is_proportional: self.is_proportional,
            ..ByLabel::default()
        };
        for (index, (label, place, is_hidden, height)) in self.items.into_iter().enumerate() {
            axis.labels.push(&label);
            axis.items.push(Item {
                place,
                section: 0,
                is_hidden,
                height,
            });
            axis.is_ordered |= place != index;
        }
        axis
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::table;

    #[test]
    fn only_so_many_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let store = |input: usize| RecoveryStore::new(folder.path().into(), &input.to_string());
        for input in 0..30 {
            store(input)
                .add(&Recovery {
                    charts: Vec::new(),
                    unwritten: None,
                })
                .unwrap();
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), MOST_FILES);
        assert!(store(29).newest().is_some() && store(30).newest().is_none());
    }

    #[test]
    fn a_recovery_of_release_1_1_is_restored() {
        let folder = tempfile::tempdir().unwrap();
        let store = RecoveryStore::new(folder.path().into(), "input");
        let old = r#"{"options":{"auto":true},"unwritten":null,"arrangement":{
            "transposed":false,"solver":"lp","shares":true,"skips_gaps":false,
            "rows":{"items":[["r0",1,false,2.0],["r1",0,false,1.0]],"is_proportional":false},
            "streams":{"items":[["c0",0,true,null],["c1",1,false,null]],"is_proportional":false}}}"#;
        fs::write(folder.path().join(format!("{}.json", store.prefix)), old).unwrap();
        let chart = store.newest().unwrap().0.charts.remove(0);
        let view = chart
            .arrangement
            .lay_on(&table(&[vec![1.0, 2.0], vec![3.0, 4.0]]));
        assert_eq!(
            (view.drawn_rows(), view.shown_streams()),
            (vec![1, 0], vec![1])
        );
        assert_eq!(view.request().unwrap().problem.heights, [1.0, 2.0]);
        assert!(
            chart.options.auto && view.settings.shares && view.settings.solver == crate::Solver::Lp
        );
    }
}
