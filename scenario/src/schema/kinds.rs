//! The types that an input's declaration uses.

use fogtab_input::Dimension;

/// The type of an input's value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// A physical quantity. A plain number is in the unit at the end of the input's key.
    Number(&'static Dimension),
    /// A name, such as that of a fog type or a rain model.
    Name,
    /// Text with several parts, which may start with a minus sign.
    Compound,
    /// The path of a file that is read.
    File,
    /// A flag without a value, which is either on or off.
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
    /// The fog: its type, visibility and droplets.
    Fog,
    /// The rain rate and the rain model.
    Rain,
    /// The temperature, on which the fog, the rain and the gases all depend.
    Temperature,
    /// The atmospheric conditions that set the gaseous absorption.
    Air,
    /// The beam or the radar target.
    Antennas,
    /// The link budget.
    Budget,
    /// The geometry and the layers of a slant path.
    Slant,
    /// Weather station data, and how it is read.
    Record,
    /// Tables, models and sweeps.
    Method,
}

impl Group {
    /// Returns the heading under which the help lists the group's inputs.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Carrier | Self::Distance => "Frequency and path",
            Self::Fog => "Fog",
            Self::Rain => "Rain",
            Self::Temperature | Self::Air => "Atmospheric conditions",
            Self::Antennas | Self::Budget => "Antennas and link budget",
            Self::Slant => "Slant path or two antennas",
            Self::Record => "Weather station data",
            Self::Method => "Tables, models and sweeps",
        }
    }
}

/// A calculation that takes inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The specific attenuation and the other optical properties of fog.
    Query,
    /// A [`Task::Query`] for each row of a file.
    Rows,
    /// A link in one set of weather conditions.
    Link,
    /// A link evaluated over weather station data. It also takes the inputs of [`Task::Link`].
    Record,
    /// A fog model fitted to measurements.
    Fit,
    /// The scattering phase function. For a fog, it also takes the inputs of [`Task::Query`].
    PhaseFunction,
    /// A table that is generated from a specification.
    Generate,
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
