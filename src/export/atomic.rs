//! Writing a file so that it is either whole or as it was, and stays the file that it was.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use crate::support::stamp::Stamp;
use crate::support::threads::lock;

const MAX_LINKS: usize = 40;

static COMMITTING: Mutex<()> = Mutex::new(());

/// Waits until no file is half replaced, and lets no other begin. For whatever ends the program.
pub(crate) fn finish_writing() -> MutexGuard<'static, ()> {
    lock(&COMMITTING)
}

/// Replaces a file, or leaves it as it was. The contents go to a file with no name first, which
/// nothing can leave behind. `before_commit` is called once they are whole. If the file is the
/// input, `read_as` is its stamp from when it was read, and it is replaced only if it still has
/// that.
pub(crate) fn write(
    path: &Path,
    read_as: Option<Stamp>,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    before_commit: impl FnOnce(),
) -> io::Result<()> {
    let fill = |file: &mut dyn Write| {
        let mut out = BufWriter::new(file);
        contents(&mut out)?;
        out.flush()
    };
    let path = followed(path);
    let existing = fs::metadata(&path).ok();
    match (descriptor(&path), &existing) {
        (Some(1), _) => return fill(&mut io::stdout()),
        (Some(2), _) => return fill(&mut io::stderr()),
        (Some(_), _) => return fill(&mut File::options().append(true).open(&path)?),
        // A device or a pipe cannot be replaced, only written to.
        (_, Some(existing)) if !existing.is_file() => return fill(&mut File::create(&path)?),
        (_, Some(existing)) if existing.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        _ => {}
    }
    let old = existing
        .as_ref()
        .map(|_| File::options().write(true).open(&path))
        .transpose()?;
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::new(
            io::ErrorKind::NotFound,
            "its folder does not exist",
        ));
    }
    let mut new = tempfile::tempfile_in(folder).or_else(|error| {
        if old.is_some() {
            tempfile::tempfile()
        } else {
            Err(error)
        }
    })?;
    fill(&mut new)?;
    before_commit();
    let _turn = lock(&COMMITTING);
    let is_unchanged = || match read_as {
        Some(stamp) if Stamp::of(&path) != Some(stamp) => {
            Err(io::Error::other("the file has changed since it was read"))
        }
        _ => Ok(()),
    };
    match (twin(folder, &path, existing.as_ref()), old) {
        (Ok(mut twin), _) => {
            new.rewind()
                .and_then(|()| io::copy(&mut new, twin.as_file_mut()))?;
            twin.as_file().sync_all().and_then(|()| is_unchanged())?;
            twin.persist(&path)
                .map(drop)
                .map_err(|failure| failure.error)
        }
        (Err(_), Some(old)) => is_unchanged().and_then(|()| overwrite(old, new)),
        (Err(error), None) => Err(error),
    }
}

/// Returns where symbolic links lead, even if nothing is there yet.
fn followed(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| {
        Some(
            path.parent()?.join(
                fs::read_link(path)
                    .ok()
                    .filter(|_| descriptor(path).is_none())?,
            ),
        )
    };
    std::iter::successors(Some(path.to_owned()), next)
        .take(MAX_LINKS)
        .last()
        .unwrap_or_default()
}

/// Returns the number of the open file that the path stands for, as `/dev/stdout` does.
fn descriptor(path: &Path) -> Option<u32> {
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let lists_them = folder == Path::new("/dev/fd")
        || folder == Path::new(&format!("/proc/{}/fd", std::process::id()));
    path.file_name()?
        .to_str()?
        .parse()
        .ok()
        .filter(|_| lists_them)
}

/// Returns an empty file that can take the place of the existing one, with no change but to its
/// contents.
fn twin(
    folder: &Path,
    path: &Path,
    existing: Option<&Metadata>,
) -> io::Result<tempfile::NamedTempFile> {
    // Opened as any new file is, so that it gets the usual permissions.
    let twin = tempfile::Builder::new()
        .prefix(".streamtable-")
        .make_in(folder, |path| File::create_new(path))?;
    let Some(existing) = existing else {
        return Ok(twin);
    };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if existing.nlink() > 1 {
            return Err(io::Error::other("the file has other names"));
        }
        fchown(twin.as_file(), Some(existing.uid()), Some(existing.gid()))?;
        for name in xattr::list(path).into_iter().flatten() {
            xattr::set(
                twin.path(),
                &name,
                &xattr::get(path, &name)?.unwrap_or_default(),
            )?;
        }
    }
    twin.as_file()
        .set_permissions(existing.permissions())
        .map(|()| twin)
}

/// Writes over the existing file in place. What goes beyond the old end is written first, so that a
/// full disk leaves the old contents.
fn overwrite(mut old: File, mut new: File) -> io::Result<()> {
    let old_length = old.seek(SeekFrom::End(0))?;
    let new_length = new.metadata()?.len();
    new.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut new, &mut old) {
        let _ = old.set_len(old_length);
        return Err(error);
    }
    old.rewind().and_then(|()| new.rewind())?;
    io::copy(&mut new.take(old_length), &mut old)?;
    old.set_len(new_length).and_then(|()| old.sync_all())
}
