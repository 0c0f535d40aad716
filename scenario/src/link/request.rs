//! The inputs of a link, their defaults, and the parts of it that do not depend on the weather.

use crate::schema::inputs::{Input, Setting};
use crate::schema::rules::{self, WEATHER, set_of, set_of_group};
use crate::schema::{DefaultValue, Group};
use crate::{Carrier, Error, ErrorKind, MeasuredLoss, defaults};
use fogtab::link::{
    Budget, CrossSection, Divergence, Gain, Geometry, Humidity, Level, Polarisation, Power,
    Pressure,
};
use fogtab::{Attenuation, Contrast, Distance, Fog, Loss, Parameter, RainModel, Temperature};
use fogtab_input::{Message, message, unknown};

/// The inputs that can change without affecting the weather, the antennas or the link budget.
const PATH_INPUTS: [Input; 7] = [
    Input::Frequency,
    Input::Wavelength,
    Input::Distance,
    Input::Elevation,
    Input::Height,
    Input::TxHeight,
    Input::RxHeight,
];
/// The inputs that each set the humidity.
pub(crate) const HUMIDITY_INPUTS: [Input; 4] =
    [Input::Humidity, Input::DewPoint, Input::Vapour, Input::SpecificHumidity];
const ANTENNA_HEIGHTS: u64 = set_of(&[Setting::TxHeight, Setting::RxHeight]);
const SLANT_GEOMETRY: u64 = set_of(&[Setting::Elevation, Setting::Height]) | ANTENNA_HEIGHTS;
/// A mask for each input: zero for `PATH_INPUTS`, and all ones for the others.
const COMPARISON_MASKS: [u64; Input::ALL.len()] = {
    let (mut masks, mut index) = ([u64::MAX; _], 0);
    while index < PATH_INPUTS.len() {
        masks[PATH_INPUTS[index] as usize] = 0;
        index += 1;
    }
    masks
};

/// The inputs of one link in one set of weather conditions.
///
/// A request needs a frequency or a wavelength, and a path. The path is a distance, a distance with
/// two antenna heights, or two of the elevation angle, the height and the distance. Inputs that are
/// not set take their defaults. The [module documentation](super) has an example.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    numbers: [f64; Input::ALL.len()],
    /// A bit for each number that was given. This is half the size of an array of `Option`, and
    /// requests are copied often.
    given: u64,
    /// A bit for each number that a profile supplies.
    from_profile: u64,
    /// A measured specific attenuation, which determines the droplets together with the visibility.
    pub measured: Option<MeasuredLoss>,
    /// The fog type, from [`Engine::find_fog`](super::Engine::find_fog).
    pub fog: Option<Fog>,
    /// The contrast threshold that defines the visibility. The default is 2 %, or 5 % for weather
    /// station data.
    pub contrast: Option<Contrast>,
    /// The rain attenuation model. The default is `p838` up to 1 THz, and `weibull` above.
    pub rain_model: Option<RainModel>,
    /// The polarisation, which only the `p838` rain model uses. The default is circular.
    pub polarisation: Option<Polarisation>,
}

/// The parts of a link that do not depend on the weather.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub carrier: Carrier,
    pub geometry: Geometry,
    pub budget: Budget,
}

impl Request {
    /// Sets a numeric input in the unit of [`Input::key`], or clears it with `None`. The value is
    /// checked when the request is evaluated.
    #[inline]
    pub fn set(&mut self, input: Input, value: impl Into<Option<f64>>) -> &mut Self {
        let (value, bit) = (value.into(), 1 << input as u32);
        self.numbers[input as usize] = value.unwrap_or(0.0);
        self.given = if value.is_some() { self.given | bit } else { self.given & !bit };
        self
    }

    /// Returns the value of an input as it was set, or else its default if it has one.
    ///
    /// The relative humidity may be derived from another measure of humidity, and the pressure from
    /// the ground altitude. In the request of an [`Answer`](super::Answer), the conditions at the
    /// ground may come from a profile.
    #[inline]
    pub fn get(&self, input: Input) -> Option<f64> {
        match input {
            _ if (self.given | self.from_profile) >> input as u32 & 1 == 1 => {
                Some(self.numbers[input as usize])
            }
            Input::Humidity => Some(self.implied_humidity().percent()),
            Input::Pressure => Some(self.implied_pressure().hpa()),
            _ => match Setting::from(input).declaration().default {
                DefaultValue::Number(number) => Some(number),
                _ => None,
            },
        }
    }

    fn implied_humidity(&self) -> Humidity {
        let temperature = |input| Temperature::from_celsius(self.number(input));
        let pressure = || Pressure::from_hpa(self.number(Input::Pressure));
        if self.has(Input::DewPoint) {
            Humidity::from_dew_point(temperature(Input::DewPoint), temperature(Input::Temperature))
        } else if self.has(Input::Vapour) {
            let g_m3 = self.number(Input::Vapour);
            Humidity::from_vapour_density(g_m3, temperature(Input::Temperature), pressure())
        } else if self.has(Input::SpecificHumidity) {
            let kg_kg = self.number(Input::SpecificHumidity);
            Humidity::from_specific_humidity(kg_kg, temperature(Input::Temperature), pressure())
        } else {
            Humidity::from_percent(defaults::HUMIDITY_PERCENT)
        }
    }

