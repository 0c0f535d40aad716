//! The Rust side of `fogtab.LinkTable`.

use crate::arrays::Column;
use crate::fault::{exception, exception_at};
use crate::kept_engine::KeptEngine;
use crate::link::is_of_one_point;
use crate::requests::{LinkQuery, Requests};
use crate::schema::out_of_range_named;
use crate::states::{INPUTS, States, UNSET};
use crate::threads::{Rows, fill};
use fogtab::link::{AttenuationParts, Caveat};
use fogtab::{Attenuation, BatchError, Contrast, Fog};
use fogtab_scenario::link::Output;
use fogtab_scenario::point::OutOfRange;
use pyo3::prelude::*;

/// The number of points in one batch, which is enough to repay its set-up.
const BATCH: usize = 1024;
/// The number of points that one thread takes at a time.
const CHUNK: usize = 32 * BATCH;

#[pyclass(module = "fogtab._native", frozen)]
pub struct LinkTable {
    table: Box<fogtab::link::LinkTable<'static>>,
    /// `table` borrows this, so it must be declared, and therefore dropped, after `table`.
    engine: KeptEngine,
}

/// Writes the total to the first row, and the parts to any further rows.
#[inline(always)]
fn write(rows: &mut [&mut [f64]], first_column: usize, found: &[AttenuationParts]) {
    let mut write_row = |row: usize, part: fn(AttenuationParts) -> Attenuation| {
        let cells = rows.get_mut(row).map_or(&mut [][..], |row| &mut row[first_column..]);
        cells.iter_mut().zip(found).for_each(|(cell, &parts)| *cell = part(parts).db_per_km());
    };
    write_row(0, AttenuationParts::total);
    write_row(1, |parts| parts.gas);
    write_row(2, |parts| parts.fog);
    write_row(3, |parts| parts.rain);
}

/// Evaluates one point as `fogtab.link` does. `None` means that its result is NaN.
fn by_engine(
    requests: &Requests<'_>,
    [index, size]: [usize; 2],
    action: OutOfRange,
) -> PyResult<Option<AttenuationParts>> {
    let (engine, request) = (&requests.engine, &requests.at(index));
    let answer = match action {
        OutOfRange::Clamp => engine.clamped_answer(request),
        _ => engine.answer(request),
    };
    match answer {
        Ok(answer) => answer.figures.assessment.parts().map(Some).map_err(exception),
        Err(error) if action == OutOfRange::Empty && is_of_one_point(&error) => Ok(None),
        Err(error) => Err(exception_at(index, size, error)),
    }
}

impl LinkTable {
    /// Fills the columns from the point at `start`. The column of a rejected point is NaN.
    fn fill_by_batches(
        &self,
        states: &States<'_>,
        start: usize,
        rows: &mut [&mut [f64]],
    ) -> Result<(), BatchError> {
        let count = rows[0].len();
        let mut batch = vec![UNSET; BATCH.min(count)];
        let (mut totals, mut parts, mut outcome) = (Vec::new(), Vec::new(), Ok(()));
        for first in (0..count).step_by(BATCH) {
            batch.truncate(count - first);
            states.fill(start + first, &mut batch);
            if let [row] = rows {
                totals.resize(batch.len(), Attenuation::default());
                outcome = outcome.and(self.table.attenuation_batch(&batch, &mut totals));
                let cells = row[first..].iter_mut().zip(&totals);
                cells.for_each(|(cell, total)| *cell = total.db_per_km());
            } else {
                parts.resize(batch.len(), AttenuationParts::default());
                outcome = outcome.and(self.table.parts_batch(&batch, &mut parts));
                write(rows, first, &parts);
            }
        }
        outcome
    }
}

#[pymethods]
impl LinkTable {
    #[new]
    fn new(py: Python<'_>, query: LinkQuery<'_>) -> PyResult<Self> {
        let (engine, request) = (KeptEngine::of(&query)?, query.requests()?.at(0));
        // SAFETY: the table is dropped before the engine.
        let borrowed = unsafe { engine.get_static() };
        let table = py.detach(|| borrowed.link_table(&request).map(Box::new));
        Ok(Self { table: table.map_err(exception)?, engine })
    }

    /// Returns a row of totals and, if `has_parts`, rows for gases, fog and rain. `query` also has
    /// the arguments that the table was prepared with.
    fn evaluate<'py>(
        &self,
        py: Python<'py>,
        query: LinkQuery<'py>,
        out_of_range: &str,
        has_parts: bool,
    ) -> PyResult<Rows<'py>> {
        let action = out_of_range_named(out_of_range)?;
        let (mut requests, size) = (query.requests()?, query.size);
        requests.engine.limit_to(|output| output == Output::Total);
        let states = requests.states();
        let shape = [if has_parts { 4 } else { 1 }, size];
        fill(py, shape, [CHUNK; 2], |start, mut out, stop| {
            let mut rows: Vec<_> =
                out.rows_mut().into_iter().filter_map(|row| row.into_slice()).collect();
            match &states {
                Some(states) if self.fill_by_batches(states, start, &mut rows).is_ok() => {
                    return Ok(());
                }
                Some(_) => {}
                None => rows.iter_mut().for_each(|row| row.fill(f64::NAN)),
            }
            for column in (0..rows[0].len()).take_while(|_| !stop.is_requested()) {
                if rows[0][column].is_nan() {
                    let found = by_engine(&requests, [start + column, size], action)?;
                    write(&mut rows, column, found.as_slice());
                    // One rejected point shows that the arguments themselves are not at fault.
                    if action == OutOfRange::Empty && states.is_some() {
                        break;
                    }
                }
            }
            Ok(())
        })
    }

    /// The fast path for scalar arguments, which returns the total and the three parts. On `None`,
    /// the caller takes the general path, which reports the error.
    fn evaluate_scalar(
        &self,
        numbers: [Option<f64>; INPUTS.len()],
        fog: Option<&str>,
    ) -> Option<[f64; 4]> {
        let column = |input| {
            let position = INPUTS.iter().position(|&known| known == input)?;
            numbers[position].as_ref().map(Column::of_one)
        };
        let fog: Option<[Fog; 1]> = match fog {
            Some(name) => Some([self.engine.get().find_fog(name).ok()?]),
            None => None,
        };
        let fog = fog.as_ref().map(|fog| (Column::of_one(&0.0), &fog[..]));
        let mut state = [UNSET];
        States::of(column, fog, Contrast::default())?.fill(0, &mut state);
        let parts = self.table.parts(&state[0]).ok()?;
        Some([parts.total(), parts.gas, parts.fog, parts.rain].map(Attenuation::db_per_km))
    }

    /// The names of the `numbers` that `evaluate_scalar` takes, in order.
    #[staticmethod]
    fn scalar_names() -> [&'static str; INPUTS.len()] {
        INPUTS.map(|input| input.key())
    }

    fn measured_error(&self) -> f64 {
        self.table.measured_error()
    }

    fn is_fitted(&self) -> bool {
        self.table.is_fitted()
    }

    fn notes(&self) -> Vec<&'static str> {
        self.table.caveats().iter().map(Caveat::text).collect()
    }
}
