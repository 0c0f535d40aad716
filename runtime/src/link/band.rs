//! Many frequencies in one weather, prepared once and then asked at any distance.

use super::air::Air;
use super::caveat::{Caveat, Caveats};
use super::gas::loss::{Gas, GasModel, Saturating};
use super::gas::p676;
use super::models::Models;
use super::path::level::MAX_DISTANCE_KM;
use super::weather::Weather;
use crate::kernel::double::{decay, scalar_ln, sin_cos};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::{Attenuation, BatchError, Distance, Error, Parameter, Wave};
use core::f64::consts::LN_10;

/// The frequencies that share one pass over the lines. Their scratch lives on firmware's stack too.
const PIECE: usize = if cfg!(feature = "std") { 128 } else { 8 };

/// One frequency of a [`Band`], with room for what is prepared for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tone {
    wave: Wave,
    gas: Attenuation,
    saturating: Saturating,
    fog: Attenuation,
    gas_rad_per_km: f64,
    // These two are narrow, so that a tone fits the room that C gives it.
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

/// The air alone, across a band: no spreading, and no delay of the vacuum. `T` holds the tones: an
/// array, a slice or a `Vec`.
///
/// ```
/// use fogtab::link::{Air, Band, Humidity, Models, Pressure, Tone, Weather};
/// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
///
/// let air = Air::new(Temperature::from_celsius(10.0), Humidity::from_percent(100.0), Pressure::from_hpa(1013.25))?;
/// let tones = [280.0, 300.0, 320.0].map(|ghz| Tone::from(Wave::from_ghz(ghz)));
/// let mut band = Band::new(Models::built_in(), &Weather::clear(air), tones)?;
/// // The gas is not worked out again.
/// band.set_weather(&Weather::clear(air).with_fog(Visibility::from_m(100.0), Fog::ADVECTION))?;
/// let mut db = [0.0; 3];
/// band.losses_db(Distance::from_km(1.0), &mut db)?;
/// assert!((db[1] - 13.66).abs() < 0.01);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Band<'a, T> {
    models: Models<'a>,
    weather: Weather,
    tones: T,
    gas_caveats: Caveats,
    fog_caveats: Caveats,
    rain_caveats: Caveats,
}

fn at(index: usize) -> impl Fn(Error) -> BatchError {
    move |error| BatchError::Point { index, error }
}

impl<'a, T: AsRef<[Tone]> + AsMut<[Tone]>> Band<'a, T> {
    /// Every tone needs a gas model.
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

