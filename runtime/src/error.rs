//! What a query can get wrong, and how that is said.

use crate::Wave;
use core::fmt::{self, Display, Formatter};

/// An input of a query: a table's axis, or another number with limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// In µm, also where the wave was given as a frequency.
    Wavelength,
    /// In km, at 2 % contrast.
    Visibility,
    /// In °C.
    Temperature,
    /// In µm.
    EffectiveRadius,
    /// In g/m³.
    WaterContent,
    /// In km.
    Distance,
    /// In percent.
    Humidity,
    /// In hPa.
    Pressure,
    /// In g/m³.
    VapourDensity,
    /// In dB/km.
    Attenuation,
    /// In dB.
    Budget,
    /// In mm/h.
    RainRate,
    /// A beam's full angle, in mrad.
    Divergence,
    /// A receiver's diameter, in m.
    Aperture,
    /// A radar cross-section, in m².
    Target,
    /// In dBm.
    Power,
    /// An antenna's, in dBi.
    Gain,
    /// A receiver's, in dBm.
    Sensitivity,
    /// Of a slant path, in degrees.
    Elevation,
    /// Of a slant path's end above the ground, in km.
    Height,
    /// Above the sea, in km.
    Ground,
    /// In km.
    FogTop,
    /// In km.
    RainTop,
    /// A cloud's base or top, in km.
    CloudHeight,
}

impl Parameter {
    pub(crate) const fn name_and_unit(self) -> (&'static str, &'static str) {
        match self {
            Self::Wavelength => ("wavelength", "µm"),
            Self::Visibility => ("visibility", "km"),
            Self::Temperature => ("temperature", "°C"),
            Self::EffectiveRadius => ("effective radius", "µm"),
            Self::WaterContent => ("water content", "g/m³"),
            Self::Distance => ("distance", "km"),
            Self::Humidity => ("humidity", "%"),
            Self::Pressure => ("pressure", "hPa"),
            Self::VapourDensity => ("vapour density", "g/m³"),
            Self::Attenuation => ("attenuation", "dB/km"),
            Self::Budget => ("budget", "dB"),
            Self::RainRate => ("rain", "mm/h"),
            Self::Divergence => ("divergence", "mrad"),
            Self::Aperture => ("aperture", "m"),
            Self::Target => ("target", "m²"),
            Self::Power => ("power", "dBm"),
            Self::Gain => ("gain", "dBi"),
            Self::Sensitivity => ("sensitivity", "dBm"),
            Self::Elevation => ("elevation", "deg"),
            Self::Height => ("height", "km"),
            Self::Ground => ("ground", "km"),
            Self::FogTop => ("fog top", "km"),
            Self::RainTop => ("rain top", "km"),
            Self::CloudHeight => ("cloud height", "km"),
        }
    }

    /// Whether an axis of it is even in the logarithm, rather than in the value.
    pub(crate) const fn is_logarithmic(self) -> bool {
        !matches!(self, Self::Temperature)
    }

    /// Passes `value` on if it lies in `min..=max`, which NaN does not. The limits stretch by
    /// 1e-7 of themselves, so that an edge stays inside after a unit conversion.
    pub fn check(self, value: f64, min: f64, max: f64) -> Result<f64, Error> {
        let slack = crate::units::EDGE_SLACK;
        if value >= min - slack * min.abs() && value <= max + slack * max.abs() {
            Ok(value)
        } else {
            Err(Error::OutOfRange { parameter: self, value, min, max })
        }
    }
}

