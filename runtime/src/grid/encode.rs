//! Encoding a grid in the compact format, and hashing its content.

use super::spline;
use super::values::Grid;
use crate::format::axis::Spacing;
use crate::format::error::VERSION;
use crate::format::layout::{CRC32, LENGTH_AT, MAGIC, RAIN_MAGIC};
use crate::quantity::{LOSSLESS_LOG2_RATIO, Surface};
use crate::{Fog, FormatError, Quantity, Table};
use ndarray::{Array3, ArrayView1, ArrayView3, Axis, Zip, s};
use sha2::{Digest, Sha256};
use std::string::String;
use std::vec::Vec;

const MISMATCH: FormatError =
    FormatError::Invalid("a quantity is missing or does not match the axes");

/// The values as little-endian `f32`, in row-major order. `zip_mut_with` vectorises, and `collect`
/// does not.
fn bytes_in_order<T: Copy>(values: ArrayView3<'_, T>, to_f32: impl Fn(T) -> f32) -> Vec<u8> {
    let mut words = Array3::from_elem(values.dim(), [0; 4]);
    words.zip_mut_with(&values, |word, &value| *word = to_f32(value).to_le_bytes());
    words.into_raw_vec_and_offset().0.into_flattened()
}

impl Grid {
    /// Fits the interpolating splines, and returns a table that can be queried.
    ///
    /// # Errors
    ///
    /// Returns [`FormatError::Invalid`] if a required quantity is missing or does not have the
    /// shape of the axes, or if a value is not finite. Only the asymmetry parameter and the excess
    /// phase may be negative. The result is also validated like a file, so invalid axes, names and
    /// fog laws are rejected.
    pub fn to_table(&self) -> Result<Table<'static>, FormatError> {
        self.to_table_by(|count, fit| (0..count).map(fit).collect())
    }

    /// Like [`Grid::to_table`], but lets the generator use its threads: `run(count, fit)` must call
    /// `fit` on each of `0..count`, and return the results in order.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Grid::to_table`].
    #[doc(hidden)]
    pub fn to_table_by(
        &self,
        run: impl FnOnce(usize, &(dyn Fn(usize) -> Option<Vec<u8>> + Sync)) -> Option<Vec<Vec<u8>>>,
    ) -> Result<Table<'static>, FormatError> {
        self.check()?;
        let surfaces: Vec<Surface> = Surface::ALL
            .into_iter()
            .filter(|surface| self.surfaces() & surface.bit() != 0)
            .collect();
        let fogs = self.outline().fogs.len();
        let blocks = run(surfaces.len() * fogs, &|block| {
            let coefficients = self.coefficients(surfaces[block / fogs], block % fogs)?;
            Some(bytes_in_order(coefficients.view(), |value| value as f32))
        });
        let mut bytes = [self.header(), blocks.ok_or(MISMATCH)?.concat()].concat();
        let length = u32::try_from(bytes.len() + 4).unwrap_or(u32::MAX);
        bytes[LENGTH_AT..LENGTH_AT + 4].copy_from_slice(&length.to_le_bytes());
        bytes.extend(CRC32.checksum(&bytes).to_le_bytes());
        Table::from_vec(bytes)
    }

    /// Returns the SHA-256 hash of the header, axes and values, in hexadecimal.
    ///
    /// It does not depend on the layout of a file, so it is unchanged when another program repacks
    /// an HDF5 table.
    pub fn content_hash(&self) -> String {
        let mut hash = Sha256::new();
        hash.update(self.header());
        for axis in &self.outline().axes {
            axis.nodes.iter().for_each(|node| hash.update(node.to_le_bytes()));
        }
        for values in self.quantities().filter_map(|quantity| self.values(quantity)) {
            for plane in values.outer_iter() {
                hash.update(bytes_in_order(plane, |value| value));
            }
        }
        hash.finalize().iter().map(|byte| std::format!("{byte:02x}")).collect()
    }

    /// Validates the grid itself. Some values do not affect any coefficient, so validating the
    /// encoded table would miss them.
    fn check(&self) -> Result<(), FormatError> {
        let outline = self.outline();
        if outline.fogs.iter().any(|fog| fog.name.len() > Fog::MAX_NAME_BYTES) {
            return Err(FormatError::Invalid("the name of a fog type is too long"));
        }
        if outline
            .axes
            .iter()
            .any(|axis| axis.nodes.len() <= usize::from(axis.spacing == Spacing::Even))
        {
            return Err(MISMATCH);
        }
        for quantity in Quantity::ALL
            .into_iter()
            .filter(|&other| self.quantities().any(|held| held.brings(other)))
        {
            let values = self
                .values(quantity)
                .filter(|values| values.shape() == outline.shape())
                .ok_or(MISMATCH)?;
            let is_signed = matches!(quantity, Quantity::Asymmetry | Quantity::Phase);
            let valid = if is_signed { f32::MIN } else { 0.0 }..=f32::MAX;
            if !values.fold(true, |so_far, value| so_far & valid.contains(value)) {
                return Err(FormatError::Invalid("a value is negative or not a number"));
            }
        }
        Ok(())
    }

    fn surfaces(&self) -> u32 {
        self.quantities().fold(0, |bits, quantity| bits | quantity.surface().bit())
    }

    /// The bytes before the coefficients, with the length field left at zero.
    fn header(&self) -> Vec<u8> {
        let outline = self.outline();
        let mut bytes = if outline.is_rain() { RAIN_MAGIC } else { MAGIC }.to_vec();
        let counts = [outline.fogs.len(), outline.spec.len(), outline.generator_version.len()];
        bytes.extend([VERSION, 0, self.surfaces()].map(u32::to_le_bytes).as_flattened());
        bytes.extend(counts.map(|count| (count as u32).to_le_bytes()).as_flattened());
        bytes.extend(outline.tolerance.to_le_bytes());
        for quantity in Quantity::ALL {
            bytes.extend(self.measured_error(quantity).unwrap_or(0.0).to_le_bytes());
        }
        for axis in &outline.axes {
            bytes.extend(
                [axis.spacing as u32, axis.nodes.len() as u32].map(u32::to_le_bytes).as_flattened(),
            );
        }
        for axis in &outline.axes {
            let step = if axis.spacing == Spacing::Even { axis.nodes.len().max(2) - 1 } else { 1 };
            bytes.extend(axis.nodes.iter().step_by(step).flat_map(|node| node.to_le_bytes()));
        }
        for fog in &outline.fogs {
            bytes.extend(fog.name.bytes().chain(core::iter::repeat(0)).take(Fog::MAX_NAME_BYTES));
            bytes.extend([fog.fog().0, fog.is_fixed().into()].map(u64::to_le_bytes).as_flattened());
            bytes.extend(
                fog.law.map_or([0.0; 5], |law| law.numbers()).map(f64::to_le_bytes).as_flattened(),
            );
        }
        bytes.extend(outline.generator_version.bytes().chain(outline.spec.bytes()));
        bytes
    }

    fn coefficients(&self, surface: Surface, fog: usize) -> Option<Array3<f64>> {
        let mut values = self.surface(surface, fog)?;
        for (index, axis) in self.outline().axes.iter().enumerate().rev() {
            if axis.spacing == Spacing::Even && values.len_of(Axis(index)) > 1 {
                values = spline::fit(values.view(), Axis(index));
            }
        }
        Some(values)
    }

    /// One surface by wavelength, visibility and temperature. A size distribution of fixed shape
    /// keeps only its first visibility. It uses libm, so that a file gives the same table on every
    /// platform.
    fn surface(&self, surface: Surface, fog: usize) -> Option<Array3<f64>> {
        let outline = self.outline();
        let visibilities =
            if outline.fogs[fog].is_fixed() { 1 } else { outline.axes[1].nodes.len() };
        let values_of =
            |quantity| Some(self.values(quantity)?.slice_move(s![.., ..visibilities, fog, ..]));
        let of_ratio = |numerator, denominator, function: fn(f64) -> f64| {
            Some(Zip::from(values_of(numerator)?).and(values_of(denominator)?).map_collect(
                |&numerator, &denominator| function(f64::from(numerator) / f64::from(denominator)),
            ))
        };
        let log2 = |ratio: f64| {
            libm::log2(ratio).clamp(-f64::from(LOSSLESS_LOG2_RATIO), LOSSLESS_LOG2_RATIO.into())
        };
        match surface {
            Surface::Attenuation => {
                let km =
                    ArrayView1::from(&outline.axes[1].nodes[..visibilities]).insert_axis(Axis(1));
                Some(
                    Zip::from(values_of(Quantity::Attenuation)?)
                        .and_broadcast(km)
                        .map_collect(|&value, km| libm::log2(f64::from(value) * km)),
                )
            }
            Surface::ScatteringRatio => of_ratio(Quantity::Scattering, Quantity::Absorption, log2),
            Surface::Backscatter => of_ratio(Quantity::Backscatter, Quantity::Extinction, log2),
            Surface::Asymmetry => Some(values_of(Quantity::Asymmetry)?.mapv(f64::from)),
            Surface::Phase => of_ratio(Quantity::Phase, Quantity::Extinction, libm::asinh),
        }
    }
}
