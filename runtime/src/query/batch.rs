//! Batch queries.
//!
//! Each step of the kernel runs on a whole block of points, so that the compiler can vectorise the
//! logarithms and exponentials across neighbouring points.

use crate::format::layout::{FogSlot, NUMBERED_SLOTS, Shape};
use crate::kernel::{self, Cube, Lanes, NO_INPUTS, Task, Wide};
use crate::query::point::denormalise;
use crate::{Attenuation, BatchError, Error, Fog, Table, Temperature, Visibility, Wave};
use core::array::from_fn;

/// The number of points in a block. It is small without `std`, because the scratch arrays are on
/// the stack.
pub(crate) const BLOCK: usize = if cfg!(feature = "std") { 64 } else { 8 };

/// The number of interleaved searches of an uneven axis. More would not fit in registers.
const SEARCHES: usize = 8;

pub(crate) const NO_RESULT: Attenuation = Attenuation::from_db_per_km(f64::NAN);

/// The inputs of one query in [`Table::attenuation_batch`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The frequency or wavelength.
    pub wave: Wave,
    /// The visibility, at 2 % contrast.
    pub visibility: Visibility,
    /// The fog type.
    pub fog: Fog,
    /// The temperature of the droplets.
    pub temperature: Temperature,
}

impl Point {
    /// Creates a point from the arguments that [`Table::attenuation`] takes.
    #[inline]
    pub const fn new(
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Self {
        Self { wave, visibility, fog, temperature }
    }

    #[inline(always)]
    fn coordinates(&self) -> [f64; 3] {
        [self.wave.um(), self.visibility.km(), self.temperature.celsius()]
    }
}

impl Table<'_> {
    /// Writes the specific attenuation for each point to `out`.
    ///
    /// The results are identical to those of [`Table::attenuation`]. For the built-in tables, a
    /// batch takes about half the time per point.
    ///
    /// # Errors
    ///
    /// - [`BatchError::Lengths`] if the slices differ in length. Nothing is written.
    /// - [`BatchError::Point`] for the first point that [`Table::attenuation`] would reject. The
    ///   output of each rejected point is NaN, and the other outputs are valid.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Attenuation, BatchError, Fog, Point, Table, Temperature, Visibility, Wave};
    ///
    /// let (visibility, temperature) = (Visibility::from_m(100.0), Temperature::from_celsius(10.0));
    /// let point = |ghz| Point::new(Wave::from_ghz(ghz), visibility, Fog::ADVECTION, temperature);
    /// let mut out = [Attenuation::default(); 3];
    ///
    /// Table::thz().attenuation_batch(&[140.0, 300.0, 850.0].map(point), &mut out)?;
    /// assert!((out[1].db_per_km() - 6.456).abs() < 0.01);
    ///
    /// // 5 GHz is below the range of the table, but the other points are still calculated.
    /// let result = Table::thz().attenuation_batch(&[300.0, 5.0, 850.0].map(point), &mut out);
    /// assert!(matches!(result, Err(BatchError::Point { index: 1, .. })));
    /// assert!(out[1].db_per_km().is_nan() && out[2] > out[0]);
    /// # Ok::<(), BatchError>(())
    /// ```
    pub fn attenuation_batch(
        &self,
        points: &[Point],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        let mut scratch = None;
        run_batch(
            points,
            out,
            NO_RESULT,
            |points, out| all_unless(self.evaluate_block(points, out, &mut scratch)),
            |point| self.attenuation(point.wave, point.visibility, point.fog, point.temperature),
        )
    }

    /// Evaluates at most [`BLOCK`] points with a SIMD kernel. Returns `false` if the table has no
    /// such kernel, or if a point is invalid.
    #[inline(always)]
    pub(super) fn evaluate_block(
        &self,
        points: &[Point],
        out: &mut [Attenuation],
        scratch: &mut Option<Scratch>,
    ) -> bool {
        if self.layout.has_kernel(Shape::Cubes) {
            let scratch = scratch.get_or_insert_with(|| Scratch::new(self));
            kernel::dispatch(EvenBlock { table: self, points, out, scratch }, NO_INPUTS)
        } else {
            self.layout.has_kernel(Shape::Sheets)
                && kernel::dispatch(SheetBlock { table: self, points, out }, NO_INPUTS)
        }
    }
}

