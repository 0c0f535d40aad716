//! Path loss and maximum range on a horizontal path in uniform weather.
//!
//! Over a distance d, the total path loss in dB has the form
//!
//! ```text
//! L(d) = s ln(d / d₀) + γ d + b dᵃ
//! ```
//!
//! The first term is the free-space or geometric loss, and γ is the specific attenuation. The last
//! term is the part of band-averaged absorption that grows more slowly than distance. The maximum
//! range solves L(d) = budget by Newton's method in ln d, in which L is convex.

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
pub(in crate::link) fn checked_attenuation(attenuation: Attenuation) -> Result<Attenuation, Error> {
    Parameter::Attenuation.check(attenuation.db_per_km(), 0.0, 1e9).map(Attenuation::from_db_per_km)
}

#[inline]
fn spreading_loss(geometry: Geometry, wave: Wave, distance: Distance) -> Result<Loss, Error> {
    let Spreading { zero_loss_km, db_per_e_fold } = geometry.spreading(wave);
    // Below `zero_loss_km` a beam has no geometric loss. The other formulas would give a gain
    // there, so such distances are rejected.
    let nearest_km = if geometry.is_beam() { 0.0 } else { zero_loss_km };
    let km = Parameter::Distance.check(distance.km(), nearest_km, MAX_DISTANCE_KM)?;
    Ok(Loss::from_db(db_per_e_fold * scalar_ln(km / zero_loss_km).max(0.0)))
}

/// The one-way free-space path loss, and the loss for `geometry`.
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

/// Returns the free-space path loss between isotropic antennas, 20 log₁₀(4π distance / λ).
///
/// # Errors
///
/// Returns [`Error::OutOfRange`] if the wavelength is outside 1 nm to 1 km, or the distance is
/// outside λ/4π to 10⁹ km. Below λ/4π the formula would give a gain.
///
/// # Examples
///
/// ```
/// use fogtab::link::free_space_loss;
/// use fogtab::{Distance, Wave};
///
/// let loss = free_space_loss(Wave::from_ghz(1.0), Distance::from_km(1.0))?;
/// assert!((loss.db() - 92.45).abs() < 0.01);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "FSPL", alias = "Friis")]
#[inline]
pub fn free_space_loss(wave: Wave, distance: Distance) -> Result<Loss, Error> {
    spreading_loss(Geometry::default(), checked_wave(wave)?, distance)
}

/// A segment of a path in which the fog is uniform, for [`fog_loss`].
#[doc(alias = "segment")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    length: Distance,
    visibility: Visibility,
    fog: Fog,
    temperature: Temperature,
}

impl Stretch {
    /// Creates a segment from its length and the visibility (at 2 % contrast), type and temperature
    /// of its fog.
    pub const fn new(
        length: Distance,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Self {
        Self { length, visibility, fog, temperature }
    }
}

/// Returns the fog attenuation of a path whose segments have different fog.
///
/// Gaseous absorption and free-space path loss are not included.
///
/// # Errors
///
/// Returns [`Error::OutOfRange`] if the length of a segment is outside 0 to 10⁹ km, and any error
/// of [`Table::attenuation`] for a segment.
pub fn fog_loss(
    table: &Table<'_>,
    wave: Wave,
    path: impl IntoIterator<Item = Stretch>,
) -> Result<Loss, Error> {
    path.into_iter().try_fold(Loss::default(), |sum, stretch| {
        Parameter::Distance.check(stretch.length.km(), 0.0, MAX_DISTANCE_KM)?;
        Ok(sum
            + table.attenuation(wave, stretch.visibility, stretch.fog, stretch.temperature)?
                * stretch.length)
    })
}

/// The total path loss of a [`Link`] and its terms.
///
/// For a radar, every field except `free_space` is two-way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Losses {
    /// The one-way free-space path loss between isotropic antennas, for every [`Geometry`].
    pub free_space: Loss,
    /// The loss that the [`Geometry`] causes: free-space path loss, the geometric loss of a beam,
    /// or the two-way loss of the radar equation.
    #[doc(alias = "geometric loss")]
    pub spreading: Loss,
    /// The gaseous absorption.
    pub gas: Loss,
    /// The fog attenuation.
    pub fog: Loss,
    /// The rain attenuation.
    pub rain: Loss,
    /// The total path loss: the sum of `spreading`, `gas`, `fog` and `rain`.
    pub total: Loss,
}

