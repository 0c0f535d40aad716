//! `link --weather`: each row's loss, and the report on them all.

use super::columns::ROLES;
use super::exceedance::{MAX_ROWS, Part, Samples, Weighed};
use super::record::{Observation, Record};
use super::{Gas, Path, decibels};
use crate::args::LinkArgs;
use crate::failure::Outcome;
use crate::plot::picture::{self, Chart, Line};
use crate::report::{self, Report, digits};
use crate::terminal;
use crate::values::Span;
use fogtab::link::{Air, Humidity, Pressure};
use fogtab::{Temperature, Visibility};
use fogtab_generator::Error;
use fogtab_generator::internal::{push_number, write_whole};
use serde_json::{Map, Value, json};
use std::fs::File;
use std::io::{self, BufWriter, Write};

const PERCENTS: [f64; 4] = [0.01, 0.1, 1.0, 10.0];
const ROWS_HEADER: &str = "line,time,visibility_km,temperature_c,humidity_percent,pressure_hpa,free_space_db,gas_db,fog_db,total_db,clamped\n";

#[derive(Default)]
struct Tally {
    samples: Samples,
    clamped: usize,
    /// Rows under the table's visibilities, over them, and outside its temperatures.
    clamped_by_cause: [usize; 3],
    beyond_fog: usize,
}

/// Gas, fog and total loss in dB, and whether the row was clamped.
type RowLosses = (Option<f64>, f64, Option<f64>, bool);

impl Tally {
    fn add(&mut self, path: &Path<'_>, seen: &Observation) -> Result<RowLosses, fogtab::Error> {
        let (visibility, temperature) = (
            Visibility::from_km(seen.visibility_km).reported_at(path.contrast),
            Temperature::from_celsius(seen.temperature_c),
        );
        let (in_table, table_temperature) =
            (path.table.clamp_visibility(visibility), path.table.clamp_temperature(temperature));
        let fog =
            path.table.attenuation(path.carrier.wave, in_table, path.fog, table_temperature)?
                * path.distance;
        let air = Air::new(
            temperature,
            Humidity::from_percent(seen.humidity_percent),
            Pressure::from_hpa(seen.pressure_hpa),
        )?;
        let gas = path.gas_attenuation(air)?.map(|gas| gas * path.distance);
        let total_db = gas.map(|gas| (path.free_space + gas + fog).db());

        let causes =
            [in_table > visibility, in_table < visibility, table_temperature != temperature];
        self.clamped_by_cause
            .iter_mut()
            .zip(causes)
            .for_each(|(count, cause)| *count += usize::from(cause));
        self.clamped += usize::from(causes.contains(&true));
        self.beyond_fog += usize::from(visibility.is_beyond_fog());
        self.samples.push(seen.seconds.unwrap_or(0), fog.db(), total_db.unwrap_or(f64::NAN));
        Ok((gas.map(|gas| gas.db()), fog.db(), total_db, causes.contains(&true)))
    }
}

/// Shows each row's losses to `each`.
fn read_all(
    path: &Path<'_>,
    record: &mut Record,
    mut each: impl FnMut(&Observation, RowLosses),
) -> Result<Tally, Error> {
    let mut tally = Tally::default();
    while let Some(seen) = record.next()? {
        if tally.samples.len() == MAX_ROWS {
            return Err(record.heading().line_error(
                seen.line,
                format!("the record is beyond the limit of {MAX_ROWS} rows"),
            ));
        }
        each(
            &seen,
            tally
                .add(path, &seen)
                .map_err(|error| record.heading().line_error(seen.line, error))?,
        );
    }
    if tally.samples.len() == 0 {
        return Err(format!(
            "{}: no row has a visibility ({} were skipped)",
            record.heading().file,
            record.repairs.skipped
        )
        .into());
    }
    Ok(tally)
}

