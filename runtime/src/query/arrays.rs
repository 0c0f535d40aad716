//! Queries over arrays that broadcast.

use super::batch::{BLOCK, Point};
use crate::{Attenuation, BatchError, Fog, Table, Temperature, Visibility, Wave};
use ndarray::{ArrayRef, ArrayView, Dimension, Zip};

/// The number of points in each batch. Several blocks share the cost of setting up a batch.
const PENDING: usize = 4 * BLOCK;

impl Table<'_> {
    /// Writes the specific attenuation for each element to `out`, after broadcasting each input to
    /// the shape of `out`.
    ///
    /// # Errors
    ///
    /// - [`BatchError::Shapes`] if an input does not broadcast to the shape of `out`. Nothing is
    ///   written.
    /// - [`BatchError::Point`] for the first element that is rejected, as in
    ///   [`Table::attenuation_batch`]. Its index counts the elements of `out` in row-major order.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Attenuation, Fog, Table, Temperature, Visibility, Wave};
    /// use ndarray::{Array2, arr0, array};
    ///
    /// let frequencies = array![[140.0], [300.0], [850.0]].mapv(Wave::from_ghz);
    /// let visibilities = array![50.0, 100.0].mapv(Visibility::from_m);
    /// let (fog, temperature) = (arr0(Fog::ADVECTION), arr0(Temperature::from_celsius(10.0)));
    /// let mut out = Array2::<Attenuation>::default((3, 2));
    /// Table::thz().attenuation_array(&frequencies, &visibilities, &fog, &temperature, &mut out)?;
    /// assert!((out[[1, 1]].db_per_km() - 6.456).abs() < 0.01);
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
        let (waves, visibilities) = (broadcast(waves, &shape)?, broadcast(visibilities, &shape)?);
        let (fogs, temperatures) = (broadcast(fogs, &shape)?, broadcast(temperatures, &shape)?);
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
                    pending.outputs[pending.count] = Some(out);
                    pending.count += 1;
                    if pending.count == PENDING {
                        outcome = outcome.and(pending.flush(self));
                    }
                },
            );
        }
        outcome.and(pending.flush(self))
    }
}

fn broadcast<'a, T, D: Dimension>(
    array: &'a ArrayRef<T, impl Dimension>,
    shape: &D,
) -> Result<ArrayView<'a, T, D>, BatchError> {
    array.broadcast(shape.clone()).ok_or(BatchError::Shapes)
}

/// Points collected for the next batch, and the output element of each.
struct Pending<'a> {
    points: [Point; PENDING],
    outputs: [Option<&'a mut Attenuation>; PENDING],
    count: usize,
    completed: usize,
}

impl Default for Pending<'_> {
    fn default() -> Self {
        let blank = Point::new(
            Wave::default(),
            Visibility::default(),
            Fog::ADVECTION,
            Temperature::default(),
        );
        Self {
            points: [blank; PENDING],
            outputs: [const { None }; PENDING],
            count: 0,
            completed: 0,
        }
    }
}

impl Pending<'_> {
    #[inline(never)]
    fn flush(&mut self, table: &Table<'_>) -> Result<(), BatchError> {
        let (count, mut results) =
            (core::mem::take(&mut self.count), [Attenuation::default(); PENDING]);
        let outcome = table.attenuation_batch(&self.points[..count], &mut results[..count]);
        for (output, result) in self.outputs[..count].iter_mut().flatten().zip(results) {
            **output = result;
        }
        self.completed += count;
        outcome.map_err(|failure| match failure {
            BatchError::Point { index, error } => {
                BatchError::Point { index: self.completed - count + index, error }
            }
            other => other,
        })
    }
}