/// The bits of all the points of a block, or of none if it `is_done`.
#[inline(always)]
pub(crate) fn all_unless(is_done: bool) -> u64 {
    if is_done { 0 } else { u64::MAX }
}

/// Passes each block to `whole_block`, which returns a bit for each point that `single` must redo.
/// A point that `single` rejects gets `no_result`.
#[inline]
pub(crate) fn run_batch<T, R: Copy>(
    inputs: &[T],
    out: &mut [R],
    no_result: R,
    mut whole_block: impl FnMut(&[T], &mut [R]) -> u64,
    single: impl Fn(&T) -> Result<R, Error>,
) -> Result<(), BatchError> {
    if inputs.len() != out.len() {
        return Err(BatchError::Lengths { inputs: inputs.len(), outputs: out.len() });
    }
    let mut outcome = Ok(());
    for (block, (inputs, out)) in inputs.chunks(BLOCK).zip(out.chunks_mut(BLOCK)).enumerate() {
        let undone = whole_block(inputs, out);
        if undone == 0 {
            continue;
        }
        let points = inputs.iter().zip(out).enumerate();
        for (index_in_block, (input, result)) in points.filter(|(i, _)| undone >> i & 1 == 1) {
            *result = single(input).unwrap_or_else(|error| {
                outcome = outcome
                    .and(Err(BatchError::Point { index: block * BLOCK + index_in_block, error }));
                no_result
            });
        }
    }
    outcome
}

/// Evaluates at most [`BLOCK`] points in a table of [`Shape::Cubes`], and returns whether all were
/// valid.
struct EvenBlock<'a> {
    table: &'a Table<'a>,
    points: &'a [Point],
    out: &'a mut [Attenuation],
    scratch: &'a mut Scratch,
}

/// Intermediate arrays. All the blocks of a batch share them, because clearing them takes a tenth
/// of the time of a block.
#[repr(align(32))]
pub(super) struct Scratch {
    inputs: [[f32; BLOCK]; 3],
    inverse_visibility: [f64; BLOCK],
    fogs: [u32; BLOCK],
    /// The offset and two strides of each point's fog type. The offset is later replaced by the
    /// corner of the point's cube.
    addresses: [[u32; BLOCK]; 3],
    weights: [[[f32; BLOCK]; 4]; 3],
    by_temperature: [[f32; 4]; BLOCK],
    numbered_slots: [[u32; NUMBERED_SLOTS]; 3],
}

impl Scratch {
    fn new(table: &Table<'_>) -> Self {
        let slot =
            |fog: usize| offset_and_strides(table.layout.built_in_slot(Fog(fog as u64)).copied());
        Self {
            inputs: [[0.0; _]; _],
            inverse_visibility: [0.0; _],
            fogs: [0; _],
            addresses: [[0; _]; _],
            weights: [[[0.0; _]; _]; _],
            by_temperature: [[0.0; _]; _],
            numbered_slots: from_fn(|number| from_fn(|fog| slot(fog)[number])),
        }
    }
}

