//! What a link's figures rest on, and what they leave out.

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

/// Showers are seldom wider than this.
const WIDEST_RAIN_KM: f64 = 3.0;
/// Past this, the Earth's bulge puts a level path's middle 50 m under its ends.
const LONGEST_LEVEL_KM: f64 = 50.0;
/// Links at shorter wavelengths use lasers.
const OPTICAL_BELOW_UM: f64 = 20.0;
/// Weather seldom raises the pressure by more than this factor over the standard atmosphere.
const HIGHEST_PRESSURE_RATIO: f64 = 1.05;
/// A transmitter more than this many times as wide as the receiver is probably a mistake.
const WIDEST_TRANSMITTER: f64 = 5.0;

macro_rules! notes {
    ($($name:ident: $text:literal,)*) => {
        #[derive(Clone, Copy)]
        #[cfg_attr(not(feature = "full"), expect(dead_code, reason = "some are for weather records"))]
        pub(crate) enum Note { $($name),* }

        const TEMPLATES: &[&str] = &[$($text),*];
    };
}

// The notes from `SeaLevelPressure` on are warnings: an input has no effect, or is probably wrong.
notes! {
    RangeOfFogs: "the fogs' range is a range of models, not a confidence interval; the total takes the highest",
    UniformRainAloft: "rain is taken as uniform up to its top and all along the ray, which overstates its loss on a low one",
    LongLevelPath: "the path is taken as level, in the ground's weather all the way, which none past about 50 km can be; for one that climbs, give {--elevation}",
    UniformRain: "rain is taken as uniform along the path, which overstates its loss over more than a few km",
    IsotropicLaser: "the spreading is that of isotropic antennas, which no laser has; {--divergence} and {--aperture} give a beam's",
    Saturated: "the air is taken as saturated, as in a fog; {--humidity} sets a drier one, which loses less",
    StandardPressure: "the pressure is the standard one at the ground's height; {--pressure} sets it",
    MeasuredWithoutGas: "the measured loss is taken as the droplets' alone, with no gas in it",
    NearField: "the gains exceed the spreading, so the antennas are in each other's near field and the received power is too high",
    SeaLevelPressure: "{--pressure} is too high for the altitude in {--ground}, and is probably a sea-level pressure; give the pressure at the site, or leave it out to use the standard atmosphere",
    BelowDiffraction: "diffraction allows this {--divergence} only from a transmitter far larger than the receiver's {--aperture}, so the geometric loss is probably too low",
    Lidar: "{--target} uses the radar equation with isotropic antennas, unless you give their gains; lidar budgets are not modelled",
    IdleContrast: "{--contrast} has no effect, because there is no visibility to convert",
    IdleFog: "{--fog} has no effect, because the liquid water content and the visibility determine the droplets",
    IdleTable: "{--table} has no effect, because there is no fog and no cloud",
    IdleRainTable: "{--rain-table} has no effect without rain, or with the rain model p838, which is the default up to 1 THz",
    IdleRainOptions: "{--rain-model}, {--polarisation} and {--rain-top} have no effect where there is no rain",
    IdleLines: "{--lines} has no effect outside 1 to 15 THz, or beside {--gas}",
    IdleAir: "the relative humidity and the pressure have no effect on the path loss, because {--gas} replaces the model of gaseous absorption",
    IdleTemperature: "{--temperature} has no effect on the path loss, because {--gas} replaces the model of gaseous absorption and there is no fog or rain",
    IdleHumidity: "the relative humidity has no effect on the path loss, because only Rayleigh scattering by the gases is modelled at this wavelength",
    IdleCloud: "a layer in {--cloud} has no effect, because it lies above the far end of the path",
    IdlePower: "{--power} has no effect, because availability needs a sensitivity; add {--sensitivity}",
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

/// A set of notes. The notes of many answers are joined with `|=`, and written once.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Notes {
    caveats: Caveats,
    own: u64,
}

impl Notes {
    #[inline(always)]
    pub(crate) fn add_if(&mut self, holds: bool, note: Note) -> &mut Self {
        self.own |= u64::from(holds) << note as u32;
        self
    }

    /// Only the notes that say that an input has no effect, or is probably wrong.
    #[must_use]
    pub fn warnings(self) -> Self {
        Self { own: self.own & u64::MAX << Note::SeaLevelPressure as u32, ..Self::default() }
    }

