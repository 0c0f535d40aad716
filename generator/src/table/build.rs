//! Builds a table: samples the Mie integral on a grid, measures the error between the nodes with
//! the runtime's interpolator, refines the grid until the tolerance is met, and then trims it.

use super::audit::{self, CHECKED_TOLERANCE_FRACTION, worst};
use super::refine::Refinement;
use super::sample::{Candidate, Sampler};
use super::trim::trimmed;
use crate::integral::Precision;
use crate::{Error, Progress, Spec, StoredTable};
use fogtab::Quantity;

/// Builds the lookup table that `spec` describes, with as few grid nodes as its tolerance allows.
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
    let (refined, errors) = loop {
        let candidate = sampler.candidate(refinement.axes())?;
        let between_nodes = refinement.probe(&sampler, &candidate.table)?;
        if refinement.grow() {
            continue;
        }
        let errors =
            worst([between_nodes, audit::errors_inside_cells([&sampler, &reference], &candidate)?]);
        if refinement.error_ratio(&errors) <= CHECKED_TOLERANCE_FRACTION || !refinement.tighten() {
            break (candidate, errors);
        }
    };
    let reached = errors[Quantity::Attenuation as usize];
    if reached > spec.tolerance {
        return Err(Error::Tolerance {
            tolerance: spec.tolerance,
            reached,
            nodes: refined.axes().each_ref().map(|axis| axis.nodes.len()),
            reason: refinement.stop_reason(),
        });
    }
    let (Candidate { mut grid, .. }, errors) =
        trimmed([&sampler, &reference], &refined, errors)?.unwrap_or((refined, errors));
    grid.set_measured_errors(|quantity| errors[quantity as usize].min(f64::MAX));
    let Candidate { grid, table } = Candidate::fit(grid)?;
    Ok(StoredTable { table, grid: Some(grid) })
}
