//! The report on one point.

use crate::report::{self, BEYOND_FOG, Report};
use fogtab::link::Caveat;
use fogtab::{Attenuation, Distance, Quantity, Table};
use fogtab_input::digits;
use fogtab_scenario::Settings;
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::point::{Answer, Engine, Request};
use fogtab_scenario::schema::Setting;

const ROUGH: &str =
    ", which is rough: narrow resonances of the droplets can move it by a factor of two";

pub fn describe(
    settings: &Settings,
    engine: &Engine,
    request: &Request,
    answer: &Answer,
) -> Report {
    let mut report = Report::default();
    if let Some(found) = &answer.quantities {
        let shown =
            |attenuation: Attenuation| format!("{} dB/km", digits(attenuation.db_per_km(), 4));
        match answer.range {
            Some(range) if request.fog.is_none() => report
                .line(
                    "attenuation",
                    format!("{} to {}", shown(range.low), shown(found.attenuation)),
                )
                .lines("", (found.lwc_g_m3 > 0.0).then_some(Caveat::WaterAlone.text())),
            Some(range) => {
                let [low, high] = [range.low_fog, range.high_fog].map(|fog| engine.fog_name(fog));
                report.line(
                    "attenuation",
                    format!(
                        "{} ({low}) to {} ({high})",
                        shown(range.low),
                        shown(found.attenuation)
                    ),
                );
                report.line(
                    "",
                    "a range of models, not a confidence interval; the rest is the highest fog's",
                )
            }
            None => report.line("attenuation", shown(found.attenuation)),
        };
        if let Some(km) = request.distance_km {
            report.line(
                "loss",
                format!(
                    "{} dB over {}",
                    digits((found.attenuation * Distance::from_km(km)).db(), 4),
                    report::length(km)
                ),
            );
        }
    }
    report.line("wave", report::wave(request.carrier));
    if answer.visibility_km.is_finite() {
        let contrast = contrast_percent(engine.contrast());
        report.line(
            "visibility",
            format!("{} at {contrast} % contrast", report::length(answer.visibility_km)),
        );
    }
    let by_loss = |loss| format!("{}, taken to have no gas in it", report::measured_loss(loss));
    report.lines("droplets from", request.measured.map(by_loss));
    if let Some(fog) = request.fog {
        report.line("fog", engine.fog_name(fog));
    }
    report.line("temperature", format!("{} °C", digits(request.temperature_c, 6)));
    if let Some(found) = answer.quantities.filter(|found| found.lwc_g_m3 > 0.0) {
        report.line("water content", format!("{} g/m³", digits(found.lwc_g_m3, 4)));
        report.line("effective radius", format!("{} µm", digits(found.effective_radius_um, 4)));
        for (quantity, unit) in Quantity::ALL
            .into_iter()
            .skip(1)
            .zip([" /km", " /km", " /km", " /km/sr", "", " rad/km"])
        {
            if let Some(value) = found.get(quantity) {
                let rough = if quantity == Quantity::Absorption && found.absorption_is_rough {
                    ROUGH
                } else {
                    ""
                };
                report.line(quantity.name(), format!("{}{unit}{rough}", digits(value, 4)));
            }
        }
        report.lines(
            "reflectivity",
            found
                .reflectivity_dbz(request.carrier.wave)
                .map(|dbz| format!("{} dBZ", digits(dbz, 4))),
        );
        report
            .lines("lidar ratio", found.lidar_ratio_sr().map(|sr| format!("{} sr", digits(sr, 4))));
    }
    let source = match (engine.water(request.carrier.wave), settings.paths(Setting::Table).last()) {
        (Some(water), _) => format!("the exact integral, water {}", water.name()),
        (None, Some(name)) => format!("table {}", name.display()),
        (None, None) if std::ptr::eq(Table::built_in_for(request.carrier.wave), Table::thz()) => {
            "table thz".into()
        }
        (None, None) => "table optical".into(),
    };
    report.line("from", source);
    report.line(
        "note",
        "this is the droplets' loss alone; `fogtab link` adds gas, rain and spreading",
    );
    if answer.visibility.is_beyond_fog() && answer.visibility_km.is_finite() {
        report.line("beyond fog", BEYOND_FOG);
    }
    report
}
