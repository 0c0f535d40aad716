//! Attenuation and the channel transfer function at many frequencies in the same weather.
//!
//! ```text
//! H(f) = 10^(-A/20) exp(-iφ)
//! ```
//!
//! A is the attenuation in dB by gases, fog and rain, and φ is the excess phase of gases and fog.
//! Both are stored per kilometre for each frequency, so evaluating another distance needs no line
//! sum and no table look-up.

use super::air::Air;
use super::caveat::{Caveat, Caveats};
use super::gas::loss::{Gas, GasModel, Saturating};
use super::gas::p676;
use super::models::Models;
use super::path::horizontal::MAX_DISTANCE_KM;
use super::weather::Weather;
use crate::kernel::double::{decay, scalar_ln, sin_cos};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::{Attenuation, BatchError, Distance, Error, Parameter, Wave};
use core::f64::consts::LN_10;

/// The number of frequencies that share one pass over the absorption lines. It is small without
/// `std`, because the scratch arrays are on the stack.
const CHUNK_LEN: usize = if cfg!(feature = "std") { 128 } else { 8 };

/// One frequency of a [`Band`], such as a subcarrier, with storage for its precomputed values.
///
/// Create it with `Tone::from(wave)`.
#[doc(alias = "subcarrier")]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tone {
    wave: Wave,
    gas: Attenuation,
    saturating: Saturating,
    fog: Attenuation,
    gas_rad_per_km: f64,
    // These two are `f32` so that a tone fits the storage that the C API reserves for it.
    fog_rad_per_km: f32,
    rain_db_per_km: f32,
}

impl From<Wave> for Tone {
    fn from(wave: Wave) -> Self {
        Self { wave, ..Self::default() }
    }
}

impl Tone {
    #[inline(always)]
    fn db_per_km(&self) -> f64 {
        self.gas.db_per_km() + self.fog.db_per_km() + f64::from(self.rain_db_per_km)
    }

    fn set_gas(&mut self, gas: Gas, rad_per_km: f64) {
        (self.gas, self.saturating, self.gas_rad_per_km) =
            (gas.over_1km, gas.saturating, rad_per_km);
    }
}

/// Atmospheric attenuation and excess phase at many frequencies, prepared once for a given weather
/// and then evaluated at any distance.
///
/// It includes gases, fog and rain on a horizontal path. Free-space path loss and the propagation
/// delay in vacuum are not included. `T` stores the [`Tone`]s, and can be an array, a mutable slice
/// or a `Vec`.
///
/// # Examples
///
/// ```
/// use fogtab::link::{Air, Band, Humidity, Models, Pressure, Tone, Weather};
/// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
///
/// let air = Air::new(
///     Temperature::from_celsius(10.0),
///     Humidity::from_percent(100.0),
///     Pressure::from_hpa(1013.25),
/// )?;
/// let tones = [280.0, 300.0, 320.0].map(|ghz| Tone::from(Wave::from_ghz(ghz)));
/// let mut band = Band::new(Models::built_in(), &Weather::clear(air), tones)?;
///
/// // The atmospheric conditions are unchanged, so gaseous absorption is not recalculated.
/// band.set_weather(&Weather::clear(air).with_fog(Visibility::from_m(100.0), Fog::ADVECTION))?;
/// let mut db = [0.0; 3];
/// band.losses_db(Distance::from_km(1.0), &mut db)?;
/// assert!((db[1] - 13.66).abs() < 0.01);
///
/// // The magnitude of the transfer function gives the same attenuation.
/// let mut h = [[0.0; 2]; 3];
/// band.transfer(Distance::from_km(1.0), &mut h)?;
/// let [re, im] = h[1];
/// assert!((20.0 * re.hypot(im).log10() + db[1]).abs() < 1e-6);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[doc(alias = "wideband", alias = "frequency response")]
#[derive(Clone, Debug)]
pub struct Band<'a, T> {
    models: Models<'a>,
    weather: Weather,
    tones: T,
    gas_caveats: Caveats,
    fog_caveats: Caveats,
    rain_caveats: Caveats,
}

fn error_at(index: usize) -> impl Fn(Error) -> BatchError {
    move |error| BatchError::Point { index, error }
}

impl<'a, T: AsRef<[Tone]> + AsMut<[Tone]>> Band<'a, T> {
    /// Prepares the specific attenuation and excess phase at each frequency in `tones`.
    ///
    /// # Errors
    ///
    /// Returns [`BatchError::Point`] with the index of a tone that could not be calculated. The
    /// cause is [`Error::NoGasModel`] if no gas model covers that tone, or an error of
    /// [`Models::assess`].
    pub fn new(models: Models<'a>, weather: &Weather, tones: T) -> Result<Self, BatchError> {
        let none = Caveats::default();
        let mut band = Self {
            models,
            weather: *weather,
            tones,
            gas_caveats: none,
            fog_caveats: none,
            rain_caveats: none,
        };
        band.prepare(weather, None)?;
        Ok(band)
    }

