//! Notes on the assumptions behind a link's result, and on the effects that it does not include.

use super::answer::Answer;
use super::request::Request;
use crate::schema::inputs::{Input, Setting};
use crate::schema::rules::set_of;
use crate::{Error, ErrorKind, defaults};
use fogtab::link::{Caveat, Caveats, GasModel, Pressure};
use fogtab::{Distance, RainModel, Short, Wave};
use fogtab_input::{CommandLine, Message, Syntax, message};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Rain cells are seldom wider than this.
const WIDEST_RAIN_KM: f64 = 3.0;
/// Beyond this length, the Earth's curvature puts the middle of a straight path 50 m lower than its
/// ends.
const LONGEST_HORIZONTAL_KM: f64 = 50.0;
/// Links at shorter wavelengths use lasers.
const OPTICAL_BELOW_UM: f64 = 20.0;
/// Weather seldom raises the pressure by more than this factor over the standard atmosphere.
const HIGHEST_PRESSURE_RATIO: f64 = 1.05;
/// A transmitter more than this many times as wide as the receiver is probably a mistake.
const WIDEST_TRANSMITTER: f64 = 5.0;

macro_rules! notes {
    ($($name:ident: $text:literal,)*) => {
        #[derive(Clone, Copy)]
        #[cfg_attr(not(feature = "full"), expect(dead_code, reason = "some are for weather station data"))]
        pub(crate) enum Note { $($name),* }

        const TEMPLATES: &[&str] = &[$($text),*];
    };
}

// The notes from `SeaLevelPressure` on are warnings: an input has no effect, or is probably wrong.
notes! {
    FogModelRange: "the range of fog attenuation is the spread of the fog models, not a confidence interval; the total path loss uses the highest value",
    UniformRainOnSlant: "rain is assumed to be uniform along the whole path below the rain height, which overestimates rain attenuation at low elevation angles",
    LongHorizontalPath: "the path is assumed to be horizontal and in ground-level conditions, which the Earth's curvature prevents beyond about 50 km; give {--tx-height} and {--rx-height}, or for a slant path {--elevation}",
    UniformRain: "rain is assumed to be uniform along the path, which overestimates rain attenuation on paths longer than a few km",
    IsotropicLaser: "the free-space path loss assumes isotropic antennas, which does not suit an FSO link; give {--divergence} and {--aperture} for the geometric loss of a beam",
    Saturated: "the air is assumed to be saturated, as in fog; set {--humidity} for drier air, which has less gaseous absorption",
    StandardPressure: "the pressure is that of the standard atmosphere at the ground altitude; set {--pressure} to change it",
    MeasuredWithoutGas: "the measured attenuation is assumed to be due to fog alone, without gaseous absorption",
    NearField: "the antenna gains exceed the free-space path loss, so the antennas are in each other's near field and the received power is overestimated",
    Supersaturated: "a relative humidity from 100 to 110 % is taken as saturated",
    NoSkyTemperature: "there is no sky temperature, because the path cannot be calculated beyond its far end; a cloud there is too cold or outside the fog table, or the ray is ducted",
    SeaLevelPressure: "{--pressure} is too high for the altitude in {--ground}, and is probably a sea-level pressure; give the pressure at the site, or leave it out to use the standard atmosphere",
    BelowDiffraction: "diffraction allows this {--divergence} only from a transmitter far larger than the receiver's {--aperture}, so the geometric loss is probably too low",
    Lidar: "{--target} uses the radar equation with isotropic antennas, unless you give their gains; lidar budgets are not modelled",
    UnusedContrast: "{--contrast} has no effect, because there is no visibility to convert",
    UnusedFog: "{--fog} has no effect, because the liquid water content and the visibility determine the droplets",
    UnusedTable: "{--table} has no effect, because there is no fog and no cloud",
    UnusedRainTable: "{--rain-table} has no effect without rain, or with the rain model p838, which is the default up to 1 THz",
    UnusedRainOptions: "{--rain-model}, {--polarisation} and {--rain-top} have no effect where there is no rain",
    UnusedLines: "{--lines} has no effect outside 1 to 15 THz, or together with {--gas}",
    UnusedAir: "the relative humidity and the pressure have no effect on the path loss, because {--gas} replaces the model of gaseous absorption",
    UnusedTemperature: "{--temperature} has no effect on the path loss, because {--gas} replaces the model of gaseous absorption and there is no fog or rain",
    UnusedHumidity: "the relative humidity has no effect on the path loss, because only Rayleigh scattering by the gases is modelled at this wavelength",
    UnusedCloud: "a layer in {--cloud} has no effect on the path loss, because it lies above the far end of the path or below its lower end",
    NoWaterInFog: "the visibility is that of fog, but it has no effect, because a liquid water content of zero means that there are no droplets",
    Clamped: "an input was out of range, and was moved to the nearest value in range",
    UnusedPower: "{--power} has no effect, because availability needs a sensitivity; add {--sensitivity}",
    RecordedTemperature: "{--temperature} has no effect, because every row of the weather data has its own temperature",
    RecordedHumidity: "the humidity that you gave has no effect, because every row of the weather data has its own",
    RecordedPressure: "{--pressure} has no effect, because every row of the weather data has its own pressure",
    RecordedDroplets: "{--fog} has no effect, because every row of the weather data has a liquid water content",
}