fn read_and_write_rows(
    path: &Path<'_>,
    record: &mut Record,
    output: &std::path::Path,
) -> Result<Tally, Error> {
    let mut read = Ok(Tally::default());
    let written = write_whole(output, |unfinished| {
        let mut out = BufWriter::new(File::options().write(true).open(unfinished)?);
        let (mut line, mut so_far) = (String::new(), out.write_all(ROWS_HEADER.as_bytes()));
        read = read_all(path, record, |seen, (gas_db, fog_db, total_db, is_clamped)| {
            let time =
                seen.seconds.and_then(|seconds| chrono::DateTime::from_timestamp(seconds, 0));
            line = format!(
                "{},{},",
                seen.line,
                time.map(|time| time.naive_utc().to_string()).unwrap_or_default()
            );
            let weather = [
                seen.visibility_km,
                seen.temperature_c,
                seen.humidity_percent,
                seen.pressure_hpa,
                path.free_space.db(),
            ];
            for number in weather.map(Some).into_iter().chain([gas_db, Some(fog_db), total_db]) {
                number.into_iter().for_each(|number| push_number(&mut line, number));
                line.push(',');
            }
            if so_far.is_ok() {
                so_far = writeln!(out, "{line}{is_clamped}");
            }
        });
        // A fault in the record must keep the file from appearing, too.
        if read.is_err() {
            Err(io::ErrorKind::InvalidData.into())
        } else {
            so_far.and_then(|()| out.flush())
        }
    });
    read.and_then(|tally| written.map(|()| tally))
}

pub(super) fn report(
    args: &LinkArgs,
    path: &Path<'_>,
    file: &std::path::Path,
    report: &mut Report,
) -> Outcome {
    if args.rows.as_ref().is_some_and(|rows| {
        rows.canonicalize().is_ok_and(|rows| file.canonicalize().is_ok_and(|file| file == rows))
    }) {
        return Err("--rows names the weather record itself, which it would replace".into());
    }
    if args.rows.is_some() || args.plot.is_some() {
        terminal::clean_up_on_interrupt()?;
    }
    args.plot.as_deref().map(picture::check_path).transpose()?;
    let mut record = Record::open(file, args)?;
    let mut tally = match &args.rows {
        Some(output) => read_and_write_rows(path, &mut record, output)?,
        None => read_all(path, &mut record, |_, _| {})?,
    };
    report_columns(args, &record, report);
    report_counts(&record, &tally, report);

    let (rows, has_times, has_total) =
        (tally.samples.len(), record.columns.time.is_some(), !matches!(path.gas, Gas::Unknown(_)));
    let mut weighed = std::mem::take(&mut tally.samples).weigh(has_times);
    let hours = has_times.then_some(weighed.total_seconds as f64 / 3600.0);
    report.key("hours", hours).line(
        "time covered",
        hours.map_or("unknown, so the rows weigh the same".into(), |hours| {
            format!("{} hours", digits(hours, 6))
        }),
    );
    // A percentage that is less than one row's share of the record says nothing.
    let percents: Vec<f64> =
        PERCENTS.into_iter().filter(|percent| rows as f64 * percent >= 100.0 - 1e-9).collect();
    let (worst_fog_db, fog_levels) = weighed.exceeded(Part::Fog, &percents);
    let (worst_total_db, total_levels) = weighed.exceeded(Part::Total, &percents);
    let known = |total: f64| has_total.then_some(total);
    let both = |fog_db: f64, total_db: f64| {
        format!("fog {}, total {}", decibels(Some(fog_db)), decibels(known(total_db)))
    };
    report
        .key("free_space_db", path.free_space.db())
        .line("free space", decibels(Some(path.free_space.db())));
    let mut exceeded = Vec::<Value>::new();
    for ((percent, fog_db), total_db) in percents.iter().zip(fog_levels).zip(total_levels).rev() {
        report.line(&format!("exceeded {percent} %"), both(fog_db, total_db));
        exceeded.push(json!({ "percent": percent, "fog_db": fog_db, "total_db": known(total_db) }));
    }
    if let Some(rarest) = PERCENTS.iter().rfind(|percent| !percents.contains(percent)) {
        report.line(
            &format!("exceeded {rarest} %"),
            format!("the record is too short to say: it takes {} rows", (100.0 / rarest).round()),
        );
    }
    report
        .key("worst_fog_db", worst_fog_db)
        .key("worst_total_db", known(worst_total_db))
        .key("exceeded", exceeded);
    report.line("worst", both(worst_fog_db, worst_total_db));
    if let Some(budget) = path.budget {
        let percent = known(100.0 * weighed.availability(budget.db()));
        let shown = percent.map_or("unknown".into(), |percent| {
            format!("{} % within {} dB", digits(percent, 6), digits(budget.db(), 6))
        });
        report.key("availability_percent", percent).line("availability", shown);
    }
    args.plot
        .as_deref()
        .map_or(Ok(()), |output| chart(path, &mut weighed, rows, has_total).save(output))
}

