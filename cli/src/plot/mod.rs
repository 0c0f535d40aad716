//! `fogtab plot`: a sweep's loss, or a table's error.

pub mod picture;

use crate::args::PlotArgs;
use crate::failure::Outcome;
use crate::query::{Sweep, note_out_of_range};
use crate::report::{self, digits, percent};
use crate::terminal;
use fogtab::internal::{Grid, Spacing};
use fogtab::{Attenuation, Temperature};
use fogtab_generator::StoredTable;
use fogtab_generator::internal::{
    Answer, Request, error_map, kim_attenuation, p840_db_per_km_per_g_m3,
};
use picture::{Chart, Line, Map};
use rayon::prelude::*;
use std::path::Path;

const DEFAULT_POINTS: u32 = 400;
const MAX_POINTS: usize = 100_000;

pub fn run(args: &PlotArgs) -> Outcome {
    terminal::clean_up_on_interrupt()?;
    picture::check_path(&args.output)?;
    if args.error_map { draw_errors(args) } else { draw_losses(args) }
}

fn draw_losses(args: &PlotArgs) -> Outcome {
    let question = &args.question;
    let table = question.open_table()?;
    let engine = question.engine(table.as_ref())?;
    let sweep = Sweep::new(question, &engine, DEFAULT_POINTS)?;
    let (x_label, x): (&str, fn(&Request) -> f64) = match (sweep.carriers.len(), sweep.visibilities_km.len()) {
        (2.., 1) if question.frequency.is_some() => ("Frequency (GHz)", |request| request.carrier.ghz),
        (2.., 1) => ("Wavelength (µm)", |request| request.carrier.wave.um()),
        (1, 2..) => ("Visibility (km)", |request| request.visibility_km.unwrap_or(f64::NAN)),
        _ => return Err("a plot needs exactly one sweep, as in --frequency 100GHz..1THz or --visibility 20m..1km".into()),
    };
    if sweep.count() > MAX_POINTS {
        return Err(format!("a plot takes at most {MAX_POINTS} points over all its fogs").into());
    }
    sweep.check_ends(&engine)?;
    let answer =
        |place| engine.answer(&sweep.request(place)).map(|answer| (sweep.request(place), answer));
    let answers: Vec<(Request, Answer)> =
        (0..sweep.count()).into_par_iter().map(answer).collect::<Result<_, _>>()?;
    note_out_of_range(
        &engine,
        answers.iter().filter(|(_, answer)| answer.is_out_of_range).count(),
        answers.len(),
    );

    let curve = |fog: usize,
                 attenuation: &dyn Fn(&Request, &Answer) -> Option<Attenuation>|
     -> Vec<(f64, f64)> {
        let own = answers.iter().skip(fog).step_by(sweep.fogs.len());
        own.filter_map(|(request, answer)| {
            Some((
                x(request),
                attenuation(request, answer)?.db_per_km() * question.distance.unwrap_or(1.0),
            ))
        })
        .collect()
    };
    let name = |fog: usize| {
        sweep.fogs[fog]
            .map_or(if question.spectrum.is_some() { "spectrum" } else { "droplets" }, |place| {
                engine.fog_name(place)
            })
    };
    let mie = |_: &Request, answer: &Answer| answer.quantities.map(|found| found.attenuation);
    let p840 = |request: &Request, answer: &Answer| {
        let coefficient = p840_db_per_km_per_g_m3(
            request.carrier.wave,
            Temperature::from_celsius(request.temperature_c),
        )?;
        Some(Attenuation::from_db_per_km(coefficient * answer.quantities?.lwc_g_m3))
    };
    let mut lines: Vec<Line> =
        (0..sweep.fogs.len()).map(|fog| Line::solid(name(fog), fog, curve(fog, &mie))).collect();
    if args.p840 {
        lines.extend((0..sweep.fogs.len()).map(|fog| Line {
            is_dashed: true,
            ..Line::solid(format!("P.840, {}", name(fog)), fog, curve(fog, &p840))
        }));
    }
    if args.kim {
        let points =
            curve(0, &|request, answer| kim_attenuation(request.carrier.wave, answer.visibility));
        lines.push(Line { label: "Kim".into(), points, colour: None, is_dashed: true });
    }
    for line in lines.extract_if(.., |line| line.points.len() < 2) {
        terminal::note(&format!(
            "the line for {} is left out: the sweep is outside its range",
            line.label
        ));
    }
    let y_label = question.distance.map_or("Fog attenuation (dB/km)".into(), |km| {
        format!("Fog loss over {} (dB)", report::length(km))
    });
    Chart { title: title(&sweep), x_label: x_label.into(), y_label, is_log_y: true, lines }
        .save(&args.output)
}

/// What stays fixed along the sweep.
fn title(sweep: &Sweep) -> String {
    let first = sweep.request(0);
    let fixed = [
        (sweep.carriers.len() == 1).then(|| report::wave(first.carrier)),
        first
            .visibility_km
            .filter(|_| sweep.visibilities_km.len() == 1)
            .map(|km| format!("visibility {}", report::length(km))),
        first.lwc_g_m3.map(|lwc| format!("{} g/m³", digits(lwc, 4))),
        first.effective_radius_um.map(|um| format!("effective radius {} µm", digits(um, 4))),
        Some(format!("{} °C", digits(first.temperature_c, 4))),
    ];
    format!("Fog droplets alone: {}", fixed.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

fn draw_errors(args: &PlotArgs) -> Outcome {
    let stored =
        StoredTable::from_name_or_path(args.question.table.as_deref().unwrap_or(Path::new("thz")))?;
    let map = error_map(stored.table(), terminal::progress_bar())?;
    let worst = map.errors.iter().flatten().copied().fold(0.0, f64::max);
    Map {
        title: format!(
            "Error in attenuation (%), worst over fog and temperature; at most {}",
            percent(worst)
        ),
        labels: ["Wavelength (µm)", "Visibility (km)"],
        is_listed: Grid::outline_of(stored.table()).axes[..2]
            .iter()
            .any(|axis| axis.spacing == Spacing::Listed),
        values: map
            .errors
            .iter()
            .map(|column| column.iter().map(|error| 100.0 * error).collect())
            .collect(),
        axes: [map.wavelengths_um, map.visibilities_km],
    }
    .save(&args.output)
}