    /// Changes the weather, and recalculates only the terms that depend on what changed.
    ///
    /// # Errors
    ///
    /// Fails as [`Band::new`] does. The band then keeps its previous weather and values.
    pub fn set_weather(&mut self, weather: &Weather) -> Result<(), BatchError> {
        let before = self.weather;
        if let Err(error) = self.prepare(weather, Some(&before)) {
            return self.prepare(&before, Some(weather)).and(Err(error));
        }
        self.weather = *weather;
        Ok(())
    }

    fn prepare(&mut self, weather: &Weather, before: Option<&Weather>) -> Result<(), BatchError> {
        let in_same_air = before.filter(|before| before.air == weather.air);
        if in_same_air.is_none() {
            self.gas_caveats = self.prepare_gas(weather.air)?;
        }
        if in_same_air.is_none_or(|before| before.medium() != weather.medium()) {
            self.fog_caveats = Caveats::default();
            for (index, tone) in self.tones.as_mut().iter_mut().enumerate() {
                let term = self
                    .models
                    .fog_term(tone.wave, weather, true, &mut self.fog_caveats)
                    .map_err(error_at(index))?;
                self.fog_caveats.add_if(term.phase_rad_per_km.is_none(), Caveat::PartialPhase);
                (tone.fog, tone.fog_rad_per_km) =
                    (term.attenuation, term.phase_rad_per_km.unwrap_or(0.0) as f32);
            }
        }
        if in_same_air.is_none_or(|before| before.rain != weather.rain) {
            self.rain_caveats = Caveats::default();
            for (index, tone) in self.tones.as_mut().iter_mut().enumerate() {
                let term = self.models.rain_term(tone.wave, weather, &mut self.rain_caveats);
                tone.rain_db_per_km = term.map_err(error_at(index))?.0.db_per_km() as f32;
            }
        }
        Ok(())
    }

    /// Calculates gaseous absorption in chunks of consecutive tones that use the same gas model.
    fn prepare_gas(&mut self, air: Air) -> Result<Caveats, BatchError> {
        let (models, mut caveats, mut start) = (&self.models, Caveats::default(), 0);
        // `chunk_by_mut` would link panic code into firmware.
        while let Some(rest @ [_, ..]) = self.tones.as_mut().get_mut(start..) {
            let model = models.gas_model(rest[0].wave);
            let same_model =
                rest.iter().take(CHUNK_LEN).take_while(|tone| models.gas_model(tone.wave) == model);
            let count = same_model.count().min(CHUNK_LEN).min(rest.len()).max(1);
            let model = model.ok_or(Error::NoGasModel(rest[0].wave)).map_err(error_at(start))?;
            let chunk = &mut rest[..count];
            let waves: [Wave; CHUNK_LEN] =
                core::array::from_fn(|index| chunk[index.min(count - 1)].wave);
            let (mut refractions, mut db_per_km) = ([[0.0; 2]; CHUNK_LEN], [0.0; CHUNK_LEN]);
            let is_line_by_line = matches!(
                model,
                GasModel::WaterLines | GasModel::LinesAndLowtran7 | GasModel::LinesAndMtCkd
            );
            let gas = |db_per_km| Gas::from(Attenuation::from_db_per_km(db_per_km));
            if model == GasModel::P676 {
                p676::sweep(&waves[..count], air, &mut refractions);
                for (tone, [db_per_km, rad_per_km]) in chunk.iter_mut().zip(refractions) {
                    tone.set_gas(gas(db_per_km), rad_per_km);
                }
            } else if let Some(Ok(line_caveats)) =
                is_line_by_line.then(|| models.sweep_lines(&waves[..count], air, &mut db_per_km))
            {
                caveats |= line_caveats;
                chunk.iter_mut().zip(db_per_km).for_each(|(tone, db)| tone.set_gas(gas(db), 0.0));
            } else {
                // One tone at a time. After a failed sweep, this also finds which tone failed.
                for (index, tone) in (start..).zip(chunk) {
                    let gas = models.gas_absorption(model, tone.wave, air, &mut caveats);
                    tone.set_gas(gas.map_err(error_at(index))?, 0.0);
                }
            }
            caveats.add_if(model != GasModel::P676, Caveat::PartialPhase);
            start += count;
        }
        Ok(caveats)
    }

