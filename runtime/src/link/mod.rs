//! The losses of a clear line of sight through fog: free space, gas and droplets. Rain, snow,
//! turbulence and antennas are left out.
//!
//! ```
//! use fogtab::link::{Air, Humidity, Link, Pressure, gas_attenuation};
//! use fogtab::{Distance, Fog, Loss, Table, Temperature, Visibility, Wave};
//!
//! let (wave, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
//! let air = Air::new(temperature, Humidity::from_percent(100.0), Pressure::from_hpa(1013.25))?;
//! let fog = Table::thz().attenuation(wave, Visibility::from_m(100.0), Fog::ADVECTION, temperature)?;
//! let link = Link::new(wave, gas_attenuation(wave, air)?, fog)?;
//!
//! let losses = link.losses(Distance::from_km(1.0))?;
//! assert!(losses.gas > losses.fog);
//! assert!(link.max_range(Loss::from_db(155.0))? < Distance::from_km(1.0));
//! # Ok::<(), fogtab::Error>(())
//! ```

mod air;
mod gas;
mod lines;

pub use air::{Air, Humidity, Pressure};
pub use gas::gas_attenuation;

use crate::{
    Attenuation, Distance, Error, Fog, Loss, Parameter, Table, Temperature, Visibility, Wave,
};
use core::f64::consts::{LN_10, PI};

const MAX_DISTANCE_KM: f64 = 1e9;
const MAX_ATTENUATION_DB_PER_KM: f64 = 1e9;
const MAX_BUDGET_DB: f64 = 1e3;
const DB_PER_E_FOLD_OF_DISTANCE: f64 = 20.0 / LN_10;

/// λ / 4π: where free-space loss is 0 dB, and nearer than which the formula would give a gain.
fn unity_distance_km(wave: Wave) -> Result<f64, Error> {
    Ok(Parameter::Wavelength.check(wave.um(), 1e-3, 1e9)? * 1e-9 / (4.0 * PI))
}

/// Friis's loss between isotropic antennas.
pub fn free_space_loss(wave: Wave, distance: Distance) -> Result<Loss, Error> {
    let unity_km = unity_distance_km(wave)?;
    let km = Parameter::Distance.check(distance.km(), unity_km, MAX_DISTANCE_KM)?;
    Ok(Loss::from_db(DB_PER_E_FOLD_OF_DISTANCE * libm::log(km / unity_km)))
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

/// A path's loss and its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Losses {
    /// To spreading.
    pub free_space: Loss,
    /// To oxygen and water vapour.
    pub gas: Loss,
    /// To droplets.
    pub fog: Loss,
    /// The sum of the three.
    pub total: Loss,
}

/// A wave in uniform air and fog.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    wave: Wave,
    gas: Attenuation,
    fog: Attenuation,
}

impl Link {
    /// `gas` comes from [`gas_attenuation`] or, above 1 THz, from the caller's own source.
    pub fn new(wave: Wave, gas: Attenuation, fog: Attenuation) -> Result<Self, Error> {
        unity_distance_km(wave)?;
        for part in [gas, fog] {
            Parameter::Attenuation.check(part.db_per_km(), 0.0, MAX_ATTENUATION_DB_PER_KM)?;
        }
        Ok(Self { wave, gas, fog })
    }

    /// The losses over `distance`.
    pub fn losses(&self, distance: Distance) -> Result<Losses, Error> {
        let (free_space, gas, fog) =
            (free_space_loss(self.wave, distance)?, self.gas * distance, self.fog * distance);
        Ok(Losses { free_space, gas, fog, total: free_space + gas + fog })
    }

    /// The distance at which the total loss reaches `budget`.
    pub fn max_range(&self, budget: Loss) -> Result<Distance, Error> {
        let budget_db = Parameter::Budget.check(budget.db(), 0.0, MAX_BUDGET_DB)?;
        let unity_km = unity_distance_km(self.wave)?;
        let db_per_unity = (self.gas.db_per_km() + self.fog.db_per_km()) * unity_km;
        // The loss is convex in ln d, so Newton's steps fall to the root from any point beyond it.
        // The range with either loss alone is such a point.
        let mut ln_distance = (budget_db / DB_PER_E_FOLD_OF_DISTANCE)
            .min(libm::log(budget_db / db_per_unity.abs()).max(0.0));
        for _ in 0..60 {
            let absorbed_db = db_per_unity * libm::exp(ln_distance);
            let step = (DB_PER_E_FOLD_OF_DISTANCE * ln_distance + absorbed_db - budget_db)
                / (DB_PER_E_FOLD_OF_DISTANCE + absorbed_db);
            ln_distance -= step;
            if step < 1e-14 {
                break;
            }
        }
        Ok(Distance::from_km(unity_km * libm::exp(ln_distance)))
    }
}
