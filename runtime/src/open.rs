//! Tables from files.

use crate::format::{self, Layout};
use crate::table::Bytes;
use crate::{FormatError, Table};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{fmt, format};

const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";

/// Why a file did not open as a table. Its message starts with the path.
#[derive(Debug)]
pub struct OpenError {
    path: PathBuf,
    cause: Cause,
}

#[derive(Debug)]
pub(crate) enum Cause {
    Io(io::Error),
    Format(FormatError),
    Hdf5(String),
}

impl From<io::Error> for Cause {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<FormatError> for Cause {
    fn from(error: FormatError) -> Self {
        Self::Format(error)
    }
}

impl OpenError {
    /// The system's error, if the file could not be read at all. Otherwise its content is at fault.
    pub fn io_error(&self) -> Option<&io::Error> {
        if let Cause::Io(error) = &self.cause { Some(error) } else { None }
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match &self.cause {
            Cause::Io(error) => format!("cannot read it: {error}"),
            Cause::Format(error) => error.to_string(),
            Cause::Hdf5(message) => message.clone(),
        };
        write!(f, "{}: {cause}", self.path.display())
    }
}

impl core::error::Error for OpenError {}

enum Opened {
    Compact(Vec<u8>),
    Hdf5,
}

/// Tells the formats apart by content. No more is read than the header claims and the file has.
fn read(path: &Path) -> Result<Opened, Cause> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    file.by_ref().take(format::HEADER_BYTES as u64).read_to_end(&mut bytes)?;
    if bytes.starts_with(HDF5_SIGNATURE) {
        return Ok(Opened::Hdf5);
    }
    let length = format::claimed_length(&bytes)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        if metadata.len() < length as u64 {
            return Err(FormatError::Truncated.into());
        }
        bytes.try_reserve_exact(length).map_err(io::Error::from)?;
    }
    file.take((length + 1 - bytes.len()) as u64).read_to_end(&mut bytes)?;
    if bytes.len() > length {
        return Err(FormatError::Invalid("the file is longer than its header says").into());
    }
    Ok(Opened::Compact(bytes))
}

fn naming_path<T>(path: &Path, open: impl FnOnce() -> Result<T, Cause>) -> Result<T, OpenError> {
    open().map_err(|cause| OpenError { path: path.into(), cause })
}

impl Table<'static> {
    /// Opens a `.fogtab` file or, with the `hdf5` feature, an HDF5 one, and checks all of it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        let path = path.as_ref();
        naming_path(path, || {
            match read(path)? {
            Opened::Compact(bytes) => Ok(Self::from_vec(bytes)?),
            #[cfg(feature = "hdf5")]
            Opened::Hdf5 => Ok(crate::grid::hdf5::read(path)?.to_table()?),
            #[cfg(not(feature = "hdf5"))]
            Opened::Hdf5 => Err(Cause::Hdf5(
                "an HDF5 table needs the `hdf5` feature; or convert it with `fogtab export -o FILE.fogtab`".into(),
            )),
        }
        })
    }

    pub(crate) fn from_vec(bytes: Vec<u8>) -> Result<Self, FormatError> {
        let layout = Layout::checked(&bytes)?;
        Ok(Self { bytes: Bytes::Owned(bytes), layout })
    }
}

/// A file's table, and its values as stored if it is HDF5.
#[cfg(feature = "hdf5")]
pub fn open_grid(path: &Path) -> Result<(Table<'static>, Option<crate::grid::Grid>), OpenError> {
    naming_path(path, || match read(path)? {
        Opened::Compact(bytes) => Ok((Table::from_vec(bytes)?, None)),
        Opened::Hdf5 => {
            let grid = crate::grid::hdf5::read(path)?;
            Ok((grid.to_table()?, Some(grid)))
        }
    })
}
