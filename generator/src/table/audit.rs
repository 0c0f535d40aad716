//! Measures a table's interpolation error against the Mie integral, at points between its nodes.

use super::nodes::{is_continuous, near_edges, points_in_cells};
use super::sample::{Candidate, Sampler};
use crate::integral::Precision;
use crate::{Error, Progress, Spec};
use fogtab::grid::{Axis, NamedLaw, Outline, Spacing};
use fogtab::{Fog, Quantities, Quantity, Table, Temperature, Visibility};
use ndarray::{Array1, Array2};

/// The largest error of each of [`Quantity::ALL`].
pub(crate) type Errors = [f64; 7];

/// The largest number of cells of an uneven axis in which the reference integral is evaluated. Its
/// difference from the sampler's integral varies slowly with wavelength.
const MAX_REFERENCE_CELLS: usize = 128;

/// The fraction of the tolerance that the checked points may use. The rest allows for unchecked
/// points.
pub(super) const CHECKED_TOLERANCE_FRACTION: f64 = 0.85;

/// The rounding error of the runtime's `f32` arithmetic, which no grid can reduce.
pub(super) const ROUNDING_FLOOR: f64 = 5e-6;

pub(super) fn worst(all: impl IntoIterator<Item = Errors>) -> Errors {
    all.into_iter().fold([0.0; 7], |worst, errors| {
        std::array::from_fn(|i| if errors[i] > worst[i] { errors[i] } else { worst[i] })
    })
}

/// The target error for a quantity during refinement. Only the target for attenuation is
/// guaranteed.
pub(super) fn target_error(quantity: Quantity, tolerance: f64) -> f64 {
    let multiple = match quantity {
        Quantity::Attenuation | Quantity::Extinction => return tolerance.max(ROUNDING_FLOOR),
        Quantity::Scattering | Quantity::Absorption => 2.0,
        Quantity::Backscatter => 20.0,
        _ => 5.0,
    };
    multiple * tolerance.max(4.0 * ROUNDING_FLOOR)
}

#[inline]
fn errors(found: &Quantities, exact: &Quantities) -> Errors {
    Quantity::ALL.map(|quantity| {
        let (Some(found), Some(value)) = (found.get(quantity), exact.get(quantity)) else {
            return 0.0;
        };
        let scale = match quantity {
            Quantity::Asymmetry => 1.0,
            // Phase passes through zero, where a relative error means nothing.
            Quantity::Phase => value.abs().max(exact.attenuation.per_km()),
            _ => value,
        };
        // `min` turns NaN into the largest error, which a comparison would otherwise ignore.
        if found == value { 0.0 } else { ((found - value) / scale).abs().min(f64::MAX) }
    })
}

/// The errors at each wavelength and visibility, maximised over fog type and temperature.
pub(super) fn compare(
    sampler: &Sampler<'_>,
    table: &Table<'_>,
    activity: &'static str,
    points: [&[f64]; 3],
) -> Result<Array2<Errors>, Error> {
    let fogs: Vec<Fog> = sampler.laws.iter().map(NamedLaw::fog).collect();
    let initial = (Array1::from_elem(points[1].len(), [0.0; 7]), [0.0; 7]);
    let by_wavelength =
        sampler.sweep(activity, points, initial, |(by_visibility, of_fixed_shapes), sample| {
            let (visibility, temperature) = (
                Visibility::from_km(points[1][sample.case.visibility]),
                Temperature::from_celsius(points[2][sample.temperature]),
            );
            let found =
                table.optics(sample.wave, visibility, fogs[sample.case.fog], temperature)?;
            let so_far = if sample.case.is_fixed {
                of_fixed_shapes
            } else {
                &mut by_visibility[sample.case.visibility]
            };
            *so_far = worst([*so_far, errors(&found, &sample.optics)]);
            Ok(())
        })?;
    Ok(Array2::from_shape_fn((points[0].len(), points[1].len()), |(wavelength, visibility)| {
        let (by_visibility, of_fixed_shapes) = &by_wavelength[wavelength];
        worst([by_visibility[visibility], *of_fixed_shapes])
    }))
}

/// The largest errors at points that are between nodes on all axes at once: near the middle of
/// every cell, with extra points in the edge cells and on the edges. `reference` has the more
/// precise integral.
pub(super) fn errors_inside_cells(
    [sampler, reference]: [&Sampler<'_>; 2],
    candidate: &Candidate,
) -> Result<Errors, Error> {
    let (table, axes) = (&candidate.table, candidate.axes());
    let mut random = fastrand::Rng::with_seed(1);
    let points: [Vec<f64>; 3] = std::array::from_fn(|axis| {
        let nodes = &axes[axis].nodes;
        if !is_continuous(&axes[axis]) {
            return nodes.clone();
        }
        let near_middle =
            |cell: &[f64]| axes[axis].between(cell[0], cell[1], 0.42 + 0.16 * random.f64());
        let edges = [nodes[0], nodes[nodes.len() - 1]];
        nodes.windows(2).map(near_middle).chain(near_edges(&axes[axis])).chain(edges).collect()
    });
    let check = |by: &Sampler<'_>, wavelengths_um: &[f64]| {
        compare(by, table, "verifying", [wavelengths_um, &points[1], &points[2]]).map(worst)
    };
    if axes[0].spacing != Spacing::Uneven {
        return check(reference, &points[0]);
    }
    // Linear interpolation has its largest error at the midpoint, where the sampler has already
    // cached the efficiencies. So the sampler checks every cell, and the reference checks a subset
    // and the edges.
    let cells = axes[0].nodes.len() - 1;
    let (inside, edges) = points[0].split_at(cells);
    let reference_wavelengths_um: Vec<f64> =
        inside.iter().step_by(cells.div_ceil(MAX_REFERENCE_CELLS)).chain(edges).copied().collect();
    Ok(worst([
        check(sampler, &points_in_cells(&axes[0], 1))?,
        check(reference, &reference_wavelengths_um)?,
    ]))
}

