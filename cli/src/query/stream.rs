//! Rows in, rows out, in order, on every core and in constant memory.
//!
//! Each thread reads a piece, answers it and prints it in its turn. A row thus stays in the cache
//! of one core.

use super::rows::{JSON_SEPARATOR, RowFormat, Rows, Tally};
use crate::failure::Outcome;
use crate::output::Format;
use crate::report::BEYOND_FOG;
use crate::terminal;
use fogtab_scenario::Error;
use fogtab_scenario::point::Engine;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

pub const PIECE_ROWS: usize = 256;
/// Exact rows take up to a tenth of a second each.
const EXACT_PIECE_ROWS: usize = 4;

pub fn piece_rows(engine: &Engine<'_>) -> usize {
    if engine.is_exact() { EXACT_PIECE_ROWS } else { PIECE_ROWS }
}

struct Source<F> {
    next: F,
    pieces_read: usize,
    has_ended: bool,
}

struct Sink {
    pieces_printed: usize,
    tally: Tally,
    /// Once this is a failure, nothing more is printed.
    outcome: Outcome,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<F> Source<F> {
    /// Fills the start of `items`. It gives the piece's number and length, and any fault that cut it short.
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
            self.pieces_read += 1;
            (self.pieces_read - 1, count, outcome.map(drop))
        })
    }
}

impl Sink {
    /// The heading comes with the first row, so that a run that fails at once prints nothing.
    fn print(&mut self, rows: &Rows<'_>) -> Outcome {
        if self.tally.rows == 0 && rows.tally.rows > 0 {
            terminal::print(
                &(rows.layout.heading()
                    + rows.text.strip_prefix(JSON_SEPARATOR).unwrap_or(&rows.text)),
            )?;
        } else {
            terminal::print(&rows.text)?;
        }
        self.tally.rows += rows.tally.rows;
        self.tally.out_of_range += rows.tally.out_of_range;
        self.tally.beyond_fog += rows.tally.beyond_fog;
        Ok(())
    }
}

impl RowFormat<'_> {
    /// Reads items with `next`, which returns false at the end, and prints the rows that `answer`
    /// makes of them. The first fault in the input's order ends the run.
    pub fn stream<T: Clone + Default>(
        &self,
        piece_items: usize,
        next: impl FnMut(&mut T) -> Result<bool, Error> + Send,
        answer: impl Fn(&T, &mut Rows<'_>) -> Result<(), Error> + Sync,
    ) -> Outcome<Tally> {
        let source = Mutex::new(Source { next, pieces_read: 0, has_ended: false });
        let (sink, turn) = (
            Mutex::new(Sink { pieces_printed: 0, tally: Tally::default(), outcome: Ok(()) }),
            Condvar::new(),
        );
        let work = |most_pieces: usize| {
            let mut items = vec![T::default(); piece_items];
            let mut rows = Rows { layout: self, text: String::new(), tally: Tally::default() };
            for _ in 0..most_pieces {
                let Some((piece, count, read)) = lock(&source).read(&mut items) else { return };
                rows.text.clear();
                rows.tally = Tally::default();
                let answered = items[..count].iter().try_for_each(|item| answer(item, &mut rows));
                let mut sink = turn
                    .wait_while(lock(&sink), |sink| sink.pieces_printed != piece)
                    .unwrap_or_else(PoisonError::into_inner);
                if sink.outcome.is_ok() {
                    sink.outcome = sink.print(&rows).and_then(|()| Ok(answered.and(read)?));
                }
                sink.pieces_printed += 1;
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

        let Sink { tally, outcome, .. } = sink.into_inner().unwrap_or_else(PoisonError::into_inner);
        outcome?;
        terminal::print(
            &(if tally.rows == 0 { self.heading() } else { String::new() } + self.ending()),
        )?;
        if self.format == Format::Text && tally.beyond_fog > 0 {
            terminal::note(&format!("{} rows are beyond fog: {BEYOND_FOG}", tally.beyond_fog));
        }
        Ok(tally)
    }
}
