//! Atomic file output: a file is written under a temporary name in the same folder, and then
//! renamed.
//!
//! A failed or interrupted write therefore leaves any existing file unchanged.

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

/// Deletes the temporary files of all writes in progress, and then calls `exit`. No new write can
/// start until `exit` returns.
///
/// Call it from a Ctrl-C handler.
pub fn remove_unfinished(exit: impl FnOnce()) {
    let paths = unfinished();
    for path in paths.iter() {
        // The program is exiting, so nothing can be done about a failure.
        let _ = fs::remove_file(path);
    }
    exit();
}

/// Takes a path off the list of unfinished files when dropped.
struct UnfinishedGuard(PathBuf);

impl Drop for UnfinishedGuard {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

/// Resolves the destination, and creates an empty temporary file in the same folder.
fn begin(path: &Path) -> io::Result<(PathBuf, UnfinishedGuard, TempPath)> {
    // If the path is a symbolic link, replace its target and keep the link.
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
    Ok((destination, UnfinishedGuard(temporary.to_path_buf()), temporary))
}

/// Checks that [`write_whole`] could create a file at `path`, and leaves no file behind.
///
/// # Errors
///
/// Returns [`Error::Write`] if `path` exists and is not a regular file, or if no file can be
/// created in its folder.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    begin(path)
        .and_then(|(_, _guard, temporary)| temporary.close())
        .map_err(|error| Error::Write { path: path.into(), error })
}

/// Writes a file atomically.
///
/// `write` receives the path of an empty temporary file to fill. That file is then flushed to disk
/// and renamed to `path`. It keeps the permissions of any file that it replaces.
///
/// # Errors
///
/// Returns [`Error::Write`] if [`check_writable`] would fail, if `write` fails, or if the file
/// cannot be flushed or renamed.
pub fn write_whole(path: &Path, write: impl FnOnce(&Path) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let (destination, _guard, temporary) = begin(path)?;
        write(&temporary)?;
        File::options().write(true).open(&temporary)?.sync_all()?;
        if let Ok(old) = fs::metadata(&destination) {
            fs::set_permissions(&temporary, old.permissions())?;
        }
        temporary.persist(&destination).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Error::Write { path: path.into(), error })
}
