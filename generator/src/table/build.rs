//! Building a table: sample the integral on a grid, measure the error between the nodes through
//! the runtime's own interpolator, and refine until the tolerance holds.

use super::audit::{self, Errors, worst};
use super::refine::Refinement;
use super::sample::Sampler;
use crate::integral::Precision;
use crate::{Error, Progress, Spec, StoredTable};
use fogtab::grid::Grid;
use fogtab::{Quantity, Table};

/// The part of the tolerance that the checked points may use. The rest is for unchecked ones.
const MARGIN: f64 = 0.85;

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
        let inside_cells = audit::inside_cells([&sampler, &referee], &table, &grid.outline().axes)?;
        let errors: Errors = worst([between_nodes, inside_cells]);
        if refinement.excess(&errors) > MARGIN && refinement.tighten() {
            continue;
        }
        let reached = errors[Quantity::Attenuation as usize];
        if reached > spec.tolerance {
            let nodes = grid.outline().axes.each_ref().map(|axis| axis.nodes.len());
            return Err(Error::Tolerance {
                tolerance: spec.tolerance,
                reached,
                nodes,
                reason: refinement.obstacle(),
            });
        }
        grid.set_measured_errors(|quantity| errors[quantity as usize].min(f64::MAX));
        return Ok(StoredTable { table: fit(&grid)?, grid: Some(grid) });
    }
}

fn fit(grid: &Grid) -> Result<Table<'static>, Error> {
    use rayon::prelude::*;
    let table = grid.to_table_by(|count, fit| (0..count).into_par_iter().map(fit).collect());
    table.map_err(|fault| {
        format!("the spec gives a loss of zero, or one too small to store ({fault})").into()
    })
}
