//! A table as values on its nodes: what the generator computes and HDF5 stores.

mod encode;
pub mod hdf5;
mod spline;

use crate::axis::{Spacing, is_logarithmic};
use crate::fog::FogLaw;
use crate::format::AXIS_PARAMETERS;
use crate::{Error, Fog, Quantity, Table, Temperature, Visibility, Wave};
use std::string::String;
use std::vec::Vec;

/// The axes' names in specs and HDF5 files.
pub const AXIS_NAMES: [&str; 3] = ["wavelength", "visibility", "temperature"];

/// Rising nodes, in µm, km or °C.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct GridAxis {
    pub spacing: Spacing,
    pub nodes: Vec<f64>,
}

impl GridAxis {
    /// The value that lies `part` of the way between two others, along axis number `axis`.
    pub fn between(axis: usize, from: f64, to: f64, part: f64) -> f64 {
        if is_logarithmic(AXIS_PARAMETERS[axis]) {
            from * libm::pow(to / from, part)
        } else {
            from + (to - from) * part
        }
    }

    /// Axis number `axis`, with `count` evenly spaced nodes.
    pub fn even(axis: usize, min: f64, max: f64, count: usize) -> Self {
        let node = |index: usize| match index {
            0 => min,
            _ if index + 1 == count => max,
            _ => {
                // Twelve digits, so that a node at 100 m is stored as 0.1.
                let value = Self::between(axis, min, max, index as f64 / (count - 1) as f64);
                std::format!("{value:.11e}").parse().unwrap_or(value)
            }
        };
        Self { spacing: Spacing::Even, nodes: (0..count).map(node).collect() }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct GridFog {
    pub name: String,
    pub law: FogLaw,
}

#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Grid {
    /// Wavelength, visibility and temperature.
    pub axes: [GridAxis; 3],
    pub fogs: Vec<GridFog>,
    /// For each of [`Quantity::ALL`], values by wavelength, visibility, fog and temperature, the
    /// last varying fastest. Empty for a quantity that the table lacks.
    pub values: [Vec<f32>; 7],
    pub measured_errors: [f64; 7],
    pub tolerance: f64,
    pub spec: String,
    pub generator_version: String,
}

impl Grid {
    /// The lengths of wavelength, visibility, fog and temperature.
    pub fn shape(&self) -> [usize; 4] {
        [
            self.axes[0].nodes.len(),
            self.axes[1].nodes.len(),
            self.fogs.len(),
            self.axes[2].nodes.len(),
        ]
    }

    /// The quantities that the grid holds.
    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        Quantity::ALL.into_iter().filter(|&quantity| !self.values[quantity as usize].is_empty())
    }

    /// All of a table but its values.
    pub fn outline_of(table: &Table<'_>) -> Self {
        let (bytes, layout) = (table.as_bytes(), &table.layout);
        let axes = core::array::from_fn(|index| {
            let axis = &layout.axes[index];
            match axis.spacing {
                Spacing::Even => GridAxis::even(index, axis.min, axis.max, axis.nodes),
                spacing => GridAxis {
                    spacing,
                    nodes: axis
                        .stored_nodes(bytes)
                        .iter()
                        .copied()
                        .map(f64::from_le_bytes)
                        .collect(),
                },
            }
        });
        Self {
            axes,
            fogs: layout
                .records(bytes)
                .map(|record| GridFog { name: record.name().into(), law: record.law() })
                .collect(),
            values: Default::default(),
            measured_errors: Quantity::ALL
                .map(|quantity| table.measured_error(quantity).unwrap_or(0.0)),
            tolerance: table.tolerance(),
            spec: table.spec().into(),
            generator_version: String::from_utf8_lossy(layout.generator_bytes(bytes)).into(),
        }
    }

    /// A table's answers at its own nodes: the values that it was built from, within rounding.
    pub fn from_table(table: &Table<'_>) -> Result<Self, Error> {
        let mut grid = Self::outline_of(table);
        let fogs: Vec<Fog> = table.fog_names().map(Fog::named).collect();
        for &um in &grid.axes[0].nodes {
            for &km in &grid.axes[1].nodes {
                for &fog in &fogs {
                    for &celsius in &grid.axes[2].nodes {
                        let found = table.optics(
                            Wave::from_um(um),
                            Visibility::from_km(km),
                            fog,
                            Temperature::from_celsius(celsius),
                        )?;
                        for (values, quantity) in grid.values.iter_mut().zip(Quantity::ALL) {
                            values.extend(found.get(quantity).map(|value| value as f32));
                        }
                    }
                }
            }
        }
        Ok(grid)
    }
}
