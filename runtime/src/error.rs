//! The errors of queries and links, and their messages.

use crate::Wave;
use core::fmt::{self, Display, Formatter};

/// An input that has a valid range, such as an axis of a table.
///
/// An [`Error`] uses it to name the input at fault. Each variant states the unit of the numbers in
/// that error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// The wavelength in vacuum, in µm. It is also used when a frequency was given.
    Wavelength,
    /// The visibility at 2 % contrast, in km.
    Visibility,
    /// The temperature, in °C.
    Temperature,
    /// The effective radius of the droplets, in µm.
    EffectiveRadius,
    /// The liquid water content, in g/m³.
    WaterContent,
    /// The path length, in km.
    Distance,
    /// The relative humidity, in percent.
    Humidity,
    /// The atmospheric pressure, in hPa.
    Pressure,
    /// The water vapour density, in g/m³.
    VapourDensity,
    /// A specific attenuation, in dB/km.
    Attenuation,
    /// The link budget (maximum path loss), in dB.
    Budget,
    /// The rain rate, in mm/h.
    RainRate,
    /// The full divergence angle of a beam, in mrad.
    Divergence,
    /// The diameter of the receiver aperture, in m.
    Aperture,
    /// The radar cross-section of a target, in m².
    Target,
    /// The transmit power, in dBm.
    Power,
    /// An antenna gain, in dBi.
    Gain,
    /// The receiver sensitivity, in dBm.
    Sensitivity,
    /// The elevation angle of a slant path, in degrees.
    Elevation,
    /// The height of one end of a slant path above the ground, in km.
    Height,
    /// The altitude of the ground above sea level, in km.
    Ground,
    /// The fog top height above the ground, in km.
    FogTop,
    /// The rain height above the ground, in km.
    RainTop,
    /// The height of a cloud base or cloud top above the ground, in km.
    CloudHeight,
}

impl Parameter {
    /// The name and unit in messages. The names of the four kinds of axis are also HDF5 dataset
    /// names and spec keys, so they must not change.
    pub(crate) const fn name_and_unit(self) -> (&'static str, &'static str) {
        match self {
            Self::Wavelength => ("wavelength", "µm"),
            Self::Visibility => ("visibility", "km"),
            Self::Temperature => ("temperature", "°C"),
            Self::EffectiveRadius => ("effective radius", "µm"),
            Self::WaterContent => ("liquid water content", "g/m³"),
            Self::Distance => ("distance", "km"),
            Self::Humidity => ("relative humidity", "%"),
            Self::Pressure => ("pressure", "hPa"),
            Self::VapourDensity => ("water vapour density", "g/m³"),
            Self::Attenuation => ("specific attenuation", "dB/km"),
            Self::Budget => ("link budget", "dB"),
            Self::RainRate => ("rain", "mm/h"),
            Self::Divergence => ("beam divergence", "mrad"),
            Self::Aperture => ("receiver aperture", "m"),
            Self::Target => ("radar cross-section", "m²"),
            Self::Power => ("transmit power", "dBm"),
            Self::Gain => ("antenna gain", "dBi"),
            Self::Sensitivity => ("receiver sensitivity", "dBm"),
            Self::Elevation => ("elevation", "deg"),
            Self::Height => ("height", "km"),
            Self::Ground => ("ground altitude", "km"),
            Self::FogTop => ("fog top height", "km"),
            Self::RainTop => ("rain height", "km"),
            Self::CloudHeight => ("cloud height", "km"),
        }
    }

    /// Whether an axis of this parameter is interpolated in the logarithm of its value.
    pub(crate) const fn is_logarithmic(self) -> bool {
        !matches!(self, Self::Temperature)
    }

    /// Returns `value` if it lies in `min..=max`.
    ///
    /// Each limit is widened by a relative 1e-7, so that a value on the limit is still accepted
    /// after a unit conversion.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] for this parameter if `value` is outside the limits or is NaN.
    pub fn check(self, value: f64, min: f64, max: f64) -> Result<f64, Error> {
        let slack = crate::units::EDGE_SLACK;
        if value >= min - slack * min.abs() && value <= max + slack * max.abs() {
            Ok(value)
        } else {
            Err(Error::OutOfRange { parameter: self, value, min, max })
        }
    }
}