    fn implied_pressure(&self) -> Pressure {
        let sea_level = Pressure::from_hpa(defaults::PRESSURE_HPA);
        // An altitude out of range is rejected later, so that the error names it and not the
        // pressure.
        let ground = self.get(Input::Ground).filter(|km| km.abs() < 11.0);
        ground.map_or(sea_level, |km| sea_level.at_height(Distance::from_km(km)))
    }

    /// Returns this request with the ground of a profile, or with none, for the inputs that are not
    /// set.
    pub(super) fn on_ground(mut self, ground: Option<&Level>) -> Self {
        self.from_profile = 0;
        let Some(ground) = ground else { return self };
        let air = ground.air();
        for (input, value) in [
            (Input::Ground, ground.altitude().km()),
            (Input::Temperature, air.temperature().celsius()),
            (Input::Humidity, air.humidity().percent()),
            (Input::Pressure, air.pressure().hpa()),
        ] {
            if !self.has(input) {
                // Rounding removes the error of the conversions, which a report would show.
                self.numbers[input as usize] = (value * 1e9).round() / 1e9;
                self.from_profile |= 1 << input as u32;
            }
        }
        self
    }

    pub(super) fn has_profile(&self) -> bool {
        self.from_profile != 0
    }

    /// Whether any measure of humidity was given.
    pub(crate) fn has_humidity(&self) -> bool {
        HUMIDITY_INPUTS.into_iter().any(|input| self.has(input))
    }

    /// The measure of humidity that was given in place of a relative humidity.
    pub(crate) fn other_humidity(&self) -> Option<Input> {
        HUMIDITY_INPUTS.into_iter().skip(1).find(|&input| self.has(input))
    }

    /// Returns whether the path is a slant path, which it is if an elevation angle, a height or an
    /// antenna height is set.
    #[inline]
    pub fn is_slant(&self) -> bool {
        self.given & SLANT_GEOMETRY != 0
    }

    /// Whether the path is described by the heights of its two antennas.
    pub(crate) fn is_between_antennas(&self) -> bool {
        self.given & ANTENNA_HEIGHTS != 0
    }

    /// Returns whether the input was set.
    #[inline]
    pub fn has(&self, input: Input) -> bool {
        self.given >> input as u32 & 1 == 1
    }

    #[inline]
    pub(crate) fn number(&self, input: Input) -> f64 {
        self.get(input).unwrap_or(0.0)
    }

    /// Copies the `PATH_INPUTS` of `other`, and returns whether the two requests are then equal.
    #[inline]
    pub(super) fn copy_path_from(&mut self, other: &Self) -> bool {
        // Compare before writing, because reading the values straight back would stall the
        // processor.
        let pairs = self.numbers.iter().zip(&other.numbers).zip(&COMPARISON_MASKS);
        let difference =
            pairs.fold(0, |bits, ((old, new), mask)| bits | (old.to_bits() ^ new.to_bits()) & mask);
        for input in PATH_INPUTS {
            self.numbers[input as usize] = other.numbers[input as usize];
        }
        let options = |request: &Self| {
            (
                request.given,
                request.measured,
                request.fog,
                request.contrast,
                request.rain_model,
                request.polarisation,
            )
        };
        difference == 0 && options(self) == options(other)
    }

    /// The set of inputs that were given. A gain of 0 dBi with a beam counts as not given.
    #[inline]
    pub(crate) fn inputs(&self) -> u64 {
        let is_zero = |gain: Input| Setting::from(gain).bit_if(self.numbers[gain as usize] == 0.0);
        let ignored = match self.has(Input::Divergence) {
            true => is_zero(Input::TxGain) | is_zero(Input::RxGain),
            false => 0,
        };
        self.given & !ignored
            | Setting::Fog.bit_if(self.fog.is_some())
            | Setting::Contrast.bit_if(self.contrast.is_some())
            | Setting::Measured.bit_if(self.measured.is_some())
            | Setting::RainModel.bit_if(self.rain_model.is_some())
            | Setting::Polarisation.bit_if(self.polarisation.is_some())
    }

    /// Narrows an error's inputs to those that were given.
    #[cold]
    pub(crate) fn narrowed(&self, error: Error) -> Error {
        error.among(|input| self.inputs() & input.bit() != 0)
    }

    /// Rejects the inputs of a slant path. `others` is the set of inputs that the engine holds.
    pub(crate) fn check_horizontal(&self, others: u64) -> Result<(), Error> {
        let slant_inputs = (self.given | others) & const { set_of_group(Group::Slant) };
        if slant_inputs == 0 {
            return Ok(());
        }
        let input = Setting::ALL[slant_inputs.trailing_zeros() as usize];
        let message = message!(
            "{} is for a slant path, and has no effect without {--elevation}, {--height} or the antenna heights {--tx-height} and {--rx-height}",
            input.name()
        );
        Err(Error::of(ErrorKind::Missing, &[input], message))
    }