    /// Returns the caveats that apply to at least one frequency of the band.
    pub fn caveats(&self) -> Caveats {
        Caveats::from_bits(
            self.gas_caveats.bits() | self.fog_caveats.bits() | self.rain_caveats.bits(),
        )
    }

    fn span_for<Out>(&self, distance: Distance, out: &mut [Out]) -> Result<Span<'_>, BatchError> {
        let tones = self.tones.as_ref();
        if tones.len() != out.len() {
            return Err(BatchError::Lengths { inputs: tones.len(), outputs: out.len() });
        }
        let km =
            Parameter::Distance.check(distance.km(), 0.0, MAX_DISTANCE_KM).map_err(error_at(0))?;
        Ok(Span { tones, km, saturates: self.gas_caveats.contains(Caveat::BandMean) })
    }

    /// Writes the attenuation in dB by gases, fog and rain over `distance`, one value per tone.
    ///
    /// # Errors
    ///
    /// Returns [`BatchError::Lengths`] if `out` does not have one element per tone, or
    /// [`BatchError::Point`] with index 0 if the distance is outside 0 to 10⁹ km. Nothing is
    /// written in either case.
    pub fn losses_db(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        kernel::dispatch(Decibels(self.span_for(distance, out)?, out), NO_INPUTS);
        Ok(())
    }

    /// Writes the power transmittance |H(f)|² over `distance`, one value from 0 to 1 per tone.
    ///
    /// # Errors
    ///
    /// Fails as [`Band::losses_db`] does, for a wrong output length or a distance out of range.
    #[doc(alias = "transmittance")]
    pub fn power_gains(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        kernel::dispatch(Gains(self.span_for(distance, out)?, out), NO_INPUTS);
        Ok(())
    }

    /// Writes the complex transfer function H(f) over `distance`, as `[real, imaginary]` per tone.
    ///
    /// H(f) = 10^(-A/20) exp(-iφ), where A is the attenuation in dB and φ is the excess phase of
    /// gases and fog, positive for a delay. Where a part of the phase has no model, it is taken as
    /// zero and the band has [`Caveat::PartialPhase`].
    ///
    /// # Errors
    ///
    /// Fails as [`Band::losses_db`] does, for a wrong output length or a distance out of range.
    pub fn transfer(&self, distance: Distance, out: &mut [[f64; 2]]) -> Result<(), BatchError> {
        kernel::dispatch(Gains(self.span_for(distance, out)?, out), NO_INPUTS);
        Ok(())
    }
}

/// The tones of a band, with a validated distance.
#[derive(Clone, Copy)]
struct Span<'a> {
    tones: &'a [Tone],
    km: f64,
    /// Whether any tone uses the band model, whose absorption is not proportional to distance.
    saturates: bool,
}

impl Span<'_> {
    /// Sets each output to `convert(tone, attenuation in dB)`.
    #[inline(always)]
    fn fill<L: Lanes, Out>(self, out: &mut [Out], convert: impl Fn(&Tone, f64) -> Out) {
        let (Self { tones, km, saturates }, pairs) = (self, out.iter_mut());
        if saturates {
            let ln_km = scalar_ln(km);
            for (out, tone) in pairs.zip(tones) {
                let power = decay::<L>(f64::from(tone.saturating.exponent) * ln_km);
                *out = convert(tone, tone.db_per_km() * km + tone.saturating.excess_db(km, power));
            }
        } else {
            for (out, tone) in pairs.zip(tones) {
                *out = convert(tone, tone.db_per_km() * km);
            }
        }
    }
}

struct Decibels<'a>(Span<'a>, &'a mut [f64]);

impl Task for Decibels<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        self.0.fill::<L, _>(self.1, |_, db| db);
    }
}

/// Computes |H(f)|² or H(f). A first loop gathers the attenuation of each tone into the output, so
/// that the second loop reads contiguous values and vectorises.
struct Gains<'a, Out>(Span<'a>, &'a mut [Out]);

impl Task for Gains<'_, f64> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        self.0.fill::<L, _>(self.1, |_, db| db);
        for out in self.1 {
            *out = decay::<L>(*out * (-0.1 * LN_10));
        }
    }
}

impl Task for Gains<'_, [f64; 2]> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        let Self(span, out) = self;
        span.fill::<L, _>(out, |tone, db| {
            [db, tone.gas_rad_per_km + f64::from(tone.fog_rad_per_km)]
        });
        for out in out {
            let (magnitude, (sin, cos)) =
                (decay::<L>(out[0] * (-0.05 * LN_10)), sin_cos::<L>(out[1] * span.km));
            *out = [magnitude * cos, -magnitude * sin];
        }
    }
}
