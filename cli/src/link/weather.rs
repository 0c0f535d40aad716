//! `link --weather`: the availability report, the CSV file of rows and the exceedance plot.

use super::condition::add_absorption_line_counts;
use crate::args::LinkArgs;
use crate::failure::Outcome;
use crate::picture::{Chart, Line};
use crate::report::{self, Report, decibels};
use crate::terminal;
use fogtab_generator::atomic::write_whole;
use fogtab_input::{Span, digits};
use fogtab_scenario::Settings;
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::link::{Engine, Request, Sources};
use fogtab_scenario::schema::Setting;
use fogtab_scenario::weather::{Analysis, Count, Level, Part, Record};
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// CSV columns that are moved to the end, so that released columns keep their positions.
const LATE_COLUMNS: &[&[&str]] = &[
    &[
        "columns_rain",
        "columns_weather",
        "columns_station",
        "columns_altimeter",
        "rain_db",
        "exceeded_is_bound",
    ],
    &[
        "columns_lwc",
        "rows_lwc",
        "rows_dry",
        "rows_rain_alone",
        "rows_visibility_at_cap",
        "rows_corrected",
        "air_is_assumed",
        "availability_best",
    ],
    &["rows_hail", "rows_rain_skipped", "rows_large_particles"],
];

pub fn run(
    args: &LinkArgs,
    settings: &Settings,
    sources: &Sources,
    engine: &Engine<'_>,
    request: &Request,
) -> Outcome {
    let options = settings.record_options()?;
    Record::check(engine, request)?;
    let paths: Vec<&Path> = settings.paths(Setting::Weather).collect();
    let work = |rows: Option<&mut dyn FnMut(&str) -> bool>| {
        let mut record = Record::open_all(&paths, &options, request, &mut terminal::row_counter())?;
        if let Some(write) = rows {
            record.write_rows(engine, write, &mut terminal::row_counter())?;
        }
        let analysis = record.analyse(engine, &mut terminal::row_counter())?;
        let mut report = describe(&analysis, request);
        report.merges_rows = true;
        let text = add_absorption_line_counts(&mut report, sources)
            .with_last_csv_columns(LATE_COLUMNS)
            .render(&args.output)?;
        Ok((analysis, text))
    };
    let draw = |(mut analysis, text): (Analysis, String)| {
        args.plot
            .as_deref()
            .map(|output| chart(&mut analysis, request).save(output))
            .transpose()?;
        Ok((analysis, text))
    };
    let (analysis, text) = match &args.rows {
        Some(output) => writing_rows(output, |write| work(Some(write)), draw)?,
        None => draw(work(None)?)?,
    };
    terminal::print(&text)?;
    args.output.warn_if_hidden(analysis.warnings);
    if analysis.air_is_assumed && analysis.unused_columns.is_some() && !args.output.keeps("notes") {
        terminal::note(&analysis.notes[0]);
    }
    Ok(())
}

/// Opens the output first, so that a bad path fails before a large input is read. An existing file
/// is replaced only if both `work` and `finish` succeed.
fn writing_rows<T, U>(
    output: &Path,
    work: impl FnOnce(&mut dyn FnMut(&str) -> bool) -> Outcome<T>,
    finish: impl FnOnce(T) -> Outcome<U>,
) -> Outcome<U> {
    let mut outcome = None;
    let written = write_whole(output, |unfinished| {
        let (mut file, mut so_far) = (File::options().write(true).open(unfinished)?, Ok(()));
        let worked = work(&mut |text| {
            so_far = file.write_all(text.as_bytes());
            so_far.is_ok()
        });
        so_far?;
        match outcome.insert(worked.and_then(finish)) {
            Ok(_) => Ok(()),
            Err(_) => Err(io::ErrorKind::InvalidData.into()),
        }
    });
    let result = outcome.transpose()?;
    written?;
    Ok(result.ok_or("the weather station data were not read")?)
}

fn describe(analysis: &Analysis, request: &Request) -> Report {
    let mut report = Report::with_keys(analysis.keys());
    describe_availability(analysis, &mut report);
    let has_rain = analysis.count(Count::Rain) > 0;
    let losses = |level: &Level| {
        let rain = if has_rain {
            format!(", rain {}", decibels(Some(level.rain_db)))
        } else {
            String::new()
        };
        format!(
            "total path loss {}{}, fog {}{rain}",
            decibels(level.total_db),
            if level.is_bound { " or more" } else { "" },
            decibels(Some(level.fog_db))
        )
    };
    let exceeded = analysis
        .exceeded
        .iter()
        .map(|level| format!("for {} % of the time: {}", level.percent, losses(level)));
    let too_rare = analysis.too_rare_percent.map(|percent| {
        let rows = (100.0 / percent).round();
        format!(
            "for {percent} % of the time: unknown, because it needs at least {rows} rows of data"
        )
    });
    report.lines("attenuation exceeded", exceeded.chain(too_rare));
    report.line("worst case", losses(&analysis.worst));
    report.line(
        "path",
        format!(
            "{}, visibility at {} % contrast",
            title(analysis, request),
            contrast_percent(analysis.contrast)
        ),
    );
    report.line(report::spreading_label(request), decibels(Some(analysis.clear.spreading.db())));
    let covered =
        analysis.hours.map_or("no timestamps, so all rows have equal weight".into(), |hours| {
            with_noun(digits(hours, 6), "hour")
        });
    report
        .line("weather data", format!("{covered}; the file format is {}", analysis.provider()))
        .lines("columns", analysis.sources().into_iter().chain(analysis.unused_columns.clone()))
        .lines("rows", row_counts(analysis));
    report
        .lines("no total", &analysis.no_total_reason)
        .lines("note", analysis.notes.iter().skip(analysis.unused_columns.iter().len()))
        .line("not included", &analysis.left_out);
    report
}

