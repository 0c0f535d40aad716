//! `fogtab query`: one point, a sweep, or a file of points.

mod point;
mod rows;
mod stream;

use crate::args::{DropletArgs, QueryArgs};
use crate::failure::Outcome;
use crate::output::{Format, Output};
use crate::terminal;
use fogtab_generator::StoredTable;
use fogtab_input::{Lines, Row, header_key};
use fogtab_scenario::names;
use fogtab_scenario::point::{Engine, Key, OutOfRange, Points, Question, Setup, Spectra, Sweep};
use rows::{Offer, RowFormat, Tally};
use std::path::Path;
use stream::PIECE_ROWS;

impl DropletArgs {
    pub fn open_table(&self) -> Outcome<Option<StoredTable>> {
        Ok(self.path.table.as_deref().map(names::table).transpose()?)
    }

    pub fn engine<'a>(&self, table: Option<&'a StoredTable>) -> Outcome<Engine<'a>> {
        let mut setup = self.setup(table)?;
        setup.spectrum = self.measured.read_spectrum()?;
        Ok(Engine::new(setup)?)
    }

    fn setup<'a>(&self, table: Option<&'a StoredTable>) -> Outcome<Setup<'a>> {
        let mut setup = Setup::default();
        setup.table = table.map(|stored| stored.table());
        setup.is_exact = self.exact;
        setup.water = self.water.as_deref().map(names::water).transpose()?;
        setup.contrast = self.path.contrast.unwrap_or_default();
        setup.out_of_range = self.out_of_range;
        Ok(setup)
    }

    pub fn question(&self) -> Outcome<Question> {
        let mut question = Question::default();
        question.frequency_ghz = self.path.frequency;
        question.wavelength_um = self.path.wavelength;
        question.visibility_km = self.path.visibility;
        question.fogs = self.fog.clone();
        question.lwc_g_m3 = self.measured.lwc;
        question.effective_radius_um = self.measured.effective_radius;
        question.measured = self.measured.measured;
        question.temperature_c = self.path.temperature;
        let distance = self.path.distance.map(|span| {
            span.single().ok_or("only a link sweeps its --distance; a query takes one")
        });
        question.distance_km = distance.transpose()?;
        question.points = self.path.points.map(|points| points as usize);
        Ok(question)
    }
}

pub fn run(args: &QueryArgs) -> Outcome {
    let (flags, output) = (&args.droplets, &args.output);
    let table = flags.open_table()?;
    if let Some((bins, path)) = args.bins.as_ref().zip(flags.measured.spectrum.as_ref()) {
        let mut setup = flags.setup(table.as_ref())?;
        setup.is_exact = true;
        return answer_series(path, bins, &flags.question()?, &Engine::new(setup)?, output);
    }
    let mut engine = flags.engine(table.as_ref())?;
    engine.limit_to(|key| output.keeps(key.name()));
    let tally = match &args.input {
        Some(path) => answer_file(path, &flags.question()?, &engine, output)?,
        None => answer_flags(flags, &engine, output)?,
    };
    note_out_of_range(flags, tally.out_of_range, tally.rows);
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
    RowFormat::new(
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
    )
}

/// A row out for each spectrum and wave.
fn answer_series(
    path: &Path,
    bins: &str,
    question: &Question,
    engine: &Engine,
    output: &Output,
) -> Outcome {
    let lines = Lines::open(path).map_err(|error| error.to_string())?;
    let (spectra, mut file) = Spectra::open(lines, bins, question, engine)?;
    let (has_loss, passed) = (question.distance_km.is_some(), spectra.other_columns().collect());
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
    Ok(())
}

pub fn note_out_of_range(flags: &DropletArgs, count: usize, total: usize) {
    if count > 0 {
        let action = if flags.out_of_range == OutOfRange::Clamp { "clamped" } else { "left empty" };
        terminal::note(&format!("{count} of {total} rows were out of range, and were {action}"));
    }
}

fn answer_flags(flags: &DropletArgs, engine: &Engine, output: &Output) -> Outcome<Tally> {
    let question = flags.question()?;
    let sweep = Sweep::new(&question, engine)?;
    let offer = Offer {
        has_loss: flags.path.distance.is_some(),
        has_range: sweep.has_range(),
        passed: Vec::new(),
    };
    let mut layout = RowFormat::new(engine, output, Format::Text, offer)?;
    layout.is_list = sweep.count() > 1;
    if sweep.count() == 1 && layout.format == Format::Text {
        let request = sweep.request(0);
        let answer = engine.answer(&request)?;
        point::describe(flags, engine, &request, &answer).print(output)?;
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
