//! Evaluates a stream of rows on all cores, in constant memory, and prints them in input order.
//!
//! Each thread reads a chunk of rows, evaluates it, and waits for its turn to print it. A row
//! therefore stays in the cache of one core.

use super::rows::{JSON_SEPARATOR, RowCounts, RowFormat, Rows};
use crate::failure::Outcome;
use crate::output::Format;
use crate::report::MIST_OR_HAZE_NOTE;
use crate::terminal;
use fogtab_scenario::Error;
use fogtab_scenario::point::Engine;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

pub const CHUNK_ROWS: usize = 256;
/// A row that needs the exact Mie integral takes up to 0.1 s, so its chunks are small.
const EXACT_CHUNK_ROWS: usize = 4;

pub fn chunk_rows(engine: &Engine<'_>) -> usize {
    if engine.is_exact() { EXACT_CHUNK_ROWS } else { CHUNK_ROWS }
}

struct Source<F> {
    next: F,
    chunks_read: usize,
    has_ended: bool,
}

struct Sink {
    chunks_printed: usize,
    counts: RowCounts,
    /// Once this is a failure, nothing more is printed.
    outcome: Outcome,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<F> Source<F> {
    /// Reads the next chunk into `items`. Returns its sequence number, its length and any error that cut it short.
    fn read<T>(&mut self, items: &mut [T]) -> Option<(usize, usize, Result<(), Error>)>
    where
        F: FnMut(&mut T) -> Result<bool, Error>,
    {
        let (mut count, mut outcome) = (0, Ok(true));
        while !self.has_ended && count < items.len() {
            outcome = (self.next)(&mut items[count]);
            self.has_ended = !matches!(outcome, Ok(true));
            count += usize::from(!self.has_ended);
        }
        (count > 0 || outcome.is_err()).then(|| {
            self.chunks_read += 1;
            (self.chunks_read - 1, count, outcome.map(drop))
        })
    }
}

impl Sink {
    /// The heading comes with the first row, so that a run that fails at once prints nothing.
    fn print(&mut self, rows: &Rows<'_>) -> Outcome {
        if self.counts.rows == 0 && rows.counts.rows > 0 {
            terminal::print(
                &(rows.layout.heading()
                    + rows.text.strip_prefix(JSON_SEPARATOR).unwrap_or(&rows.text)),
            )?;
        } else {
            terminal::print(&rows.text)?;
        }
        self.counts.rows += rows.counts.rows;
        self.counts.out_of_range += rows.counts.out_of_range;
        self.counts.mist_or_haze += rows.counts.mist_or_haze;
        self.counts.fog_caveat = self.counts.fog_caveat.or(rows.counts.fog_caveat);
        Ok(())
    }
}

impl RowFormat<'_> {
    /// Reads items with `next`, which returns false at the end, and prints the rows that `answer`
    /// makes of them. The first error in input order ends the run.
    pub fn stream<T: Clone + Default>(
        &self,
        chunk_items: usize,
        next: impl FnMut(&mut T) -> Result<bool, Error> + Send,
        answer: impl Fn(&T, &mut Rows<'_>) -> Result<(), Error> + Sync,
    ) -> Outcome<RowCounts> {
        let source = Mutex::new(Source { next, chunks_read: 0, has_ended: false });
        let (sink, turn) = (
            Mutex::new(Sink { chunks_printed: 0, counts: RowCounts::default(), outcome: Ok(()) }),
            Condvar::new(),
        );
        let work = |max_chunks: usize| {
            let mut items = vec![T::default(); chunk_items];
            let mut rows = Rows { layout: self, text: String::new(), counts: RowCounts::default() };
            for _ in 0..max_chunks {
                let Some((chunk, count, read)) = lock(&source).read(&mut items) else { return };
                rows.text.clear();
                rows.counts = RowCounts::default();
                let answered = items[..count].iter().try_for_each(|item| answer(item, &mut rows));
                let mut sink = turn
                    .wait_while(lock(&sink), |sink| sink.chunks_printed != chunk)
                    .unwrap_or_else(PoisonError::into_inner);
                if sink.outcome.is_ok() {
                    sink.outcome = sink.print(&rows).and_then(|()| Ok(answered.and(read)?));
                }
                sink.chunks_printed += 1;
                turn.notify_all();
                if sink.outcome.is_err() {
                    return;
                }
            }
        };
        // A few rows are not worth starting the threads for.
        work(1);
        if !lock(&source).has_ended && lock(&sink).outcome.is_ok() {
            rayon::broadcast(|_| work(usize::MAX));
        }

        let Sink { counts, outcome, .. } =
            sink.into_inner().unwrap_or_else(PoisonError::into_inner);
        outcome?;
        terminal::print(
            &(if counts.rows == 0 { self.heading() } else { String::new() } + self.ending()),
        )?;
        if self.format == Format::Text && counts.mist_or_haze > 0 {
            terminal::note(&format!("{MIST_OR_HAZE_NOTE} ({} of the rows)", counts.mist_or_haze));
        }
        counts.fog_caveat.inspect(|caveat| terminal::note(caveat.text()));
        Ok(counts)
    }
}
