//! The metadata of a table: everything except its values.

use crate::format::axis::Spacing;
use crate::{Fog, FogLaw, Parameter, RainModel, Table};
use std::string::String;
use std::vec::Vec;

/// One numeric axis of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// The quantity on the axis, which also sets the unit of the nodes.
    pub parameter: Parameter,
    /// How the nodes are spaced and interpolated.
    pub spacing: Spacing,
    /// The values at the nodes, in increasing order.
    pub nodes: Vec<f64>,
}

impl Axis {
    /// Creates an axis with these nodes. They are validated when a table is built.
    pub fn new(parameter: Parameter, spacing: Spacing, nodes: Vec<f64>) -> Self {
        Self { parameter, spacing, nodes }
    }

    /// Creates an axis of `count` nodes from `min` to `max`. The steps are equal for temperature,
    /// and equal in the logarithm for any other parameter.
    pub fn even(parameter: Parameter, min: f64, max: f64, count: usize) -> Self {
        let mut axis = Self::new(parameter, Spacing::Even, Vec::new());
        let node = |index: usize| match index {
            0 => min,
            _ if index + 1 == count => max,
            _ => {
                // Twelve digits, so that a node at 100 m is stored as 0.1.
                let value = axis.between(min, max, index as f64 / (count - 1) as f64);
                std::format!("{value:.11e}").parse().unwrap_or(value)
            }
        };
        axis.nodes = (0..count).map(node).collect();
        axis
    }

    /// Returns the value at the fraction `part` of the way between `from` and `to`. The
    /// interpolation is linear for temperature, and logarithmic for any other parameter.
    pub fn between(&self, from: f64, to: f64, part: f64) -> f64 {
        if self.parameter.is_logarithmic() {
            from * libm::pow(to / from, part)
        } else {
            from + (to - from) * part
        }
    }

    /// Returns the name of the axis in specs and HDF5 files.
    pub fn name(&self) -> &'static str {
        self.parameter.name_and_unit().0
    }
}

/// One fog type of a fog table, or one rain model of a rain table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedLaw {
    /// The name, as [`Fog::named`] takes it or [`RainModel::name`] returns it.
    pub name: String,
    /// The liquid water content and effective radius as functions of visibility, or `None` for a
    /// rain model.
    pub law: Option<FogLaw>,
}

impl NamedLaw {
    /// Creates an entry for a fog type or, if `law` is `None`, for a rain model.
    pub fn new(name: &str, law: Option<FogLaw>) -> Self {
        Self { name: name.into(), law }
    }

    /// Returns the identifier of this entry in a table.
    pub fn fog(&self) -> Fog {
        let rain = RainModel::entry_named(self.name.as_bytes()).filter(|_| self.law.is_none());
        rain.unwrap_or(Fog::named(&self.name))
    }

    /// Returns whether the size distribution has a fixed shape, so that only the number of droplets
    /// changes with visibility.
    pub fn is_fixed(&self) -> bool {
        self.law.is_some_and(|law| law.is_fixed())
    }
}

/// The metadata of a table: its axes, its fog types and how it was generated.
#[doc(alias = "metadata")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The wavelength, visibility and temperature axes. A rain table has rain rate in place of
    /// visibility.
    pub axes: [Axis; 3],
    /// The fog types. In the arrays of values, their dimension is between visibility and
    /// temperature.
    pub fogs: Vec<NamedLaw>,
    /// The relative error in attenuation that the table was built to stay within.
    pub tolerance: f64,
    /// The complete specification that the table was built from, as TOML.
    pub spec: String,
    /// The version of fogtab that computed the values.
    pub generator_version: String,
}

impl Outline {
    /// Creates the metadata of a new table, with this version of fogtab as the generator.
    pub fn new(axes: [Axis; 3], fogs: Vec<NamedLaw>, tolerance: f64, spec: String) -> Self {
        Self { axes, fogs, tolerance, spec, generator_version: env!("CARGO_PKG_VERSION").into() }
    }

    /// Reads the metadata of a table.
    pub fn of(table: &Table<'_>) -> Self {
        let (bytes, layout) = (table.as_bytes(), &table.layout);
        let axes = layout.axes.each_ref().map(|axis| match axis.spacing {
            Spacing::Even => Axis::even(axis.parameter, axis.min, axis.max, axis.nodes),
            spacing => {
                let nodes = axis.stored_nodes(bytes).iter().copied().map(f64::from_le_bytes);
                Axis::new(axis.parameter, spacing, nodes.collect())
            }
        });
        let fogs = layout
            .records(bytes)
            .map(|record| NamedLaw::new(record.name(), (!layout.is_rain()).then(|| record.law())));
        Self {
            generator_version: String::from_utf8_lossy(layout.generator_bytes(bytes)).into(),
            ..Self::new(axes, fogs.collect(), table.tolerance(), table.spec().into())
        }
    }

    /// Returns whether this describes a rain table, which has rain rates in place of visibilities
    /// and rain models in place of fog types.
    pub fn is_rain(&self) -> bool {
        self.axes[1].parameter == Parameter::RainRate
    }

    /// Returns the shape of the arrays of values: the numbers of wavelengths, visibilities, fog
    /// types and temperatures.
    pub fn shape(&self) -> [usize; 4] {
        let [wavelengths, visibilities, temperatures] =
            self.axes.each_ref().map(|axis| axis.nodes.len());
        [wavelengths, visibilities, self.fogs.len(), temperatures]
    }
}