/// The reason that a query or a link calculation failed.
///
/// Numbers are in the unit that their [`Parameter`] states. The `Display` form is a one-line
/// message for the user.
///
/// # Examples
///
/// ```
/// use fogtab::{Error, Fog, Parameter, Table, Temperature, Visibility, Wave};
///
/// let (frequency, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
/// let error = Table::thz()
///     .attenuation(frequency, Visibility::from_m(1.0), Fog::ADVECTION, temperature)
///     .unwrap_err();
/// assert!(matches!(error, Error::OutOfRange { parameter: Parameter::Visibility, .. }));
/// assert_eq!(error.to_string(), "visibility 0.001 km is outside the range 0.01 to 100 km");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside its valid range, or is NaN.
    OutOfRange {
        /// The input at fault.
        parameter: Parameter,
        /// The value that was given.
        value: f64,
        /// The lower limit, inclusive.
        min: f64,
        /// The upper limit, inclusive.
        max: f64,
    },
    /// Only certain values are available, and the value given lies between two of them.
    NotListed {
        /// The input at fault.
        parameter: Parameter,
        /// The value that was given.
        value: f64,
        /// The nearest listed value below.
        below: f64,
        /// The nearest listed value above.
        above: f64,
    },
    /// The table does not contain the fog type, or there is no fog table.
    UnknownFog,
    /// The table cannot be queried with [`Droplets`](crate::Droplets). That needs advection or
    /// radiation fog over a continuous range of visibilities.
    NoDropletShape,
    /// None of the available models of gaseous absorption covers this frequency. ITU-R P.676 covers
    /// 1 to 1000 GHz.
    NoGasModel(Wave),
    /// This frequency is outside the 1 to 1000 GHz that the rain model of ITU-R P.838 covers.
    NoRainLaw(Wave),
    /// There is no rain table, or it does not contain the rain model.
    NoRainTable,
    /// The frequency is outside the span of the water vapour absorption lines in a line list.
    OutsideLines {
        /// The frequency that was given.
        wave: Wave,
        /// The centre of the line with the lowest frequency.
        first: Wave,
        /// The centre of the line with the highest frequency.
        last: Wave,
    },
    /// A line list lacks the strong water vapour absorption lines near this frequency.
    MissingLines(Wave),
    /// A line list or a continuum is invalid. The text says why.
    InvalidGasData(&'static str),
    /// The inputs describe the droplets twice, and the descriptions disagree.
    ///
    /// If one description is a fog type with a visibility, this holds the liquid water content in
    /// g/m³ and the effective radius in µm that they imply.
    ConflictingDroplets(Option<[f64; 2]>),
    /// The medium is [`Medium::Spectrum`](crate::Medium::Spectrum), but no droplet size
    /// distribution was supplied.
    NoSpectrum,
    /// The geometry or the layers of a slant path are invalid. The text says why.
    InvalidPath(&'static str),
    /// Refraction bends a ray at low elevation back to the ground, or comes so close to doing so
    /// that the attenuation cannot be integrated along the ray.
    Ducted,
    /// The droplets in a fog or cloud layer are colder than the lowest temperature of the table.
    ColdDroplets {
        /// The height of the middle of the layer above the ground, in km.
        height_km: f64,
        /// The temperature at that height, in °C.
        celsius: f64,
        /// The lowest temperature of the table, in °C.
        least_celsius: f64,
    },
    /// Two antennas have no line of sight, because the Earth lies between them.
    BeyondHorizon {
        /// The distance between the antennas, in km.
        distance_km: f64,
        /// The longest distance at which antennas at these heights see each other, in km.
        horizon_km: f64,
    },
    /// This frequency is above the 15 THz that a [`LinkTable`](crate::link::LinkTable) covers.
    AboveLinkTable(Wave),
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutOfRange { parameter, value, min, max } => {
                write!(f, "{} is outside the range ", Value(parameter, value))?;
                write_pair(f, parameter, min, "to", max)?;
                f.write_str(unit_hint(parameter, value, min, max))
            }
            Self::NotListed { parameter, value, below, above } => {
                write!(f, "{} is not one of the listed values; ", Value(parameter, value))?;
                f.write_str("the nearest are ")?;
                write_pair(f, parameter, below, "and", above)
            }
            Self::UnknownFog => f.write_str("the table does not contain this fog type"),
            Self::NoDropletShape => f.write_str(
                "a query by liquid water content and effective radius needs a table that contains \
                 advection or radiation fog over a range of visibilities, or one that was built \
                 with `effective_radius`",
            ),
            Self::NoGasModel(wave) => write!(
                f,
                "there is no gas model at {} GHz: ITU-R P.676-13 covers 1 to 1000 GHz",
                Short(wave.ghz())
            ),
            Self::NoRainLaw(wave) => write!(
                f,
                "the rain model p838 covers 1 to 1000 GHz, not {} GHz; the models weibull and marshall-palmer also cover higher frequencies, up to the visible",
                Short(wave.ghz())
            ),
            Self::NoRainTable => f.write_str("the rain table does not contain this rain model"),
            Self::OutsideLines { wave, first, last } => {
                let [ghz, first, last] = [wave, first, last].map(|wave| Short(wave.ghz()));
                write!(
                    f,
                    "{ghz} GHz is outside the line list, whose water vapour lines run from {first} to {last} GHz"
                )
            }
            Self::MissingLines(wave) => write!(
                f,
                "the line list lacks the strong water vapour lines near {} GHz, so gaseous absorption would be far too low; \
                 use a list of all H2O lines, not filtered by intensity or isotopologue",
                Short(libm::round(wave.ghz()))
            ),
            Self::InvalidGasData(what) | Self::InvalidPath(what) => f.write_str(what),
            Self::ConflictingDroplets(None) => f.write_str(
                "the liquid water content and the effective radius fully describe the droplets; leave out the visibility and the fog type",
            ),
            Self::ConflictingDroplets(Some([lwc_g_m3, radius_um])) => write!(
                f,
                "the fog type and the visibility already determine the liquid water content ({} g/m³) and the effective radius ({} µm); leave out the fog type to use your measurements instead",
                Short(lwc_g_m3),
                Short(radius_um)
            ),
            Self::NoSpectrum => f.write_str("the calculation needs a droplet size distribution, but none was given"),
            Self::Ducted => f.write_str(
                "the ray is ducted, or nearly so: at this temperature and humidity, refraction bends it back to the ground; increase the elevation angle",
            ),
            Self::ColdDroplets { height_km, celsius, least_celsius } => write!(
                f,
                "the temperature in the middle of the layer, at a height of {} km, is {celsius:.1} °C, which is colder than the table's lower limit of {} °C; ice is not modelled",
                Short(height_km),
                Short(least_celsius)
            ),
            Self::BeyondHorizon { distance_km, horizon_km } => write!(
                f,
                "a distance of {} km is beyond the horizon, which is at {} km for these antenna heights; diffraction is not modelled",
                Short(distance_km),
                // Rounded down, so that the distance shown is itself in sight.
                Short(libm::floor(100.0 * horizon_km).abs() / 100.0)
            ),
            Self::AboveLinkTable(wave) => write!(
                f,
                "a link table covers 1 GHz to 15 THz (20 µm), not a wavelength of {} µm, where gaseous absorption is not proportional to distance; use link instead",
                Short(wave.um())
            ),
        }
    }
}

