//! A link whose wave, fog and temperature are fixed, so that only visibility is left to vary.

use crate::format::axis::{Axis, Spacing, Stencil};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::query::batch::{BLOCK, run_batch};
use crate::query::table::over_visibility;
use crate::{Attenuation, BatchError, Error, Fog, Table, Temperature, Visibility, Wave};

/// The most visibility cells that a channel keeps: 1 KiB. With more, it asks the table each time.
const CELLS: usize = 64;

/// A table cut down to one wave, fog and temperature. Its answers are the table's within 1e-5.
///
/// ```
/// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
///
/// let channel = Table::thz().channel(Wave::from_ghz(300.0), Fog::ADVECTION, Temperature::from_celsius(10.0))?;
/// let dense = channel.attenuation(Visibility::from_m(50.0))?;
/// let light = channel.attenuation(Visibility::from_m(500.0))?;
/// assert!(dense > light);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Channel<'a> {
    table: &'a Table<'a>,
    wave: Wave,
    fog: Fog,
    temperature: Temperature,
    /// Whether `polynomials` holds the curve.
    prepared: bool,
    /// log2 of the level in each cell, by powers of the offset into it.
    polynomials: [[f32; 4]; CELLS],
}

impl Table<'_> {
    /// Does the work that does not depend on visibility once.
    pub fn channel(
        &self,
        wave: Wave,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Channel<'_>, Error> {
        let axis = &self.layout.axes[1];
        let (slot, mut stencils) =
            self.locate([wave.um(), axis.min, temperature.celsius()], fog)?;
        let prepared = axis.spacing == Spacing::Even && axis.nodes - 1 <= CELLS;
        let mut channel = Channel {
            table: self,
            wave,
            fog,
            temperature,
            prepared,
            polynomials: [[0.0; 4]; CELLS],
        };
        if prepared {
            let mut coefficient = |row| {
                stencils[1] = Stencil::on_node(row);
                self.weighted_sum(slot, 0, &stencils)
            };
            let mut window = [0.0, coefficient(0), coefficient(1), coefficient(2)];
            for (cell, polynomial) in
                channel.polynomials.iter_mut().enumerate().take(axis.nodes - 1)
            {
                window = [window[1], window[2], window[3], coefficient(cell + 3)];
                *polynomial = kernel::cell_polynomial(window);
            }
        }
        Ok(channel)
    }
}

impl Channel<'_> {
    /// The loss to the fog's droplets at this visibility.
    #[inline]
    pub fn attenuation(&self, visibility: Visibility) -> Result<Attenuation, Error> {
        if self.prepared & self.axis().covers(visibility.km()) {
            let level = kernel::dispatch(
                Single(self),
                [self.axis().ratio_to_min(visibility.km()), 0.0, 0.0],
            );
            Ok(over_visibility(level, visibility))
        } else {
            self.ask_table(visibility)
        }
    }

    /// Fills `out` with exactly what [`Channel::attenuation`] gives for each visibility. Faults are
    /// handled as in [`Table::attenuation_batch`].
    pub fn attenuation_batch(
        &self,
        visibilities: &[Visibility],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        run_batch(
            visibilities,
            out,
            |visibilities, out| {
                self.prepared
                    && kernel::dispatch(Block { channel: self, visibilities, out }, NO_INPUTS)
            },
            |&visibility| self.attenuation(visibility),
        )
    }

    #[inline(never)]
    fn ask_table(&self, visibility: Visibility) -> Result<Attenuation, Error> {
        self.table.attenuation(self.wave, visibility, self.fog, self.temperature)
    }

    #[inline(always)]
    fn axis(&self) -> &Axis {
        &self.table.layout.axes[1]
    }

    #[inline(always)]
    fn locate<L: Lanes>(&self, ratio: f32) -> (u32, f32) {
        self.axis().cells.locate_ratio::<L>(ratio)
    }

    #[inline(always)]
    fn polynomial(&self, cell: u32) -> [f32; 4] {
        self.polynomials[cell as usize % CELLS]
    }
}

#[inline(always)]
fn level<L: Lanes>([c0, c1, c2, c3]: [f32; 4], offset: f32) -> f32 {
    let fma = L::scalar_mul_add;
    kernel::exp2::<L>(fma(fma(fma(c3, offset, c2), offset, c1), offset, c0))
}

struct Single<'a>(&'a Channel<'a>);

impl Task for Single<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, [ratio, ..]: [f32; 3]) -> f32 {
        let (cell, offset) = self.0.locate::<L>(ratio);
        level::<L>(self.0.polynomial(cell), offset)
    }
}

/// At most [`BLOCK`] visibilities. It returns whether all had answers.
struct Block<'a> {
    channel: &'a Channel<'a>,
    visibilities: &'a [Visibility],
    out: &'a mut [Attenuation],
}

impl Task for Block<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> bool {
        let Self { channel, visibilities, out } = self;
        let mut all_covered = true;
        let (mut cells, mut offsets) = ([0; BLOCK], [0.0; BLOCK]);
        for ((visibility, cell), offset) in visibilities.iter().zip(&mut cells).zip(&mut offsets) {
            all_covered &= channel.axis().covers(visibility.km());
            (*cell, *offset) = channel.locate::<L>(channel.axis().ratio_to_min(visibility.km()));
        }
        let mut polynomials = [[0.0; 4]; BLOCK];
        for (polynomial, cell) in polynomials.iter_mut().zip(&cells).take(visibilities.len()) {
            *polynomial = channel.polynomial(*cell);
        }
        for (((answer, visibility), polynomial), offset) in
            out.iter_mut().zip(visibilities).zip(&polynomials).zip(&offsets)
        {
            *answer = over_visibility(level::<L>(*polynomial, *offset), *visibility);
        }
        all_covered
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::batch::NO_ANSWER;

    #[test]
    fn every_instruction_set_agrees_with_the_portable_one() {
        let channel = &Table::thz()
            .channel(Wave::from_thz(3.0), Fog::RADIATION, Temperature::default())
            .unwrap();
        let visibilities: &[_; BLOCK] =
            &core::array::from_fn(|i| Visibility::from_m(10.0 * libm::pow(1.15, i as f64)));
        let mut portable = None;
        for level in kernel::Level::all() {
            let mut batch = [NO_ANSWER; BLOCK];
            assert!(level.run(Block { channel, visibilities, out: &mut batch }, NO_INPUTS));
            for (found, portable) in batch.iter().zip(portable.get_or_insert(batch)) {
                assert!((found.db_per_km() / portable.db_per_km() - 1.0).abs() < 1e-5);
            }
        }
    }
}
