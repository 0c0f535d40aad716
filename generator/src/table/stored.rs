//! A table together with its values.

use crate::Error;
use fogtab::Table;
use fogtab::grid::Grid;
use std::borrow::Cow;
use std::path::Path;

/// A table with the values that it was fitted to, ready to save in any format.
#[derive(Clone, Debug)]
pub struct StoredTable {
    pub(super) table: Table<'static>,
    /// `None` where only the compact form is known.
    pub(super) grid: Option<Grid>,
}

impl StoredTable {
    /// Opens an HDF5 or compact file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, grid) = Table::open_with_grid(path)?;
        Ok(Self { table, grid })
    }

    /// The table, for queries.
    pub fn table(&self) -> &Table<'static> {
        &self.table
    }

    /// Each quantity as an array, with its axes. A compact table gives its answers on its nodes.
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

    /// The hash in the HDF5 form, if the table came from one or from a spec.
    pub fn content_hash(&self) -> Option<String> {
        self.grid.as_ref().map(Grid::content_hash)
    }
}

impl From<Table<'static>> for StoredTable {
    fn from(table: Table<'static>) -> Self {
        Self { table, grid: None }
    }
}