    fn places(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.own), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }

    /// The notes in a front end's syntax.
    pub fn texts(self, syntax: &dyn Syntax) -> impl Iterator<Item = String> {
        static MESSAGES: LazyLock<Vec<Message>> = LazyLock::new(|| {
            TEMPLATES.iter().map(|template| Message::new(template, &[])).collect()
        });
        let own = self.places().map(|place| MESSAGES[place].render(syntax));
        self.caveats.iter().map(|caveat| caveat.text().into()).chain(own)
    }
}

impl std::ops::BitOrAssign for Notes {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.caveats |= other.caveats;
        self.own |= other.own;
    }
}

#[cold]
pub(crate) fn no_total(wave: Wave) -> Error {
    let cause = match wave.ghz() < 1e3 {
        true => fogtab::Error::NoGasModel(wave).to_string(),
        false => format!("there is no gas model at {} µm", Short(wave.um())),
    };
    let message = message!("{}; give the gas loss yourself, as in {--gas 0.2dB/km}", cause);
    Error::of(ErrorKind::Missing, &[Setting::Gas], message)
}

/// What a total has in it, of what it might lack.
pub(crate) struct Counted {
    pub rain: bool,
    pub snow: bool,
    pub cloud: bool,
}

impl Counted {
    pub fn by(request: &Request) -> Self {
        Self { rain: request.has(Input::Rain), snow: false, cloud: false }
    }