impl Note {
    #[cfg(feature = "full")]
    pub(crate) const fn template(self) -> &'static str {
        TEMPLATES[self as usize]
    }
}

/// A set of notes on a result. Join the sets of many results with `|=`, so that each note is
/// written once.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notes {
    caveats: Caveats,
    bits: u64,
}

impl Notes {
    #[inline(always)]
    pub(crate) fn add_if(&mut self, applies: bool, note: Note) -> &mut Self {
        self.bits |= u64::from(applies) << note as u32;
        self
    }

    /// Returns only the notes that say that an input has no effect, or is probably wrong.
    #[must_use]
    pub fn warnings(self) -> Self {
        Self { bits: self.bits & u64::MAX << Note::SeaLevelPressure as u32, ..Self::default() }
    }

    fn indices(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.bits), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }

    /// Returns the text of each note, in a front end's syntax.
    pub fn texts(self, syntax: &dyn Syntax) -> impl Iterator<Item = String> {
        static MESSAGES: LazyLock<Vec<Message>> = LazyLock::new(|| {
            TEMPLATES.iter().map(|template| Message::new(template, &[])).collect()
        });
        let notes = self.indices().map(|index| MESSAGES[index].render(syntax));
        self.caveats.iter().map(|caveat| caveat.text().into()).chain(notes)
    }
}

impl std::ops::BitOrAssign for Notes {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.caveats |= other.caveats;
        self.bits |= other.bits;
    }
}

#[cold]
pub(crate) fn missing_gas_model(wave: Wave) -> Error {
    let cause = match wave.ghz() < 1e3 {
        true => fogtab::Error::NoGasModel(wave).to_string(),
        false => format!("there is no gaseous absorption model at {} µm", Short(wave.um())),
    };
    let message =
        message!("{}; give the gaseous absorption yourself, as in {--gas 0.2dB/km}", cause);
    Error::of(ErrorKind::Missing, &[Setting::Gas], message)
}

/// Which of the optional losses a total path loss includes.
pub(crate) struct IncludedLosses {
    pub rain: bool,
    pub snow: bool,
    pub cloud: bool,
}

impl IncludedLosses {
    pub fn by(request: &Request) -> Self {
        Self { rain: request.has(Input::Rain), snow: false, cloud: false }
    }

