//! The query for a single point, and the interpolation steps that the other queries share.
//!
//! A table stores log2 of the *normalised* attenuation, which is specific attenuation × visibility.
//! That product is smooth, and is constant for a size distribution of fixed shape. A query
//! interpolates it with a tensor product of cubic B-splines (linearly on an uneven axis), takes the
//! exponential, and divides by the visibility.

use super::table::Table;
use crate::format::axis::Stencil;
use crate::format::bytes::f32_at;
use crate::format::layout::{FogSlot, Shape};
use crate::kernel::{self, Lanes, Nodes, Portable, Task};
use crate::{Attenuation, Error, Fog, Temperature, Visibility, Wave};

impl Table<'_> {
    /// Returns the specific attenuation by fog droplets. Gaseous absorption is not included.
    ///
    /// For many points, [`Table::attenuation_batch`] and [`Table::channel`] are faster.
    /// [`Table::quantities`] returns the other optical properties too.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] if the frequency, visibility or temperature is outside the range of
    ///   the table, or is NaN.
    /// - [`Error::NotListed`] if an axis has only listed values, and the input is not one of them.
    ///   No built-in table has such an axis.
    /// - [`Error::UnknownFog`] if the table does not contain the fog type.
    ///
    /// # Examples
    ///
    /// An FSO link at 1550 nm in radiation fog:
    ///
    /// ```
    /// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
    ///
    /// let attenuation = Table::optical().attenuation(
    ///     Wave::from_nm(1550.0),
    ///     Visibility::from_m(100.0),
    ///     Fog::RADIATION,
    ///     Temperature::from_celsius(10.0),
    /// )?;
    /// assert!((attenuation.db_per_km() - 206.2).abs() < 0.4);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    #[inline]
    pub fn attenuation(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Attenuation, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let normalised = match self.layout.built_in_slot(fog) {
            Some(slot) if self.layout.has_kernel(Shape::Cubes) & self.covers(at) => {
                self.normalised_from_cube(slot, at)
            }
            _ => self.normalised_slow_path(wave, visibility, fog, temperature)?,
        };
        Ok(denormalise(normalised, visibility))
    }

    /// The slot of the fog type, if the point is in range and the SIMD kernel for `shape` applies.
    #[inline(always)]
    pub(crate) fn kernel_slot(&self, shape: Shape, at: [f64; 3], fog: Fog) -> Option<FogSlot> {
        if self.layout.has_kernel(shape) & self.covers(at) {
            self.layout.slot(self.bytes(), fog)
        } else {
            None
        }
    }

    #[inline(always)]
    pub(crate) fn covers(&self, at: [f64; 3]) -> bool {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        wavelength.covers_positive(at[0])
            & visibility.covers_positive(at[1])
            & temperature.covers(at[2])
    }

    #[inline(always)]
    pub(crate) fn kernel_inputs(&self, at: [f64; 3]) -> [f32; 3] {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        [
            wavelength.ratio_to_min(at[0]),
            visibility.ratio_to_min(at[1]),
            temperature.above_min(at[2]),
        ]
    }

    /// The cell index on each even axis, and the fractional offset within each cell.
    #[inline(always)]
    pub(crate) fn locate_even<L: Lanes>(&self, inputs: [f32; 3]) -> ([u32; 3], [f32; 3]) {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let w = wavelength.cells.locate_ratio::<L>(inputs[0]);
        let v = visibility.cells.locate_ratio::<L>(inputs[1]);
        let t = temperature.cells.locate_excess(inputs[2]);
        ([w.0, v.0, t.0], [w.1, v.1, t.1])
    }

    #[inline(always)]
    fn normalised_from_cube(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(EvenQuery { table: self, slot }, self.kernel_inputs(at))
    }

    #[inline(always)]
    fn normalised_from_sheet(&self, slot: &FogSlot, at: [f64; 3]) -> f32 {
        kernel::dispatch(SheetQuery { table: self, slot, um: at[0] }, self.kernel_inputs(at))
    }

    #[inline(always)]
    pub(crate) fn uneven_wavelengths(&self) -> Nodes<'_> {
        Nodes(self.layout.axes[0].stored_nodes(self.bytes()), &self.layout.index)
    }

    /// Locates a point in a table of [`Shape::Sheets`].
    #[inline(always)]
    pub(crate) fn locate_in_sheets<L: Lanes>(
        &self,
        um: f64,
        visibility_ratio: f32,
    ) -> SheetPosition {
        let nodes = self.uneven_wavelengths();
        let [plane] = nodes.cells(&[um]);
        let (row, offset) = self.layout.axes[1].cells.locate_ratio::<L>(visibility_ratio);
        SheetPosition {
            cells: [plane as u32, row],
            fraction: kernel::fraction_between(nodes.ends(plane), um),
            along_visibility: kernel::cubic_weights::<L>(offset),
        }
    }

    /// Handles user-defined fog types, axes that are not all even, and invalid inputs.
    #[inline(never)]
    fn normalised_slow_path(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<f32, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        if let Some(slot) = self.kernel_slot(Shape::Cubes, at, fog) {
            return Ok(self.normalised_from_cube(&slot, at));
        } else if let Some(slot) = self.kernel_slot(Shape::Sheets, at, fog) {
            return Ok(self.normalised_from_sheet(&slot, at));
        }
        let (slot, stencils) = self.locate(at, fog)?;
        Ok(kernel::exp2::<Portable>(self.weighted_sum(slot, 0, &stencils)))
    }

    /// Locates a point on axes of any spacing, or says which input is invalid.
    pub(crate) fn locate(&self, at: [f64; 3], fog: Fog) -> Result<(FogSlot, [Stencil; 3]), Error> {
        let [wavelength, visibility, temperature] = &self.layout.axes;
        let stencils = [
            wavelength.locate(self.bytes(), at[0])?,
            visibility.locate(self.bytes(), at[1])?,
            temperature.locate(self.bytes(), at[2])?,
        ];
        Ok((self.layout.slot(self.bytes(), fog).ok_or(Error::UnknownFog)?, stencils))
    }

    /// Interpolates the surface that starts `surface_offset` bytes after the first, without SIMD.
    pub(crate) fn weighted_sum(
        &self,
        slot: FogSlot,
        surface_offset: u32,
        stencils: &[Stencil; 3],
    ) -> f32 {
        let mut total = 0.0;
        for (plane, plane_weight) in stencils[0].terms() {
            for (run, run_weight) in stencils[2].terms() {
                let first = slot
                    .cube(surface_offset, [plane, stencils[1].start, run].map(|index| index as u32))
                    .corner as usize;
                // Always four rows, so that the loop unrolls. Rows past the stencil have zero weight.
                let step = slot.visibility_stride as usize;
                let row = |tap: usize| {
                    stencils[1].weights[tap]
                        * f32_at(self.bytes(), first + tap.min(stencils[1].taps - 1) * step)
                };
                total += plane_weight * run_weight * ((row(0) + row(1)) + (row(2) + row(3)));
            }
        }
        total
    }
}