/// Why a query has no answer. Numbers are in the unit of their [`Parameter`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A value is outside its limits, or is not a number.
    OutOfRange {
        /// The axis or other input.
        parameter: Parameter,
        /// What was asked for.
        value: f64,
        /// The lower limit, inclusive.
        min: f64,
        /// The upper limit, inclusive.
        max: f64,
    },
    /// The axis holds only listed values, and this one lies between two of them.
    NotListed {
        /// The axis.
        parameter: Parameter,
        /// What was asked for.
        value: f64,
        /// The nearest listed value below.
        below: f64,
        /// The nearest listed value above.
        above: f64,
    },
    /// The table does not hold this fog.
    UnknownFog,
    /// The table holds no fog of the shape that [`Droplets`](crate::Droplets) describes.
    NoDropletShape,
    /// No gas model at hand covers this wave. P.676 covers 1 to 1000 GHz.
    NoGasModel(Wave),
    /// ITU-R P.838 covers 1 to 1000 GHz, and this wave is outside that.
    NoRainLaw(Wave),
    /// No table of this rain model was given.
    NoRainTable,
    /// The wave lies beyond a line list's water lines.
    OutsideLines {
        /// What was asked for.
        wave: Wave,
        /// The line of the lowest frequency.
        first: Wave,
        /// The line of the highest.
        last: Wave,
    },
    /// A line list lacks the strong lines of water near this wave.
    MissingLines(Wave),
    /// A line list or a continuum makes no sense, in the way named.
    InvalidGasData(&'static str),
    /// The droplets are described twice, in ways that differ. Where a fog and its visibility are
    /// one of the two, this holds their water content in g/m³ and effective radius in µm.
    ConflictingDroplets(Option<[f64; 2]>),
    /// The droplets are a spectrum, and none was given.
    NoSpectrum,
    /// A slant path or its layers make no sense, in the way named.
    InvalidPath(&'static str),
    /// The air bends a low ray back to the ground, or so nearly that its loss cannot be summed.
    Ducted,
    /// A layer's droplets are colder than the table.
    ColdDroplets {
        /// Of the layer's middle, above the ground.
        height_km: f64,
        /// There.
        celsius: f64,
        /// The table's lowest.
        least_celsius: f64,
    },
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
            Self::UnknownFog => f.write_str("the table does not hold this fog"),
            Self::NoDropletShape => f.write_str(
                "water content and effective radius need a table with advection or radiation fog \
                 over a range of visibilities",
            ),
            Self::NoGasModel(wave) => write!(
                f,
                "there is no gas model at {} GHz: ITU-R P.676-13 covers 1 to 1000 GHz",
                Short(wave.ghz())
            ),
            Self::NoRainLaw(wave) => write!(
                f,
                "the rain model p838 covers 1 to 1000 GHz, not {} GHz; weibull and marshall-palmer reach the visible",
                Short(wave.ghz())
            ),
            Self::NoRainTable => f.write_str("the rain table does not hold this rain model"),
            Self::OutsideLines { wave, first, last } => {
                let [ghz, first, last] = [wave, first, last].map(|wave| Short(wave.ghz()));
                write!(
                    f,
                    "{ghz} GHz is outside the line list, whose water lines run from {first} to {last} GHz"
                )
            }
            Self::MissingLines(wave) => write!(
                f,
                "the line list lacks the strong water lines near {} GHz, and would give far too little loss; \
                 it needs every line of H2O, with no cut by intensity or isotopologue",
                Short(libm::round(wave.ghz()))
            ),
            Self::InvalidGasData(what) | Self::InvalidPath(what) => f.write_str(what),
            Self::ConflictingDroplets(None) => f.write_str(
                "the water content and the effective radius set the droplets; leave out the visibility and the fog",
            ),
            Self::ConflictingDroplets(Some([lwc_g_m3, radius_um])) => write!(
                f,
                "the fog and its visibility already set the water content ({} g/m³) and effective radius ({} µm); leave one pair out",
                Short(lwc_g_m3),
                Short(radius_um)
            ),
            Self::NoSpectrum => f.write_str("the droplets are a spectrum, and none was given"),
            Self::Ducted => f.write_str(
                "the ray is ducted, or nearly: air this hot and wet bends it back to the ground; raise the elevation",
            ),
            Self::ColdDroplets { height_km, celsius, least_celsius } => write!(
                f,
                "the droplets at {} km, the middle of their layer, have a temperature of {celsius:.1} °C, which is colder than the table's {} °C; ice has no model",
                Short(height_km),
                Short(least_celsius)
            ),
        }
    }
}

impl core::error::Error for Error {}

/// The commonest slips of unit, named where undoing one would bring the value into range.
fn unit_hint(parameter: Parameter, value: f64, min: f64, max: f64) -> &'static str {
    let fits = |mended: f64| (min..=max).contains(&mended);
    match parameter {
        Parameter::Temperature if fits(value - 273.15) => "; is it in kelvin?",
        Parameter::Wavelength if fits(value * 1e9) => "; is it in hertz, not gigahertz?",
        Parameter::Pressure if fits(value / 100.0) => "; is it in pascals?",
        _ => "",
    }
}

fn write_pair(
    f: &mut Formatter<'_>,
    of: Parameter,
    low: f64,
    word: &str,
    high: f64,
) -> fmt::Result {
    let unit = of.name_and_unit().1;
    if of == Parameter::Wavelength {
        let [slow, fast] = [high, low].map(|um| Short(Wave::from_um(um).ghz()));
        write!(f, "{slow} {word} {fast} GHz ({} {word} {} {unit})", Short(low), Short(high))
    } else {
        write!(f, "{} {word} {} {unit}", Short(low), Short(high))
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

/// A number in about seven digits: enough to tell it from a limit, too few to show the rounding
/// of a unit conversion.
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

/// Why a batch is not wholly answered.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BatchError {
    /// The first input with no answer. Each such input got NaN, and all others their answers.
    Point {
        /// Its place in the batch.
        index: usize,
        /// Why it has no answer.
        error: Error,
    },
    /// The buffers differ in length. Nothing was written.
    Lengths {
        /// The number of inputs.
        inputs: usize,
        /// The room for outputs.
        outputs: usize,
    },
    /// An input array does not broadcast to the output's shape. Nothing was written.
    Shapes,
}

impl Display for BatchError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point { index, error } => write!(f, "at index {index}: {error}"),
            Self::Lengths { inputs, outputs } => {
                write!(f, "the batch has {inputs} inputs but room for {outputs} outputs")
            }
            Self::Shapes => f.write_str("an input does not broadcast to the output's shape"),
        }
    }
}

impl core::error::Error for BatchError {}