    pub fn left_out(&self, request: &Request) -> String {
        let has_directivity = [Input::Divergence, Input::TxGain, Input::RxGain]
            .into_iter()
            .any(|input| request.has(input));
        let parts = [
            (request.is_slant() && !self.cloud).then_some("cloud"),
            (!self.rain).then_some("rain"),
            (!self.snow).then_some("snow"),
            request.is_slant().then_some("ice"),
            Some("turbulence"),
            request.has(Input::Target).then_some("clutter"),
            Some(if has_directivity { "pointing" } else { "antennas" }),
        ];
        format!("{} and modulation", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl Request {
    /// Lists, in words, the effects that are not included in the total path loss.
    ///
    /// [`Engine::left_out`](super::Engine::left_out) also allows for the engine's cloud layers.
    #[doc(alias = "not included")]
    pub fn left_out(&self) -> String {
        IncludedLosses::by(self).left_out(self)
    }

    fn has_sea_level_pressure(&self) -> bool {
        self.get(Input::Ground).filter(|_| self.has(Input::Pressure)).is_some_and(|km| {
            let standard =
                Pressure::from_hpa(defaults::PRESSURE_HPA).at_height(Distance::from_km(km));
            self.number(Input::Pressure) > HIGHEST_PRESSURE_RATIO * standard.hpa()
        })
    }

    fn is_below_diffraction(&self, wave: Wave) -> bool {
        // A Gaussian beam of full angle θ has a waist of diameter 4λ / (π θ).
        self.get(Input::Divergence).is_some_and(|mrad| {
            let widest_m = WIDEST_TRANSMITTER * self.number(Input::Aperture);
            4.0 * wave.um() * 1e-6 > PI * mrad * 1e-3 * widest_m
        })
    }

    /// The notes that apply both to one set of conditions and to weather station data.
    #[inline]
    pub(crate) fn notes(
        &self,
        engine_inputs: u64,
        wave: Wave,
        gas: Option<GasModel>,
        rain: Option<RainModel>,
    ) -> Notes {
        let (mut notes, is_optical) = (Notes::default(), wave.um() < OPTICAL_BELOW_UM);
        let horizontal_km = if self.is_slant() { 0.0 } else { self.number(Input::Distance) };
        let antennas = [Input::Divergence, Input::Target, Input::TxGain, Input::RxGain];
        notes
            .add_if(self.fog == Some(fogtab::Fog::ANY), Note::FogModelRange)
            .add_if(rain.is_some() && self.is_slant(), Note::UniformRainOnSlant)
            .add_if(horizontal_km > LONGEST_HORIZONTAL_KM, Note::LongHorizontalPath)
            .add_if(rain.is_some() && horizontal_km > WIDEST_RAIN_KM, Note::UniformRain)
            .add_if(
                is_optical && !antennas.iter().any(|&input| self.has(input)),
                Note::IsotropicLaser,
            );
        if self.may_warn(engine_inputs) {
            notes |= self.warnings(engine_inputs, wave, gas, rain);
        }
        notes
    }

    /// Whether a warning is possible. It is false for the commonest sweeps, which then skip the tests.
    #[inline]
    fn may_warn(&self, engine_inputs: u64) -> bool {
        use Setting::{
            Budget, Distance, Fog, Frequency, Rain, Temperature, Visibility, Wavelength,
        };
        let plain = const {
            set_of(&[Frequency, Wavelength, Distance, Visibility, Fog, Rain, Temperature, Budget])
        };
        (self.inputs() | engine_inputs) & !plain != 0
    }

    fn warnings(
        &self,
        engine_inputs: u64,
        wave: Wave,
        gas: Option<GasModel>,
        rain: Option<RainModel>,
    ) -> Notes {
        use Setting::{Lines, Polarisation, RainModel as Model, RainTable, RainTop};
        let given = self.inputs() | engine_inputs;
        let (has, is_optical) = (|set: u64| given & set != 0, wave.um() < OPTICAL_BELOW_UM);
        *Notes::default()
            .add_if(self.has_sea_level_pressure(), Note::SeaLevelPressure)
            .add_if(self.is_below_diffraction(wave), Note::BelowDiffraction)
            .add_if(is_optical && self.has(Input::Target), Note::Lidar)
            .add_if(
                has(RainTable.bit()) && rain.is_none_or(|model| model == RainModel::P838),
                Note::UnusedRainTable,
            )
            .add_if(
                rain.is_none() && has(const { set_of(&[Model, Polarisation, RainTop]) }),
                Note::UnusedRainOptions,
            )
            .add_if(
                has(Lines.bit())
                    && !matches!(gas, Some(GasModel::LinesAndLowtran7 | GasModel::LinesAndMtCkd)),
                Note::UnusedLines,
            )
            .add_if(
                self.has(Input::Gas) && (self.has_humidity() || self.has(Input::Pressure)),
                Note::UnusedAir,
            )
            .add_if(gas == Some(GasModel::Rayleigh) && self.has_humidity(), Note::UnusedHumidity)
    }
}

impl Answer {
    /// Returns the total path loss, in dB.
    ///
    /// # Errors
    ///
    /// Fails if no gaseous absorption model covers the frequency. The message explains how to
    /// supply the gaseous absorption as an input.
    #[inline]
    pub fn total(&self) -> Result<f64, Error> {
        self.figures
            .total
            .map(fogtab::Loss::db)
            .ok_or_else(|| missing_gas_model(self.plan.carrier.wave))
    }

    /// Returns the error message of [`Answer::total`], or `None` if there is a total path loss.
    #[inline]
    pub fn no_total_reason(&self) -> Option<String> {
        self.total().err().map(|error| error.to_string())
    }

    /// Returns the notes on this result, with inputs named by their command-line flags.
    pub fn notes(&self) -> impl Iterator<Item = &'static str> {
        static TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
            TEMPLATES
                .iter()
                .map(|template| Message::new(template, &[]).render(&CommandLine))
                .collect()
        });
        let notes = self.note_set();
        notes.caveats.iter().map(Caveat::text).chain(notes.indices().map(|index| &*TEXTS[index]))
    }

