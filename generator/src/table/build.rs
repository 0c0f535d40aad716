//! Builds a table: samples the Mie integral on a grid, measures the error between the nodes with
//! the runtime's interpolator, and refines the grid until the tolerance is met.

use super::audit::{self, Errors, worst};
use super::refine::Refinement;
use super::sample::Sampler;
use crate::integral::Precision;
use crate::{Error, Progress, Spec, StoredTable};
use fogtab::grid::Grid;
use fogtab::{Quantity, Table};

/// The fraction of the tolerance that the checked points may use. The rest allows for unchecked
/// points.
const CHECKED_TOLERANCE_FRACTION: f64 = 0.85;

/// Builds the lookup table that `spec` describes, adding grid nodes until the spec's tolerance is
/// met.
///
/// The work runs on the current rayon thread pool, and `progress` is called from its threads. A
/// spec gives the same bytes on any number of threads.
///
/// # Errors
///
/// Returns [`Error::Tolerance`] if no grid within the size limits meets the tolerance. Returns
/// [`Error::Input`] if the initial grid has too many nodes, the droplets exceed a size parameter of
/// 2e5, [`FogModel::law`](crate::FogModel::law) fails for a fog type, or the attenuation is zero or
/// too small to store.
///
/// # Examples
///
/// ```
/// use fogtab::{Fog, Temperature, Visibility, Wave};
/// use fogtab_generator::{Spec, generate};
///
/// let spec = Spec::from_toml(
///     r#"
///     water = "paper"
///     wavelength = "300 um"
///     visibility = { from = "50 m", to = "1 km" }
///     fogs = ["advection"]
///     "#,
/// )?;
/// let built = generate(&spec, |_progress| {})?;
///
/// let attenuation = built.table().attenuation(
///     Wave::from_um(300.0),
///     Visibility::from_m(100.0),
///     Fog::ADVECTION,
///     Temperature::from_celsius(10.0),
/// )?;
/// // Zhang, Wang and Ma give 23.2 dB/km.
/// assert!((attenuation.db_per_km() - 23.2).abs() < 0.05);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn generate(spec: &Spec, progress: impl Fn(Progress) + Sync) -> Result<StoredTable, Error> {
    let mut refinement = Refinement::new(spec)?;
    let sampler = Sampler::new(spec, Precision::for_tolerance(spec.tolerance), &progress)?;
    // The final check uses a more precise integral, so that it also measures the sampler's
    // quadrature error.
    let reference = sampler.with_precision(Precision::EXACT);
    loop {
        let mut grid = sampler.grid(refinement.axes())?;
        let table = fit(&grid)?;
        let between_nodes = refinement.probe(&sampler, &table)?;
        if refinement.grow() {
            continue;
        }
        let errors_inside_cells =
            audit::errors_inside_cells([&sampler, &reference], &table, &grid.outline().axes)?;
        let errors: Errors = worst([between_nodes, errors_inside_cells]);
        if refinement.error_ratio(&errors) > CHECKED_TOLERANCE_FRACTION && refinement.tighten() {
            continue;
        }
        let reached = errors[Quantity::Attenuation as usize];
        if reached > spec.tolerance {
            let nodes = grid.outline().axes.each_ref().map(|axis| axis.nodes.len());
            return Err(Error::Tolerance {
                tolerance: spec.tolerance,
                reached,
                nodes,
                reason: refinement.stop_reason(),
            });
        }
        grid.set_measured_errors(|quantity| errors[quantity as usize].min(f64::MAX));
        return Ok(StoredTable { table: fit(&grid)?, grid: Some(grid) });
    }
}

fn fit(grid: &Grid) -> Result<Table<'static>, Error> {
    use rayon::prelude::*;
    let table = grid.to_table_by(|count, fit| (0..count).into_par_iter().map(fit).collect());
    table.map_err(|reason| {
        format!(
            "the spec gives a specific attenuation that is zero or too small to store ({reason})"
        )
        .into()
    })
}
