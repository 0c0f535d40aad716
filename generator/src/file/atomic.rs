//! Files that appear whole or not at all: written beside their place, then renamed into it.

use crate::Error;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the files that are being written, then runs `exit`. No other is begun meanwhile.
pub fn remove_unfinished(exit: impl FnOnce()) {
    let paths = unfinished();
    for path in paths.iter() {
        // The program is ending, and has no better course if this fails.
        let _ = fs::remove_file(path);
    }
    exit();
}

/// Takes a path off the list of unfinished files when dropped.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

/// The real destination, and an empty file beside it.
fn begin(path: &Path) -> io::Result<(PathBuf, Listed, TempPath)> {
    // Through a link, replace the file and not the link.
    let destination = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&destination).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it exists and is not a regular file"));
    }
    let folder = destination
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut paths = unfinished();
    // `make_in` gives the usual permissions, and errors that do not mention the temporary name.
    let temporary = tempfile::Builder::new()
        .prefix(".fogtab-")
        .suffix(".tmp")
        .make_in(folder, |path| File::create_new(path))?
        .into_temp_path();
    paths.push(temporary.to_path_buf());
    Ok((destination, Listed(temporary.to_path_buf()), temporary))
}

/// Fails as [`write_whole`] would for a bad path, and leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    begin(path)
        .and_then(|(_, _listed, temporary)| temporary.close())
        .map_err(|error| Error::Write { path: path.into(), error })
}

/// `write` fills the file at the path that it is given, which then takes the place of `path`.
pub fn write_whole(path: &Path, write: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let (destination, _listed, temporary) = begin(path)?;
        write(&temporary)?;
        File::options().write(true).open(&temporary)?.sync_all()?;
        if let Ok(old) = fs::metadata(&destination) {
            fs::set_permissions(&temporary, old.permissions())?;
        }
        temporary.persist(&destination).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Error::Write { path: path.into(), error })
}
