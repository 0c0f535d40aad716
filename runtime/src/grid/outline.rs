//! All of a table but its values.

use crate::format::axis::Spacing;
use crate::{Fog, FogLaw, Parameter, RainModel, Table};
use std::string::String;
use std::vec::Vec;

/// The nodes along one axis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// What varies along it, and so the unit.
    pub parameter: Parameter,
    /// How the gaps are filled.
    pub spacing: Spacing,
    /// Rising.
    pub nodes: Vec<f64>,
}

impl Axis {
    /// An axis on these nodes.
    pub fn new(parameter: Parameter, spacing: Spacing, nodes: Vec<f64>) -> Self {
        Self { parameter, spacing, nodes }
    }

    /// `count` nodes in equal steps: of temperature, or of any other parameter's logarithm.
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

    /// The value that lies `part` of the way between two others, as this axis measures.
    pub fn between(&self, from: f64, to: f64, part: f64) -> f64 {
        if self.parameter.is_logarithmic() {
            from * libm::pow(to / from, part)
        } else {
            from + (to - from) * part
        }
    }

    /// The axis's name in specs and HDF5 files.
    pub fn name(&self) -> &'static str {
        self.parameter.name_and_unit().0
    }
}

/// One entry along a table's axis of fogs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedLaw {
    /// For [`Fog::named`].
    pub name: String,
    /// Its droplets at each visibility; `None` for a model of rain.
    pub law: Option<FogLaw>,
}

impl NamedLaw {
    /// The fog or the rain model of this name.
    pub fn new(name: &str, law: Option<FogLaw>) -> Self {
        Self { name: name.into(), law }
    }

    /// What stands for it in the table.
    pub fn fog(&self) -> Fog {
        let rain = RainModel::entry_named(self.name.as_bytes()).filter(|_| self.law.is_none());
        rain.unwrap_or(Fog::named(&self.name))
    }

    /// Whether only the number of droplets changes with visibility.
    pub fn is_fixed(&self) -> bool {
        self.law.is_some_and(|law| law.is_fixed())
    }
}

/// A table's axes and fogs, and where it came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// Wavelength, visibility and temperature.
    pub axes: [Axis; 3],
    /// The fogs, which in an array lie between visibility and temperature.
    pub fogs: Vec<NamedLaw>,
    /// The relative error in attenuation that the table was built to stay within.
    pub tolerance: f64,
    /// The whole spec, as TOML.
    pub spec: String,
    /// The version of fogtab that computed the values.
    pub generator_version: String,
}

impl Outline {
    /// A table that this version of fogtab is computing.
    pub fn new(axes: [Axis; 3], fogs: Vec<NamedLaw>, tolerance: f64, spec: String) -> Self {
        Self { axes, fogs, tolerance, spec, generator_version: env!("CARGO_PKG_VERSION").into() }
    }

    /// The outline of a table.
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

    /// Whether it has rain rates in place of visibilities, and rain models in place of fogs.
    pub fn is_rain(&self) -> bool {
        self.axes[1].parameter == Parameter::RainRate
    }

    /// The lengths of wavelength, visibility, fog and temperature.
    pub fn shape(&self) -> [usize; 4] {
        let [wavelengths, visibilities, temperatures] =
            self.axes.each_ref().map(|axis| axis.nodes.len());
        [wavelengths, visibilities, self.fogs.len(), temperatures]
    }
}
