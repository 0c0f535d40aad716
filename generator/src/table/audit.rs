//! A table's error against the integral, at points off its grid.

use super::sample::Sampler;
use crate::integral::Precision;
use crate::{Error, Progress, Spec};
use fogtab::grid::{Axis, NamedLaw, Outline, Spacing};
use fogtab::{Fog, Quantities, Quantity, Table, Temperature, Visibility};
use ndarray::{Array1, Array2};

/// The largest error of each of [`Quantity::ALL`].
pub(crate) type Errors = [f64; 7];

/// The most cells of an uneven axis in which the finer integral is run. Its distance from the
/// sampler's changes slowly with the wave.
const REFEREED_CELLS: usize = 128;

/// Rounding in the runtime's `f32` arithmetic, which no grid gets below.
pub(super) const ROUNDING_FLOOR: f64 = 5e-6;

pub(super) fn worst(all: impl IntoIterator<Item = Errors>) -> Errors {
    all.into_iter().fold([0.0; 7], |worst, errors| {
        std::array::from_fn(|i| if errors[i] > worst[i] { errors[i] } else { worst[i] })
    })
}

/// The error that refinement aims below. Only attenuation's is promised.
pub(super) fn goal(quantity: Quantity, tolerance: f64) -> f64 {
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
        // `min` turns NaN into the worst error, where a comparison would pass over it.
        if found == value { 0.0 } else { ((found - value) / scale).abs().min(f64::MAX) }
    })
}

/// The errors at each wavelength and visibility, at their worst over fog and temperature.
pub(super) fn compare(
    sampler: &Sampler<'_>,
    table: &Table<'_>,
    activity: &'static str,
    points: [&[f64]; 3],
) -> Result<Array2<Errors>, Error> {
    let fogs: Vec<Fog> = sampler.laws.iter().map(NamedLaw::fog).collect();
    let blank = (Array1::from_elem(points[1].len(), [0.0; 7]), [0.0; 7]);
    let by_wavelength =
        sampler.sweep(activity, points, blank, |(by_visibility, of_fixed_shapes), sample| {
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

pub(super) fn is_continuous(axis: &Axis) -> bool {
    matches!(axis.spacing, Spacing::Even | Spacing::Uneven)
}

/// The worst errors off the nodes of all axes at once: near the middle of every cell, and more
/// closely in the edge cells and on the edges. The `referee` has the finer integral.
pub(super) fn inside_cells(
    [sampler, referee]: [&Sampler<'_>; 2],
    table: &Table<'_>,
    axes: &[Axis; 3],
) -> Result<Errors, Error> {
    let mut random = fastrand::Rng::with_seed(1);
    let points: [Vec<f64>; 3] = std::array::from_fn(|axis| {
        let nodes = &axes[axis].nodes;
        if !is_continuous(&axes[axis]) {
            return nodes.clone();
        }
        let last = nodes.len() - 2;
        let middles = (0..=last).map(|cell| (cell, 0.42 + 0.16 * random.f64()));
        let places = middles.chain([(0, 0.0), (0, 0.3), (last, 0.7), (last, 1.0)]);
        places.map(|(cell, part)| axes[axis].between(nodes[cell], nodes[cell + 1], part)).collect()
    });
    let check = |by: &Sampler<'_>, wavelengths_um: &[f64]| {
        compare(by, table, "verifying", [wavelengths_um, &points[1], &points[2]]).map(worst)
    };
    if axes[0].spacing != Spacing::Uneven {
        return check(referee, &points[0]);
    }
    // A line errs most in its very middle, where the sampler knows the spheres already. So it takes
    // every cell, and the referee a part of them, with the edges.
    let cells = axes[0].nodes.len() - 1;
    let (inside, edges) = points[0].split_at(cells);
    let refereed: Vec<f64> =
        inside.iter().step_by(cells.div_ceil(REFEREED_CELLS)).chain(edges).copied().collect();
    Ok(worst([check(sampler, &middles(&axes[0]))?, check(referee, &refereed)?]))
}

pub(super) fn middles(axis: &Axis) -> Vec<f64> {
    axis.nodes.windows(2).map(|cell| axis.between(cell[0], cell[1], 0.5)).collect()
}

/// Up to `count` values along an axis. The one at each place lies `part(place)` of the way along.
fn spread(along: &Axis, count: usize, mut part: impl FnMut(usize) -> f64) -> Vec<f64> {
    let nodes = &along.nodes;
    if is_continuous(along) {
        (0..count)
            .map(|place| along.between(nodes[0], nodes[nodes.len() - 1], part(place)))
            .collect()
    } else if nodes.len() > count {
        (0..count)
            .map(|place| nodes[(part(place) * (nodes.len() - 1) as f64).round() as usize])
            .collect()
    } else {
        nodes.clone()
    }
}

/// One quantity's result in [`verify`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What was checked.
    pub quantity: Quantity,
    /// The largest found, as [`Table::measured_error`] measures it.
    pub error: f64,
    /// The largest that passes.
    pub limit: f64,
}

/// What [`verify`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// How many were checked.
    pub points: usize,
    /// One for each quantity held.
    pub findings: Vec<Finding>,
}

/// Checks a table at random points and on its corners.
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
        return Err("the table's fogs are not those of its own spec".to_string().into());
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let points = [(0, 64), (1, 24), (2, 8)].map(|(axis, count)| {
        spread(&axes[axis], count, |place| if place < 2 { place as f64 } else { random.f64() })
    });
    let sampler = Sampler::new(&spec, Precision::EXACT, &progress)?;
    let errors =
        worst(compare(&sampler, table, "verifying", points.each_ref().map(Vec::as_slice))?);
    let finding = |quantity: Quantity| {
        let stored = table.measured_error(quantity)?;
        let limit = match quantity {
            Quantity::Attenuation | Quantity::Extinction => table.tolerance(),
            // Fresh points can beat the stored maximum where resonances make the error noisy.
            _ => goal(quantity, table.tolerance()).max(3.0 * stored),
        };
        Some(Finding { quantity, error: errors[quantity as usize], limit })
    };
    let count = points.iter().map(Vec::len).product::<usize>() * spec.fogs.len();
    Ok(Verification {
        points: count,
        findings: Quantity::ALL.into_iter().filter_map(finding).collect(),
    })
}

/// The relative error in attenuation, at its worst over fog and temperature.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ErrorMap {
    /// Rising.
    pub wavelengths_um: Vec<f64>,
    /// Rising. For a table of rain, these are rates in mm/h.
    pub visibilities_km: Vec<f64>,
    /// By wavelength, then visibility.
    pub errors: Array2<f64>,
}

/// Measures the map at the middles of equal steps in the logarithms.
pub fn error_map(table: &Table<'_>, progress: impl Fn(Progress) + Sync) -> Result<ErrorMap, Error> {
    let (spec, axes) = (Spec::of_table(table)?, Outline::of(table).axes);
    let points = [(0, 200), (1, 100), (2, 7)].map(|(axis, count)| {
        spread(&axes[axis], count, |place| (place as f64 + 0.5) / count as f64)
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
