//! From values on a grid to the compact format.

use super::{Grid, spline};
use crate::axis::Spacing;
use crate::fog::{FogShape, MAX_NAME_BYTES};
use crate::format::{CRC32, LENGTH_AT, MAGIC, VERSION};
use crate::quantities::{LOSSLESS_SPLIT, Surface};
use crate::{Fog, FormatError, Quantity, Table};
use std::vec::Vec;

impl Grid {
    /// Fits the splines. The result is checked as any file is, so senseless values are refused.
    pub fn to_table(&self) -> Result<Table<'static>, FormatError> {
        self.to_table_by(|count, fit| (0..count).map(fit).collect())
    }

    /// `run(count, fit)` calls `fit` on each of `0..count`, on whatever threads it has.
    pub fn to_table_by(
        &self,
        run: impl FnOnce(usize, &(dyn Fn(usize) -> Vec<u8> + Sync)) -> Vec<Vec<u8>>,
    ) -> Result<Table<'static>, FormatError> {
        let count: usize = self.shape().iter().product();
        let is_whole = |held: Quantity| {
            Quantity::ALL
                .iter()
                .all(|&other| !held.brings(other) || self.values[other as usize].len() == count)
        };
        let has_nodes =
            |axis: &super::GridAxis| axis.nodes.len() > usize::from(axis.spacing == Spacing::Even);
        if count == 0 || !self.axes.iter().all(has_nodes) || !self.quantities().all(is_whole) {
            return Err(FormatError::Invalid("a quantity is missing or does not match the axes"));
        }
        if self.fogs.iter().any(|fog| fog.name.len() > MAX_NAME_BYTES) {
            return Err(FormatError::Invalid("a fog's name is too long"));
        }

        // Not every value reaches a coefficient, so the check of those would not be enough.
        let is_sensible = |quantity: Quantity| {
            let lowest = if matches!(quantity, Quantity::Asymmetry | Quantity::Phase) {
                f32::MIN
            } else {
                0.0
            };
            self.values[quantity as usize]
                .iter()
                .fold(true, |so_far, value| so_far & (lowest..=f32::MAX).contains(value))
        };
        if !self.quantities().all(is_sensible) {
            return Err(FormatError::Invalid("a value is negative or not a number"));
        }
        let surfaces: Vec<Surface> = Surface::ALL
            .into_iter()
            .filter(|surface| self.surfaces() & surface.bit() != 0)
            .collect();
        let fogs = self.fogs.len();
        let blocks = run(surfaces.len() * fogs, &|block| {
            let coefficients = self.coefficients(surfaces[block / fogs], block % fogs);
            coefficients.into_iter().flat_map(|value| (value as f32).to_le_bytes()).collect()
        });
        self.seal(&blocks.concat())
    }

    /// A table that was fitted to this grid, under the grid's present measured errors.
    pub fn relabel(&self, fitted: Table<'_>) -> Result<Table<'static>, FormatError> {
        let bytes = fitted.as_bytes();
        self.seal(bytes.get(self.header().len()..bytes.len() - 4).unwrap_or_default())
    }

    fn seal(&self, coefficients: &[u8]) -> Result<Table<'static>, FormatError> {
        let mut bytes = [&self.header(), coefficients].concat();
        let length = u32::try_from(bytes.len() + 4).unwrap_or(u32::MAX);
        bytes[LENGTH_AT..LENGTH_AT + 4].copy_from_slice(&length.to_le_bytes());
        bytes.extend(CRC32.checksum(&bytes).to_le_bytes());
        Table::from_vec(bytes)
    }

    fn surfaces(&self) -> u32 {
        self.quantities().fold(0, |bits, quantity| bits | quantity.surface().bit())
    }

    /// All that comes before the coefficients, with the length left at zero.
    pub(super) fn header(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        let counts = [self.fogs.len(), self.spec.len(), self.generator_version.len()]
            .map(|count| count as u32);
        bytes.extend(
            [VERSION, 0, self.surfaces()].iter().chain(&counts).flat_map(|word| word.to_le_bytes()),
        );
        bytes.extend(
            [self.tolerance]
                .iter()
                .chain(&self.measured_errors)
                .flat_map(|number| number.to_le_bytes()),
        );
        for axis in &self.axes {
            bytes.extend(
                [axis.spacing as u32, axis.nodes.len() as u32]
                    .iter()
                    .flat_map(|word| word.to_le_bytes()),
            );
        }
        for axis in &self.axes {
            let step = if axis.spacing == Spacing::Even { axis.nodes.len().max(2) - 1 } else { 1 };
            bytes.extend(axis.nodes.iter().step_by(step).flat_map(|node| node.to_le_bytes()));
        }
        for fog in &self.fogs {
            bytes.extend(fog.name.bytes().chain(core::iter::repeat(0)).take(MAX_NAME_BYTES));
            bytes.extend(
                [Fog::named(&fog.name).0, fog.law.shape as u64]
                    .iter()
                    .flat_map(|word| word.to_le_bytes()),
            );
            bytes.extend(fog.law.numbers().iter().flat_map(|number| number.to_le_bytes()));
        }
        bytes.extend(self.generator_version.bytes().chain(self.spec.bytes()));
        bytes
    }

    fn coefficients(&self, surface: Surface, fog: usize) -> Vec<f64> {
        let [wavelengths, visibilities, fogs, temperatures] = self.shape();
        let is_fixed = self.fogs[fog].law.shape == FogShape::Fixed;
        let mut lengths = [wavelengths, if is_fixed { 1 } else { visibilities }, temperatures];
        let mut values = Vec::with_capacity(lengths.iter().product());
        for wavelength in 0..wavelengths {
            for (visibility, &km) in self.axes[1].nodes.iter().enumerate().take(lengths[1]) {
                let first = ((wavelength * visibilities + visibility) * fogs + fog) * temperatures;
                values.extend(
                    (first..first + temperatures).map(|node| self.surface_value(surface, node, km)),
                );
            }
        }
        for axis in (0..3).rev() {
            if self.axes[axis].spacing == Spacing::Even && !(axis == 1 && is_fixed) {
                values = spline::fit(&values, lengths[axis], lengths[axis + 1..].iter().product());
                lengths[axis] += 2;
            }
        }
        values
    }

    /// libm rather than the system's library, so that a file gives the same table everywhere.
    fn surface_value(&self, surface: Surface, node: usize, visibility_km: f64) -> f64 {
        let value = |quantity: Quantity| f64::from(self.values[quantity as usize][node]);
        let log2 =
            |ratio: f64| libm::log2(ratio).clamp(-f64::from(LOSSLESS_SPLIT), LOSSLESS_SPLIT.into());
        match surface {
            Surface::Attenuation => libm::log2(value(Quantity::Attenuation) * visibility_km),
            Surface::Split => log2(value(Quantity::Scattering) / value(Quantity::Absorption)),
            Surface::Backscatter => {
                log2(value(Quantity::Backscatter) / value(Quantity::Extinction))
            }
            Surface::Asymmetry => value(Quantity::Asymmetry),
            Surface::Phase => libm::asinh(value(Quantity::Phase) / value(Quantity::Extinction)),
        }
    }
}