/// Converts a normalised attenuation (specific attenuation × visibility) to dB/km.
#[inline(always)]
pub(crate) fn denormalise(normalised: f32, visibility: Visibility) -> Attenuation {
    Attenuation::from_db_per_km(f64::from(normalised) * (1.0 / visibility.km()))
}

/// Interpolates the normalised attenuation at one point of a table of [`Shape::Cubes`].
pub(crate) struct EvenQuery<'a> {
    pub table: &'a Table<'a>,
    pub slot: &'a FogSlot,
}

impl Task for EvenQuery<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, inputs: [f32; 3]) -> f32 {
        let (cells, offsets) = self.table.locate_even::<L>(inputs);
        kernel::exp2::<L>(kernel::tricubic::<L>(
            self.table.bytes(),
            self.slot.cube(0, cells),
            kernel::all_weights::<L>(offsets),
        ))
    }
}

pub(crate) struct SheetPosition {
    cells: [u32; 2],
    fraction: f32,
    along_visibility: [f32; 4],
}

impl SheetPosition {
    /// Interpolates the surface that starts `surface_offset` bytes after the first.
    #[inline(always)]
    pub fn value<L: Lanes>(&self, bytes: &[u8], slot: &FogSlot, surface_offset: u32) -> f32 {
        kernel::blend::<L>(
            slot.sheet(surface_offset, self.cells).sums::<L>(bytes, self.along_visibility),
            self.fraction,
        )
    }
}

/// Interpolates the normalised attenuation at one point of a table of [`Shape::Sheets`].
pub(crate) struct SheetQuery<'a> {
    pub table: &'a Table<'a>,
    pub slot: &'a FogSlot,
    pub um: f64,
}

impl Task for SheetQuery<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, [_, visibility_ratio, _]: [f32; 3]) -> f32 {
        let position = self.table.locate_in_sheets::<L>(self.um, visibility_ratio);
        kernel::exp2::<L>(position.value::<L>(self.table.bytes(), self.slot, 0))
    }
}