    pub(crate) fn plan(&self) -> Result<Plan, Error> {
        rules::check(self.inputs(), !WEATHER)?;
        if (!self.is_slant() || self.is_between_antennas()) && !self.has(Input::Distance) {
            let message = message!("{--distance} is needed, as in {--distance 1km}");
            return Err(Error::of(ErrorKind::Missing, &[Setting::Distance], message));
        } else if self.is_slant() && self.number(Input::Gas) != 0.0 {
            let message = message!(
                "{--gas} cannot be used on a slant path, because it is a constant specific attenuation and gaseous absorption falls with height"
            );
            return Err(Error::of(ErrorKind::Conflicting, &[Setting::Gas], message));
        }
        let geometry = self.geometry().map_err(|error| self.narrowed(error.into()))?;
        let budget = self.budget().map_err(|error| self.explain_budget(error))?;
        Ok(Plan { carrier: self.carrier()?, geometry, budget })
    }

    #[cold]
    fn explain_budget(&self, error: fogtab::Error) -> Error {
        match error {
            // The transmit gain is checked first, so another value is the receiver's.
            fogtab::Error::OutOfRange { parameter: Parameter::Gain, value, .. }
                if value.to_bits() != self.number(Input::TxGain).to_bits() =>
            {
                Error::from(error).blaming(&[Setting::RxGain])
            }
            _ => self.narrowed(error.into()),
        }
    }

    /// Returns the carrier frequency or wavelength.
    ///
    /// # Errors
    ///
    /// Fails if neither is set.
    #[inline]
    pub fn carrier(&self) -> Result<Carrier, Error> {
        let by_frequency = self.get(Input::Frequency).map(Carrier::from_ghz);
        by_frequency
            .or_else(|| self.get(Input::Wavelength).map(Carrier::from_um))
            .ok_or_else(rules::missing_carrier_error)
    }

    /// Returns the distance that the signal travels on a horizontal path, which is twice the range
    /// for a radar.
    ///
    /// # Errors
    ///
    /// Fails for a slant path, if the frequency or the distance is missing, if inputs conflict, or
    /// if a beam, radar or link budget input is out of range.
    pub fn travelled(&self) -> Result<Distance, Error> {
        let passes = self.plan()?.geometry.passes();
        let km = self.get(Input::Distance).filter(|_| !self.is_slant());
        Ok(Distance::from_km(passes * km.ok_or_else(|| self.band_needs_horizontal_path())?))
    }

    pub(super) fn band_needs_horizontal_path(&self) -> Error {
        let inputs: Vec<_> = rules::members(self.given & SLANT_GEOMETRY).collect();
        let names = Message::join(inputs.iter().map(|input| input.name()), " and ");
        let message = message!("a band needs a horizontal path; leave out {}", names);
        Error::of(ErrorKind::Conflicting, &inputs, message)
    }

    fn geometry(&self) -> Result<Geometry, fogtab::Error> {
        match (self.get(Input::Divergence), self.get(Input::Target)) {
            (Some(mrad), _) => Geometry::beam(
                Divergence::from_mrad(mrad),
                Distance::from_m(self.number(Input::Aperture)),
            ),
            (None, Some(m2)) => Geometry::radar(CrossSection::from_m2(m2)),
            (None, None) => Ok(Geometry::default()),
        }
    }

    fn budget(&self) -> Result<Budget, fogtab::Error> {
        match (self.get(Input::Budget), self.get(Input::Power)) {
            (Some(db), _) => Budget::of_loss(Loss::from_db(db)),
            (None, Some(dbm)) => Budget::of_radios(
                Power::from_dbm(dbm),
                [Input::TxGain, Input::RxGain].map(|gain| Gain::from_dbi(self.number(gain))),
                self.get(Input::Sensitivity).map(Power::from_dbm),
            ),
            (None, None) => Ok(Budget::default()),
        }
    }

    pub(crate) fn given_gas(&self) -> Result<Option<Attenuation>, fogtab::Error> {
        let checked = |db_per_km| {
            Parameter::Attenuation.check(db_per_km, 0.0, 1e9).map(Attenuation::from_db_per_km)
        };
        self.get(Input::Gas).map(checked).transpose()
    }
}

/// Finds a rain model by name, ignoring case: `p838`, `weibull` or `marshall-palmer`.
///
/// # Errors
///
/// Returns a message that suggests valid names if there is no such model.
pub fn rain_model_named(name: &str) -> Result<RainModel, String> {
    let found =
        RainModel::ALL.into_iter().find(|model| model.name().eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown("rain model", name, RainModel::ALL.map(RainModel::name)))
}

/// Finds a polarisation by name, ignoring case: `circular`, `horizontal` or `vertical`.
///
/// # Errors
///
/// Returns a message that suggests valid names if there is no such polarisation.
pub fn polarisation_named(name: &str) -> Result<Polarisation, String> {
    let found =
        Polarisation::ALL.into_iter().find(|known| known.name().eq_ignore_ascii_case(name.trim()));
    found.ok_or_else(|| unknown("polarisation", name, Polarisation::ALL.map(Polarisation::name)))
}
