//! `fogtab plot --angles`: the phase function against the scattering angle.

use crate::failure::Outcome;
use crate::picture::{Chart, Line, MAX_COLOURS};
use crate::{query, report};
use fogtab_scenario::Settings;
use fogtab_scenario::point::Sweep;
use rayon::prelude::*;
use std::path::Path;

const MAX_ANGLES: usize = 10_000;

/// Draws one curve for each combination of frequency, visibility and fog type.
pub fn draw(settings: &Settings, path: &Path) -> Outcome {
    let (question, angles_deg) = (settings.question()?, settings.angles_deg()?);
    if !(2..=MAX_ANGLES).contains(&angles_deg.len()) {
        return Err(format!("a plot of the phase function takes 2 to {MAX_ANGLES} angles, as in --angles 0deg..180deg").into());
    }
    let table = query::open_table(settings)?;
    let engine = query::engine(settings, table.as_ref())?;
    let sweep = Sweep::new(&question, &engine)?;
    if sweep.count() > MAX_COLOURS {
        return Err(format!("a plot of the phase function takes at most {MAX_COLOURS} curves, one for each frequency, visibility and fog type; give short lists in place of ranges").into());
    }
    let curve = |index| {
        let request = sweep.request(index);
        let answer = engine.answer(&request)?;
        let values = engine.phase_function(&request, &angles_deg)?;
        let parts = [
            report::fog_of(&request, &answer).map_or("", |fog| engine.fog_name(fog)),
            &report::conditions_of_sweep(&sweep, index, true),
        ];
        let label =
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
        let points = angles_deg.iter().copied().zip(values).collect();
        let line = Line::solid(if label.is_empty() { "fog" } else { &label }, index, points);
        Ok((line, answer.is_out_of_range))
    };
    let curves = (0..sweep.count()).into_par_iter().map(curve);
    let (lines, are_out_of_range): (Vec<Line>, Vec<bool>) =
        curves.collect::<Result<_, fogtab_scenario::Error>>()?;
    let out_of_range = are_out_of_range.iter().filter(|&&is_out| is_out).count();
    query::print_notes(settings, &engine, out_of_range, lines.len());
    Chart {
        title: format!("Phase function: {}", report::conditions_of_sweep(&sweep, 0, false)),
        x_label: "Scattering angle (°)".into(),
        y_label: "Phase function (1/sr)".into(),
        is_linear_x: true,
        is_log_y: true,
        lines,
        ..Chart::default()
    }
    .save(path)
}
