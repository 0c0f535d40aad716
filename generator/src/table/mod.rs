//! Building a table: sample the integral on a grid, measure the error between the nodes through
//! the runtime's own interpolator, and refine until the tolerance holds.

pub(crate) mod audit;
mod refine;
pub(crate) mod sample;

use crate::integral::Precision;
use crate::{Error, Spec};
use audit::{Errors, worst};
use fogtab::internal::{Grid, open_grid};
use fogtab::{Quantity, Table};
use refine::Refinement;
use sample::Sampler;
use std::borrow::Cow;
use std::path::Path;

/// The part of the tolerance that the checked points may use. The rest is for unchecked ones.
const MARGIN: f64 = 0.85;

/// How far a build has come. It goes through several passes, each counted from zero.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What the pass is doing.
    pub activity: &'static str,
    /// The steps of the pass that are done.
    pub done: usize,
    /// The steps that the pass has.
    pub total: usize,
}

/// A table with the values that it was fitted to, ready to save in any format.
#[derive(Clone, Debug)]
pub struct StoredTable {
    table: Table<'static>,
    /// `None` where only the compact form is known.
    grid: Option<Grid>,
}

impl StoredTable {
    /// Opens an HDF5 or compact file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (table, grid) = open_grid(path.as_ref())?;
        Ok(Self { table, grid })
    }

    /// `thz`, `optical` or `paper`, or else a file.
    #[doc(hidden)]
    pub fn from_name_or_path(source: &Path) -> Result<Self, Error> {
        match source.to_string_lossy().to_lowercase().as_str() {
            "thz" => Ok(Table::thz().clone().into()),
            "optical" => Ok(Table::optical().clone().into()),
            "paper" => generate(&Spec::preset("paper")?, |_| {}),
            name if !name.contains(['.', '/']) && !source.exists() => Err(format!(
                "{name}: there is no such file, and the built-in tables are thz, optical and paper"
            )
            .into()),
            _ => Self::open(source),
        }
    }

    /// The table, for queries.
    pub fn table(&self) -> &Table<'static> {
        &self.table
    }

    pub(crate) fn grid(&self) -> Result<Cow<'_, Grid>, Error> {
        Ok(match &self.grid {
            Some(grid) => Cow::Borrowed(grid),
            None => Cow::Owned(Grid::from_table(&self.table)?),
        })
    }

    /// The hash in the HDF5 form, if the table came from one or from a spec.
    #[doc(hidden)]
    pub fn content_hash(&self) -> Option<String> {
        self.grid.as_ref().map(Grid::content_hash)
    }
}

impl From<Table<'static>> for StoredTable {
    fn from(table: Table<'static>) -> Self {
        Self { table, grid: None }
    }
}

/// Builds the table that `spec` describes. The same spec gives the same bytes on any number of
/// threads, which call `progress` as they go.
pub fn generate(spec: &Spec, progress: impl Fn(Progress) + Sync) -> Result<StoredTable, Error> {
    let mut refinement = Refinement::new(spec)?;
    let sampler = Sampler::new(spec, Precision::for_tolerance(spec.tolerance), &progress)?;
    // The last check has its own, finer integral, so that it measures the sampler's error too.
    let referee = sampler.with_precision(Precision::EXACT);
    loop {
        let mut grid = sampler.grid(refinement.axes())?;
        let table = fit(&grid)?;
        let between_nodes = refinement.probe(&sampler, &table)?;
        if refinement.grow() {
            continue;
        }
        let inside_cells = audit::inside_cells(&referee, &table, &grid.axes)?;
        let errors: Errors = worst([between_nodes, inside_cells]);
        if refinement.excess(&errors) > MARGIN && refinement.tighten() {
            continue;
        }
        let reached = errors[Quantity::Attenuation as usize];
        if reached > spec.tolerance {
            let nodes = grid.axes.map(|axis| axis.nodes.len());
            return Err(Error::Tolerance {
                tolerance: spec.tolerance,
                reached,
                nodes,
                reason: refinement.obstacle(),
            });
        }
        grid.measured_errors = errors.map(|error| error.min(f64::MAX));
        return Ok(StoredTable {
            table: grid.relabel(table).map_err(|fault| fault.to_string())?,
            grid: Some(grid),
        });
    }
}

fn fit(grid: &Grid) -> Result<Table<'static>, Error> {
    use rayon::prelude::*;
    let table = grid.to_table_by(|count, fit| (0..count).into_par_iter().map(fit).collect());
    table.map_err(|fault| {
        format!("the spec gives a loss of zero, or one too small to store ({fault})").into()
    })
}
