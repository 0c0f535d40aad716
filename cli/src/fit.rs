//! `fogtab fit`: the report, table specification and plot of a fog model fitted to site measurements.

use crate::args::FitArgs;
use crate::failure::Outcome;
use crate::picture::{self, Band, Chart, Line};
use crate::report::Report;
use crate::{files, terminal};
use fogtab::{Fog, Table, Visibility};
use fogtab_generator::atomic::{check_writable, write_whole};
use fogtab_input::{Span, digits};
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::fit::{Fit, Spread};

/// Plotting more measurements than this would only make the image file larger.
const MAX_PLOTTED_MEASUREMENTS: usize = 4000;

pub fn run(args: &FitArgs) -> Outcome {
    let settings = args.flags.settings()?;
    let options = settings.fit_options(args.name.clone())?;
    terminal::clean_up_on_interrupt()?;
    args.plot.as_deref().map(picture::check_path).transpose()?;
    if let Some(output) = &args.spec {
        if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return Err(format!("{}: fit writes a table specification, so the name must end in .toml; then run `fogtab generate` on it to make the table", output.display()).into());
        }
        check_writable(output)?;
    }
    let outputs = [("--output", args.spec.as_deref()), ("--plot", args.plot.as_deref())];
    files::check_distinct([("the measurements", &*args.file)], &outputs)?;
    let lines = settings.text_options()?.open(&args.file).map_err(|error| error.to_string())?;
    let fit = Fit::of(lines, &options)?;
    let text = describe(&fit).render(&args.output)?;
    if let Some(output) = &args.plot {
        chart(&fit)?.save(output)?;
    }
    if let Some(output) = &args.spec {
        write_whole(output, |unfinished| std::fs::write(unfinished, &fit.spec))?;
        terminal::print_stderr(&format!("wrote {}", output.display()));
    }
    terminal::notes(settings.notes());
    terminal::print(&text)
}

fn describe(fit: &Fit) -> Report {
    let spread = |ratios: Spread| {
        let [median, low, high] =
            [ratios.median, ratios.low, ratios.high].map(|ratio| format!("{ratio:.2}"));
        format!("{median} ({low} to {high})")
    };
    let [min_m, max_m, p5_m, p95_m] =
        [fit.extent_km[0], fit.extent_km[1], fit.visibility_km.low, fit.visibility_km.high]
            .map(|km| digits(1e3 * km, 3));
    let [fitted, low, high] =
        [fit.lwc_at_1km_g_m3, fit.range_at_1km_g_m3[0], fit.range_at_1km_g_m3[1]]
            .map(|g_m3| digits(g_m3, 4));
    let (name, mut report) = (&fit.name, Report::with_keys(fit.keys()));
    let measured = if fit.is_from_loss { "specific attenuation" } else { "LWC" };
    let used = format!(
        "{} used, with visibility {} at {} % contrast",
        fit.points.len(),
        if fit.is_visibility_derived { "derived from LWC and effective radius" } else { "given" },
        contrast_percent(fit.contrast)
    );
    let skipped = fit.skipped.iter().map(|(count, cause)| format!("{count} {cause}"));
    report
        .line(
            "fitted model",
            format!(
                "liquid water content (LWC) = {fitted} g/m³ × V^{}, with visibility V in km at 2 % contrast",
                digits(fit.lwc_exponent, 4)
            ),
        )
        .line("LWC range", format!("{low} ({name}-low) to {high} g/m³ ({name}-high) at 1 km visibility"))
        .line(
            "visibility range",
            format!(
                "{min_m} to {max_m} m, with 90 % of the rows from {p5_m} to {p95_m} m"
            ),
        )
        .lines("rows", [used].into_iter().chain(skipped))
        .line("fit error", "ratio of modelled to measured LWC: median (5th to 95th percentile)")
        .line("  cross-validated", spread(fit.on_rows_left_out))
        .line("  in-sample", spread(fit.on_own_rows))
        .line("built-in fog types", format!("ratio of modelled to measured {measured}: median (5th to 95th percentile)"));
    for (fog, ratio) in &fit.fogs {
        report.line(&format!("  {fog}"), spread(*ratio));
    }
    report.lines("note", &fit.notes);
    report
}

fn chart(fit: &Fit) -> Outcome<Chart> {
    let visibilities_km = Span::Sweep(fit.extent_km[0] / 1.3, fit.extent_km[1] * 1.3).values(40);
    let curve = |g_m3: &dyn Fn(f64) -> f64| {
        visibilities_km.iter().map(|&km| (1e3 * km, g_m3(km))).collect()
    };
    let site = |at_1km: f64| curve(&|km| at_1km * km.powf(fit.lwc_exponent));
    let mut lines =
        vec![Line { colour: None, ..Line::solid(&fit.name, 0, site(fit.lwc_at_1km_g_m3)) }];
    for (index, name) in Fog::BUILT_IN_NAMES.into_iter().enumerate() {
        let model = Table::thz().fog_law(Fog::named(name))?;
        let points = curve(&|km| model.droplets(Visibility::from_km(km)).lwc_g_m3());
        lines.push(Line { is_dashed: true, ..Line::solid(name, index, points) });
    }
    let [low, high] = fit.range_at_1km_g_m3.map(site);
    let shown = fit.points.iter().step_by(fit.points.len().div_ceil(MAX_PLOTTED_MEASUREMENTS));
    Ok(Chart {
        title: format!(
            "{}: fog model fitted to {} measurements, with its 90 % range",
            fit.name,
            fit.points.len()
        ),
        x_label: format!(
            "Visibility at 2 % contrast{} (m)",
            if fit.is_visibility_derived { ", from LWC and effective radius" } else { "" }
        ),
        is_linear_x: false,
        y_label: format!(
            "Liquid water content{} (g/m³)",
            if fit.is_from_loss { ", from attenuation" } else { "" }
        ),
        is_log_y: true,
        lines,
        bands: vec![Band { colour: 6, low, high }],
        dots: shown.map(|&[km, g_m3]| (1e3 * km, g_m3)).collect(),
    })
}
