//! Checks that the timestamps of a file can show when there was fog.

use crate::columns::role::Role;
use crate::file::File;
use crate::observation::{Mark, Observation};
use crate::time::timeline::{DAY, Intervals, Step, moments};
use fogtab_input::{Message, message};

/// Checks the sorted rows, and returns their time step.
pub(crate) fn check(file: &File, rows: &[Observation]) -> Result<Step, Message> {
    let (mut times, mut repeated, mut all) = (0, 0, 0);
    for moment in moments(rows) {
        let count =
            moment.iter().filter(|row| row.is(Mark::Auxiliary) || row.has_fog_data()).count();
        times += usize::from(count > 0);
        repeated += usize::from(count > 1 && file.timing().rows_sharing(moment) > 1);
        all += count;
    }
    let mostly_repeat = 2 * repeated > times && all >= 4;
    let has_no_hours = rows.iter().all(|row| row.seconds() % DAY == 0);
    let intervals = Intervals::between(rows.iter().filter(|row| !row.is(Mark::Skipped)));
    if mostly_repeat && has_no_hours {
        Err(message!(
            "the dates have no hours, so the rows of a day cannot be told apart; name the column with the time of day, as in {--column hour=NAME}, or give all rows equal weight with {--column time=none}"
        ))
    } else if mostly_repeat && file.layout.get(Role::ReportType).is_none() {
        // Reports of different types from one station often have the same timestamp.
        let cause = format!("most times repeat ({repeated} of {times})");
        Err(message!(
            "{}; if the file holds several sites, select one, as in {--column station=NAME}{--station ID}; if the minutes are in another column, add {--column minute=NAME}",
            cause
        ))
    } else if intervals.are_days() && (intervals.count() > 1 || has_no_hours) {
        Err(message!(
            "the rows are whole days apart, and a daily mean hides fog, which seldom lasts a day; use hourly or more frequent observations"
        ))
    } else {
        Ok(intervals.step())
    }
}
