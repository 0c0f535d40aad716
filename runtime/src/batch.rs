//! Many queries at once.
//!
//! A batch goes through the kernel's steps a block at a time, so that the compiler can put the
//! logarithms and exponentials of neighbouring points in one vector.

use crate::kernel::{self, Lanes, Task};
use crate::table::{corner, over_visibility};
use crate::{Attenuation, BatchError, Error, Fog, Table, Temperature, Visibility, Wave};

/// Small, because a block's scratch arrays live on the stack of firmware too.
pub(crate) const BLOCK: usize = if cfg!(feature = "std") { 64 } else { 8 };

pub(crate) const NO_ANSWER: Attenuation = Attenuation::from_db_per_km(f64::NAN);

/// One query of a batch.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The carrier.
    pub wave: Wave,
    /// At 2 % contrast.
    pub visibility: Visibility,
    /// The kind of fog.
    pub fog: Fog,
    /// Of the droplets.
    pub temperature: Temperature,
}

impl Point {
    /// The arguments of [`Table::attenuation`], kept together.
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
    /// Fills `out` with exactly what [`Table::attenuation`] gives for each point, only faster.
    ///
    /// A point with no answer gets NaN, the others are still answered, and the first such point
    /// is reported.
    pub fn attenuation_batch(
        &self,
        points: &[Point],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        run_batch(
            points,
            out,
            |points, out| {
                self.layout.all_even && kernel::dispatch(EvenBlock { table: self, points, out })
            },
            |point| self.attenuation(point.wave, point.visibility, point.fog, point.temperature),
        )
    }
}

/// Gives each block to `whole_block`, and to `single` one by one where that returns false.
#[inline]
pub(crate) fn run_batch<T>(
    inputs: &[T],
    out: &mut [Attenuation],
    whole_block: impl Fn(&[T], &mut [Attenuation]) -> bool,
    single: impl Fn(&T) -> Result<Attenuation, Error>,
) -> Result<(), BatchError> {
    if inputs.len() != out.len() {
        return Err(BatchError::Lengths { inputs: inputs.len(), outputs: out.len() });
    }
    let mut outcome = Ok(());
    for (block, (inputs, out)) in inputs.chunks(BLOCK).zip(out.chunks_mut(BLOCK)).enumerate() {
        if whole_block(inputs, out) {
            continue;
        }
        for (place, (input, answer)) in inputs.iter().zip(out).enumerate() {
            *answer = single(input).unwrap_or_else(|error| {
                outcome =
                    outcome.and(Err(BatchError::Point { index: block * BLOCK + place, error }));
                NO_ANSWER
            });
        }
    }
    outcome
}

/// At most [`BLOCK`] points. It returns whether all had answers.
struct EvenBlock<'a> {
    table: &'a Table<'a>,
    points: &'a [Point],
    out: &'a mut [Attenuation],
}

impl Task for EvenBlock<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self) -> bool {
        let Self { table, points, out } = self;
        let count = points.len().min(BLOCK);
        let bytes: &[u8] = &table.bytes;
        let mut inputs = [[0.0; BLOCK]; 3];
        let mut all_covered = true;
        for (i, point) in points.iter().enumerate().take(BLOCK) {
            all_covered &= table.covers(point.coordinates());
            [inputs[0][i], inputs[1][i], inputs[2][i]] = table.kernel_inputs(point.coordinates());
        }
        if !all_covered {
            return false;
        }
        let mut cells = [[0; BLOCK]; 3];
        let mut offsets = [[0.0; BLOCK]; 3];
        for i in 0..count {
            (
                [cells[0][i], cells[1][i], cells[2][i]],
                [offsets[0][i], offsets[1][i], offsets[2][i]],
            ) = table.locate_even::<L>([inputs[0][i], inputs[1][i], inputs[2][i]]);
        }
        let mut levels = [0.0; BLOCK];
        for (i, point) in points.iter().enumerate().take(BLOCK) {
            let Some(slot) = table.layout.slot(bytes, point.fog) else { return false };
            let corner = corner(slot, [cells[0][i], cells[1][i], cells[2][i]]);
            levels[i] = kernel::tricubic::<L>(
                bytes,
                corner,
                slot,
                [offsets[0][i], offsets[1][i], offsets[2][i]],
            );
        }
        for ((answer, point), level) in out.iter_mut().zip(points).zip(&levels) {
            *answer = over_visibility(kernel::exp2::<L>(*level), point.visibility);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_kernel_agrees_with_the_portable_one() {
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
            let (table, mut vector, mut portable) =
                (Table::thz(), [NO_ANSWER; BLOCK], [NO_ANSWER; BLOCK]);
            assert!(kernel::dispatch(EvenBlock { table, points: &points, out: &mut vector }));
            assert!(kernel::run_portable(EvenBlock { table, points: &points, out: &mut portable }));
            for ((point, vector), portable) in points.iter().zip(vector).zip(portable) {
                let (slot, stencils) = table.locate(point.coordinates(), point.fog).unwrap();
                let general = libm::exp2(table.weighted_sum(slot, 0, &stencils).into())
                    / point.visibility.km();
                for other in [portable.db_per_km(), general] {
                    assert!((vector.db_per_km() / other - 1.0).abs() < 1e-5, "{point:?}");
                }
            }
        }
    }
}
