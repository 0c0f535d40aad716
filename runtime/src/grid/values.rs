//! The values of each quantity at the nodes of a table.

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

/// The quantities of a table as four-dimensional arrays, indexed by wavelength, visibility, fog
/// type and temperature.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    outline: Outline,
    /// In the order of [`Quantity::ALL`].
    layers: Vec<Layer>,
}

impl Grid {
    /// Creates a grid with no quantities. Add them with [`Grid::insert`].
    pub fn new(outline: Outline) -> Self {
        Self { outline, layers: Vec::new() }
    }

    /// Evaluates a table at its own nodes. This recovers the values that it was built from, to
    /// about 1e-6.
    ///
    /// # Errors
    ///
    /// Returns the error of any query at a node that fails. The nodes are in range by construction,
    /// so this is not expected for a valid table.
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

    /// Returns the axes, the fog types and the other metadata.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Returns the quantities that the grid contains.
    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.layers.iter().map(|layer| layer.quantity)
    }

    /// Returns the values of one quantity in the unit that [`Quantity`] states, or `None` if the
    /// grid does not contain it.
    pub fn values(&self, quantity: Quantity) -> Option<ArrayView4<'_, f32>> {
        self.layer(quantity).map(|layer| layer.values.view())
    }

    /// Returns the largest interpolation error measured for a quantity, as
    /// [`Table::measured_error`] defines it.
    pub fn measured_error(&self, quantity: Quantity) -> Option<f64> {
        self.layer(quantity).map(|layer| layer.measured_error)
    }

    /// Adds or replaces a quantity, and sets its measured error to zero. [`Grid::to_table`] checks
    /// the shape of the array.
    pub fn insert(&mut self, quantity: Quantity, values: Array4<f32>) {
        self.layers.retain(|layer| layer.quantity != quantity);
        self.layers.push(Layer { quantity, values, measured_error: 0.0 });
        self.layers.sort_by_key(|layer| layer.quantity as usize);
    }

    /// Sets the measured interpolation error of each quantity in the grid to `error(quantity)`.
    pub fn set_measured_errors(&mut self, error: impl Fn(Quantity) -> f64) {
        self.layers.iter_mut().for_each(|layer| layer.measured_error = error(layer.quantity));
    }

    fn layer(&self, quantity: Quantity) -> Option<&Layer> {
        self.layers.iter().find(|layer| layer.quantity == quantity)
    }
}