    pub fn left_out(&self, request: &Request) -> String {
        let is_aimed = [Input::Divergence, Input::TxGain, Input::RxGain]
            .into_iter()
            .any(|input| request.has(input));
        let parts = [
            (request.is_slant() && !self.cloud).then_some("cloud"),
            (!self.rain).then_some("rain"),
            (!self.snow).then_some("snow"),
            request.is_slant().then_some("ice"),
            Some("turbulence"),
            request.has(Input::Target).then_some("clutter"),
            Some(if is_aimed { "pointing" } else { "antennas" }),
        ];
        format!("{} and modulation", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl Request {
    /// What its total does not count. [`Engine::left_out`](super::Engine::left_out) knows of clouds too.
    pub fn left_out(&self) -> String {
        Counted::by(self).left_out(self)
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

    /// The notes that hold both for one weather and for a record. `held` is the engine's set of inputs.
    #[inline]
    pub(crate) fn notes(
        &self,
        held: u64,
        wave: Wave,
        gas: Option<GasModel>,
        rain: Option<RainModel>,
    ) -> Notes {
        let (mut notes, is_optical) = (Notes::default(), wave.um() < OPTICAL_BELOW_UM);
        let level_km = if self.is_slant() { 0.0 } else { self.number(Input::Distance) };
        let antennas = [Input::Divergence, Input::Target, Input::TxGain, Input::RxGain];
        notes
            .add_if(self.fog == Some(fogtab::Fog::ANY), Note::RangeOfFogs)
            .add_if(rain.is_some() && self.is_slant(), Note::UniformRainAloft)
            .add_if(level_km > LONGEST_LEVEL_KM, Note::LongLevelPath)
            .add_if(rain.is_some() && level_km > WIDEST_RAIN_KM, Note::UniformRain)
            .add_if(is_optical && !antennas.iter().any(|&own| self.has(own)), Note::IsotropicLaser);
        if self.may_warn(held) {
            notes |= self.warnings(held, wave, gas, rain);
        }
        notes
    }

    /// Whether a warning is possible. It is false for the commonest sweeps, which then skip the tests.
    #[inline]
    fn may_warn(&self, held: u64) -> bool {
        use Setting::{
            Budget, Distance, Fog, Frequency, Rain, Temperature, Visibility, Wavelength,
        };
        let plain = const {
            set_of(&[Frequency, Wavelength, Distance, Visibility, Fog, Rain, Temperature, Budget])
        };
        (self.inputs() | held) & !plain != 0
    }

    fn warnings(
        &self,
        held: u64,
        wave: Wave,
        gas: Option<GasModel>,
        rain: Option<RainModel>,
    ) -> Notes {
        use Setting::{Lines, Polarisation, RainModel as Model, RainTable, RainTop};
        let given = self.inputs() | held;
        let (has, is_optical) = (|set: u64| given & set != 0, wave.um() < OPTICAL_BELOW_UM);
        *Notes::default()
            .add_if(self.has_sea_level_pressure(), Note::SeaLevelPressure)
            .add_if(self.is_below_diffraction(wave), Note::BelowDiffraction)
            .add_if(is_optical && self.has(Input::Target), Note::Lidar)
            .add_if(
                has(RainTable.bit()) && rain.is_none_or(|model| model == RainModel::P838),
                Note::IdleRainTable,
            )
            .add_if(
                rain.is_none() && has(const { set_of(&[Model, Polarisation, RainTop]) }),
                Note::IdleRainOptions,
            )
            .add_if(
                has(Lines.bit())
                    && !matches!(gas, Some(GasModel::LinesAndLowtran7 | GasModel::LinesAndMtCkd)),
                Note::IdleLines,
            )
            .add_if(
                self.has(Input::Gas) && (self.has_moisture() || self.has(Input::Pressure)),
                Note::IdleAir,
            )
            .add_if(gas == Some(GasModel::Rayleigh) && self.has_moisture(), Note::IdleHumidity)
    }
}

impl Answer {
    /// The total loss in dB, or the error that says why there is none and how to get one.
    #[inline]
    pub fn total(&self) -> Result<f64, Error> {
        self.figures.total.map(fogtab::Loss::db).ok_or_else(|| no_total(self.plan.carrier.wave))
    }

    /// Why there is no total, and how to get one.
    #[inline]
    pub fn no_total_reason(&self) -> Option<String> {
        self.total().err().map(|error| error.to_string())
    }

    /// What to say beside the figures, with the command's flags.
    pub fn notes(&self) -> impl Iterator<Item = &'static str> {
        static TEXTS: LazyLock<Vec<String>> = LazyLock::new(|| {
            TEMPLATES
                .iter()
                .map(|template| Message::new(template, &[]).render(&CommandLine))
                .collect()
        });
        let notes = self.note_set();
        notes.caveats.iter().map(Caveat::text).chain(notes.places().map(|place| &*TEXTS[place]))
    }

    /// The notes on this result, for any front end to render in its own syntax.
    #[inline]
    pub fn note_set(&self) -> Notes {
        let (request, found) = (&self.request, &self.figures.assessment);
        let (caveats, gas) = (found.caveats, found.gas.map(|gas| gas.1));
        let rain = (request.number(Input::Rain) > 0.0).then_some(found.rain_model);
        let is_humid =
            gas.is_some() && !request.has(Input::Gas) && !caveats.contains(Caveat::ScatteringOnly);
        let has_no_fog = self.droplets.is_none() || self.is_beyond_fog();
        let gains_db = request.number(Input::TxGain) + request.number(Input::RxGain);
        let mut notes = request.notes(self.held, self.plan.carrier.wave, gas, rain);
        notes
            .add_if(is_humid && has_no_fog && !request.has_moisture(), Note::Saturated)
            .add_if(
                request.has(Input::Ground) && !request.has(Input::Pressure),
                Note::StandardPressure,
            )
            .add_if(request.measured.is_some(), Note::MeasuredWithoutGas)
            .add_if(gains_db > self.figures.spreading.db(), Note::NearField);
        if request.may_warn(self.held) {
            notes |= self.warnings(rain.is_some());
        }
        Notes { caveats, ..notes }
    }

    /// The warnings that depend on this one weather.
    fn warnings(&self, has_rain: bool) -> Notes {
        let request = &self.request;
        let is_clear = self.weather.medium().is_none() && self.held & Setting::Cloud.bit() == 0;
        *Notes::default()
            .add_if(request.contrast.is_some() && self.visibility.is_none(), Note::IdleContrast)
            .add_if(
                request.fog.is_some()
                    && request.has(Input::WaterContent)
                    && request.has(Input::Visibility),
                Note::IdleFog,
            )
            .add_if(is_clear && self.held & Setting::Table.bit() != 0, Note::IdleTable)
            .add_if(
                is_clear && !has_rain && request.has(Input::Gas) && request.has(Input::Temperature),
                Note::IdleTemperature,
            )
            .add_if(self.climb.is_some_and(|climb| climb.misses_cloud), Note::IdleCloud)
    }
}