    /// Returns the notes on this result, for any front end to render in its own syntax.
    #[inline]
    pub fn note_set(&self) -> Notes {
        let (request, assessment) = (&self.request, &self.figures.assessment);
        let (caveats, gas) = (assessment.caveats, assessment.gas.map(|gas| gas.1));
        let rain = (request.number(Input::Rain) > 0.0).then_some(assessment.rain_model);
        let depends_on_humidity =
            gas.is_some() && !request.has(Input::Gas) && !caveats.contains(Caveat::ScatteringOnly);
        let has_humidity = request.has_humidity() || request.has_profile();
        let lacks_sky = self.slant_geometry.is_some_and(|slant| slant.sky_temperature_k.is_none());
        let has_no_fog = self.droplets.is_none() || self.is_beyond_fog();
        let gains_db = request.number(Input::TxGain) + request.number(Input::RxGain);
        let mut notes = request.notes(self.engine_inputs, self.plan.carrier.wave, gas, rain);
        notes
            .add_if(depends_on_humidity && has_no_fog && !has_humidity, Note::Saturated)
            .add_if(has_humidity && request.number(Input::Humidity) > 100.001, Note::Supersaturated)
            .add_if(lacks_sky && self.figures.noise_temperature_k.is_some(), Note::NoSkyTemperature)
            .add_if(self.is_clamped, Note::Clamped)
            .add_if(
                request.has(Input::Ground) && !request.has(Input::Pressure),
                Note::StandardPressure,
            )
            .add_if(request.measured.is_some(), Note::MeasuredWithoutGas)
            .add_if(gains_db > self.figures.spreading.db(), Note::NearField);
        if request.may_warn(self.engine_inputs) {
            notes |= self.warnings(rain.is_some());
        }
        Notes { caveats, ..notes }
    }

    /// The warnings that depend on the weather conditions of this result.
    fn warnings(&self, has_rain: bool) -> Notes {
        let request = &self.request;
        let (medium, visibility_km) = (self.weather.medium(), request.get(Input::Visibility));
        let clouds = const { set_of(&[Setting::Cloud, Setting::Profile]) };
        let is_clear = medium.is_none() && self.engine_inputs & clouds == 0;
        let is_empty = medium.is_some_and(|medium| medium.is_empty());
        *Notes::default()
            .add_if(
                request.contrast.is_some() && self.visibility.is_none() && !is_empty,
                Note::UnusedContrast,
            )
            .add_if(is_empty && visibility_km.is_some_and(|km| km <= 1.0), Note::NoWaterInFog)
            .add_if(
                request.fog.is_some() && request.has_water() && request.has(Input::Visibility),
                Note::UnusedFog,
            )
            .add_if(is_clear && self.engine_inputs & Setting::Table.bit() != 0, Note::UnusedTable)
            .add_if(
                is_clear && !has_rain && request.has(Input::Gas) && request.has(Input::Temperature),
                Note::UnusedTemperature,
            )
            .add_if(
                self.slant_geometry.is_some_and(|slant_geometry| slant_geometry.misses_cloud),
                Note::UnusedCloud,
            )
    }
}
