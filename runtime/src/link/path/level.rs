//! A level path in uniform weather.

use super::geometry::{Geometry, Spreading};
use crate::kernel::double::{scalar_exp, scalar_ln};
use crate::link::gas::loss::Saturating;
use crate::{
    Attenuation, Distance, Error, Fog, Loss, Parameter, Table, Temperature, Visibility, Wave,
};

pub(in crate::link) const MAX_DISTANCE_KM: f64 = 1e9;
pub(in crate::link) const MAX_BUDGET_DB: f64 = 1e3;

#[inline]
fn checked_wave(wave: Wave) -> Result<Wave, Error> {
    Parameter::Wavelength.check(wave.um(), 1e-3, 1e9).map(Wave::from_um)
}

#[inline]
pub(in crate::link) fn checked_attenuation(part: Attenuation) -> Result<Attenuation, Error> {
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

/// Friis's, and the geometry's own.
#[inline]
pub(super) fn spreading_losses(
    geometry: Geometry,
    wave: Wave,
    distance: Distance,
) -> Result<[Loss; 2], Error> {
    let free_space = spreading_loss(Geometry::default(), wave, distance)?;
    match geometry == Geometry::default() {
        true => Ok([free_space; 2]),
        false => Ok([free_space, spreading_loss(geometry, wave, distance)?]),
    }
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
    /// Over 1 km.
    gas: Attenuation,
    saturating: Saturating,
    fog: Attenuation,
    rain: Attenuation,
    geometry: Geometry,
}

impl Link {
    /// From the caller's own figures, between isotropic antennas and with no rain.
    /// [`Models::link`](crate::link::Models::link) works the figures out.
    #[inline]
    pub fn new(wave: Wave, gas: Attenuation, fog: Attenuation) -> Result<Self, Error> {
        Ok(Self {
            wave: checked_wave(wave)?,
            gas: checked_attenuation(gas)?,
            saturating: Saturating::default(),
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

    #[inline]
    pub(in crate::link) fn with_saturating(self, saturating: Saturating) -> Self {
        Self { saturating, ..self }
    }

    /// The same, as a beam or a radar.
    #[must_use]
    pub fn with_geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// The losses over `distance`.
    #[inline]
    pub fn losses(&self, distance: Distance) -> Result<Losses, Error> {
        let [free_space, spreading] = spreading_losses(self.geometry, self.wave, distance)?;
        let [gas, fog, rain] =
            self.parts(Distance::from_km(distance.km() * self.geometry.passes()));
        Ok(Losses { free_space, spreading, gas, fog, rain, total: spreading + gas + fog + rain })
    }

    /// To gas, fog and rain.
    #[inline]
    pub(super) fn parts(&self, travelled: Distance) -> [Loss; 3] {
        [self.saturating.loss(self.gas, travelled), self.fog * travelled, self.rain * travelled]
    }

    /// The distance at which the total loss reaches `budget`.
    pub fn max_range(&self, budget: Loss) -> Result<Distance, Error> {
        let budget_db = Parameter::Budget.check(budget.db(), 0.0, MAX_BUDGET_DB)?;
        let Spreading { unity_km, db_per_e_fold } = self.geometry.spreading(self.wave);
        // The losses at the distance of unity: in proportion, and to a power.
        let (travelled_km, exponent) =
            (self.geometry.passes() * unity_km, f64::from(self.saturating.exponent));
        let db_per_km = self.gas.db_per_km() + self.fog.db_per_km() + self.rain.db_per_km();
        let even_db = (db_per_km - f64::from(self.saturating.db)).abs() * travelled_km;
        let band_db = match self.saturating.db {
            0.0 => 0.0,
            db => f64::from(db) * scalar_exp(exponent * scalar_ln(travelled_km)),
        };
        // The loss is convex in ln d, so Newton's steps fall to the root from any point beyond it.
        // The range with any one loss alone is such a point.
        let mut by_air = scalar_ln(budget_db / even_db);
        if band_db > 0.0 {
            by_air = by_air.min(scalar_ln(budget_db / band_db) / exponent);
        }
        let is_unspread = self.geometry.is_beam() && even_db + band_db > budget_db;
        let (db_per_e_fold, mut ln_distance) = match is_unspread {
            true if budget_db == 0.0 => return Ok(Distance::default()),
            true => (0.0, by_air),
            false => (db_per_e_fold, (budget_db / db_per_e_fold).min(by_air.max(0.0))),
        };
        for _ in 0..60 {
            let even_db = even_db * scalar_exp(ln_distance);
            let band_db =
                if band_db > 0.0 { band_db * scalar_exp(exponent * ln_distance) } else { 0.0 };
            let step = (db_per_e_fold * ln_distance + even_db + band_db - budget_db)
                / (db_per_e_fold + even_db + exponent * band_db);
            ln_distance -= step;
            if step < 1e-14 {
                break;
            }
        }
        Ok(Distance::from_km(unity_km * scalar_exp(ln_distance)))
    }
}
