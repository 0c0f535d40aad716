//! Many frequencies in one weather, prepared once and then asked at any distance.

use super::caveat::{Caveat, Caveats};
use super::models::{GasModel, Models};
use super::p676::Sweep;
use super::path::MAX_DISTANCE_KM;
use super::weather::Weather;
use crate::kernel::double::{decay, sin_cos};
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
    fog: Attenuation,
    rain: Attenuation,
    gas_rad_per_km: f64,
    fog_rad_per_km: f64,
}

impl From<Wave> for Tone {
    fn from(wave: Wave) -> Self {
        Self { wave, ..Self::default() }
    }
}

impl Tone {
    #[inline(always)]
    fn db_per_km(&self) -> f64 {
        self.gas.db_per_km() + self.fog.db_per_km() + self.rain.db_per_km()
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
        let at_same_temperature =
            before.filter(|before| before.air.temperature() == weather.air.temperature());
        if before.is_none_or(|before| before.air != weather.air) {
            self.gas_caveats = self.prepare_gas(weather)?;
        }
        if at_same_temperature.is_none_or(|before| before.medium() != weather.medium()) {
            self.fog_caveats = Caveats::default();
            for (index, tone) in self.tones.as_mut().iter_mut().enumerate() {
                let part = self
                    .models
                    .fog_part(tone.wave, weather, true, &mut self.fog_caveats)
                    .map_err(at(index))?;
                self.fog_caveats.add_if(part.phase_rad_per_km.is_none(), Caveat::PartialPhase);
                (tone.fog, tone.fog_rad_per_km) =
                    (part.attenuation, part.phase_rad_per_km.unwrap_or(0.0));
            }
        }
        if at_same_temperature.is_none_or(|before| before.rain != weather.rain) {
            self.rain_caveats = Caveats::default();
            for (index, tone) in self.tones.as_mut().iter_mut().enumerate() {
                tone.rain = self
                    .models
                    .rain_part(tone.wave, weather, &mut self.rain_caveats)
                    .map_err(at(index))?
                    .0;
            }
        }
        Ok(())
    }

    /// Takes the tones in runs that one model answers.
    fn prepare_gas(&mut self, weather: &Weather) -> Result<Caveats, BatchError> {
        let (models, air, mut caveats, mut start) =
            (&self.models, weather.air, Caveats::default(), 0);
        // Not `chunk_by_mut`, which leaves a panic in firmware.
        while let Some(rest @ [_, ..]) = self.tones.as_mut().get_mut(start..) {
            let model = models.gas_model(rest[0].wave);
            let alike =
                rest.iter().take(PIECE).take_while(|tone| models.gas_model(tone.wave) == model);
            let count = alike.count().min(PIECE).min(rest.len()).max(1);
            let piece = &mut rest[..count];
            let waves: [Wave; PIECE] =
                core::array::from_fn(|place| piece[place.min(count - 1)].wave);
            let (mut found, mut db_per_km) = ([(Attenuation::default(), 0.0); PIECE], [0.0; PIECE]);
            let lines = models
                .lines
                .filter(|_| matches!(model, GasModel::LinesAndLowtran7 | GasModel::LinesAndMtCkd));
            if model == GasModel::P676 {
                kernel::dispatch(
                    Sweep { air, ghz: &waves.map(Wave::ghz)[..count], out: &mut found },
                    NO_INPUTS,
                );
            } else if let Some(Ok(noted)) =
                lines.map(|lines| lines.sweep(&waves[..count], air, &mut db_per_km))
            {
                caveats |= noted;
                found = db_per_km.map(|db_per_km| (Attenuation::from_db_per_km(db_per_km), 0.0));
            } else {
                // One at a time, which also finds the tone at fault.
                for (place, (found, &wave)) in found.iter_mut().zip(&waves).enumerate().take(count)
                {
                    let gas = models
                        .gas_part(wave, air, &mut caveats)
                        .and_then(|gas| gas.ok_or(Error::NoGasModel(wave)));
                    found.0 = gas.map_err(at(start + place))?.0;
                }
            }
            caveats.add_if(model != GasModel::P676, Caveat::PartialPhase);
            piece
                .iter_mut()
                .zip(found)
                .for_each(|(tone, found)| (tone.gas, tone.gas_rad_per_km) = found);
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

    fn checked(&self, distance: Distance, outputs: usize) -> Result<(&[Tone], f64), BatchError> {
        let tones = self.tones.as_ref();
        if tones.len() != outputs {
            return Err(BatchError::Lengths { inputs: tones.len(), outputs });
        }
        Ok((tones, Parameter::Distance.check(distance.km(), 0.0, MAX_DISTANCE_KM).map_err(at(0))?))
    }

    /// Each tone's loss to gas, fog and rain.
    pub fn losses_db(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        let (tones, km) = self.checked(distance, out.len())?;
        out.iter_mut().zip(tones).for_each(|(out, tone)| *out = tone.db_per_km() * km);
        Ok(())
    }

    /// The part of each tone's power that arrives: |H(f)|².
    pub fn power_gains(&self, distance: Distance, out: &mut [f64]) -> Result<(), BatchError> {
        let (tones, km) = self.checked(distance, out.len())?;
        kernel::dispatch(Gains { tones, km, out }, NO_INPUTS);
        Ok(())
    }

    /// H(f) = 10^(-loss/20) exp(-i phase), as its real and imaginary parts.
    pub fn transfer(&self, distance: Distance, out: &mut [[f64; 2]]) -> Result<(), BatchError> {
        let (tones, km) = self.checked(distance, out.len())?;
        kernel::dispatch(Gains { tones, km, out }, NO_INPUTS);
        Ok(())
    }
}

/// The tones are gathered into `out` first, so that the second loop runs on whole vectors.
struct Gains<'a, Out> {
    tones: &'a [Tone],
    km: f64,
    out: &'a mut [Out],
}

impl Task for Gains<'_, f64> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        for (out, tone) in self.out.iter_mut().zip(self.tones) {
            *out = tone.db_per_km();
        }
        for out in self.out {
            *out = decay::<L>(*out * (-0.1 * LN_10 * self.km));
        }
    }
}

impl Task for Gains<'_, [f64; 2]> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) {
        for (out, tone) in self.out.iter_mut().zip(self.tones) {
            *out = [tone.db_per_km(), tone.gas_rad_per_km + tone.fog_rad_per_km];
        }
        for out in self.out {
            let (size, (sin, cos)) =
                (decay::<L>(out[0] * (-0.05 * LN_10 * self.km)), sin_cos::<L>(out[1] * self.km));
            *out = [size * cos, -size * sin];
        }
    }
}
