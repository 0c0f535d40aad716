//! `fogtab query`: one point, a sweep, or a file of points.

mod rows;
mod stream;

use crate::args::{DropletArgs, QueryArgs};
use crate::failure::Outcome;
use crate::report::{self, BEYOND_FOG, Report};
use crate::terminal;
use crate::values::Format;
use fogtab::{Attenuation, Distance, Quantity, Table};
use fogtab_generator::{Spectrum, StoredTable};
use fogtab_input::{Row, digits, header_key};
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::names;
use fogtab_scenario::point::{Answer, Engine, OutOfRange, Points, Question, Request, Setup, Sweep};
use rows::{RowFormat, Tally};
use std::path::Path;

const ROUGH: &str =
    ", which is rough: narrow resonances of the droplets can move it by a factor of two";

impl DropletArgs {
    pub fn open_table(&self) -> Outcome<Option<StoredTable>> {
        Ok(self.path.table.as_deref().map(names::table).transpose()?)
    }

    pub fn engine<'a>(&self, table: Option<&'a StoredTable>) -> Outcome<Engine<'a>> {
        let mut setup = Setup::default();
        setup.spectrum = self.spectrum.as_ref().map(Spectrum::from_csv).transpose()?;
        if let Some(spectrum) = &setup.spectrum {
            terminal::note(&format!("spectrum: {}", spectrum.reading()));
        }
        setup.table = table.map(|stored| stored.table());
        setup.is_exact = self.exact;
        setup.water = self.water.as_deref().map(names::water).transpose()?;
        setup.contrast = self.path.contrast.unwrap_or_default();
        setup.out_of_range = self.out_of_range;
        Ok(Engine::new(setup)?)
    }

    pub fn question(&self) -> Outcome<Question> {
        let mut question = Question::default();
        question.frequency_ghz = self.path.frequency;
        question.wavelength_um = self.path.wavelength;
        question.visibility_km = self.path.visibility;
        question.fogs = self.fog.clone();
        question.lwc_g_m3 = self.lwc;
        question.effective_radius_um = self.effective_radius;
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
    let (flags, format) = (&args.droplets, args.output.format);
    let table = flags.open_table()?;
    let engine = flags.engine(table.as_ref())?;
    let tally = match &args.input {
        Some(path) => {
            answer_file(path, &flags.question()?, &engine, format.unwrap_or(Format::Csv))?
        }
        None => answer_flags(flags, &engine, format.unwrap_or(Format::Text))?,
    };
    note_out_of_range(flags, tally.out_of_range, tally.rows);
    Ok(())
}

/// A row out for each row in. The output's own columns replace those of an earlier run.
fn answer_file(
    path: &Path,
    question: &Question,
    engine: &Engine,
    format: Format,
) -> Outcome<Tally> {
    let (points, mut file) = Points::open(path, question, engine)?;
    let has_loss = points.has_distance();
    let is_replaced = |name: &str| {
        rows::keys()
            .any(|key| header_key(key) == header_key(name) && (has_loss || key != "loss_db"))
    };
    let passed = points
        .other_columns()
        .filter(|(_, name)| !is_replaced(name))
        .map(|(place, name)| (place, name.into()))
        .collect();
    points.note().inspect(|note| terminal::note(note));
    RowFormat {
        engine,
        format,
        has_loss,
        has_range: question.has_any_fog(engine),
        passed,
        is_list: true,
    }
    .stream(
        |row: &mut Row| Ok(file.read(row)?),
        |row, out| {
            points
                .answer(row)
                .map(|(request, answer)| out.push(&request, &answer, |place| row.cell(place)))
        },
    )
}

pub fn note_out_of_range(flags: &DropletArgs, count: usize, total: usize) {
    if count > 0 {
        let action = if flags.out_of_range == OutOfRange::Clamp { "clamped" } else { "left empty" };
        terminal::note(&format!("{count} of {total} rows were out of range, and were {action}"));
    }
}