/// Writes a number with its noun in the singular or plural, as in "1 row" and "2 rows".
fn with_noun(number: impl ToString, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// One line of totals, followed by a line for each category that has any rows.
fn row_counts(analysis: &Analysis) -> impl Iterator<Item = String> {
    let (totals, categories) = Count::ALL.split_at(3);
    let total = |&count: &Count| format!("{} {}", analysis.count(count), count.meaning());
    let details = categories
        .iter()
        .filter(|&&count| analysis.count(count) > 0)
        .map(|&count| format!("{} {}", with_noun(analysis.count(count), "row"), count.meaning()));
    [totals.iter().map(total).collect::<Vec<_>>().join(", ")].into_iter().chain(details)
}

fn describe_availability(analysis: &Analysis, report: &mut Report) {
    let (Some(budget), Some(found)) = (analysis.budget, &analysis.availability) else {
        report.lines("availability", analysis.budget.map(|_| "unknown"));
        return;
    };
    let caveats = [
        (
            analysis.air_is_assumed,
            "; atmospheric conditions are assumed, because most rows lack temperature or humidity",
        ),
        (
            analysis.may_be_lower,
            "; the true availability may be lower, because some rows are clamped, have only an upper limit of visibility, or have weather whose attenuation is not included",
        ),
        (
            analysis.may_be_higher,
            "; the true availability may be higher, because some outages occur at the station's maximum reportable visibility",
        ),
    ];
    let caveats: String =
        caveats.into_iter().filter_map(|(holds, words)| holds.then_some(words)).collect();
    let best = analysis.best_percent.map_or(String::new(), |percent| {
        format!(" in the worst-case fog ({} % in the best case)", digits(percent, 6))
    });
    report.line(
        "availability",
        format!(
            "{} %{best}, with a link budget of {} dB{caveats}",
            digits(found.percent, 6),
            digits(budget.db(), 6)
        ),
    );
    let [gas, fog, rain] =
        [found.hours_lost_to_gas, found.hours_lost_to_fog, found.hours_lost_to_rain]
            .map(|hours| digits(hours, 4));
    report.line(
        if analysis.hours.is_some() { "outage hours" } else { "outage rows" },
        format!("{gas} due to gaseous absorption, {fog} due to fog, {rain} due to rain"),
    );
    report.lines(
        "worst month",
        found.worst_month.as_ref().map(|(month, percent)| {
            format!("{month}, with an availability of {} %", digits(*percent, 6))
        }),
    );
    report.lines(
        "snow",
        (analysis.snow_percent > 0.0)
            .then(|| format!("{} % of the time", digits(analysis.snow_percent, 3))),
    );
}

fn title(analysis: &Analysis, request: &Request) -> String {
    format!(
        "{} over {} in {} fog",
        report::carrier(analysis.carrier),
        report::path(analysis.distance.km(), analysis.aim, request),
        analysis.fog
    )
}

fn chart(analysis: &mut Analysis, request: &Request) -> Chart {
    let (percents, spreading_db) = (
        Span::Sweep((100.0 / analysis.count(Count::Used) as f64).min(10.0), 100.0).values(400),
        analysis.clear.spreading.db(),
    );
    let parts = [
        (Part::Total, "total", None),
        (Part::Gas, "gaseous absorption", Some(1)),
        (Part::Fog, "fog", Some(0)),
        (Part::Rain, "rain", Some(2)),
    ];
    let mut lines = Vec::new();
    for (part, label, colour) in parts {
        let Some(levels) = analysis
            .exceeded_db(part, &percents)
            .filter(|levels| part != Part::Rain || levels[0] > 0.0)
        else {
            continue;
        };
        let points = percents
            .iter()
            .zip(levels)
            .map(|(&percent, db)| {
                (percent, if part == Part::Total { db - spreading_db } else { db })
            })
            .collect();
        lines.push(Line { label: label.into(), points, colour, is_dashed: false });
    }
    lines.extend(analysis.budget.filter(|_| analysis.availability.is_some()).map(|budget| Line {
        is_dashed: true,
        ..Line::solid(
            format!("link budget, {} dB", digits(budget.db(), 6)),
            3,
            [percents[0], 100.0].map(|percent| (percent, budget.db() - spreading_db)).into(),
        )
    }));
    Chart {
        title: title(analysis, request),
        x_label: "Percentage of time exceeded".into(),
        y_label: format!(
            "Attenuation (dB) above {spreading_db:.1} dB {}",
            report::spreading_label(request)
        ),
        is_log_y: false,
        lines,
        ..Chart::default()
    }
}