fn report_columns(args: &LinkArgs, record: &Record, report: &mut Report) {
    let (names, mut taken, mut lines) = (&record.heading().names, Map::new(), Vec::new());
    if let Some(time) = record.columns.time {
        let name = [Some(time.index), time.clock]
            .into_iter()
            .flatten()
            .map(|place| names[place].as_str())
            .collect::<Vec<_>>()
            .join(" and ");
        lines.push(format!("time: {name}"));
        taken.insert("time".into(), json!({ "name": name, "unit": null }));
    }
    for (role, column) in ROLES.iter().zip(&record.columns.measured) {
        let Some(column) = column else { continue };
        let unit = column
            .unit
            .or(column.dimension.bare_unit())
            .map_or("each cell's unit", |unit| unit.symbol);
        lines.push(format!("{}: {}, in {unit}", role.name, names[column.index]));
        taken.insert(role.name.into(), json!({ "name": names[column.index], "unit": unit }));
    }
    let has = |role: &str| {
        taken.contains_key(role) || (role == "humidity" && taken.contains_key("dew-point"))
    };
    let flags = [
        ("temperature", args.temperature, "°C"),
        ("humidity", args.humidity, "%"),
        ("pressure", args.pressure, "hPa"),
    ];
    lines.extend(
        flags.into_iter().filter(|flag| !has(flag.0)).map(|(role, value, unit)| {
            format!("{role}: no column, so {} {unit}", digits(value, 6))
        }),
    );
    for (place, line) in lines.iter().chain(&record.evidence).enumerate() {
        report.line(if place == 0 { "columns" } else { "" }, line.replace(char::is_control, " "));
    }
    report.key("columns", taken).key("unit_evidence", record.evidence.as_deref());
}

fn report_counts(record: &Record, tally: &Tally, report: &mut Report) {
    let (repairs, [below, above, temperature]) = (record.repairs, tally.clamped_by_cause);
    report
        .key("rows_used", tally.samples.len())
        .key("rows_skipped", repairs.skipped)
        .key("rows_clamped", tally.clamped);
    report.line(
        "rows",
        format!(
            "{} used, {} skipped, {} clamped",
            tally.samples.len(),
            repairs.skipped,
            tally.clamped
        ),
    );
    for (key, count, meaning) in [
        ("rows_summary", repairs.summaries, "skipped as daily or monthly summaries"),
        (
            "rows_without_visibility",
            repairs.skipped - repairs.summaries,
            "skipped for want of a visibility",
        ),
        (
            "rows_visibility_below_table",
            below,
            "clamped up to the table's lowest visibility, which understates their loss",
        ),
        ("rows_visibility_above_table", above, "clamped down to the table's highest visibility"),
        (
            "rows_temperature_outside_table",
            temperature,
            "clamped to the table's temperatures, for the fog loss",
        ),
        (
            "rows_temperature_filled",
            repairs.filled[0],
            "took the last temperature seen, or the flag's",
        ),
        ("rows_humidity_filled", repairs.filled[1], "took the last humidity seen, or the flag's"),
        ("rows_pressure_filled", repairs.filled[2], "took the last pressure seen, or the flag's"),
        ("rows_humidity_capped", repairs.humidity_capped, "had their humidity capped at 100 %"),
        (
            "rows_beyond_fog",
            tally.beyond_fog,
            "are beyond fog (over 1 km), where the fog laws are an extrapolation",
        ),
    ] {
        report.key(key, count);
        if count > 0 {
            report.line("", format!("{count} {meaning}"));
        }
    }
}

fn chart(path: &Path<'_>, weighed: &mut Weighed, rows: usize, has_total: bool) -> Chart {
    let percents = Span::Sweep((100.0 / rows as f64).min(10.0), 100.0).values(400);
    let mut curve = |part: Part, less_db: f64| {
        percents
            .iter()
            .copied()
            .zip(weighed.exceeded(part, &percents).1.into_iter().map(|db| db - less_db))
            .collect()
    };
    let mut lines = vec![Line::solid("fog", 0, curve(Part::Fog, 0.0))];
    if has_total {
        lines.push(Line::solid("fog and gas", 1, curve(Part::Total, path.free_space.db())));
        lines.extend(path.budget.map(|budget| {
            let points = [percents[0], 100.0]
                .map(|percent| (percent, (budget - path.free_space).db()))
                .into();
            Line {
                label: format!("budget, {} dB", digits(budget.db(), 6)),
                points,
                colour: None,
                is_dashed: true,
            }
        }));
    }
    Chart {
        title: format!(
            "{} over {} in {} fog",
            report::wave(path.carrier),
            report::length(path.distance.km()),
            path.fog_name
        ),
        x_label: "Time exceeded (%)".into(),
        y_label: format!("Loss beyond the {:.1} dB of free space (dB)", path.free_space.db()),
        is_log_y: false,
        lines,
    }
}