/// A link at one frequency on a horizontal path in uniform weather.
///
/// It stores the specific attenuations, so it gives the path loss at any distance without
/// evaluating the models again. [`Models::link`](crate::link::Models::link) creates one from the
/// weather.
///
/// # Examples
///
/// ```
/// use fogtab::link::Link;
/// use fogtab::{Attenuation, Distance, Wave};
///
/// let gas = Attenuation::from_db_per_km(5.0);
/// let fog = Attenuation::from_db_per_km(3.0);
/// let link = Link::new(Wave::from_ghz(300.0), gas, fog)?;
///
/// let losses = link.losses(Distance::from_km(2.0))?;
/// assert!((losses.total.db() - (148.01 + 10.0 + 6.0)).abs() < 0.01);
/// assert!((link.max_range(losses.total)?.km() - 2.0).abs() < 1e-9);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "horizontal path", alias = "terrestrial")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    wave: Wave,
    /// The absorption over 1 km. `saturating` corrects it at other distances.
    gas: Attenuation,
    saturating: Saturating,
    fog: Attenuation,
    rain: Attenuation,
    geometry: Geometry,
}

impl Link {
    /// Creates a link from known specific attenuations by gases and fog, between isotropic antennas
    /// and with no rain.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the wavelength is outside 1 nm to 1 km, or a specific
    /// attenuation is outside 0 to 10⁹ dB/km.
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

    /// Returns this link with the given specific attenuation by rain.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if `rain` is outside 0 to 10⁹ dB/km.
    #[inline]
    pub fn with_rain(self, rain: Attenuation) -> Result<Self, Error> {
        Ok(Self { rain: checked_attenuation(rain)?, ..self })
    }

    #[inline]
    pub(in crate::link) fn with_saturating(self, saturating: Saturating) -> Self {
        Self { saturating, ..self }
    }

    /// Returns this link with another geometry, such as a beam or a radar.
    #[must_use]
    pub fn with_geometry(self, geometry: Geometry) -> Self {
        Self { geometry, ..self }
    }

    /// Returns the total path loss and its terms over the one-way `distance`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the distance is above 10⁹ km, or so short that the
    /// free-space formula (below λ/4π) or the radar equation would give a gain.
    #[doc(alias = "path loss")]
    #[inline]
    pub fn losses(&self, distance: Distance) -> Result<Losses, Error> {
        let [free_space, spreading] = spreading_losses(self.geometry, self.wave, distance)?;
        let [gas, fog, rain] =
            self.parts(Distance::from_km(distance.km() * self.geometry.passes()));
        Ok(Losses { free_space, spreading, gas, fog, rain, total: spreading + gas + fog + rain })
    }

    /// The attenuation by gases, fog and rain, in that order.
    #[inline]
    pub(super) fn parts(&self, travelled: Distance) -> [Loss; 3] {
        [self.saturating.loss(self.gas, travelled), self.fog * travelled, self.rain * travelled]
    }

    /// Returns the maximum range: the distance at which the total path loss equals `budget`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the budget is outside 0 to 1000 dB.
    pub fn max_range(&self, budget: Loss) -> Result<Distance, Error> {
        let budget_db = Parameter::Budget.check(budget.db(), 0.0, MAX_BUDGET_DB)?;
        let Spreading { zero_loss_km, db_per_e_fold } = self.geometry.spreading(self.wave);
        // The linear and power-law terms at `zero_loss_km`, which is the unit of distance below.
        let (travelled_km, exponent) =
            (self.geometry.passes() * zero_loss_km, f64::from(self.saturating.exponent));
        let db_per_km = self.gas.db_per_km() + self.fog.db_per_km() + self.rain.db_per_km();
        let linear_db = (db_per_km - f64::from(self.saturating.db)).abs() * travelled_km;
        let band_db = match self.saturating.db {
            0.0 => 0.0,
            db => f64::from(db) * scalar_exp(exponent * scalar_ln(travelled_km)),
        };
        // The loss is convex in ln d, so Newton's method converges from any point above the root.
        // The range that any one term alone would allow is such a point.
        let mut ln_attenuation_range = scalar_ln(budget_db / linear_db);
        if band_db > 0.0 {
            ln_attenuation_range =
                ln_attenuation_range.min(scalar_ln(budget_db / band_db) / exponent);
        }
        let beam_fits_aperture = self.geometry.is_beam() && linear_db + band_db > budget_db;
        let (db_per_e_fold, mut ln_distance) = match beam_fits_aperture {
            true if budget_db == 0.0 => return Ok(Distance::default()),
            true => (0.0, ln_attenuation_range),
            false => {
                (db_per_e_fold, (budget_db / db_per_e_fold).min(ln_attenuation_range.max(0.0)))
            }
        };
        for _ in 0..60 {
            let linear_db = linear_db * scalar_exp(ln_distance);
            let band_db =
                if band_db > 0.0 { band_db * scalar_exp(exponent * ln_distance) } else { 0.0 };
            let step = (db_per_e_fold * ln_distance + linear_db + band_db - budget_db)
                / (db_per_e_fold + linear_db + exponent * band_db);
            ln_distance -= step;
            if step < 1e-14 {
                break;
            }
        }
        Ok(Distance::from_km(zero_loss_km * scalar_exp(ln_distance)))
    }
}