fn answer_flags(flags: &DropletArgs, engine: &Engine, format: Format) -> Outcome<Tally> {
    let question = flags.question()?;
    let sweep = Sweep::new(&question, engine)?;
    let layout = RowFormat {
        engine,
        format,
        has_loss: flags.path.distance.is_some(),
        has_range: question.has_any_fog(engine),
        passed: Vec::new(),
        is_list: sweep.count() > 1,
    };
    if sweep.count() == 1 && format == Format::Text {
        let request = sweep.request(0);
        let answer = engine.answer(&request)?;
        describe(flags, engine, &request, &answer).print(None)?;
        return Ok(Tally {
            rows: 1,
            out_of_range: answer.is_out_of_range.into(),
            ..Tally::default()
        });
    }
    let mut places = 0..sweep.count();
    layout.stream(
        |place: &mut usize| Ok(places.next().map(|next| *place = next).is_some()),
        |&place, out| {
            let request = sweep.request(place);
            out.push(&request, &engine.answer(&request)?, |_| "");
            Ok(())
        },
    )
}

fn describe(flags: &DropletArgs, engine: &Engine, request: &Request, answer: &Answer) -> Report {
    let mut report = Report::default();
    if let Some(found) = &answer.quantities {
        let shown =
            |attenuation: Attenuation| format!("{} dB/km", digits(attenuation.db_per_km(), 4));
        match answer.range {
            Some(range) => {
                let [low, high] = [range.low_fog, range.high_fog].map(|fog| engine.fog_name(fog));
                report.line(
                    "attenuation",
                    format!(
                        "{} ({low}) to {} ({high})",
                        shown(range.low),
                        shown(found.attenuation)
                    ),
                );
                report.line(
                    "",
                    "a range of models, not a confidence interval; the rest is the highest fog's",
                )
            }
            None => report.line("attenuation", shown(found.attenuation)),
        };
        if let Some(km) = request.distance_km {
            report.line(
                "loss",
                format!(
                    "{} dB over {}",
                    digits((found.attenuation * Distance::from_km(km)).db(), 4),
                    report::length(km)
                ),
            );
        }
    }
    report.line("wave", report::wave(request.carrier));
    let visibility = report::length(answer.visibility_km);
    report.line(
        "visibility",
        format!(
            "{visibility} at {} % contrast",
            contrast_percent(flags.path.contrast.unwrap_or_default())
        ),
    );
    if let Some(fog) = request.fog {
        report.line("fog", engine.fog_name(fog));
    }
    report.line("temperature", format!("{} °C", digits(request.temperature_c, 6)));
    if let Some(found) = &answer.quantities {
        report.line("water content", format!("{} g/m³", digits(found.lwc_g_m3, 4)));
        report.line("effective radius", format!("{} µm", digits(found.effective_radius_um, 4)));
        for (quantity, unit) in Quantity::ALL
            .into_iter()
            .skip(1)
            .zip([" /km", " /km", " /km", " /km/sr", "", " rad/km"])
        {
            if let Some(value) = found.get(quantity) {
                let rough = if quantity == Quantity::Absorption && found.absorption_is_rough {
                    ROUGH
                } else {
                    ""
                };
                report.line(quantity.name(), format!("{}{unit}{rough}", digits(value, 4)));
            }
        }
        report.lines(
            "reflectivity",
            found
                .reflectivity_dbz(request.carrier.wave)
                .map(|dbz| format!("{} dBZ", digits(dbz, 4))),
        );
        report
            .lines("lidar ratio", found.lidar_ratio_sr().map(|sr| format!("{} sr", digits(sr, 4))));
    }
    let source = match (engine.water(request.carrier.wave), &flags.path.table) {
        (Some(water), _) => format!("the exact integral, water {}", water.name()),
        (None, Some(name)) => format!("table {}", name.display()),
        (None, None) if std::ptr::eq(Table::built_in_for(request.carrier.wave), Table::thz()) => {
            "table thz".into()
        }
        (None, None) => "table optical".into(),
    };
    report.line("from", source);
    report.line(
        "note",
        "this is the droplets' loss alone; `fogtab link` adds gas, rain and spreading",
    );
    if answer.visibility.is_beyond_fog() {
        report.line("beyond fog", BEYOND_FOG);
    }
    report
}
