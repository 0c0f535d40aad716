//! The commands that work on lookup tables: `generate`, `export`, `info` and `verify`.

use crate::args::{ExportArgs, GenerateArgs, InfoArgs, VerifyArgs};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::report::{self, Report, percent};
use crate::terminal::{self, progress_bar};
use fogtab::grid::{Axis, FORMAT_VERSION, Outline, Spacing};
use fogtab::{Droplets, Parameter, Quantity, Table, Wave};
use fogtab_generator::{RefractiveIndex, Spec, StoredTable, Verification};
use fogtab_input::digits;
use fogtab_scenario::schema::Setting;
use serde_json::{Map, Value, json};
use std::path::Path;
use std::time::{Instant, SystemTime};

pub fn generate(args: &GenerateArgs) -> Outcome {
    let started = Instant::now();
    let settings = args.flags.settings()?;
    let spec = fogtab_scenario::names::spec_with(&args.spec, &settings.text_options()?)?;
    let is_preset = Spec::preset(&args.spec.to_string_lossy()).is_ok();
    if (is_preset && settings.has(Setting::Encoding))
        || (spec.files().is_empty() && settings.has(Setting::Replace))
    {
        return Err("--encoding and --replace need a file to apply to; leave them out".into());
    }
    let named = spec.files().iter().map(|path| ("the specification's data file", &**path));
    let inputs = [("the specification", &*args.spec)].into_iter().chain(named);
    files::check_distinct(inputs, &[("--output", Some(&args.output))])?;
    terminal::clean_up_on_interrupt()?;
    StoredTable::check_path(&args.output)?;
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads.unwrap_or(0).into())
        .build_global();
    threads.map_err(|error| Failure::Other(format!("cannot start the threads: {error}")))?;
    let built = fogtab_generator::generate(&spec, progress_bar())?;
    built.save(&args.output)?;
    spec.note().inspect(|note| terminal::note(note));
    let [wavelengths, visibilities, fogs, temperatures] = Outline::of(built.table()).shape();
    terminal::print_stderr(&format!(
        "wrote {} in {:.1} s: {wavelengths} × {visibilities} × {fogs} × {temperatures} nodes (wavelength × {} × temperature), and the largest error found in attenuation is {}",
        written(&args.output, built.table()),
        started.elapsed().as_secs_f64(),
        if built.table().is_rain() { "rain rate × rain model" } else { "visibility × fog type" },
        percent(built.table().measured_error(Quantity::Attenuation).unwrap_or(f64::NAN)),
    ));
    Ok(())
}

pub fn export(args: &ExportArgs) -> Outcome {
    files::check_distinct([("the table", &*args.table)], &[("--output", Some(&args.output))])?;
    let table = fogtab_scenario::names::table(&args.table)?;
    terminal::clean_up_on_interrupt()?;
    table.save(&args.output)?;
    terminal::print_stderr(&format!("wrote {}", written(&args.output, table.table())));
    Ok(())
}

/// Names a table file with its size. A C header's own size says nothing about the flash it takes.
fn written(path: &Path, table: &Table<'_>) -> String {
    let compact = table.as_bytes().len() as u64;
    let size = match path.metadata().map(|file| file.len()) {
        Ok(bytes) if bytes == compact => format!("{bytes} bytes"),
        Ok(bytes) => format!("{bytes} bytes, or {compact} bytes in the compact format"),
        Err(_) => format!("{compact} bytes in the compact format"),
    };
    format!("{} ({size})", path.display())
}

/// The smallest and largest effective radius that a query by liquid water content may have.
fn radii_um(table: &Table<'_>) -> Option<[f64; 2]> {
    let nearest = |um| table.clamp_droplets(Droplets::new(1.0, um)).effective_radius_um();
    Some([f64::MIN_POSITIVE, f64::MAX].map(nearest)).filter(|&[_, max]| max < f64::MAX)
}

fn error_text(quantity: Quantity, error: f64) -> String {
    if quantity == Quantity::Asymmetry { digits(error, 2) } else { percent(error) }
}

fn axis_text(axis: &Axis) -> String {
    let (min, max) = (axis.nodes[0], axis.nodes[axis.nodes.len() - 1]);
    let show = |value: f64| match axis.parameter {
        Parameter::Wavelength => format!("{} µm", digits(value, 6)),
        Parameter::Visibility => report::length(value),
        Parameter::RainRate => format!("{} mm/h", digits(value, 6)),
        _ => format!("{} °C", digits(value, 6)),
    };
    let frequencies =
        || [max, min].map(|um| report::frequency(Wave::from_um(um).ghz())).join(" to ");
    match axis.spacing {
        Spacing::Any => "any, because this refractive index does not depend on temperature".into(),
        Spacing::Listed if axis.nodes.len() <= 8 => {
            format!("only {}", axis.nodes.iter().copied().map(show).collect::<Vec<_>>().join(", "))
        }
        spacing => {
            let frequency_range = if axis.parameter == Parameter::Wavelength {
                format!(" ({})", frequencies())
            } else {
                String::new()
            };
            format!(
                "{} to {}{frequency_range}, {} nodes, {} spacing",
                show(min),
                show(max),
                axis.nodes.len(),
                spacing.name()
            )
        }
    }
}