    /// Works out again only what has changed. After a fault, the band is as it was.
    pub fn set_weather(&mut self, weather: &Weather) -> Result<(), BatchError> {
        let before = self.weather;
        if let Err(fault) = self.prepare(weather, Some(&before)) {
            return self.prepare(&before, Some(weather)).and(Err(fault));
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
                let part = self
                    .models
                    .fog_part(tone.wave, weather, true, &mut self.fog_caveats)
                    .map_err(at(index))?;
                self.fog_caveats.add_if(part.phase_rad_per_km.is_none(), Caveat::PartialPhase);
                (tone.fog, tone.fog_rad_per_km) =
                    (part.attenuation, part.phase_rad_per_km.unwrap_or(0.0) as f32);
            }
        }
        if in_same_air.is_none_or(|before| before.rain != weather.rain) {
            self.rain_caveats = Caveats::default();
            for (index, tone) in self.tones.as_mut().iter_mut().enumerate() {
                let part = self.models.rain_part(tone.wave, weather, &mut self.rain_caveats);
                tone.rain_db_per_km = part.map_err(at(index))?.0.db_per_km() as f32;
            }
        }
        Ok(())
    }

    /// Takes the tones in runs that one model answers.
    fn prepare_gas(&mut self, air: Air) -> Result<Caveats, BatchError> {
        let (models, mut caveats, mut start) = (&self.models, Caveats::default(), 0);
        // Not `chunk_by_mut`, which leaves a panic in firmware.
        while let Some(rest @ [_, ..]) = self.tones.as_mut().get_mut(start..) {
            let model = models.gas_model(rest[0].wave);
            let alike =
                rest.iter().take(PIECE).take_while(|tone| models.gas_model(tone.wave) == model);
            let count = alike.count().min(PIECE).min(rest.len()).max(1);
            let model = model.ok_or(Error::NoGasModel(rest[0].wave)).map_err(at(start))?;
            let piece = &mut rest[..count];
            let waves: [Wave; PIECE] =
                core::array::from_fn(|place| piece[place.min(count - 1)].wave);
            let (mut refractions, mut db_per_km) = ([[0.0; 2]; PIECE], [0.0; PIECE]);
            let is_by_lines = matches!(
                model,
                GasModel::WaterLines | GasModel::LinesAndLowtran7 | GasModel::LinesAndMtCkd
            );
            let gas = |db_per_km| Gas::from(Attenuation::from_db_per_km(db_per_km));
            if model == GasModel::P676 {
                p676::sweep(&waves[..count], air, &mut refractions);
                for (tone, [db_per_km, rad_per_km]) in piece.iter_mut().zip(refractions) {
                    tone.set_gas(gas(db_per_km), rad_per_km);
                }
            } else if let Some(Ok(noted)) =
                is_by_lines.then(|| models.sweep_lines(&waves[..count], air, &mut db_per_km))
            {
                caveats |= noted;
                piece.iter_mut().zip(db_per_km).for_each(|(tone, own)| tone.set_gas(gas(own), 0.0));
            } else {
                // One at a time, which also finds the tone at fault.
                for (index, tone) in (start..).zip(piece) {
                    let gas = models.gas_by(model, tone.wave, air, &mut caveats);
                    tone.set_gas(gas.map_err(at(index))?, 0.0);
                }
            }
            caveats.add_if(model != GasModel::P676, Caveat::PartialPhase);
            start += count;
        }
        Ok(caveats)
    }

    /// What to say beside the band's answers.
    pub fn caveats(&self) -> Caveats {
        Caveats::from_bits(
            self.gas_caveats.bits() | self.fog_caveats.bits() | self.rain_caveats.bits(),
        )
    }

    fn over<Out>(&self, distance: Distance, out: &mut [Out]) -> Result<Span<'_>, BatchError> {
        let tones = self.tones.as_ref();
        if tones.len() != out.len() {
            return Err(BatchError::Lengths { inputs: tones.len(), outputs: out.len() });
        }
        let km = Parameter::Distance.check(distance.km(), 0.0, MAX_DISTANCE_KM).map_err(at(0))?;
        Ok(Span { tones, km, saturates: self.gas_caveats.contains(Caveat::BandMean) })
    }

    /// Each tone's loss to gas, fog and rain.
    pub fn losses_db(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        kernel::dispatch(Decibels(self.over(distance, out)?, out), NO_INPUTS);
        Ok(())
    }

    /// The part of each tone's power that arrives: |H(f)|².
    pub fn power_gains(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        kernel::dispatch(Gains(self.over(distance, out)?, out), NO_INPUTS);
        Ok(())
    }

    /// H(f) = 10^(-loss/20) exp(-i phase), as its real and imaginary parts.
    pub fn transfer(&self, distance: Distance, out: &mut [[f64; 2]]) -> Result<(), BatchError> {
        kernel::dispatch(Gains(self.over(distance, out)?, out), NO_INPUTS);
        Ok(())
    }
}

/// The tones over one distance.
#[derive(Clone, Copy)]
struct Span<'a> {
    tones: &'a [Tone],
    km: f64,
    saturates: bool,
}

impl Span<'_> {
    /// Gives `put` each tone with its loss in dB.
    #[inline(always)]
    fn fill<L: Lanes, Out>(self, out: &mut [Out], put: impl Fn(&Tone, f64) -> Out) {
        let (Self { tones, km, saturates }, pairs) = (self, out.iter_mut());
        if saturates {
            let ln_km = scalar_ln(km);
            for (out, tone) in pairs.zip(tones) {
                let power = decay::<L>(f64::from(tone.saturating.exponent) * ln_km);
                *out = put(tone, tone.db_per_km() * km + tone.saturating.excess_db(km, power));
            }
        } else {
            for (out, tone) in pairs.zip(tones) {
                *out = put(tone, tone.db_per_km() * km);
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

/// The tones are gathered into the output first, so that the second loop runs on whole vectors.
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
            let (size, (sin, cos)) =
                (decay::<L>(out[0] * (-0.05 * LN_10)), sin_cos::<L>(out[1] * span.km));
            *out = [size * cos, -size * sin];
        }
    }
}
