//! Tables from files.

use crate::format::layout;
use crate::format::open_error::{Cause, OpenError};
use crate::{FormatError, Table};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::vec::Vec;

const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";

enum Opened {
    Compact(Vec<u8>),
    Hdf5,
}

/// Tells the formats apart by content. No more is read than the header claims and the file has.
fn read(path: &Path) -> Result<Opened, Cause> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    file.by_ref().take(layout::HEADER_BYTES as u64).read_to_end(&mut bytes)?;
    if bytes.starts_with(HDF5_SIGNATURE) {
        return Ok(Opened::Hdf5);
    }
    let length = layout::claimed_length(&bytes)?;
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
        naming_path(path, || match read(path)? {
            Opened::Compact(bytes) => Ok(Self::from_vec(bytes)?),
            #[cfg(feature = "hdf5")]
            Opened::Hdf5 => Ok(crate::grid::hdf5::read(path)?.to_table()?),
            #[cfg(not(feature = "hdf5"))]
            Opened::Hdf5 => Err(Cause::Hdf5(NEEDS_HDF5.into())),
        })
    }

    /// [`Table::open`], with the values as they are stored if the file is HDF5.
    #[cfg(feature = "hdf5")]
    pub fn open_with_grid(
        path: impl AsRef<Path>,
    ) -> Result<(Self, Option<crate::grid::Grid>), OpenError> {
        let path = path.as_ref();
        naming_path(path, || match read(path)? {
            Opened::Compact(bytes) => Ok((Table::from_vec(bytes)?, None)),
            Opened::Hdf5 => {
                let grid = crate::grid::hdf5::read(path)?;
                Ok((grid.to_table()?, Some(grid)))
            }
        })
    }
}

#[cfg(not(feature = "hdf5"))]
const NEEDS_HDF5: &str =
    "an HDF5 table needs the `hdf5` feature; or convert it with `fogtab export -o FILE.fogtab`";