/// Up to `count` values along an axis. Value `i` lies at `fraction(i)` of the axis's length.
fn sample_axis(
    axis_to_sample: &Axis,
    count: usize,
    mut fraction: impl FnMut(usize) -> f64,
) -> Vec<f64> {
    let nodes = &axis_to_sample.nodes;
    if is_continuous(axis_to_sample) {
        (0..count)
            .map(|index| axis_to_sample.between(nodes[0], nodes[nodes.len() - 1], fraction(index)))
            .collect()
    } else if nodes.len() > count {
        (0..count)
            .map(|index| nodes[(fraction(index) * (nodes.len() - 1) as f64).round() as usize])
            .collect()
    } else {
        nodes.clone()
    }
}

/// The result of [`verify`] for one quantity. The quantity passes if `error` is at most `limit`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The quantity that was checked.
    pub quantity: Quantity,
    /// The largest error found, defined as for [`Table::measured_error`].
    pub error: f64,
    /// The largest acceptable error. For specific attenuation, it is the table's tolerance.
    pub limit: f64,
}

/// The result of [`verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The number of points checked.
    pub points: usize,
    /// One result for each quantity that the table stores.
    pub findings: Vec<Finding>,
}

/// Compares a table with the Mie integral at its corners and at random points.
///
/// The same `seed` gives the same points. `progress` is called from the worker threads. An
/// inaccurate table is not an `Err`: compare each [`Finding::error`] with its [`Finding::limit`].
///
/// # Errors
///
/// Fails if the spec stored in the table is invalid, lists different fog types from the table, or
/// cannot be evaluated over the table's axes.
///
/// # Examples
///
/// ```
/// use fogtab_generator::{Spec, generate, verify};
///
/// let built = generate(&Spec::preset("paper")?, |_| {})?;
/// let verification = verify(built.table(), 1, |_| {})?;
/// assert!(verification.findings.iter().all(|finding| finding.error <= finding.limit));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(
    table: &Table<'_>,
    seed: u64,
    progress: impl Fn(Progress) + Sync,
) -> Result<Verification, Error> {
    let (spec, axes) = (Spec::of_table(table)?, Outline::of(table).axes);
    if !Outline::of(table)
        .fogs
        .iter()
        .map(|fog| fog.name.as_str())
        .eq(spec.fogs.iter().map(crate::FogModel::name))
    {
        return Err("the fog types in the table differ from those in its stored spec"
            .to_string()
            .into());
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let points = [(0, 64), (1, 24), (2, 8)].map(|(axis, count)| {
        sample_axis(&axes[axis], count, |index| if index < 2 { index as f64 } else { random.f64() })
    });
    let sampler = Sampler::new(&spec, Precision::EXACT, &progress)?;
    let errors =
        worst(compare(&sampler, table, "verifying", points.each_ref().map(Vec::as_slice))?);
    let finding = |quantity: Quantity| {
        let stored = table.measured_error(quantity)?;
        let limit = match quantity {
            Quantity::Attenuation | Quantity::Extinction => table.tolerance(),
            // New points can exceed the stored maximum where resonances make the error noisy.
            _ => target_error(quantity, table.tolerance()).max(3.0 * stored),
        };
        Some(Finding { quantity, error: errors[quantity as usize], limit })
    };
    let count = points.iter().map(Vec::len).product::<usize>() * spec.fogs.len();
    Ok(Verification {
        points: count,
        findings: Quantity::ALL.into_iter().filter_map(finding).collect(),
    })
}

/// A table's relative error in specific attenuation over wavelength and visibility, maximised over
/// fog type and temperature. [`error_map`] creates it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ErrorMap {
    /// The wavelengths in µm, in increasing order.
    pub wavelengths_um: Vec<f64>,
    /// The visibilities in km, in increasing order. For a rain table, these are rain rates in mm/h.
    pub visibilities_km: Vec<f64>,
    /// The relative errors, indexed by wavelength and then visibility.
    pub errors: Array2<f64>,
}

/// Measures a table's error against the Mie integral at up to 200 wavelengths and 100 visibilities.
///
/// On an axis that is a range, the points are the midpoints of equal logarithmic steps. `progress`
/// is called from the worker threads.
///
/// # Errors
///
/// Fails if the spec stored in the table is invalid, names a fog type that the table lacks, or
/// cannot be evaluated over the table's axes.
pub fn error_map(table: &Table<'_>, progress: impl Fn(Progress) + Sync) -> Result<ErrorMap, Error> {
    let (spec, axes) = (Spec::of_table(table)?, Outline::of(table).axes);
    let points = [(0, 200), (1, 100), (2, 7)].map(|(axis, count)| {
        sample_axis(&axes[axis], count, |index| (index as f64 + 0.5) / count as f64)
    });
    let all = compare(
        &Sampler::new(&spec, Precision::EXACT, &progress)?,
        table,
        "measuring",
        points.each_ref().map(Vec::as_slice),
    )?;
    let errors = all.map(|errors| errors[Quantity::Attenuation as usize]);
    let [wavelengths_um, visibilities_km, _] = points;
    Ok(ErrorMap { wavelengths_um, visibilities_km, errors })
}
