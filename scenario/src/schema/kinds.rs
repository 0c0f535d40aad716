//! The terms in which an input is declared.

use fogtab_input::Dimension;

/// The type of an input's value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A quantity. As a plain number it is in the unit that ends the input's key.
    Number(&'static Dimension),
    /// A name.
    Name,
    /// Text with several parts, which may start with a minus sign.
    Compound,
    /// The path of a file that is read.
    File,
    /// It has no value, and is either on or off.
    Switch,
}

/// The part of a calculation that an input describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Group {
    /// The frequency or the wavelength.
    Carrier,
    /// The length of the path.
    Distance,
    /// The droplets.
    Fog,
    /// The rain.
    Rain,
    /// The temperature, on which the fog, the rain and the gases all depend.
    Temperature,
    /// The gases.
    Air,
    /// The beam or the radar target.
    Antennas,
    /// The link budget.
    Budget,
    /// The geometry and the layers of a slant path.
    Slant,
    /// A weather record.
    Record,
    /// Tables, models and sweeps.
    Method,
}

impl Group {
    /// A heading for the group's inputs.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Carrier | Self::Distance => "Frequency and path",
            Self::Fog => "Fog",
            Self::Rain => "Rain",
            Self::Temperature | Self::Air => "Air",
            Self::Antennas | Self::Budget => "Antennas and link budget",
            Self::Slant => "Slant path",
            Self::Record => "Weather record",
            Self::Method => "Tables, models and sweeps",
        }
    }
}

/// A calculation that takes inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The attenuation of droplets alone.
    Query,
    /// The same, for each row of a file.
    Rows,
    /// A link in one weather.
    Link,
    /// A link through a weather record, which also takes the inputs of [`Task::Link`].
    Record,
    /// A fog fitted to measurements.
    Fit,
}

/// What is used when an input is not given.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DefaultValue {
    /// There is no default.
    None,
    /// A number in the unit of the input's key.
    Number(f64),
    /// A description, for people, of a default that the calculation chooses.
    Described(&'static str),
}
