//! Each quantity's values on a table's nodes.

use super::outline::{NamedLaw, Outline};
use crate::{Error, Fog, Quantity, Table, Temperature, Visibility, Wave};
use ndarray::{Array4, ArrayView4};
use std::vec::Vec;

#[derive(Clone, Debug, PartialEq)]
struct Layer {
    quantity: Quantity,
    values: Array4<f32>,
    measured_error: f64,
}

/// A table's quantities as arrays, by wavelength, visibility, fog and temperature.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    outline: Outline,
    /// In the order of the formats.
    layers: Vec<Layer>,
}

impl Grid {
    /// A grid that holds no quantity yet.
    pub fn new(outline: Outline) -> Self {
        Self { outline, layers: Vec::new() }
    }

    /// A table's answers at its own nodes: the values that it was built from, within 1e-6.
    pub fn of(table: &Table<'_>) -> Result<Self, Error> {
        let mut grid = Self::new(Outline::of(table));
        for quantity in Quantity::ALL {
            if let Some(measured_error) = table.measured_error(quantity) {
                grid.layers.push(Layer {
                    quantity,
                    values: Array4::zeros(grid.outline.shape()),
                    measured_error,
                });
            }
        }
        let [wavelength, visibility, temperature] = &grid.outline.axes;
        let fogs: Vec<Fog> = grid.outline.fogs.iter().map(NamedLaw::fog).collect();
        for node @ (w, v, fog, t) in ndarray::indices(grid.outline.shape()) {
            let found = table.optics(
                Wave::from_um(wavelength.nodes[w]),
                Visibility::from_km(visibility.nodes[v]),
                fogs[fog],
                Temperature::from_celsius(temperature.nodes[t]),
            )?;
            for layer in &mut grid.layers {
                layer.values[node] = found.get(layer.quantity).unwrap_or(f64::NAN) as f32;
            }
        }
        Ok(grid)
    }

    /// The axes and fogs that the values lie on.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// The quantities that the grid holds.
    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.layers.iter().map(|layer| layer.quantity)
    }

    /// One quantity, in the unit that [`Quantity`] gives, if the grid holds it.
    pub fn values(&self, quantity: Quantity) -> Option<ArrayView4<'_, f32>> {
        self.layer(quantity).map(|layer| layer.values.view())
    }

    /// As [`Table::measured_error`].
    pub fn measured_error(&self, quantity: Quantity) -> Option<f64> {
        self.layer(quantity).map(|layer| layer.measured_error)
    }

    /// Adds or replaces a quantity, with no error measured. [`Grid::to_table`] checks its shape.
    pub fn insert(&mut self, quantity: Quantity, values: Array4<f32>) {
        self.layers.retain(|layer| layer.quantity != quantity);
        self.layers.push(Layer { quantity, values, measured_error: 0.0 });
        self.layers.sort_by_key(|layer| layer.quantity as usize);
    }

    /// Records the largest error that was found in each quantity held.
    pub fn set_measured_errors(&mut self, error: impl Fn(Quantity) -> f64) {
        self.layers.iter_mut().for_each(|layer| layer.measured_error = error(layer.quantity));
    }

    fn layer(&self, quantity: Quantity) -> Option<&Layer> {
        self.layers.iter().find(|layer| layer.quantity == quantity)
    }
}
