//! A sweep of `fogtab link`, printed as rows or plotted.

use super::condition::weather_text;
use crate::failure::Outcome;
use crate::output::{self, Format};
use crate::picture::{Band, Chart, Line};
use crate::report::{self, Report};
use crate::terminal;
use fogtab::Contrast;
use fogtab_input::{CommandLine, digits};
use fogtab_scenario::link::{Answer, Engine, Input, Notes, Output, Sweep};
use rayon::prelude::*;
use std::path::Path;

const CHUNK_ROWS: usize = 4096;
const MAX_PLOT_POINTS: usize = 100_000;
const TEXT_OUTPUTS: [Output; 16] = [
    Output::Distance,
    Output::Spreading,
    Output::Gas,
    Output::FogLow,
    Output::Fog,
    Output::CloudLow,
    Output::Cloud,
    Output::Rain,
    Output::Total,
    Output::Received,
    Output::Margin,
    Output::MaxRange,
    Output::Phase,
    Output::ExcessDelay,
    Output::NoiseTemperature,
    Output::SkyTemperature,
];

/// Outputs that are modelled only for a horizontal path.
const HORIZONTAL_ONLY_OUTPUTS: [Output; 3] = [Output::MaxRange, Output::Phase, Output::ExcessDelay];

/// The notes of all the points in a sweep, merged so that each is printed once.
#[derive(Default)]
struct SweepNotes {
    notes: Notes,
    without_total: usize,
    first_reason: Option<String>,
}

impl SweepNotes {
    /// Evaluates every point in advance, so that a sweep that fails prints and plots nothing.
    fn collect(engine: &Engine<'_>, sweep: &Sweep, mut each: impl FnMut(Answer)) -> Outcome<Self> {
        let mut all = Self::default();
        for start in (0..sweep.count()).step_by(CHUNK_ROWS) {
            for answer in evaluate_chunk(engine, sweep, start, |answer| answer)? {
                all.notes |= answer.note_set();
                all.without_total += usize::from(answer.figures.assessment.gas.is_none());
                all.first_reason = all.first_reason.or_else(|| answer.no_total_reason());
                each(answer);
            }
        }
        Ok(all)
    }

    fn print(&self, engine: &Engine<'_>, sweep: &Sweep) {
        self.first_reason.as_ref().inspect(|reason| {
            terminal::note(&format!(
                "{} of {} points have no total path loss: {reason}",
                self.without_total,
                sweep.count()
            ))
        });
        self.notes.texts(&CommandLine).for_each(|text| terminal::note(&text));
        terminal::note(&format!("not included: {}", engine.left_out(&sweep.request(0))));
    }
}

/// Evaluates the chunk of points that begins at `start`, in parallel.
fn evaluate_chunk<T: Send>(
    engine: &Engine<'_>,
    sweep: &Sweep,
    start: usize,
    convert: impl Fn(Answer) -> T + Sync,
) -> Outcome<Vec<T>> {
    let indices = start..sweep.count().min(start + CHUNK_ROWS);
    let results: Vec<_> = indices
        .into_par_iter()
        .map_init(
            || engine.answers(),
            |answers, index| answers.to(&sweep.request(index)).copied().map(&convert),
        )
        .collect();
    Ok(results.into_iter().collect::<Result<_, _>>()?)
}

/// Prints a row for each point, and plots the sweep if `plot` names a file.
pub fn run(
    engine: &Engine<'_>,
    sweep: &Sweep,
    output: &output::Output,
    plot: Option<&Path>,
) -> Outcome {
    let (format, sweep_notes, first) = (
        output.format_or(Format::Text)?,
        SweepNotes::collect(engine, sweep, drop)?,
        engine.answer(&sweep.request(0))?,
    );
    let inputs = sweep.inputs();
    let is_shown = |output: &Output| {
        engine.reports(*output, &first.request)
            && !(first.request.is_slant() && HORIZONTAL_ONLY_OUTPUTS.contains(output))
    };
    let outputs: Vec<Output> = TEXT_OUTPUTS.into_iter().filter(is_shown).collect();
    let keys: Vec<&str> = inputs
        .iter()
        .map(|input| input.key())
        .chain(outputs.iter().map(|output| output.key()))
        .collect();
    let aligned = |cells: &mut dyn Iterator<Item = String>| {
        keys.iter()
            .zip(cells)
            .map(|(key, cell)| format!(" {cell:>width$}", width = key.len().max(10)))
            .collect::<String>()
            + "\n"
    };
    let row = |answer: Answer| match format {
        Format::Json => Ok(format!(",\n{}", Report::with_keys(engine.keys(&answer)).json(output)?)),
        Format::Csv => Report::with_keys(engine.keys(&answer)).csv(output, false),
        Format::Text => {
            let values = inputs
                .iter()
                .map(|&input| answer.request.get(input))
                .chain(outputs.iter().map(|&output| answer.get(output)));
            Ok(aligned(&mut values.map(|value| value.map_or("-".into(), |value| digits(value, 5)))))
        }
    };
    let mut text = match format {
        Format::Json => format!("[{}", &row(first)?[1..]),
        Format::Csv => Report::with_keys(engine.keys(&first)).csv(output, true)?,
        Format::Text => aligned(&mut keys.iter().map(|&key| key.into())) + &row(first)?,
    };
    // The first row has validated `--keys`, so it is safe to write the plot.
    plot.map(|path| chart(engine, sweep)?.save(path)).transpose()?;
    for start in (1..sweep.count()).step_by(CHUNK_ROWS) {
        for row in evaluate_chunk(engine, sweep, start, row)? {
            text += &row?;
        }
        terminal::print(&std::mem::take(&mut text))?;
    }
    match (plot, format) {
        // `chart` has already printed the notes.
        (Some(_), _) => {}
        (None, Format::Text) => sweep_notes.print(engine, sweep),
        (None, _) => output.warn_if_hidden(sweep_notes.notes),
    }
    terminal::print(if format == Format::Json { "\n]\n" } else { "" })
}

