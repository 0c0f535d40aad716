//! `fogtab query`: one point, a sweep, or a file of points.

mod point;
mod rows;
mod stream;

use crate::args::QueryArgs;
use crate::failure::Outcome;
use crate::output::{Format, Output};
use crate::{files, terminal};
use fogtab_generator::StoredTable;
use fogtab_input::{Lines, Row, header_key};
use fogtab_scenario::point::{Engine, Key, Points, Question, Spectra, Sweep};
use fogtab_scenario::schema::Setting;
use fogtab_scenario::{Settings, names};
use rows::{Offer, RowFormat, Tally};
use std::path::Path;
use stream::PIECE_ROWS;

pub fn open_table(settings: &Settings) -> Outcome<Option<StoredTable>> {
    Ok(settings.paths(Setting::Table).last().map(names::table).transpose()?)
}

/// A series of spectra is not part of the engine, and is read row by row.
pub fn engine<'a>(settings: &Settings, table: Option<&'a StoredTable>) -> Outcome<Engine<'a>> {
    let mut setup = settings.setup(table.map(StoredTable::table))?;
    if let Some(path) =
        settings.paths(Setting::Spectrum).last().filter(|_| !settings.has(Setting::Bins))
    {
        let spectrum = setup.spectrum.insert(names::spectrum(path)?);
        terminal::note(&format!("spectrum: {}", spectrum.reading()));
    }
    Ok(Engine::new(setup)?)
}

pub fn run(args: &QueryArgs) -> Outcome {
    let (settings, output) = (args.flags.settings()?, &args.output);
    files::check_outputs(&settings, &[])?;
    let (question, table) = (settings.question()?, open_table(&settings)?);
    let (mut engine, path) =
        (engine(&settings, table.as_ref())?, |input| settings.paths(input).last());
    engine.limit_to(|key| output.keeps(key.name()));
    let series = path(Setting::Spectrum).zip(settings.texts(Setting::Bins).last());
    let tally = match (series, path(Setting::PointsFile)) {
        (Some((path, bins)), _) => answer_series(path, bins, &question, &engine, output),
        (None, Some(path)) => answer_file(path, &question, &engine, output),
        (None, None) => answer_flags(&settings, &question, &engine, output),
    };
    let tally = tally.map_err(|failure| failure.among(&settings))?;
    note_outcome(&settings, &engine, tally.out_of_range, tally.rows);
    Ok(())
}

/// A row out for each row in. The output's own columns replace those of an earlier run.
fn answer_file(
    path: &Path,
    question: &Question,
    engine: &Engine,
    output: &Output,
) -> Outcome<Tally> {
    let (points, mut file) = Points::open(path, question, engine)?;
    let has_loss = points.has_distance();
    let is_replaced = |name: &str| {
        Key::ALL
            .iter()
            .any(|key| key.is_asked(has_loss, true) && header_key(key.name()) == header_key(name))
    };
    let passed = points
        .other_columns()
        .filter(|(_, name)| !is_replaced(name))
        .map(|(place, name)| (place, name.into()))
        .collect();
    points.note().inspect(|note| terminal::note(note));
    let tally = RowFormat::new(
        engine,
        output,
        Format::Csv,
        Offer { has_loss, has_range: points.has_range(), passed },
    )?
    .stream(
        stream::piece_rows(engine),
        |row: &mut Row| Ok(file.read(row)?),
        |row, out| {
            let (request, answer) = &points.answer(row)?;
            out.push(request, answer, |place| row.cell(place));
            Ok(())
        },
    )?;
    terminal::notes(points.warnings());
    Ok(tally)
}

/// A row out for each spectrum and wave.
fn answer_series(
    path: &Path,
    bins: &str,
    question: &Question,
    engine: &Engine,
    output: &Output,
) -> Outcome<Tally> {
    let lines = Lines::open(path).map_err(|error| error.to_string())?;
    let (spectra, mut file) = Spectra::open(lines, bins, question, engine)?;
    let (has_loss, passed) = (question.distance_km.is_some(), spectra.other_columns().collect());
    let tally =
        RowFormat::new(engine, output, Format::Csv, Offer { has_loss, has_range: false, passed })?
            .stream(
                PIECE_ROWS.div_ceil(spectra.waves()),
                |row: &mut Row| Ok(file.read(row)?),
                |row, out| {
                    spectra.answer(row, |request, answer| {
                        out.push(request, answer, |place| row.cell(place))
                    })
                },
            )?;
    terminal::note(&format!("spectra: {}", spectra.reading()));
    Ok(tally)
}

/// Says how the flags were read, which had no effect, and how many points were out of range.
pub fn note_outcome(settings: &Settings, engine: &Engine, count: usize, total: usize) {
    terminal::notes(settings.notes());
    terminal::notes(settings.query_warnings(engine));
    if count > 0 {
        let action = if settings.texts(Setting::OutOfRange).any(|name| name == "clamp") {
            "clamped"
        } else {
            "left empty"
        };
        terminal::note(&format!("{count} of {total} rows were out of range, and were {action}"));
    }
}

fn answer_flags(
    settings: &Settings,
    question: &Question,
    engine: &Engine,
    output: &Output,
) -> Outcome<Tally> {
    let sweep = Sweep::new(question, engine)?;
    let offer = Offer {
        has_loss: question.distance_km.is_some(),
        has_range: sweep.has_range(),
        passed: Vec::new(),
    };
    let mut layout = RowFormat::new(engine, output, Format::Text, offer)?;
    layout.is_list = sweep.count() > 1;
    if sweep.count() == 1 && layout.format == Format::Text {
        let request = sweep.request(0);
        let answer = engine.answer(&request)?;
        point::describe(settings, engine, &request, &answer).print(output)?;
        return Ok(Tally {
            rows: 1,
            out_of_range: answer.is_out_of_range.into(),
            ..Tally::default()
        });
    }
    let mut places = 0..sweep.count();
    layout.stream(
        stream::piece_rows(engine),
        |place: &mut usize| Ok(places.next().map(|next| *place = next).is_some()),
        |&place, out| {
            let request = sweep.request(place);
            out.push(&request, &engine.answer(&request)?, |_| "");
            Ok(())
        },
    )
}
