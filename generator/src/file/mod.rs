//! Saving a table, in the format that the file's extension names.

pub mod atomic;
mod c_header;
mod content;
mod csv;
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
                "{}: the extension names the format, and must be .h5, .fogtab, .csv or .h",
                path.display()
            )
            .into()),
        }
    }
}

impl StoredTable {
    /// Finds before the work what [`StoredTable::save`] would find after it.
    pub fn check_path(path: &Path) -> Result<(), Error> {
        Format::of(path)?;
        atomic::check_writable(path)
    }

    /// Writes `.h5` (HDF5), `.fogtab` (compact), `.csv` (every node) or `.h` (a C array of the
    /// compact form). The file appears whole or not at all.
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