/// Plots gaseous absorption, fog, cloud and rain attenuation, and their total.
pub fn chart(engine: &Engine<'_>, sweep: &Sweep) -> Outcome<Chart> {
    let [input] = sweep.inputs()[..] else {
        return Err("a plot needs exactly one sweep, as in --frequency 100GHz..1THz or --distance 100m..3km".into());
    };
    if sweep.count() > MAX_PLOT_POINTS {
        return Err(
            format!("a plot takes at most {MAX_PLOT_POINTS} points; reduce --points").into()
        );
    }
    let mut all = Vec::new();
    SweepNotes::collect(engine, sweep, |answer| all.push(answer))?.print(engine, sweep);
    let curve = |y: &dyn Fn(&Answer) -> Option<f64>| -> Vec<(f64, f64)> {
        all.iter()
            .map(|answer| {
                (answer.request.get(input).unwrap_or(f64::NAN), y(answer).unwrap_or(f64::NAN))
            })
            .collect()
    };
    let component = |output| curve(&|answer| answer.get(output));
    let (first, has_range) = (&all[0], all[0].figures.assessment.fog_range.is_some());
    let fog_label = match first.request.fog {
        _ if !has_range => "fog",
        Some(_) => "fog, range of types",
        None => "fog, range of radii",
    };
    let mut lines = vec![
        Line {
            colour: None,
            ..Line::solid(
                "total",
                0,
                curve(&|answer| Some(answer.get(Output::Total)? - answer.get(Output::Spreading)?)),
            )
        },
        Line::solid("gaseous absorption", 1, component(Output::Gas)),
        Line::solid(fog_label, 0, component(Output::Fog)),
        Line::solid("cloud", 4, component(Output::Cloud)),
        Line::solid("rain", 2, component(Output::Rain)),
        Line {
            is_dashed: true,
            ..Line::solid(
                "link budget limit",
                3,
                curve(&|answer| Some(answer.budget()?.db() - answer.get(Output::Spreading)?)),
            )
        },
    ];
    lines.retain(|line| line.points.iter().any(|point| point.1 > 0.0));
    let x_label = match input {
        Input::Frequency => "Frequency (GHz)",
        Input::Wavelength => "Wavelength (µm)",
        Input::Visibility => match first.request.contrast.unwrap_or_default() {
            Contrast::FivePercent => "Visibility at 5 % contrast (km)",
            _ => "Visibility at 2 % contrast (km)",
        },
        Input::Elevation => "Elevation angle (°)",
        Input::Height => "Height (km)",
        Input::TxHeight => "Transmit antenna height (m)",
        Input::RxHeight => "Receive antenna height (m)",
        _ => "Distance (km)",
    };
    let carrier = match (input, first.request.get(Input::Wavelength)) {
        (Input::Frequency | Input::Wavelength, _) => String::new(),
        (_, Some(um)) => format!("{} µm, ", digits(um, 6)),
        (_, None) => report::frequency(first.carrier().ghz) + ", ",
    };
    let fixed = |other| first.request.get(other).filter(|_| other != input);
    let path = [
        fixed(Input::Distance).map(|km| format!(" over {}", report::length(km))),
        fixed(Input::Elevation).map(|deg| format!(" at {}°", digits(deg, 6))),
        fixed(Input::Height).map(|km| format!(" up to {}", report::length(km))),
        fixed(Input::TxHeight).map(|m| format!(" from {}", report::length(m / 1e3))),
        fixed(Input::RxHeight).map(|m| format!(" to {}", report::length(m / 1e3))),
    ];
    let has_cloud_range = first.figures.cloud_low.is_some();
    let bands = [
        has_range.then(|| Band {
            colour: 0,
            low: component(Output::FogLow),
            high: component(Output::Fog),
        }),
        has_cloud_range.then(|| Band {
            colour: 4,
            low: component(Output::CloudLow),
            high: component(Output::Cloud),
        }),
    ];
    // The full terms would make the title wider than the image.
    let weather = weather_text(engine, first, &[input])
        .replace("liquid water content", "LWC")
        .replace("relative humidity", "RH");
    Ok(Chart {
        title: carrier + &weather,
        x_label: x_label.into(),
        y_label: format!(
            "Atmospheric attenuation{} (dB)",
            path.into_iter().flatten().collect::<String>()
        ),
        is_log_y: true,
        lines,
        bands: bands.into_iter().flatten().collect(),
        ..Chart::default()
    })
}
