//! Opening table files.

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

/// Detects the format from the content. It reads no more than the header states and the file holds,
/// so a damaged header cannot cause a huge allocation.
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

fn with_path_in_error<T>(
    path: &Path,
    open: impl FnOnce() -> Result<T, Cause>,
) -> Result<T, OpenError> {
    open().map_err(|cause| OpenError { path: path.into(), cause })
}

impl Table<'static> {
    /// Opens a table file and validates all of it.
    ///
    /// The file is a `.fogtab` file or, with the `hdf5` feature, an HDF5 file. The format is
    /// detected from the content. The command `fogtab generate` writes both formats.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read, in which case [`OpenError::io_error`] has the cause. It
    /// also fails if the file is not a table, is truncated, damaged or edited, has a newer format
    /// version, or is an HDF5 file and the `hdf5` feature is off.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
    ///
    /// // A copy of a built-in table stands in for a file from `fogtab generate`.
    /// let path = std::env::temp_dir().join(format!("example-{}.fogtab", std::process::id()));
    /// std::fs::write(&path, Table::thz().as_bytes())?;
    /// let table = Table::open(&path)?;
    /// std::fs::remove_file(&path)?;
    ///
    /// let attenuation = table.attenuation(
    ///     Wave::from_ghz(300.0),
    ///     Visibility::from_m(100.0),
    ///     Fog::ADVECTION,
    ///     Temperature::from_celsius(10.0),
    /// )?;
    /// assert!((attenuation.db_per_km() - 6.456).abs() < 0.01);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        let path = path.as_ref();
        with_path_in_error(path, || match read(path)? {
            Opened::Compact(bytes) => Ok(Self::from_vec(bytes)?),
            #[cfg(feature = "hdf5")]
            Opened::Hdf5 => Ok(crate::grid::hdf5::read(path)?.to_table()?),
            #[cfg(not(feature = "hdf5"))]
            Opened::Hdf5 => Err(Cause::Hdf5(NEEDS_HDF5.into())),
        })
    }

    /// Opens a table file like [`Table::open`], and also returns the stored values if it is an HDF5
    /// file.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Table::open`].
    #[cfg(feature = "hdf5")]
    pub fn open_with_grid(
        path: impl AsRef<Path>,
    ) -> Result<(Self, Option<crate::grid::Grid>), OpenError> {
        let path = path.as_ref();
        with_path_in_error(path, || match read(path)? {
            Opened::Compact(bytes) => Ok((Table::from_vec(bytes)?, None)),
            Opened::Hdf5 => {
                let grid = crate::grid::hdf5::read(path)?;
                Ok((grid.to_table()?, Some(grid)))
            }
        })
    }
}

#[cfg(not(feature = "hdf5"))]
const NEEDS_HDF5: &str = "reading an HDF5 table needs the `hdf5` feature; enable it, or convert the table with `fogtab export -o FILE.fogtab`";
