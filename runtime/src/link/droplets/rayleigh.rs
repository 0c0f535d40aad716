//! Fog attenuation from 1 GHz up to the 10 GHz at which a table starts.
//!
//! Droplets are then far smaller than the wavelength, and absorb in the Rayleigh limit. With γ the
//! specific attenuation, f²/γ is linear in f² if the permittivity has one Debye relaxation. The
//! second relaxation of supercooled water bends that line slightly. The excess phase divided by f
//! is as smooth.
//!
//! Both are therefore continued as parabolas in f², through the table's values at three frequencies.
//! The result uses the table's own model of water, and meets the table without a step.

use crate::{Attenuation, Error, Parameter, Table, Wave};
use core::ops::RangeInclusive;

pub(in crate::link) const LOWEST_GHZ: f64 = 1.0;
/// A table is extended only if it starts at this frequency or lower.
const HIGHEST_GHZ: f64 = 10.0;
/// The three frequencies, relative to the table's lowest. Closer ones would magnify its error.
const NODES: [f64; 3] = [1.0, 1.2, 1.4];
/// f²/γ at the second frequency divided by that at the first, for liquid water at any temperature.
/// A constant refractive index gives 1.2, or less than 0.7 if it does not absorb.
const RATIO_OF_WATER: RangeInclusive<f64> = 0.95..=1.12;

/// A specific attenuation and, if it is known, the excess phase in rad/km.
type Term = (Attenuation, Option<f64>);

/// Whether `wave` is below the range of a table that can be extended to it.
#[inline]
pub(in crate::link) fn extends(table: &Table<'_>, wave: Wave) -> bool {
    let axis = &table.layout.axes[0];
    wave.um() > axis.max
        && !axis.covers(wave.um())
        && Parameter::Wavelength.check(axis.max, Wave::from_ghz(HIGHEST_GHZ).um(), f64::MAX).is_ok()
}

/// Extends the values of `in_table` down to `wave`. If the table does not describe liquid water,
/// the result is its own error for that frequency.
#[inline(never)]
pub(super) fn extend(
    table: &Table<'_>,
    wave: Wave,
    in_table: &dyn Fn(Wave) -> Result<Term, Error>,
) -> Result<Term, Error> {
    let axis = &table.layout.axes[0];
    Parameter::Wavelength.check(wave.um(), axis.min, Wave::from_ghz(LOWEST_GHZ).um())?;
    let (mut inverses, mut phases, mut has_phase) = ([0.0; NODES.len()], [0.0; NODES.len()], true);
    for ((inverse, phase), node) in inverses.iter_mut().zip(&mut phases).zip(NODES) {
        let found = in_table(Wave::from_um(axis.max / node));
        // A table may end below the higher nodes, and is then not extended.
        let (attenuation, rad_per_km) =
            if node == NODES[0] { found? } else { found.unwrap_or_default() };
        *inverse = node * node / attenuation.db_per_km();
        *phase = rad_per_km.unwrap_or_default() / node;
        has_phase &= rad_per_km.is_some();
    }
    if !RATIO_OF_WATER.contains(&(inverses[1] / inverses[0])) || !inverses[2].is_finite() {
        return in_table(wave);
    }
    let frequency = axis.max / wave.um();
    let db_per_km = frequency * frequency / parabola(inverses, frequency);
    let phase = has_phase.then(|| frequency * parabola(phases, frequency));
    Ok((Attenuation::from_db_per_km(db_per_km), phase))
}

/// The frequencies and weights with which [`extend`] gives 1/γ as a weighted sum of the table's 1/γ.
pub(in crate::link) fn weights(table: &Table<'_>, wave: Wave) -> [(Wave, f64); 3] {
    let longest_um = table.layout.axes[0].max;
    let frequency = longest_um / wave.um();
    NODES.map(|node| {
        let inverses = NODES.map(|other| if other == node { node * node } else { 0.0 });
        (Wave::from_um(longest_um / node), parabola(inverses, frequency) / (frequency * frequency))
    })
}

/// Evaluates the parabola in f² that has these values at `NODES`, in Newton's form.
fn parabola([y0, y1, y2]: [f64; 3], frequency: f64) -> f64 {
    let (x, [x0, x1, x2]) = (frequency * frequency, NODES.map(|node| node * node));
    let slopes = [(y1 - y0) / (x1 - x0), (y2 - y1) / (x2 - x1)];
    y0 + (x - x0) * (slopes[0] + (x - x1) * (slopes[1] - slopes[0]) / (x2 - x0))
}
