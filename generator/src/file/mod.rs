//! Saves a table in the format that the file extension selects.

pub mod atomic;
mod c_header;
mod content;
mod csv;
mod explanation;
#[cfg_attr(feature = "libhdf5", path = "libhdf5.rs")]
mod hdf5;

use crate::{Error, Spec, StoredTable};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

#[derive(Clone, Copy)]
enum Format {
    Hdf5,
    Compact,
    Csv,
    CHeader,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("h5" | "hdf5") => Ok(Self::Hdf5),
            Some("fogtab") => Ok(Self::Compact),
            Some("csv") => Ok(Self::Csv),
            Some("h") => Ok(Self::CHeader),
            _ => Err(format!(
                "{}: the file extension selects the format, and must be .h5, .fogtab, .csv or .h",
                path.display()
            )
            .into()),
        }
    }
}

impl StoredTable {
    /// Checks that [`StoredTable::save`] could write to `path`. Call it before a long build, to
    /// fail early.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the extension is not supported, and [`Error::Write`] if the path
    /// is not writable.
    pub fn check_path(path: &Path) -> Result<(), Error> {
        Format::of(path)?;
        atomic::check_writable(path)
    }

    /// Saves the table in the format that the extension of `path` selects. The write is atomic, so
    /// a failure leaves any existing file unchanged.
    ///
    /// | extension | format |
    /// |---|---|
    /// | `.h5`, `.hdf5` | HDF5 |
    /// | `.fogtab` | the compact binary format |
    /// | `.csv` | one row per grid node |
    /// | `.h` | the compact format as a C array |
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the extension is not supported, and [`Error::Write`] if the file
    /// cannot be written. CSV and HDF5 also fail if [`StoredTable::grid`] does, and HDF5 fails if
    /// the spec stored in the table is invalid.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let stream = |write: &dyn Fn(&mut dyn Write) -> std::io::Result<()>| {
            atomic::write_whole(path, |unfinished| {
                let mut out = BufWriter::with_capacity(
                    1 << 16,
                    File::options().write(true).open(unfinished)?,
                );
                write(&mut out).and_then(|()| out.flush())
            })
        };
        match Format::of(path)? {
            Format::Compact => stream(&|out| out.write_all(self.table().as_bytes())),
            Format::CHeader => stream(&|out| c_header::write(self.table(), path, out)),
            Format::Csv => self.grid().and_then(|grid| stream(&|out| csv::write(&grid, out))),
            Format::Hdf5 => {
                let grid = self.grid()?;
                let content = content::Content::of(&grid, Spec::of_table(self.table())?.water())?;
                atomic::write_whole(path, |unfinished| hdf5::write(&content, unfinished))
            }
        }
    }
}
