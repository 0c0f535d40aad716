//! Queries over arrays that broadcast.

use super::batch::{BLOCK, Point};
use crate::{Attenuation, BatchError, Fog, Table, Temperature, Visibility, Wave};
use ndarray::{ArrayRef, ArrayView, Dimension, Zip};

/// The points of one batch, whose blocks share the cost of starting it.
const PENDING: usize = 4 * BLOCK;

impl Table<'_> {
    /// Fills `out` as [`Table::attenuation_batch`] does, with each input broadcast to its shape. A
    /// fault's index counts the elements of `out` in row-major order.
    ///
    /// ```
    /// use fogtab::{Attenuation, Fog, Table, Temperature, Visibility, Wave};
    /// use ndarray::{Array2, arr0, array};
    ///
    /// let waves = array![[140.0], [300.0], [850.0]].mapv(Wave::from_ghz);
    /// let visibilities = array![50.0, 100.0].mapv(Visibility::from_m);
    /// let (fog, temperature) = (arr0(Fog::ADVECTION), arr0(Temperature::from_celsius(10.0)));
    /// let mut losses = Array2::<Attenuation>::default((3, 2));
    /// Table::thz().attenuation_array(&waves, &visibilities, &fog, &temperature, &mut losses)?;
    /// assert!((losses[[1, 1]].db_per_km() - 6.456).abs() < 0.01);
    /// # Ok::<(), fogtab::BatchError>(())
    /// ```
    pub fn attenuation_array<D: Dimension>(
        &self,
        waves: &ArrayRef<Wave, impl Dimension>,
        visibilities: &ArrayRef<Visibility, impl Dimension>,
        fogs: &ArrayRef<Fog, impl Dimension>,
        temperatures: &ArrayRef<Temperature, impl Dimension>,
        out: &mut ArrayRef<Attenuation, D>,
    ) -> Result<(), BatchError> {
        let shape = out.raw_dim();
        let (waves, visibilities) = (spread(waves, &shape)?, spread(visibilities, &shape)?);
        let (fogs, temperatures) = (spread(fogs, &shape)?, spread(temperatures, &shape)?);
        let (mut pending, mut outcome) = (Pending::default(), Ok(()));
        let inputs = waves
            .rows()
            .into_iter()
            .zip(visibilities.rows())
            .zip(fogs.rows())
            .zip(temperatures.rows());
        // Short rows share a batch.
        for ((((waves, visibilities), fogs), temperatures), out) in inputs.zip(out.rows_mut()) {
            Zip::from(waves).and(visibilities).and(fogs).and(temperatures).and(out).for_each(
                |&wave, &visibility, &fog, &temperature, out| {
                    pending.points[pending.count] = Point::new(wave, visibility, fog, temperature);
                    pending.places[pending.count] = Some(out);
                    pending.count += 1;
                    if pending.count == PENDING {
                        outcome = outcome.and(pending.answer(self));
                    }
                },
            );
        }
        outcome.and(pending.answer(self))
    }
}

fn spread<'a, T, D: Dimension>(
    array: &'a ArrayRef<T, impl Dimension>,
    shape: &D,
) -> Result<ArrayView<'a, T, D>, BatchError> {
    array.broadcast(shape.clone()).ok_or(BatchError::Shapes)
}

/// Points that wait for a whole batch, and where their answers go.
struct Pending<'a> {
    points: [Point; PENDING],
    places: [Option<&'a mut Attenuation>; PENDING],
    count: usize,
    answered: usize,
}

impl Default for Pending<'_> {
    fn default() -> Self {
        let blank = Point::new(
            Wave::default(),
            Visibility::default(),
            Fog::ADVECTION,
            Temperature::default(),
        );
        Self { points: [blank; PENDING], places: [const { None }; PENDING], count: 0, answered: 0 }
    }
}

impl Pending<'_> {
    #[inline(never)]
    fn answer(&mut self, table: &Table<'_>) -> Result<(), BatchError> {
        let (count, mut answers) =
            (core::mem::take(&mut self.count), [Attenuation::default(); PENDING]);
        let outcome = table.attenuation_batch(&self.points[..count], &mut answers[..count]);
        for (place, answer) in self.places[..count].iter_mut().flatten().zip(answers) {
            **place = answer;
        }
        self.answered += count;
        outcome.map_err(|fault| match fault {
            BatchError::Point { index, error } => {
                BatchError::Point { index: self.answered - count + index, error }
            }
            other => other,
        })
    }
}
