//! The spheres of a converged integral, for an integrand with too many values to project onto a
//! panel's nodes.

use super::panel::{Interval, Precision, WEIGHTS};
use super::quadrature::{Quadrature, radius_blocks};
use crate::drops::Distribution;
use crate::sphere::{LANES, MIN_SIZE_PARAMETER, Series, WeightedSpheres};
use crate::{Error, RefractiveIndex};
use fogtab::Wave;
use std::array::from_fn;
use std::f64::consts::TAU;

/// The panels and the finest step are those of [`Precision::EXACT`]. Resonances that are too narrow
/// to resolve are then sampled at the same radii, and add the same noise to both integrals.
const PRECISION: Precision = Precision { convergence_tolerance: 1e-4, ..Precision::EXACT };
/// The largest droplets are the most costly, so their tail is cut sooner.
const TAIL_E_FOLDS: f64 = 12.0;

/// The spheres at which the bisection of each panel ends, with their weights.
pub(crate) fn converged_spheres(
    distribution: &Distribution,
    wave: Wave,
    index: RefractiveIndex,
) -> Result<Vec<WeightedSpheres>, Error> {
    let quadrature = Quadrature::new([distribution], PRECISION);
    let panel_starts = quadrature.panel_starts(wave)?;
    let x_per_um = TAU / wave.um();
    if let Distribution::Bins(bins) = distribution {
        let of_bins = |(radii, bins): ([f64; LANES], &[[f64; 2]])| WeightedSpheres {
            sizes: radii.map(|radius| (x_per_um * radius).max(MIN_SIZE_PARAMETER)),
            weights: from_fn(|lane| bins.get(lane).map_or(0.0, |[r, number]| r * r * number)),
        };
        return Ok(radius_blocks(bins).into_iter().zip(bins.chunks(LANES)).map(of_bins).collect());
    }
    let mut series = Series::default();
    let mut refiner = quadrature.refiner(|sizes: &[f64; LANES]| series.solve(index, sizes));
    refiner.intervals = Some(Vec::new());
    // Forward scattering grows as r⁴, or as r⁸ while the droplets are small against the wavelength.
    let tail_x = |power| {
        let ends = distribution.modes().iter().map(|mode| mode.ln_limits(power, TAIL_E_FOLDS).1);
        x_per_um * ends.fold(f64::NEG_INFINITY, f64::max).exp()
    };
    let largest_x = tail_x(4.0).max(tail_x(8.0).min(10.0));
    for x_start in panel_starts.take_while(|&x_start| x_start < largest_x) {
        refiner.panel(x_start);
    }
    let of_interval = |Interval { sizes, ln_width }| {
        let (ln_radii, mut densities) = (sizes.map(|x| (x / x_per_um).ln()), [0.0; LANES]);
        distribution
            .modes()
            .iter()
            .for_each(|mode| mode.add_area_density(&ln_radii, &mut densities));
        WeightedSpheres {
            sizes: sizes.map(|x| x.max(MIN_SIZE_PARAMETER)),
            weights: from_fn(|lane| densities[lane] * WEIGHTS[lane] * ln_width),
        }
    };
    Ok(refiner.intervals.into_iter().flatten().map(of_interval).collect())
}
