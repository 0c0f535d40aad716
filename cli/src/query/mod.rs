//! `fogtab query`: the specific attenuation of fog for one point, a sweep, or each row of a file.

mod point;
mod rows;
mod stream;

use crate::args::QueryArgs;
use crate::failure::Outcome;
use crate::output::{Format, Output};
use crate::report::{ANGLE_KEY, PHASE_FUNCTION_KEY};
use crate::{files, terminal};
use fogtab_generator::StoredTable;
use fogtab_input::{Lines, Row, header_key};
use fogtab_scenario::point::{Engine, Key, Points, Question, Spectra, Sweep};
use fogtab_scenario::schema::Setting;
use fogtab_scenario::{Settings, names};
use rows::{AvailableColumns, RowCounts, RowFormat};
use stream::CHUNK_ROWS;

pub fn open_table(settings: &Settings) -> Outcome<Option<StoredTable>> {
    Ok(settings.paths(Setting::Table).last().map(names::table).transpose()?)
}

/// Builds the query engine, with the droplet size distribution of `--spectrum` if there is one.
/// A time series of distributions (`--bins`) is not loaded here, because it is streamed row by row.
pub fn engine<'a>(settings: &Settings, table: Option<&'a StoredTable>) -> Outcome<Engine<'a>> {
    let mut setup = settings.setup(table.map(StoredTable::table))?;
    if let Some(path) =
        settings.paths(Setting::Spectrum).last().filter(|_| !settings.has(Setting::Bins))
    {
        let spectrum =
            setup.spectrum.insert(names::spectrum_with(path, &settings.text_options()?)?);
        terminal::note(&format!("droplet size distribution: {}", spectrum.reading()));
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
    let angles_deg = &settings.angles_deg()?;
    let options = settings.text_options()?;
    let open = |path| options.open(path).map_err(|error| error.to_string());
    let counts = match (series, path(Setting::PointsFile)) {
        (Some((path, bins)), _) => {
            query_series(open(path)?, bins, &question, angles_deg, &engine, output)
        }
        (None, Some(path)) => query_file(open(path)?, &question, angles_deg, &engine, output),
        (None, None) => query_flags(&settings, &question, angles_deg, &engine, output),
    };
    let counts = counts.map_err(|failure| failure.naming_given_flags(&settings))?;
    print_notes(&settings, &engine, counts.out_of_range, counts.rows);
    Ok(())
}

/// Prints one row for each input row. If the input is the output of an earlier run, its result columns are replaced.
fn query_file(
    lines: Lines,
    question: &Question,
    angles_deg: &[f64],
    engine: &Engine,
    output: &Output,
) -> Outcome<RowCounts> {
    let (points, mut file) = Points::read(lines, question, engine)?;
    let has_loss = points.has_distance();
    let is_replaced = |name: &str| {
        let keys = Key::ALL.iter().filter(|key| key.is_asked(has_loss, true)).map(|key| key.name());
        let angular =
            [ANGLE_KEY, PHASE_FUNCTION_KEY].into_iter().filter(|_| !angles_deg.is_empty());
        keys.chain(angular).any(|key| header_key(key) == header_key(name))
    };
    let passed_through = points
        .other_columns()
        .filter(|(_, name)| !is_replaced(name))
        .map(|(index, name)| (index, name.into()))
        .collect();
    points.note().inspect(|note| terminal::note(note));
    let counts = RowFormat::new(
        engine,
        output,
        Format::Csv,
        AvailableColumns { has_loss, has_range: points.has_range(), passed_through, angles_deg },
    )?
    .stream(
        stream::chunk_rows(engine),
        |row: &mut Row| Ok(file.read(row)?),
        |row, out| {
            let (request, answer) = &points.answer(row)?;
            out.push(request, answer, |index| row.cell(index))
        },
    )?;
    terminal::notes(points.warnings().chain(file.notes()));
    Ok(counts)
}

/// Prints one row for each droplet size distribution and frequency.
fn query_series(
    lines: Lines,
    bins: &str,
    question: &Question,
    angles_deg: &[f64],
    engine: &Engine,
    output: &Output,
) -> Outcome<RowCounts> {
    let (spectra, mut file) = Spectra::open(lines, bins, question, engine)?;
    let (has_loss, passed_through) =
        (question.distance_km.is_some(), spectra.other_columns().collect());
    let counts = RowFormat::new(
        engine,
        output,
        Format::Csv,
        AvailableColumns { has_loss, has_range: false, passed_through, angles_deg },
    )?
    .stream(
        CHUNK_ROWS.div_ceil(spectra.waves()),
        |row: &mut Row| Ok(file.read(row)?),
        |row, out| {
            let mut pushed = Ok(());
            spectra.answer(row, |request, answer| {
                if pushed.is_ok() {
                    let phase_function = |angles_deg: &[f64]| {
                        spectra.phase_function(engine, row, request, angles_deg)
                    };
                    pushed =
                        out.push_with(request, answer, |index| row.cell(index), phase_function);
                }
            })?;
            pushed
        },
    )?;
    terminal::note(&format!("droplet size distributions: {}", spectra.reading()));
    terminal::notes(file.notes());
    Ok(counts)
}

/// Prints notes on how the flags were interpreted, which had no effect, and how many points were out of range.
pub fn print_notes(settings: &Settings, engine: &Engine, out_of_range: usize, total: usize) {
    terminal::notes(settings.notes());
    terminal::notes(settings.query_warnings(engine));
    if out_of_range > 0 {
        let action = if settings.texts(Setting::OutOfRange).any(|name| name == "clamp") {
            "clamped"
        } else {
            "left empty"
        };
        terminal::note(&format!(
            "{out_of_range} of {total} rows were out of range, and were {action}"
        ));
    }
}

fn query_flags(
    settings: &Settings,
    question: &Question,
    angles_deg: &[f64],
    engine: &Engine,
    output: &Output,
) -> Outcome<RowCounts> {
    let sweep = Sweep::new(question, engine)?;
    let available = AvailableColumns {
        has_loss: question.distance_km.is_some(),
        has_range: sweep.has_range(),
        passed_through: Vec::new(),
        angles_deg,
    };
    let mut layout = RowFormat::new(engine, output, Format::Text, available)?;
    layout.is_list = sweep.count() > 1 || angles_deg.len() > 1;
    if sweep.count() == 1 && angles_deg.is_empty() && layout.format == Format::Text {
        let request = sweep.request(0);
        let answer = engine.answer(&request)?;
        point::describe(settings, engine, &request, &answer).print(output)?;
        return Ok(RowCounts {
            rows: 1,
            out_of_range: answer.is_out_of_range.into(),
            ..RowCounts::default()
        });
    }
    let mut indices = 0..sweep.count();
    layout.stream(
        stream::chunk_rows(engine),
        |index: &mut usize| Ok(indices.next().map(|next| *index = next).is_some()),
        |&index, out| {
            let request = sweep.request(index);
            out.push(&request, &engine.answer(&request)?, |_| "")
        },
    )
}
