//! `fogtab query`: one point, a sweep, or a file of points.

mod points_file;
mod rows;
mod stream;

use crate::args::{DEFAULT_TEMPERATURE_C, QueryArgs, Question};
use crate::failure::Outcome;
use crate::report::{self, BEYOND_FOG, Report, digits};
use crate::terminal;
use crate::values::{Format, Span, contrast_percent};
use fogtab::{Distance, Quantity, Table};
use fogtab_generator::internal::{Answer, Carrier, Engine, OutOfRange, Request, Setup};
use fogtab_generator::{Spectrum, StoredTable, Water};
use rows::{RowFormat, Tally};

const DEFAULT_POINTS: u32 = 50;

/// Every combination of the flags' values.
pub struct Sweep {
    pub carriers: Vec<Carrier>,
    pub visibilities_km: Vec<Option<f64>>,
    pub fogs: Vec<Option<usize>>,
    template: Request,
}

impl Sweep {
    pub fn new(question: &Question, engine: &Engine, default_points: u32) -> Outcome<Self> {
        if question.points.is_some() && !question.has_sweep() {
            return Err("--points needs a sweep, as in --frequency 100GHz..1THz".into());
        }
        let points = question.points.unwrap_or(default_points) as usize;
        let carriers = question
            .carriers(points)
            .ok_or("--frequency or --wavelength is needed, as in --frequency 300GHz")?;
        let visibilities_km = question
            .visibility
            .map_or(vec![None], |span| span.values(points).into_iter().map(Some).collect());
        let template = Request {
            carrier: carriers[0],
            visibility_km: None,
            fog: None,
            lwc_g_m3: question.lwc,
            effective_radius_um: question.effective_radius,
            temperature_c: question.temperature.unwrap_or(DEFAULT_TEMPERATURE_C),
            distance_km: question.distance,
        };
        Ok(Self { carriers, visibilities_km, fogs: question.fogs(engine)?, template })
    }

    pub fn count(&self) -> usize {
        self.carriers.len() * self.visibilities_km.len() * self.fogs.len()
    }

    /// The fog varies fastest, then visibility.
    pub fn request(&self, place: usize) -> Request {
        let (point, fog) = (place / self.fogs.len(), place % self.fogs.len());
        let (carrier, visibility) =
            (point / self.visibilities_km.len(), point % self.visibilities_km.len());
        Request {
            carrier: self.carriers[carrier],
            visibility_km: self.visibilities_km[visibility],
            fog: self.fogs[fog],
            ..self.template
        }
    }

    /// Tries both ends, so that a sweep that leaves the table fails before it prints or draws.
    pub fn check_ends(&self, engine: &Engine) -> Outcome {
        [0, self.count() - 1]
            .into_iter()
            .try_for_each(|place| engine.answer(&self.request(place)).map(drop))
            .map_err(Into::into)
    }
}

impl Question {
    pub fn open_table(&self) -> Outcome<Option<StoredTable>> {
        Ok(self.table.as_deref().map(StoredTable::from_name_or_path).transpose()?)
    }

    pub fn engine<'a>(&self, table: Option<&'a StoredTable>) -> Outcome<Engine<'a>> {
        let spectrum = self.spectrum.as_ref().map(Spectrum::from_csv).transpose()?;
        if let Some(spectrum) = &spectrum {
            terminal::note(&format!("spectrum: {}", spectrum.reading()));
        }
        Ok(Engine::new(Setup {
            table: table.map(|stored| stored.table()),
            is_exact: self.exact,
            water: self.water.as_deref().map(Water::from_text).transpose()?,
            spectrum,
            contrast: self.contrast,
            out_of_range: self.out_of_range,
            names: ["--visibility", "--fog", "--lwc", "--effective-radius"],
        })?)
    }

    pub fn has_sweep(&self) -> bool {
        [self.frequency, self.wavelength, self.visibility].into_iter().flatten().any(Span::is_sweep)
    }

    fn carriers(&self, points: usize) -> Option<Vec<Carrier>> {
        let carriers = |span: Option<Span>, carrier: fn(f64) -> Carrier| {
            Some(span?.values(points).into_iter().map(carrier).collect())
        };
        carriers(self.frequency, Carrier::from_ghz)
            .or_else(|| carriers(self.wavelength, Carrier::from_um))
    }

    /// Never empty: no fog at all is one choice too.
    fn fogs(&self, engine: &Engine) -> Result<Vec<Option<usize>>, String> {
        if self.fog.is_empty() {
            Ok(vec![None])
        } else {
            self.fog.iter().map(|name| engine.find_fog(name).map(Some)).collect()
        }
    }
}

pub fn run(args: &QueryArgs) -> Outcome {
    let table = args.question.open_table()?;
    let engine = args.question.engine(table.as_ref())?;
    let tally = match &args.input {
        Some(path) => points_file::answer(
            path,
            &args.question,
            &engine,
            args.output.format.unwrap_or(Format::Csv),
        )?,
        None => answer_flags(&args.question, &engine, args.output.format.unwrap_or(Format::Text))?,
    };
    note_out_of_range(&engine, tally.out_of_range, tally.rows);
    Ok(())
}

pub fn note_out_of_range(engine: &Engine, count: usize, total: usize) {
    if count > 0 {
        let action =
            if engine.out_of_range == OutOfRange::Clamp { "clamped" } else { "left empty" };
        terminal::note(&format!("{count} of {total} rows were out of range, and were {action}"));
    }
}

fn answer_flags(question: &Question, engine: &Engine, format: Format) -> Outcome<Tally> {
    let sweep = Sweep::new(question, engine, DEFAULT_POINTS)?;
    let layout = RowFormat {
        engine,
        format,
        has_loss: question.distance.is_some(),
        passed: Vec::new(),
        is_list: sweep.count() > 1,
    };
    if sweep.count() > 1 {
        sweep.check_ends(engine)?;
    } else if format == Format::Text {
        let request = sweep.request(0);
        let answer = engine.answer(&request)?;
        describe(question, engine, &request, &answer).print(None)?;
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

fn describe(question: &Question, engine: &Engine, request: &Request, answer: &Answer) -> Report {
    let mut report = Report::default();
    if let Some(found) = &answer.quantities {
        report.line("attenuation", format!("{} dB/km", digits(found.attenuation.db_per_km(), 4)));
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
    let visibility = report::length(engine.visibility_km(request, answer));
    report.line(
        "visibility",
        format!("{visibility} at {} % contrast", contrast_percent(engine.contrast)),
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
                report.line(quantity.name(), format!("{}{unit}", digits(value, 4)));
            }
        }
    }
    let source = match (engine.water(request.carrier.wave), &question.table) {
        (Some(water), _) => format!("the exact integral, water {}", water.name()),
        (None, Some(name)) => format!("table {}", name.display()),
        (None, None) if std::ptr::eq(Table::built_in_for(request.carrier.wave), Table::thz()) => {
            "table thz".into()
        }
        (None, None) => "table optical".into(),
    };
    report.line("from", source);
    report.line("note", "this is the droplets' loss alone; `fogtab link` adds gas and free space");
    if answer.visibility.is_beyond_fog() {
        report.line("beyond fog", BEYOND_FOG);
    }
    report
}
