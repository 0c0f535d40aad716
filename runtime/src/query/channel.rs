//! Queries in which only the visibility varies.
//!
//! With the other inputs fixed, the spline reduces to one cubic polynomial in each visibility cell.

use crate::format::axis::{Axis, Spacing, Stencil};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::query::batch::{BLOCK, NO_RESULT, all_unless, run_batch};
use crate::query::point::denormalise;
use crate::{Attenuation, BatchError, Error, Fog, Table, Temperature, Visibility, Wave};

/// The most visibility cells that a channel stores (1 KiB). With more, it queries the table each
/// time.
const CELLS: usize = 64;

/// Fog attenuation as a function of visibility alone, for a fixed frequency, fog type and
/// temperature.
///
/// Create one with [`Table::channel`]. It suits simulations and time series: for [`Table::thz`], a
/// query is about three times as fast as [`Table::attenuation`]. The results agree with the table
/// to a relative 1e-5. A channel takes about 1 KiB, and does not allocate.
///
/// # Examples
///
/// ```
/// use fogtab::{Attenuation, Fog, Table, Temperature, Visibility, Wave};
///
/// let (frequency, temperature) = (Wave::from_ghz(300.0), Temperature::from_celsius(10.0));
/// let channel = Table::thz().channel(frequency, Fog::ADVECTION, temperature)?;
/// let attenuation = channel.attenuation(Visibility::from_m(100.0))?;
/// assert!((attenuation.db_per_km() - 6.456).abs() < 0.01);
///
/// // A time series in which the fog clears.
/// let visibilities = [100.0, 200.0, 500.0].map(Visibility::from_m);
/// let mut series = [Attenuation::default(); 3];
/// channel.attenuation_batch(&visibilities, &mut series)?;
/// assert_eq!(series[0], attenuation);
/// assert!(series[0] > series[1] && series[1] > series[2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Channel<'a> {
    table: &'a Table<'a>,
    wave: Wave,
    fog: Fog,
    temperature: Temperature,
    /// Whether `polynomials` is filled in. If not, queries go to the table.
    prepared: bool,
    /// log2 of the normalised attenuation in each cell, as a cubic in the offset within the cell.
    polynomials: [[f32; 4]; CELLS],
}

impl Table<'_> {
    /// Creates a [`Channel`], which precomputes everything that does not depend on visibility.
    ///
    /// # Errors
    ///
    /// Fails as [`Table::attenuation`] does if the table does not cover the frequency, the fog type
    /// or the temperature.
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
    /// Returns the specific attenuation by fog droplets at this visibility.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the visibility is outside the range of the table or is NaN,
    /// and [`Error::NotListed`] if the table has only listed visibilities and this is not one of
    /// them.
    #[inline]
    pub fn attenuation(&self, visibility: Visibility) -> Result<Attenuation, Error> {
        if self.prepared & self.axis().covers(visibility.km()) {
            let normalised = kernel::dispatch(
                Single(self),
                [self.axis().ratio_to_min(visibility.km()), 0.0, 0.0],
            );
            Ok(denormalise(normalised, visibility))
        } else {
            self.query_table(visibility)
        }
    }

    /// Writes the specific attenuation for each visibility to `out`.
    ///
    /// The results are identical to those of [`Channel::attenuation`].
    ///
    /// # Errors
    ///
    /// - [`BatchError::Lengths`] if the slices differ in length. Nothing is written.
    /// - [`BatchError::Point`] for the first visibility that is rejected. The output of each
    ///   rejected visibility is NaN, and the other outputs are valid.
    pub fn attenuation_batch(
        &self,
        visibilities: &[Visibility],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        run_batch(
            visibilities,
            out,
            NO_RESULT,
            |visibilities, out| {
                let block = Block { channel: self, visibilities, out };
                all_unless(self.prepared && kernel::dispatch(block, NO_INPUTS))
            },
            |&visibility| self.attenuation(visibility),
        )
    }

    #[inline(never)]
    fn query_table(&self, visibility: Visibility) -> Result<Attenuation, Error> {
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
fn normalised_attenuation<L: Lanes>([c0, c1, c2, c3]: [f32; 4], offset: f32) -> f32 {
    let fma = L::scalar_mul_add;
    kernel::exp2::<L>(fma(fma(fma(c3, offset, c2), offset, c1), offset, c0))
}

struct Single<'a>(&'a Channel<'a>);

impl Task for Single<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, [ratio, ..]: [f32; 3]) -> f32 {
        let (cell, offset) = self.0.locate::<L>(ratio);
        normalised_attenuation::<L>(self.0.polynomial(cell), offset)
    }
}

/// Evaluates at most [`BLOCK`] visibilities, and returns whether all were in range.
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
        for (((result, visibility), polynomial), offset) in
            out.iter_mut().zip(visibilities).zip(&polynomials).zip(&offsets)
        {
            *result = denormalise(normalised_attenuation::<L>(*polynomial, *offset), *visibility);
        }
        all_covered
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_agrees_with_the_portable_one() {
        let channel = &Table::thz()
            .channel(Wave::from_thz(3.0), Fog::RADIATION, Temperature::default())
            .unwrap();
        let visibilities: &[_; BLOCK] =
            &core::array::from_fn(|i| Visibility::from_m(10.0 * libm::pow(1.15, i as f64)));
        let mut portable = None;
        for level in kernel::Level::all() {
            let mut batch = [NO_RESULT; BLOCK];
            assert!(level.run(Block { channel, visibilities, out: &mut batch }, NO_INPUTS));
            for (found, portable) in batch.iter().zip(portable.get_or_insert(batch)) {
                assert!((found.db_per_km() / portable.db_per_km() - 1.0).abs() < 1e-5);
            }
        }
    }
}
