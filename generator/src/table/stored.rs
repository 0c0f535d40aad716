//! A table together with its grid values.

use crate::Error;
use fogtab::Table;
use fogtab::grid::Grid;
use std::borrow::Cow;
use std::path::Path;

/// A lookup table and the grid values that it was fitted to, ready to save in any format.
///
/// Get one from [`generate`](crate::generate) or [`StoredTable::open`].
#[derive(Clone, Debug)]
pub struct StoredTable {
    pub(super) table: Table<'static>,
    /// `None` if the table came from the compact format, which does not store the grid values.
    pub(super) grid: Option<Grid>,
}

impl StoredTable {
    /// Opens a table in the HDF5 or compact (`.fogtab`) format.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Open`] if the file cannot be read, is not a table in a supported format, or
    /// is damaged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, grid) = Table::open_with_grid(path)?;
        Ok(Self { table, grid })
    }

    /// Returns the table, for queries.
    pub fn table(&self) -> &Table<'static> {
        &self.table
    }

    /// Returns the axes, and an array of values for each quantity.
    ///
    /// The compact format does not store these values, so they are recovered by evaluating the
    /// table at its nodes.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Query`] if a compact table cannot be evaluated at one of its own nodes.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::Quantity;
    /// use fogtab_generator::{Spec, generate};
    ///
    /// let built = generate(&Spec::preset("paper")?, |_| {})?;
    /// let grid = built.grid()?;
    /// let [wavelength, visibility, _] = &grid.outline().axes;
    /// let at_100_m = visibility.nodes.iter().position(|&km| km == 0.1).ok_or("no such node")?;
    /// let attenuation = grid.values(Quantity::Attenuation).ok_or("not held")?;
    /// assert_eq!((wavelength.nodes[0], attenuation[[0, at_100_m, 0, 0]].round()), (30.0, 215.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn grid(&self) -> Result<Cow<'_, Grid>, Error> {
        Ok(match &self.grid {
            Some(grid) => Cow::Borrowed(grid),
            None => Cow::Owned(Grid::of(&self.table)?),
        })
    }

    /// Returns the SHA-256 content hash that the HDF5 format stores, or `None` if the table came
    /// from the compact format.
    pub fn content_hash(&self) -> Option<String> {
        self.grid.as_ref().map(Grid::content_hash)
    }
}

impl From<Table<'static>> for StoredTable {
    fn from(table: Table<'static>) -> Self {
        Self { table, grid: None }
    }
}
