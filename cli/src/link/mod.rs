//! `fogtab link`: one condition, a sweep, or a weather record.

mod condition;
mod sources;
mod sweep;
mod weather;

pub use sources::{Sources, sweep_of};
pub use sweep::chart;

use crate::args::LinkArgs;
use crate::failure::Outcome;
use crate::picture;
use crate::terminal;

/// Columns of the CSV that go after those of a line list.
const LATE_COLUMNS: &[&[&str]] = &[&["lwc_g_m3", "effective_radius_um"]];

pub fn run(args: &LinkArgs) -> Outcome {
    if args.plot.is_some() || args.record.rows.is_some() {
        terminal::clean_up_on_interrupt()?;
    }
    args.plot.as_deref().map(picture::check_path).transpose()?;
    let sources = Sources::open(&args.path, &args.measured, &args.link)?;
    let engine = sources.engine()?.with_clouds(&args.slant.cloud);
    let sweep = sweep_of(
        &engine,
        &args.path,
        args.fog.as_deref(),
        &args.measured,
        (&args.link, &args.slant),
        None,
    )?;
    match (args.record.weather.first(), sweep.count()) {
        (Some(_), 1) => weather::run(args, &sources, &engine, &sweep.request(0)),
        (Some(_), _) => Err("--weather takes one frequency and one path, and no sweep".into()),
        (None, 1) if args.plot.is_some() => {
            Err("--plot needs a sweep or --weather, as in --frequency 100GHz..1THz".into())
        }
        (None, 1) => {
            let mut report = condition::report(&engine, &engine.answer(&sweep.request(0))?);
            sources.add_to(&mut report).ending_csv_with(LATE_COLUMNS).print(&args.output)
        }
        (None, _) => {
            args.plot.as_deref().map(|output| chart(&engine, &sweep)?.save(output)).transpose()?;
            sweep::print(&engine, &sweep, &args.output, args.plot.is_some())?;
            sources.note();
            Ok(())
        }
    }
}
