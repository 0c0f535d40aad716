//! `fogtab plot`: the droplets' loss or a link's along a sweep, or a table's error.

use crate::args::PlotArgs;
use crate::failure::Outcome;
use crate::flags::{LinkFlags, SlantFlags};
use crate::link;
use crate::picture::{self, Band, Chart, Line, Map};
use crate::query::note_out_of_range;
use crate::report::{self, percent};
use crate::terminal;
use fogtab::grid::{Outline, Spacing};
use fogtab::{Attenuation, Temperature};
use fogtab_generator::comparison::{kim_attenuation, p840_db_per_km_per_g_m3};
use fogtab_generator::error_map;
use fogtab_input::digits;
use fogtab_scenario::point::{Answer, FogChoice, OutOfRange, Request, Sweep};
use rayon::prelude::*;
use std::path::Path;

const DEFAULT_POINTS: usize = 400;
const MAX_POINTS: usize = 100_000;

pub fn run(args: &PlotArgs) -> Outcome {
    terminal::clean_up_on_interrupt()?;
    picture::check_path(&args.output)?;
    let sweeps_distance = args.droplets.path.distance.is_some_and(|span| span.single().is_none());
    let has_link_flags =
        args.link_flags != LinkFlags::default() || args.slant != SlantFlags::default();
    if args.error_map {
        draw_errors(args)
    } else if args.link || has_link_flags || sweeps_distance {
        draw_link(args)
    } else {
        draw_losses(args)
    }
}

fn draw_link(args: &PlotArgs) -> Outcome {
    let flags = &args.droplets;
    let for_droplets = [
        ("--exact", flags.exact),
        ("--water", flags.water.is_some()),
        ("--out-of-range", flags.out_of_range != OutOfRange::Error),
        ("--p840", args.p840),
        ("--kim", args.kim),
        ("a list of fogs", flags.fog.len() > 1),
    ];
    if let Some((flag, _)) = for_droplets.iter().find(|flag| flag.1) {
        return Err(format!(
            "{flag} is for a plot of the droplets alone, and the other flags ask for a whole link"
        )
        .into());
    }
    let sources = link::Sources::open(&flags.path, &flags.measured, &args.link_flags)?;
    let engine = sources.engine()?.with_clouds(&args.slant.cloud);
    let sweep = link::sweep_of(
        &engine,
        &flags.path,
        flags.fog.first().map(String::as_str),
        &flags.measured,
        (&args.link_flags, &args.slant),
        Some(DEFAULT_POINTS),
    )?;
    sources.note();
    link::chart(&engine, &sweep)?.save(&args.output)
}

fn draw_losses(args: &PlotArgs) -> Outcome {
    let question = &args.droplets;
    let table = question.open_table()?;
    let engine = question.engine(table.as_ref())?;
    let mut asked = question.question()?;
    asked.points = asked.points.or(asked.has_sweep().then_some(DEFAULT_POINTS));
    let sweep = Sweep::new(&asked, &engine)?;
    let (x_label, x): (&str, fn(&Request) -> f64) = match (sweep.carriers.len(), sweep.visibilities_km.len()) {
        (2.., 1) if question.path.frequency.is_some() => ("Frequency (GHz)", |request| request.carrier.ghz),
        (2.., 1) => ("Wavelength (µm)", |request| request.carrier.wave.um()),
        (1, 2..) => ("Visibility (km)", |request| request.visibility_km.unwrap_or(f64::NAN)),
        _ => return Err("a plot needs exactly one sweep, as in --frequency 100GHz..1THz or --visibility 20m..1km".into()),
    };
    if sweep.count() > MAX_POINTS {
        return Err(format!("a plot takes at most {MAX_POINTS} points over all its fogs").into());
    }
    let answer =
        |place| engine.answer(&sweep.request(place)).map(|answer| (sweep.request(place), answer));
    let answers: Vec<(Request, Answer)> =
        (0..sweep.count()).into_par_iter().map(answer).collect::<Result<_, _>>()?;
    note_out_of_range(
        question,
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
                attenuation(request, answer)?.db_per_km() * asked.distance_km.unwrap_or(1.0),
            ))
        })
        .collect()
    };
    let name = |fog: usize| {
        sweep.fogs[fog].map_or(
            if question.measured.spectrum.is_some() {
                "spectrum"
            } else if sweep.has_range() {
                "range of sizes"
            } else {
                "droplets"
            },
            |place| {
                if place == FogChoice::ANY { "range of fogs" } else { engine.fog_name(place) }
            },
        )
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
    let lowest = |_: &Request, answer: &Answer| answer.range.map(|range| range.low);
    let ranges = (0..sweep.fogs.len()).filter(|&fog| sweep.request(fog).has_range());
    let bands = ranges
        .map(|fog| Band { colour: fog, low: curve(fog, &lowest), high: curve(fog, &mie) })
        .collect();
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
    let y_label = asked.distance_km.map_or("Fog attenuation (dB/km)".into(), |km| {
        format!("Fog loss over {} (dB)", report::length(km))
    });
    Chart {
        title: title(&sweep),
        x_label: x_label.into(),
        y_label,
        is_log_y: true,
        lines,
        bands,
        ..Chart::default()
    }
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
        first.measured.map(report::measured_loss),
        Some(format!("{} °C", digits(first.temperature_c, 4))),
    ];
    format!("Fog droplets alone: {}", fixed.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

fn draw_errors(args: &PlotArgs) -> Outcome {
    let stored = fogtab_scenario::names::table(
        args.droplets.path.table.as_deref().unwrap_or(Path::new("thz")),
    )?;
    let map = error_map(stored.table(), terminal::progress_bar())?;
    let worst = map.errors.iter().copied().fold(0.0, f64::max);
    let is_rain = stored.table().is_rain();
    Map {
        title: format!(
            "Error in attenuation (%), worst over {} and temperature; at most {}",
            if is_rain { "model" } else { "fog" },
            percent(worst)
        ),
        labels: ["Wavelength (µm)", if is_rain { "Rain (mm/h)" } else { "Visibility (km)" }],
        is_listed: Outline::of(stored.table()).axes[..2]
            .iter()
            .any(|axis| axis.spacing == Spacing::Listed),
        values: map
            .errors
            .outer_iter()
            .map(|column| column.iter().map(|error| 100.0 * error).collect())
            .collect(),
        axes: [map.wavelengths_um, map.visibilities_km],
    }
    .save(&args.output)
}
