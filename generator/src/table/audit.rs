//! A table's error against the integral, at points off its grid.

use super::sample::Sampler;
use crate::integral::Precision;
use crate::{Error, Progress, Spec};
use fogtab::internal::{Grid, GridAxis, Spacing};
use fogtab::{Fog, Quantities, Quantity, Table, Temperature, Visibility};

/// The largest error of each of [`Quantity::ALL`].
pub(crate) type Errors = [f64; 7];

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
) -> Result<Vec<Vec<Errors>>, Error> {
    let fogs: Vec<Fog> = sampler.spec.fogs.iter().map(|fog| Fog::named(fog.name())).collect();
    let blank = (vec![[0.0; 7]; points[1].len()], [0.0; 7]);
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
    Ok(by_wavelength
        .into_iter()
        .map(|(own, fixed)| own.into_iter().map(|own| worst([own, fixed])).collect())
        .collect())
}

pub(super) fn is_continuous(axis: &GridAxis) -> bool {
    matches!(axis.spacing, Spacing::Even | Spacing::Uneven)
}

/// The worst errors off the nodes of all axes at once: near the middle of every cell, and more
/// closely in the edge cells and on the edges.
pub(super) fn inside_cells(
    sampler: &Sampler<'_>,
    table: &Table<'_>,
    axes: &[GridAxis; 3],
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
        places
            .map(|(cell, part)| GridAxis::between(axis, nodes[cell], nodes[cell + 1], part))
            .collect()
    });
    Ok(worst(
        compare(sampler, table, "verifying", points.each_ref().map(Vec::as_slice))?
            .into_iter()
            .flatten(),
    ))
}

/// Up to `count` values along an axis. The one at each place lies `part(place)` of the way along.
fn spread(
    axis: usize,
    along: &GridAxis,
    count: usize,
    mut part: impl FnMut(usize) -> f64,
) -> Vec<f64> {
    let nodes = &along.nodes;
    if is_continuous(along) {
        (0..count)
            .map(|place| GridAxis::between(axis, nodes[0], nodes[nodes.len() - 1], part(place)))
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
#[doc(hidden)]
pub struct Finding {
    pub quantity: Quantity,
    pub error: f64,
    pub limit: f64,
}

/// Checks a table at random points and on its corners. It gives the number of points too.
pub fn verify(
    table: &Table<'_>,
    seed: u64,
    progress: impl Fn(Progress) + Sync,
) -> Result<(usize, Vec<Finding>), Error> {
    let (spec, axes) = (Spec::of_table(table)?, Grid::outline_of(table).axes);
    if !table.fog_names().eq(spec.fogs.iter().map(crate::FogModel::name)) {
        return Err("the table's fogs are not those of its own spec".to_string().into());
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let points = [(0, 64), (1, 24), (2, 8)].map(|(axis, count)| {
        spread(
            axis,
            &axes[axis],
            count,
            |place| if place < 2 { place as f64 } else { random.f64() },
        )
    });
    let sampler = Sampler::new(&spec, Precision::EXACT, &progress)?;
    let errors = worst(
        compare(&sampler, table, "verifying", points.each_ref().map(Vec::as_slice))?
            .into_iter()
            .flatten(),
    );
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
    Ok((count, Quantity::ALL.into_iter().filter_map(finding).collect()))
}

/// The relative error in attenuation, at its worst over fog and temperature.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct ErrorMap {
    pub wavelengths_um: Vec<f64>,
    pub visibilities_km: Vec<f64>,
    /// By wavelength, then visibility.
    pub errors: Vec<Vec<f64>>,
}

/// Measures the map at the middles of equal steps in the logarithms.
pub fn error_map(table: &Table<'_>, progress: impl Fn(Progress) + Sync) -> Result<ErrorMap, Error> {
    let (spec, axes) = (Spec::of_table(table)?, Grid::outline_of(table).axes);
    let points = [(0, 200), (1, 100), (2, 7)].map(|(axis, count)| {
        spread(axis, &axes[axis], count, |place| (place as f64 + 0.5) / count as f64)
    });
    let all = compare(
        &Sampler::new(&spec, Precision::EXACT, &progress)?,
        table,
        "measuring",
        points.each_ref().map(Vec::as_slice),
    )?;
    let errors = all
        .iter()
        .map(|row| row.iter().map(|errors| errors[Quantity::Attenuation as usize]).collect())
        .collect();
    let [wavelengths_um, visibilities_km, _] = points;
    Ok(ErrorMap { wavelengths_um, visibilities_km, errors })
}