impl core::error::Error for Error {}

/// Suggests a common unit mistake, if correcting it would bring the value into range.
fn unit_hint(parameter: Parameter, value: f64, min: f64, max: f64) -> &'static str {
    let fits = |converted: f64| (min..=max).contains(&converted);
    match parameter {
        Parameter::Temperature if fits(value - 273.15) => " (is it in kelvin?)",
        Parameter::Wavelength if fits(value * 1e9) => " (is it in hertz, not gigahertz?)",
        Parameter::Pressure if fits(value / 100.0) => " (is it in pascals?)",
        _ => "",
    }
}

/// Writes two limits with their unit. Wavelengths are also shown as frequencies.
fn write_pair(
    f: &mut Formatter<'_>,
    parameter: Parameter,
    low: f64,
    conjunction: &str,
    high: f64,
) -> fmt::Result {
    let unit = parameter.name_and_unit().1;
    if parameter == Parameter::Wavelength {
        let [lowest_ghz, highest_ghz] = [high, low].map(|um| Short(Wave::from_um(um).ghz()));
        write!(
            f,
            "{lowest_ghz} {conjunction} {highest_ghz} GHz ({} {conjunction} {} {unit})",
            Short(low),
            Short(high)
        )
    } else {
        write!(f, "{} {conjunction} {} {unit}", Short(low), Short(high))
    }
}

struct Value(Parameter, f64);

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, unit) = self.0.name_and_unit();
        if self.0 == Parameter::Wavelength {
            let ghz = Short(Wave::from_um(self.1).ghz());
            write!(f, "frequency {ghz} GHz ({name} {} {unit})", Short(self.1))
        } else {
            write!(f, "{name} {} {unit}", Short(self.1))
        }
    }
}

/// Displays a number with about seven significant digits. That is enough to tell a value from a
/// limit, and too few to show the rounding error of a unit conversion.
pub struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let narrow = self.0 as f32;
        if self.0 == 0.0 || (1e-4..1e7).contains(&narrow.abs()) {
            write!(f, "{narrow}")
        } else if narrow.is_normal() {
            write!(f, "{narrow:e}")
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// The reason that a batch query failed, in whole or in part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BatchError {
    /// At least one input was rejected, and this is the first.
    ///
    /// The output of each rejected input is NaN. All the other outputs are valid.
    Point {
        /// The index of the input in the batch.
        index: usize,
        /// The reason that the input was rejected.
        error: Error,
    },
    /// The input and output slices differ in length. Nothing was written.
    Lengths {
        /// The number of inputs.
        inputs: usize,
        /// The length of the output slice.
        outputs: usize,
    },
    /// An input array does not broadcast to the shape of the output array. Nothing was written.
    Shapes,
}

impl Display for BatchError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point { index, error } => write!(f, "at index {index}: {error}"),
            Self::Lengths { inputs, outputs } => {
                write!(
                    f,
                    "the batch has {inputs} inputs, but the output buffer has a length of {outputs}"
                )
            }
            Self::Shapes => f.write_str("an input does not broadcast to the output's shape"),
        }
    }
}

impl core::error::Error for BatchError {}