impl Task for EvenBlock<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> bool {
        let Self { table, points, out, scratch } = self;
        let (count, bytes): (_, &[u8]) = (points.len().min(BLOCK), table.bytes());
        let Scratch {
            inputs,
            inverse_visibility,
            fogs,
            addresses,
            weights,
            by_temperature,
            numbered_slots,
        } = scratch;
        let (mut uncovered, mut all_fogs) = (0_u64, 0);
        for i in 0..count {
            uncovered += u64::from(!table.covers(points[i].coordinates()));
            [inputs[0][i], inputs[1][i], inputs[2][i]] =
                table.kernel_inputs(points[i].coordinates());
            inverse_visibility[i] = 1.0 / points[i].visibility.km();
            (fogs[i], all_fogs) = (points[i].fog.0 as u32, all_fogs | points[i].fog.0);
        }
        if all_fogs < NUMBERED_SLOTS as u64 {
            for (addresses, slots) in addresses.iter_mut().zip(numbered_slots) {
                L::look_up(slots, fogs, addresses);
            }
        } else {
            for (i, point) in points.iter().enumerate().take(count) {
                [addresses[0][i], addresses[1][i], addresses[2][i]] =
                    offset_and_strides(table.layout.slot(bytes, point.fog));
            }
        }
        let (mut lowest_offset, mut furthest_end) = (u32::MAX, 0);
        for i in 0..count {
            let (cells, offsets) =
                table.locate_even::<L>([inputs[0][i], inputs[1][i], inputs[2][i]]);
            let slot = FogSlot {
                offset: addresses[0][i],
                wavelength_stride: addresses[1][i],
                visibility_stride: addresses[2][i],
                record_at: 0,
            };
            let cube = slot.cube(0, cells);
            addresses[0][i] = cube.corner;
            (lowest_offset, furthest_end) =
                (slot.offset.min(lowest_offset), cube.end().max(furthest_end));
            for (along_axis, offset) in weights.iter_mut().zip(offsets) {
                for (tap, tap_weights) in along_axis.iter_mut().enumerate() {
                    tap_weights[i] = kernel::cubic_weight::<L>(offset, tap);
                }
            }
        }
        if uncovered > 0 || lowest_offset == 0 || furthest_end as usize > bytes.len() {
            return false;
        }
        for i in 0..count {
            let cube = Cube {
                corner: addresses[0][i],
                plane_stride: addresses[1][i],
                row_stride: addresses[2][i],
            };
            let along = |axis: usize| {
                [weights[axis][0][i], weights[axis][1][i], weights[axis][2][i], weights[axis][3][i]]
            };
            // Fetch the points of the next block while this loop waits for the coefficients.
            L::prefetch(points.as_ptr().wrapping_add(BLOCK + i).cast());
            // SAFETY: the end of every cube was checked above.
            by_temperature[i] =
                unsafe { kernel::bicubic::<L>(bytes, cube, along(0), along(1)) }.to_array();
        }
        let [normalised_values, ..] = inputs;
        for i in (0..count.div_ceil(L::Singles::LANES)).map(|vector| vector * L::Singles::LANES) {
            kernel::wide_exp2::<L, _>(kernel::weighted_row_sums::<L, _>(
                by_temperature,
                &weights[2],
                i,
            ))
            .store(&mut normalised_values[i..]);
        }
        for ((result, inverse_visibility), normalised) in
            out.iter_mut().zip(inverse_visibility).zip(normalised_values)
        {
            // As in `denormalise`.
            *result = Attenuation::from_db_per_km(f64::from(*normalised) * *inverse_visibility);
        }
        true
    }
}

/// All zeros for a fog type that the table does not contain.
#[inline(always)]
fn offset_and_strides(slot: Option<FogSlot>) -> [u32; 3] {
    slot.map_or([0; 3], |slot| [slot.offset, slot.wavelength_stride, slot.visibility_stride])
}

/// [`EvenBlock`] for a table of [`Shape::Sheets`].
struct SheetBlock<'a> {
    table: &'a Table<'a>,
    points: &'a [Point],
    out: &'a mut [Attenuation],
}

