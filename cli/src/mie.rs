//! `fogtab mie`: the efficiencies and the phase function of a single sphere.

use crate::args::MieArgs;
use crate::failure::Outcome;
use crate::output::Format;
use crate::report::{ANGLE_KEY, PHASE_FUNCTION_KEY, Report};
use crate::terminal;
use fogtab_generator::{Efficiencies, RefractiveIndex, sphere, sphere_phase_function};
use fogtab_input::digits;
use fogtab_scenario::schema::Setting;

pub fn run(args: &MieArgs) -> Outcome {
    let (settings, output) = (args.flags.settings()?, &args.output);
    if settings.has(Setting::Points) && !settings.has_range() {
        return Err("--points needs a range of angles, as in --angles 0deg..180deg".into());
    }
    let (index, angles_deg) = (RefractiveIndex::new(args.n, args.k)?, settings.angles_deg()?);
    let efficiencies = sphere(index, args.x)?;
    if angles_deg.is_empty() {
        return describe(efficiencies).print(output);
    }
    let values = sphere_phase_function(index, args.x, &angles_deg)?;
    let format = output.format_or(Format::Text)?;
    let row = |(position, (&angle_deg, &per_sr)): (usize, (&f64, &f64))| {
        let mut report = describe(efficiencies);
        report.key(ANGLE_KEY, angle_deg).key(PHASE_FUNCTION_KEY, per_sr);
        match format {
            Format::Json => report.json(output),
            Format::Csv => report.csv(output, position == 0),
            Format::Text => {
                let per_sr = if per_sr.is_nan() { "-".into() } else { digits(per_sr, 9) };
                Ok(format!("{:>9}  {per_sr:>21}\n", digits(angle_deg, 6)))
            }
        }
    };
    let rows = angles_deg.iter().zip(&values).enumerate().map(row).collect::<Outcome<Vec<_>>>()?;
    terminal::notes(settings.notes());
    terminal::print(&match format {
        Format::Json if rows.len() > 1 => format!("[\n{}\n]\n", rows.join(",\n")),
        Format::Json => rows.concat() + "\n",
        Format::Csv => rows.concat(),
        Format::Text => {
            let efficiencies = describe(efficiencies).render(output)?;
            format!("{efficiencies}\n{ANGLE_KEY}  {PHASE_FUNCTION_KEY}\n{}", rows.concat())
        }
    })
}

fn describe(efficiencies: Efficiencies) -> Report {
    let mut report = Report::default();
    for (key, value) in [
        ("qext", efficiencies.qext),
        ("qsca", efficiencies.qsca),
        ("qabs", efficiencies.qabs),
        ("qback", efficiencies.qback),
        ("g", efficiencies.g),
        ("qphase", efficiencies.qphase),
    ] {
        report.key(key, value).line(key, digits(value, 9));
    }
    report
}
