//! `fogtab plot`: fog attenuation or a link's attenuation over a sweep, or a table's interpolation error.

use crate::args::PlotArgs;
use crate::failure::Outcome;
use crate::picture::{self, Band, Chart, HeatMap, Line};
use crate::report::{self, percent};
use crate::{files, link, phase_plot, query, terminal};
use fogtab::grid::{Outline, Spacing};
use fogtab::{Attenuation, Temperature};
use fogtab_generator::comparison::{kim_attenuation, p840_db_per_km_per_g_m3};
use fogtab_generator::error_map;
use fogtab_input::message;
use fogtab_scenario::Settings;
use fogtab_scenario::link::Engine;
use fogtab_scenario::point::{Answer, FogChoice, Request, Sweep};
use fogtab_scenario::schema::{Setting, Task};
use rayon::prelude::*;
use std::path::Path;

const DEFAULT_POINTS: &str = "400";
const DEFAULT_DISTANCE_KM: f64 = 1.0;
const MAX_POINTS: usize = 100_000;

pub fn run(args: &PlotArgs) -> Outcome {
    let mut settings = args.flags.settings()?;
    terminal::clean_up_on_interrupt()?;
    files::check_outputs(&settings, &[("--output", Some(&args.output))])?;
    picture::check_path(&args.output)?;
    if args.error_map {
        return draw_error_map(args, &settings);
    } else if settings.has_range() && !settings.has(Setting::Points) {
        settings.add(Setting::Points, DEFAULT_POINTS)?;
    }
    let asks_for_link = args.link || settings.sweeps(Setting::Distance);
    if settings.has(Setting::Angles) {
        reject_beside_angles(args, &settings)?;
        phase_plot::draw(&settings, &args.output)
            .map_err(|failure| failure.naming_given_flags(&settings))
    } else if asks_for_link || unsupported_inputs(&settings, Task::Query).next().is_some() {
        draw_link(args, settings)
    } else {
        draw_fog_attenuation(args, &settings)
            .map_err(|failure| failure.naming_given_flags(&settings))
    }
}

/// Returns the inputs that were given but that `task` does not accept.
fn unsupported_inputs(settings: &Settings, task: Task) -> impl Iterator<Item = Setting> {
    let is_unsupported = move |setting: &Setting| !setting.declaration().tasks.contains(&task);
    Setting::ALL.iter().copied().filter(is_unsupported).filter(|&setting| settings.has(setting))
}

fn reject_beside_angles(args: &PlotArgs, settings: &Settings) -> Outcome {
    let inputs =
        unsupported_inputs(settings, Task::Query).filter(|&input| input != Setting::Angles);
    let distance = settings.has(Setting::Distance).then_some(Setting::Distance);
    let options = [("link", args.link), ("p840", args.p840), ("kim", args.kim)];
    let mut flags = inputs
        .chain(distance)
        .map(|input| input.declaration().flag)
        .chain(options.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)));
    flags.next().map_or(Ok(()), |flag| {
        Err(format!(
            "--{flag} cannot be used with --angles, which plots the phase function; leave one out"
        )
        .into())
    })
}

fn draw_link(args: &PlotArgs, mut settings: Settings) -> Outcome {
    if settings.texts(Setting::OutOfRange).eq(["error"]) {
        settings.clear(Setting::OutOfRange);
    }
    let fog_only_options = [
        ("--p840", args.p840),
        ("--kim", args.kim),
        ("a list of fog types", settings.texts(Setting::Fog).count() > 1),
    ];
    let flag = unsupported_inputs(&settings, Task::Link)
        .next()
        .map(|setting| format!("--{}", setting.declaration().flag));
    if let Some(flag) =
        flag.as_deref().or(fog_only_options.iter().find(|option| option.1).map(|option| option.0))
    {
        return Err(format!(
            "{flag} applies only to a plot of fog attenuation, but other flags select a link plot; remove one or the other"
        )
        .into());
    }
    let has_any = |settings: &Settings, inputs: &[Setting]| {
        inputs.iter().any(|&setting| settings.has(setting))
    };
    if !has_any(&settings, &[Setting::Distance, Setting::Elevation, Setting::Height]) {
        settings.set_number(Setting::Distance, DEFAULT_DISTANCE_KM)?;
    }
    let (sources, clouds) = (settings.sources()?, settings.clouds());
    let engine = sources.engine(Engine::default())?.with_clouds(&clouds);
    link::chart(&engine, &settings.sweep(&engine)?)?.save(&args.output)?;
    link::print_input_notes(&settings, &sources, true);
    if has_any(&settings, &[Setting::Power, Setting::Divergence])
        && !has_any(&settings, &[Setting::Budget, Setting::Sensitivity])
    {
        terminal::note(
            "the transmit power, antenna gains and beam geometry have no effect on the plot without --budget or --sensitivity",
        );
    }
    Ok(())
}