impl Task for SheetBlock<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> bool {
        let Self { table, points, out } = self;
        let (count, bytes, nodes) =
            (points.len().min(BLOCK), table.bytes(), table.uneven_wavelengths());
        let (mut um, mut km, mut uncovered) = ([0.0; BLOCK], [0.0; BLOCK], 0_u64);
        for i in 0..count {
            uncovered += u64::from(!table.covers(points[i].coordinates()));
            [um[i], km[i], _] = points[i].coordinates();
        }
        if uncovered > 0 {
            return false;
        }
        let (axis, mut rows, mut offsets) = (&table.layout.axes[1], [0; BLOCK], [0.0; BLOCK]);
        for i in 0..count {
            (rows[i], offsets[i]) = axis.cells.locate_ratio::<L>(axis.ratio_to_min(km[i]));
        }
        let (mut ends, mut sums) = ([[0.0; 2]; BLOCK], [[0.0; 2]; BLOCK]);
        for (first, um) in (0..count).step_by(SEARCHES).zip(um.as_chunks::<SEARCHES>().0) {
            for (i, plane) in (first..count).zip(nodes.cells(um)) {
                let Some(slot) = table.layout.slot(bytes, points[i].fog) else { return false };
                ends[i] = nodes.ends(plane);
                sums[i] = slot
                    .sheet(0, [plane as u32, rows[i]])
                    .sums::<L>(bytes, kernel::cubic_weights::<L>(offsets[i]));
            }
        }
        for (i, result) in out.iter_mut().enumerate().take(count) {
            let log2_normalised =
                kernel::blend::<L>(sums[i], kernel::fraction_between(ends[i], um[i]));
            *result = denormalise(kernel::exp2::<L>(log2_normalised), Visibility::from_km(km[i]));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::point::{EvenQuery, SheetQuery};

    #[test]
    fn the_optical_kernel_agrees_with_the_portable_sum_and_with_its_own_single_query() {
        let (table, mut random) = (Table::optical(), fastrand::Rng::with_seed(2));
        for count in (0..400).map(|round| 1 + round % BLOCK) {
            // Some points lie on the edges.
            let mut fraction = || (1.1 * random.f64() - 0.05).clamp(0.0, 1.0);
            let points: [Point; BLOCK] = core::array::from_fn(|i| {
                let (um, m) =
                    (0.35 * libm::pow(20.0 / 0.35, fraction()), 10.0 * libm::pow(1e3, fraction()));
                Point::new(
                    Wave::from_um(um),
                    Visibility::from_m(m),
                    Fog::from_bits(i as u64 % 6),
                    Temperature::default(),
                )
            });
            for level in kernel::Level::all() {
                let (points, mut batch) = (&points[..count], [NO_RESULT; BLOCK]);
                assert!(level.run(SheetBlock { table, points, out: &mut batch }, NO_INPUTS));
                for (point, in_batch) in points.iter().zip(batch) {
                    let (slot, stencils) = table.locate(point.coordinates(), point.fog).unwrap();
                    let query = SheetQuery { table, slot: &slot, um: point.wave.um() };
                    let single = level.run(query, table.kernel_inputs(point.coordinates()));
                    assert_eq!(in_batch, denormalise(single, point.visibility));
                    let portable = libm::exp2(table.weighted_sum(slot, 0, &stencils).into());
                    assert!((f64::from(single) / portable - 1.0).abs() < 1e-5, "{point:?}");
                }
            }
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_the_portable_sum_and_with_its_own_single_query() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let points: [Point; BLOCK] = core::array::from_fn(|_| {
                Point::new(
                    Wave::from_ghz(10.0 * libm::pow(1500.0, random.f64())),
                    Visibility::from_m(10.0 * libm::pow(1e4, random.f64())),
                    Fog::from_bits(random.u64(0..6)),
                    Temperature::from_celsius(80.0 * random.f64() - 30.0),
                )
            });
            let table = Table::thz();
            for level in kernel::Level::all() {
                let mut batch = [NO_RESULT; BLOCK];
                assert!(level.run(
                    EvenBlock {
                        table,
                        points: &points,
                        out: &mut batch,
                        scratch: &mut Scratch::new(table)
                    },
                    NO_INPUTS
                ));
                for (point, in_batch) in points.iter().zip(batch) {
                    let (slot, stencils) = table.locate(point.coordinates(), point.fog).unwrap();
                    let single = level.run(
                        EvenQuery { table, slot: &slot },
                        table.kernel_inputs(point.coordinates()),
                    );
                    assert_eq!(in_batch, denormalise(single, point.visibility));
                    let portable = libm::exp2(table.weighted_sum(slot, 0, &stencils).into());
                    assert!((f64::from(single) / portable - 1.0).abs() < 1e-5, "{point:?}");
                }
            }
        }
    }
}
