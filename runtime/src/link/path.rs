//! A path's losses, added up.

use super::geometry::{Geometry, Spreading};
use crate::kernel::double::scalar_ln;
use crate::{
    Attenuation, Distance, Error, Fog, Loss, Parameter, Table, Temperature, Visibility, Wave,
};
use core::f64::consts::LN_10;

pub(super) const MAX_DISTANCE_KM: f64 = 1e9;
pub(super) const MAX_BUDGET_DB: f64 = 1e3;

#[inline]
fn checked_wave(wave: Wave) -> Result<Wave, Error> {
    Parameter::Wavelength.check(wave.um(), 1e-3, 1e9).map(Wave::from_um)
}

#[inline]
pub(super) fn checked_attenuation(part: Attenuation) -> Result<Attenuation, Error> {
    Parameter::Attenuation.check(part.db_per_km(), 0.0, 1e9).map(Attenuation::from_db_per_km)
}

#[inline]
fn spreading_loss(geometry: Geometry, wave: Wave, distance: Distance) -> Result<Loss, Error> {
    let Spreading { unity_km, db_per_e_fold } = geometry.spreading(wave);
    // Nearer than unity a beam loses nothing, and the other formulas would give a gain.
    let nearest_km = if geometry.is_beam() { 0.0 } else { unity_km };
    let km = Parameter::Distance.check(distance.km(), nearest_km, MAX_DISTANCE_KM)?;
    Ok(Loss::from_db(db_per_e_fold * scalar_ln(km / unity_km).max(0.0)))
}

/// Friis's loss between isotropic antennas.
#[inline]
pub fn free_space_loss(wave: Wave, distance: Distance) -> Result<Loss, Error> {
    spreading_loss(Geometry::default(), checked_wave(wave)?, distance)
}

/// A part of a path along which the fog is uniform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    length: Distance,
    visibility: Visibility,
    fog: Fog,
    temperature: Temperature,
}

impl Stretch {
    /// `length` of this fog.
    pub const fn new(
        length: Distance,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Self {
        Self { length, visibility, fog, temperature }
    }
}

/// The loss to droplets along stretches of different fog.
pub fn fog_loss(
    table: &Table<'_>,
    wave: Wave,
    path: impl IntoIterator<Item = Stretch>,
) -> Result<Loss, Error> {
    path.into_iter().try_fold(Loss::default(), |so_far, stretch| {
        Parameter::Distance.check(stretch.length.km(), 0.0, MAX_DISTANCE_KM)?;
        Ok(so_far
            + table.attenuation(wave, stretch.visibility, stretch.fog, stretch.temperature)?
                * stretch.length)
    })
}

/// A path's loss and its parts. For a radar, all but `free_space` are out and back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Losses {
    /// Friis's, one way, whatever the geometry.
    pub free_space: Loss,
    /// Friis's, a beam's or a radar's.
    pub spreading: Loss,
    /// To oxygen and water vapour.
    pub gas: Loss,
    /// To droplets.
    pub fog: Loss,
    /// To rain.
    pub rain: Loss,
    /// Spreading, gas, fog and rain.
    pub total: Loss,
}

/// A wave in uniform weather.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    wave: Wave,
    gas: Attenuation,
    fog: Attenuation,
    rain: Attenuation,
    geometry: Geometry,
}

impl Link {
    /// From the caller's own figures, between isotropic antennas and with no rain.
    /// [`Models::link`](super::Models::link) works the figures out.
    #[inline]
    pub fn new(wave: Wave, gas: Attenuation, fog: Attenuation) -> Result<Self, Error> {
        Ok(Self {
            wave: checked_wave(wave)?,
            gas: checked_attenuation(gas)?,
            fog: checked_attenuation(fog)?,
            rain: Attenuation::default(),
            geometry: Geometry::default(),
        })
    }

    /// The same, with this loss to rain.
    #[inline]
    pub fn with_rain(self, rain: Attenuation) -> Result<Self, Error> {
        Ok(Self { rain: checked_attenuation(rain)?, ..self })
    }

    /// The same, as a beam or a radar.
    #[must_use]
    pub fn with_geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// The losses over `distance`.
    #[inline]
    pub fn losses(&self, distance: Distance) -> Result<Losses, Error> {
        let free_space = spreading_loss(Geometry::default(), self.wave, distance)?;
        let spreading = match self.geometry == Geometry::default() {
            true => free_space,
            false => spreading_loss(self.geometry, self.wave, distance)?,
        };
        let travelled = Distance::from_km(distance.km() * self.geometry.passes());
        let (gas, fog, rain) = (self.gas * travelled, self.fog * travelled, self.rain * travelled);
        Ok(Losses { free_space, spreading, gas, fog, rain, total: spreading + gas + fog + rain })
    }

    fn db_per_km(&self) -> f64 {
        self.gas.db_per_km() + self.fog.db_per_km() + self.rain.db_per_km()
    }

    /// The noise that gas, fog and rain at this temperature radiate into the receiver.
    pub(super) fn noise_temperature_k(&self, distance: Distance, air: Temperature) -> f64 {
        air.kelvin() * -libm::expm1(-0.1 * LN_10 * self.db_per_km() * distance.km())
    }

    /// The distance at which the total loss reaches `budget`.
    pub fn max_range(&self, budget: Loss) -> Result<Distance, Error> {
        let budget_db = Parameter::Budget.check(budget.db(), 0.0, MAX_BUDGET_DB)?;
        let Spreading { unity_km, db_per_e_fold } = self.geometry.spreading(self.wave);
        let db_per_unity = self.geometry.passes() * self.db_per_km() * unity_km;
        if self.geometry.is_beam() && db_per_unity > budget_db {
            return Ok(Distance::from_km(unity_km * budget_db / db_per_unity));
        }
        // The loss is convex in ln d, so Newton's steps fall to the root from any point beyond it.
        // The range with either loss alone is such a point.
        let mut ln_distance =
            (budget_db / db_per_e_fold).min(libm::log(budget_db / db_per_unity.abs()).max(0.0));
        for _ in 0..60 {
            let absorbed_db = db_per_unity * libm::exp(ln_distance);
            let step = (db_per_e_fold * ln_distance + absorbed_db - budget_db)
                / (db_per_e_fold + absorbed_db);
            ln_distance -= step;
            if step < 1e-14 {
                break;
            }
        }
        Ok(Distance::from_km(unity_km * libm::exp(ln_distance)))
    }
}
