//! `fogtab link`: path loss for one set of conditions, for a sweep, or from weather station data.

mod condition;
mod sweep;
mod weather;

pub use sweep::chart;

use crate::args::LinkArgs;
use crate::failure::Outcome;
use crate::output::Format;
use crate::{files, picture, terminal};
use fogtab_scenario::Settings;
use fogtab_scenario::link::{Engine, Sources};
use fogtab_scenario::schema::Setting;

/// CSV columns that follow the line list's columns, to preserve the released column order.
const LATE_COLUMNS: &[&[&str]] = &[
    &["lwc_g_m3", "effective_radius_um"],
    &["sky_temperature_k", "tx_height_m", "rx_height_m", "profile"],
];

pub fn run(args: &LinkArgs) -> Outcome {
    let (settings, plot) = (args.flags.settings()?, args.plot.as_deref());
    if plot.is_some() || args.rows.is_some() {
        terminal::clean_up_on_interrupt()?;
    }
    args.output.format_or(Format::Text)?;
    files::check_outputs(&settings, &[("--rows", args.rows.as_deref()), ("--plot", plot)])?;
    plot.map(picture::check_path).transpose()?;
    let (sources, clouds) = (settings.sources()?, settings.clouds());
    let engine = sources.engine(Engine::default())?.with_clouds(&clouds);
    let sweep = settings.sweep(&engine)?;
    match (settings.has(Setting::Weather), sweep.count()) {
        (true, 1) => weather::run(args, &settings, &sources, &engine, &sweep.request(0))?,
        (true, _) => {
            return Err(
                "--weather cannot be used with a sweep; give one frequency and one path".into()
            );
        }
        (false, 1) if plot.is_some() => {
            return Err("--plot needs a sweep or --weather, as in --frequency 100GHz..1THz".into());
        }
        (false, 1) => {
            let answer = engine.answer(&sweep.request(0))?;
            let mut report = condition::report(&engine, &answer);
            condition::add_absorption_line_counts(&mut report, &sources)
                .with_last_csv_columns(LATE_COLUMNS)
                .print(&args.output)?;
            args.output.warn_if_hidden(answer.note_set());
        }
        (false, _) => sweep::run(&engine, &sweep, &args.output, plot)?,
    }
    print_input_notes(&settings, &sources, sweep.count() > 1);
    Ok(())
}

/// Prints notes on how the flags and input files were interpreted.
///
/// The report for a single link already describes the line list and the profile, so those notes need `has_no_report`.
pub fn print_input_notes(settings: &Settings, sources: &Sources, has_no_report: bool) {
    terminal::notes(settings.notes());
    if let Some(spectrum) = &sources.spectrum {
        terminal::note(&format!("droplet size distribution: {}", spectrum.reading()));
    }
    if let Some(gas) = sources.gas.as_ref().filter(|_| has_no_report) {
        terminal::note(&format!("absorption lines: {}", gas.summary()));
    }
    if let Some(profile) = sources.profile.as_ref().filter(|_| has_no_report) {
        terminal::note(&format!("profile: {}", profile.summary()));
    }
}
