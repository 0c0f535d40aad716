//! The weather and losses of each row, as CSV. New columns go at the end.

use super::counts::Counts;
use super::losses::{Path, RowLosses};
use super::record::{Record, at_row};
use crate::Error;
use crate::link::Engine;
use chrono::DateTime;
use fogtab::link::Losses;
use fogtab_input::push_number;
use fogtab_records::{Observation, Progress, Series};
use rayon::prelude::*;
use std::fmt::Write;

const PIECE_ROWS: usize = 2048;
const ROWS_AT_ONCE: usize = 8 * PIECE_ROWS;
const HEADER: &str = "line,time,visibility_km,temperature_c,humidity_percent,pressure_hpa,free_space_db,gas_db,fog_db,total_db,clamped,\
    spreading_db,rain_mm_h,rain_db,reported_visibility_km,censored,night,snow,lwc_g_m3,dry,at_cap,hail\n";

impl Record {
    /// Passes the weather and losses of each row to `write`, as consecutive pieces of CSV text.
    ///
    /// The first piece is the header. Rows are in file order, or in time order if several files
    /// were joined. If `write` returns `false`, it is not called again, and that is not an error.
    /// `watch` receives progress reports.
    ///
    /// # Errors
    ///
    /// Returns an error in the same cases as [`Record::analyse`].
    pub fn write_rows(
        &mut self,
        engine: &Engine<'_>,
        write: &mut dyn FnMut(&str) -> bool,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<(), Error> {
        let path = self.path(engine)?;
        self.series.in_file_order(|series| {
            let mut is_wanted = write(HEADER);
            for (index, rows) in series.rows().chunks(ROWS_AT_ONCE).enumerate() {
                let pieces = rows.par_chunks(PIECE_ROWS).filter(|_| is_wanted);
                for text in pieces.map(|piece| text_of(series, &path, piece)).collect::<Vec<_>>() {
                    is_wanted = is_wanted && write(&text?);
                }
                Progress::report("writing", index * ROWS_AT_ONCE, watch)?;
            }
            Ok(())
        })
    }
}

fn text_of(series: &Series, path: &Path<'_>, rows: &[Observation]) -> Result<String, Error> {
    let (mut text, mut counts) = (String::new(), Counts::default());
    for row in rows {
        let found = path.losses(row, &mut counts).map_err(|error| at_row(series, row, &error))?;
        push_row(&mut text, row, &found, path.gas_model.is_some(), series.step_seconds().is_some());
    }
    Ok(text)
}

fn push_row(
    text: &mut String,
    row: &Observation,
    found: &RowLosses,
    has_gas: bool,
    has_times: bool,
) {
    let numbers = |text: &mut String, numbers: &[Option<f64>]| {
        for number in numbers {
            number.inspect(|&number| push_number(text, number));
            text.push(',');
        }
    };
    let Losses { free_space, spreading, gas, fog, rain, total, .. } = found.losses;
    // Writing to a string cannot fail.
    let _ = match DateTime::from_timestamp(row.seconds(), 0).filter(|_| has_times) {
        Some(time) => write!(text, "{},{},", row.line(), time.naive_utc()),
        None => write!(text, "{},,", row.line()),
    };
    numbers(text, &[row.visibility_km()]);
    numbers(
        text,
        &[row.temperature_c(), row.humidity_percent(), row.pressure_hpa(), free_space.db()]
            .map(Some),
    );
    numbers(text, &[has_gas.then_some(gas.db()), Some(fog.db()), has_gas.then_some(total.db())]);
    let _ = write!(text, "{},", found.is_clamped);
    numbers(text, &[spreading.db(), found.rain_mm_h, rain.db()].map(Some));
    numbers(text, &[row.reported_visibility_km()]);
    let _ = write!(text, "{},{},{},", row.is_censored(), row.is_night(), row.has_snow());
    numbers(text, &[row.lwc_g_m3()]);
    let _ = writeln!(text, "{},{},{}", found.is_dry, row.is_capped(), row.has_hail());
}