fn draw_fog_attenuation(args: &PlotArgs, settings: &Settings) -> Outcome {
    let (question, table) = (settings.question()?, query::open_table(settings)?);
    let engine = query::engine(settings, table.as_ref())?;
    let sweep = Sweep::new(&question, &engine)?;
    let (x_label, x): (&str, fn(&Request) -> f64) = match (sweep.carriers.len(), sweep.visibilities_km.len()) {
        (2.., 1) if question.frequency_ghz.is_some() => ("Frequency (GHz)", |request| request.carrier.ghz),
        (2.., 1) => ("Wavelength (µm)", |request| request.carrier.wave.um()),
        (1, 2..) => ("Visibility (km)", |request| request.visibility_km.unwrap_or(f64::NAN)),
        _ => return Err("a plot needs exactly one sweep, as in --frequency 100GHz..1THz or --visibility 20m..1km".into()),
    };
    if sweep.count() > MAX_POINTS {
        return Err(format!(
            "a plot takes at most {MAX_POINTS} points, summed over its fog types; reduce --points"
        )
        .into());
    }
    let answer =
        |index| engine.answer(&sweep.request(index)).map(|answer| (sweep.request(index), answer));
    let answers: Vec<(Request, Answer)> =
        (0..sweep.count()).into_par_iter().map(answer).collect::<Result<_, _>>()?;
    query::print_notes(
        settings,
        &engine,
        answers.iter().filter(|(_, answer)| answer.is_out_of_range).count(),
        answers.len(),
    );

    let curve = |fog: usize,
                 attenuation: &dyn Fn(&Request, &Answer) -> Option<Attenuation>|
     -> Vec<(f64, f64)> {
        let of_this_fog = answers.iter().skip(fog).step_by(sweep.fogs.len());
        of_this_fog
            .filter_map(|(request, answer)| {
                Some((
                    x(request),
                    attenuation(request, answer)?.db_per_km() * question.distance_km.unwrap_or(1.0),
                ))
            })
            .collect()
    };
    let name = |fog: usize| {
        sweep.fogs[fog].map_or(
            if settings.has(Setting::Spectrum) {
                "measured distribution"
            } else if sweep.has_range() {
                "range of radii"
            } else {
                "fog"
            },
            |index| {
                if index == FogChoice::ANY { "range of fog types" } else { engine.fog_name(index) }
            },
        )
    };
    let mie =
        |_: &Request, answer: &Answer| answer.quantities.map(|quantities| quantities.attenuation);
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
            "the curve for {} is not plotted, because the sweep is outside its valid range",
            line.label
        ));
    }
    let y_label = question.distance_km.map_or("Specific attenuation (dB/km)".into(), |km| {
        format!("Fog attenuation over {} (dB)", report::length(km))
    });
    Chart {
        title: format!("Fog attenuation: {}", report::conditions_of_sweep(&sweep, 0, false)),
        x_label: x_label.into(),
        y_label,
        is_log_y: true,
        lines,
        bands,
        ..Chart::default()
    }
    .save(&args.output)
}

fn draw_error_map(args: &PlotArgs, settings: &Settings) -> Outcome {
    let ignored = [Setting::Contrast, Setting::OutOfRange];
    let mut given =
        Setting::ALL.iter().filter(|&&setting| settings.has(setting) && setting != Setting::Table);
    if let Some(input) = given.find(|setting| !ignored.contains(setting)) {
        return Err(
            format!("--error-map cannot be used with --{}", input.declaration().flag).into()
        );
    }
    let ignored = ignored.into_iter().filter(|&input| settings.has(input));
    terminal::notes(
        ignored.map(|input| message!("{} has no effect on an error map", input.name())),
    );
    let table = settings.paths(Setting::Table).last();
    let stored = fogtab_scenario::names::table(table.unwrap_or(Path::new("thz")))?;
    let map = error_map(stored.table(), terminal::progress_bar())?;
    let worst = map.errors.iter().copied().fold(0.0, f64::max);
    let is_rain = stored.table().is_rain();
    HeatMap {
        title: format!(
            "Error in attenuation (%), worst case over {} and temperature; maximum {}",
            if is_rain { "rain model" } else { "fog type" },
            percent(worst)
        ),
        labels: ["Wavelength (µm)", if is_rain { "Rain rate (mm/h)" } else { "Visibility (km)" }],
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
