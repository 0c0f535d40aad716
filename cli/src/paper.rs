//! `fogtab paper`: reproduces the values and figures of
//! Zhang, Wang and Ma, "On The Extinction Characteristics of Terahertz Wave in Fog".

use crate::args::PaperArgs;
use crate::failure::Outcome;
use crate::picture::{Chart, Line, save_panels};
use crate::report::Report;
use crate::terminal;
use fogtab::{Fog, Quantity, Table, Temperature, Visibility, Wave};
use fogtab_input::Span;
use serde_json::json;
use std::path::Path;

/// Wavelength in µm, and the published specific attenuation in dB/km of advection fog at 100 m visibility.
const PUBLISHED: [(f64, f64); 4] = [(30.0, 214.9), (100.0, 149.3), (300.0, 23.2), (500.0, 12.4)];
const FOG_TYPES: [&str; 2] = ["advection", "radiation"];

pub fn run(args: &PaperArgs) -> Outcome {
    let stored = fogtab_scenario::names::table(Path::new("paper"))?;
    let table = stored.table();
    let (mut report, mut rows) = (Report::default(), Vec::new());
    report.line(
        "paper",
        "Zhang, Wang and Ma, \"On The Extinction Characteristics of Terahertz Wave in Fog\"",
    );
    report
        .line("quantity", "specific attenuation (dB/km) of advection fog at 100 m visibility")
        .line("wavelength", "  paper   fogtab");
    for (um, published) in PUBLISHED {
        let calculated = table
            .attenuation(
                Wave::from_um(um),
                Visibility::from_m(100.0),
                Fog::ADVECTION,
                Temperature::default(),
            )?
            .db_per_km();
        report.line(&format!("{um} µm"), format!("{published:7.1} {calculated:8.2}"));
        rows.push(json!({ "wavelength_um": um, "paper_db_per_km": published, "attenuation_db_per_km": calculated }));
    }
    let text = report.key("figures", rows).render(&args.output)?;
    if let Some(folder) = &args.folder {
        terminal::clean_up_on_interrupt()?;
        std::fs::create_dir_all(folder)
            .map_err(|error| fogtab_generator::Error::Write { path: folder.clone(), error })?;
        draw(table, folder, if args.png { "png" } else { "svg" })?;
    }
    terminal::print(&text)
}

/// A curve's label, wavelength in µm, fog type and quantity.
type Curve = (String, f64, &'static str, Quantity);

fn chart(table: &Table<'_>, title: String, y_label: &str, curves: &[Curve]) -> Outcome<Chart> {
    let mut lines = Vec::new();
    for (colour, (label, um, fog, quantity)) in curves.iter().enumerate() {
        let point = |km: f64| {
            let quantities = table.quantities(
                Wave::from_um(*um),
                Visibility::from_km(km),
                Fog::named(fog),
                Temperature::default(),
            )?;
            Ok((km, quantities.get(*quantity).unwrap_or(f64::NAN)))
        };
        lines.push(Line::solid(
            label,
            colour,
            Span::Sweep(0.02, 1.0).values(100).into_iter().map(point).collect::<Outcome<_>>()?,
        ));
    }
    Ok(Chart {
        bands: Vec::new(),
        dots: Vec::new(),
        title,
        x_label: "Visibility (km)".into(),
        y_label: y_label.into(),
        is_linear_x: false,
        is_log_y: true,
        lines,
    })
}

fn draw(table: &Table<'_>, folder: &Path, extension: &str) -> Outcome {
    let (mut coefficients, mut extinctions, mut attenuations) =
        (Vec::new(), Vec::new(), Vec::new());
    for (um, _) in PUBLISHED {
        let curves = [Quantity::Extinction, Quantity::Scattering, Quantity::Absorption]
            .map(|quantity| (quantity.name().into(), um, FOG_TYPES[0], quantity));
        coefficients.push(chart(table, format!("{um} µm"), "Coefficient (1/km)", &curves)?);
        extinctions.push(chart(
            table,
            format!("{um} µm"),
            "Extinction coefficient (1/km)",
            &FOG_TYPES.map(|fog| (fog.into(), um, fog, Quantity::Extinction)),
        )?);
    }
    for fog in FOG_TYPES {
        let curves = PUBLISHED.map(|(um, _)| (format!("{um} µm"), um, fog, Quantity::Attenuation));
        attenuations.push(chart(
            table,
            format!("{fog} fog"),
            "Specific attenuation (dB/km)",
            &curves,
        )?);
    }
    let figures = [
        ("Extinction, scattering and absorption in advection fog", coefficients),
        ("Extinction in advection and radiation fog", extinctions),
        ("Specific attenuation in advection and radiation fog", attenuations),
    ];
    (1..).zip(figures).try_for_each(|(number, (title, charts))| {
        save_panels(title, charts, &folder.join(format!("figure{number}.{extension}")))
    })
}
