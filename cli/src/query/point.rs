//! The text report of `fogtab query` for a single point.

use crate::report::{self, MIST_OR_HAZE_NOTE, Report};
use fogtab::link::Caveat;
use fogtab::{Attenuation, Distance, Quantity, Table};
use fogtab_input::digits;
use fogtab_scenario::Settings;
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::point::{Answer, Engine, Request};
use fogtab_scenario::schema::Setting;

const RESONANCE_CAVEAT: &str =
    " (less accurate: narrow droplet resonances can change it by a factor of two)";

fn label_of(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Asymmetry => "asymmetry parameter",
        Quantity::Phase => "excess phase",
        _ => quantity.name(),
    }
}

pub fn describe(
    settings: &Settings,
    engine: &Engine,
    request: &Request,
    answer: &Answer,
) -> Report {
    let mut report = Report::default();
    if let Some(quantities) = &answer.quantities {
        let shown =
            |attenuation: Attenuation| format!("{} dB/km", digits(attenuation.db_per_km(), 4));
        match answer.range {
            Some(range) if request.fog.is_none() => report
                .line(
                    "specific attenuation",
                    format!("{} to {}", shown(range.low), shown(quantities.attenuation)),
                )
                .lines("", (quantities.lwc_g_m3 > 0.0).then_some(Caveat::WaterAlone.text())),
            Some(range) => {
                let [low, high] = [range.low_fog, range.high_fog].map(|fog| engine.fog_name(fog));
                report.line(
                    "specific attenuation",
                    format!(
                        "{} ({low}) to {} ({high})",
                        shown(range.low),
                        shown(quantities.attenuation)
                    ),
                );
                report.line(
                    "",
                    "this is the range of the fog models, not a confidence interval; the values below are for the highest",
                )
            }
            None => report.line("specific attenuation", shown(quantities.attenuation)),
        };
        if let Some(km) = request.distance_km {
            report.line(
                "attenuation",
                format!(
                    "{} dB over {}",
                    digits((quantities.attenuation * Distance::from_km(km)).db(), 4),
                    report::length(km)
                ),
            );
        }
    }
    if settings.has(Setting::Wavelength) {
        let [um, frequency] =
            [digits(request.carrier.wave.um(), 6), report::frequency(request.carrier.ghz)];
        report.line("wavelength", format!("{um} µm ({frequency})"));
    } else {
        report.line("frequency", report::carrier(request.carrier));
    }
    if answer.visibility_km.is_finite() {
        let contrast = contrast_percent(engine.contrast());
        report.line(
            "visibility",
            format!("{} at {contrast} % contrast", report::length(answer.visibility_km)),
        );
    }
    let measurement_text =
        |loss| format!("{}, assumed to exclude gaseous absorption", report::measured_loss(loss));
    report.lines("droplet size from", request.measured.map(measurement_text));
    if let Some(fog) = request.fog {
        report.line("fog type", engine.fog_name(fog));
    }
    report.line("temperature", format!("{} °C", digits(request.temperature_c, 6)));
    if let Some(quantities) = answer.quantities.filter(|quantities| quantities.lwc_g_m3 > 0.0) {
        report.line("liquid water content", format!("{} g/m³", digits(quantities.lwc_g_m3, 4)));
        report
            .line("effective radius", format!("{} µm", digits(quantities.effective_radius_um, 4)));
        for (quantity, unit) in Quantity::ALL
            .into_iter()
            .skip(1)
            .zip([" /km", " /km", " /km", " /km/sr", "", " rad/km"])
        {
            if let Some(value) = quantities.get(quantity) {
                let caveat = if quantity == Quantity::Absorption && quantities.absorption_is_rough {
                    RESONANCE_CAVEAT
                } else {
                    ""
                };
                report.line(label_of(quantity), format!("{}{unit}{caveat}", digits(value, 4)));
            }
        }
        report.lines(
            "radar reflectivity",
            quantities
                .reflectivity_dbz(request.carrier.wave)
                .map(|dbz| format!("{} dBZ", digits(dbz, 4))),
        );
        report.lines(
            "lidar ratio",
            quantities.lidar_ratio_sr().map(|sr| format!("{} sr", digits(sr, 4))),
        );
    }
    let source = match (engine.water(request.carrier.wave), settings.paths(Setting::Table).last()) {
        (Some(water), _) => format!("exact Mie integral, refractive index {}", water.name()),
        (None, Some(name)) => format!("table {}", name.display()),
        (None, None) if std::ptr::eq(Table::built_in_for(request.carrier.wave), Table::thz()) => {
            "table thz".into()
        }
        (None, None) => "table optical".into(),
    };
    report.line("source", source);
    report.line(
        "note",
        "this is fog attenuation only; `fogtab link` adds free-space path loss, gaseous absorption and rain",
    );
    if report::is_mist_or_haze(request, answer) {
        report.line("", MIST_OR_HAZE_NOTE);
    }
    report.lines("", report::fog_caveat(engine, request, answer).map(Caveat::text));
    report
}