pub fn info(args: &InfoArgs) -> Outcome {
    let stored = fogtab_scenario::names::table(&args.table)?;
    let table = stored.table();
    let (outline, spec) = (Outline::of(table), Spec::of_table(table)?);
    let mut report = Report::default();
    report
        .key("format_version", FORMAT_VERSION)
        .key("generator_version", outline.generator_version.as_str());
    report.line(
        "format",
        format!(
            "version {FORMAT_VERSION}, written by fogtab {}",
            outline.generator_version.escape_debug()
        ),
    );
    report.key("water", spec.water().name()).line("refractive index", spec.water().name());
    let visible = (!table.is_rain()).then(|| spec.water().visible_index()).transpose()?;
    report.lines(
        "visible index",
        visible
            .map(|index| format!("{}+{}i at 550 nm", digits(index.n(), 5), digits(index.k(), 3))),
    );
    let (intensity_key, names_key, label) = if table.is_rain() {
        ("rain_mm_h", "rain_models", "rain models")
    } else {
        ("visibility_km", "fogs", "fog types")
    };
    for (axis, key) in outline.axes.iter().zip(["wavelength_um", intensity_key, "temperature_c"]) {
        let end = |node: Option<&f64>| node.copied().filter(|_| axis.spacing != Spacing::Any);
        let (min, max) = (end(axis.nodes.first()), end(axis.nodes.last()));
        report.key(key, json!({ "min": min, "max": max, "nodes": axis.nodes.len(), "spacing": axis.spacing.name() }));
        report.line(axis.name(), axis_text(axis));
    }
    let radii_um = radii_um(table);
    report.lines(
        "effective radius",
        radii_um.map(|radii| format!("{} µm", radii.map(|um| digits(um, 4)).join(" to "))),
    );
    let names: Vec<&str> = outline.fogs.iter().map(|entry| entry.name.as_str()).collect();
    report.line(label, names.join(", ")).key(names_key, names);
    report.key("tolerance", table.tolerance()).line("tolerance", percent(table.tolerance()));
    let mut errors = Map::new();
    for (quantity, error) in Quantity::ALL
        .into_iter()
        .filter_map(|quantity| Some((quantity, table.measured_error(quantity)?)))
    {
        report.line(
            if errors.is_empty() { "measured error" } else { "" },
            format!("{:12} {}", quantity.name(), error_text(quantity, error)),
        );
        errors.insert(quantity.name().into(), error.into());
    }
    report.key("measured_error", errors).key("compact_bytes", table.as_bytes().len());
    report
        .line("compact size", format!("{} bytes", table.as_bytes().len()))
        .key("content_sha256", stored.content_hash());
    if let Some(hash) = stored.content_hash() {
        report.line("content hash", hash);
    }
    report.key("spec", table.spec());
    let [min, max] = [0, 1].map(|end| radii_um.map(|radii| radii[end]));
    let [n, k] = [RefractiveIndex::n, RefractiveIndex::k].map(|part| visible.map(part));
    report
        .key("effective_radius_um", json!({ "min": min, "max": max }))
        .key("visible_index", json!({ "n": n, "k": k }))
        .print(&args.output)
}

pub fn verify(args: &VerifyArgs) -> Outcome {
    let stored = fogtab_scenario::names::table(&args.table)?;
    // A file's hash is checked when it is opened, but a built-in table's is not, so check it here.
    let table = Table::from_bytes(stored.table().as_bytes())
        .map_err(|error| Failure::Other(error.to_string()))?;
    let seed = args
        .seed
        .unwrap_or_else(|| SystemTime::UNIX_EPOCH.elapsed().map_or(0, |now| now.subsec_nanos()));
    let Verification { points, findings, .. } =
        fogtab_generator::verify(&table, seed.into(), progress_bar())?;
    let failed = findings.iter().find(|finding| finding.error > finding.limit);

    let mut report = Report::default();
    report.key("passed", failed.is_none()).key("points", points).key("seed", seed);
    report
        .line("hash", "matches")
        .line("points", format!("{points}, compared with the exact Mie integral (seed {seed})"));
    let mut rows = Vec::<Value>::new();
    for finding in &findings {
        let [error, limit] =
            [finding.error, finding.limit].map(|value| error_text(finding.quantity, value));
        report.line(finding.quantity.name(), format!("maximum error {error}, limit {limit}"));
        rows.push(json!({ "quantity": finding.quantity.name(), "error": finding.error, "limit": finding.limit }));
    }
    let printed = report
        .key("errors", rows)
        .line("result", if failed.is_none() { "passed" } else { "FAILED" })
        .print(&args.output);
    failed.map_or(printed, |finding| {
        let error = error_text(finding.quantity, finding.error);
        Err(Failure::Other(format!(
            "{} failed verification: the error in {} exceeds the limit (it rounds to {error})",
            args.table.display(),
            finding.quantity.name()
        )))
    })
}
