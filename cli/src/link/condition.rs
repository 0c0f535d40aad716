//! The text report for one link in one set of weather conditions.

use crate::report::{self, Report, decibels};
use fogtab::{Fog, Medium};
use fogtab_input::digits;
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::link::{Answer, Engine, Input, Output, ProfileData, Sources};

/// Describes the fog, rain and atmospheric conditions, omitting the inputs that are swept.
pub fn weather_text(engine: &Engine<'_>, answer: &Answer, swept: &[Input]) -> String {
    let request = &answer.request;
    let given = |input| request.get(input).filter(|_| !swept.contains(&input));
    let number =
        |input, unit: &str| given(input).map(|value| format!("{} {unit}", digits(value, 6)));
    let fog = request.fog.and_then(|fog| engine.fog_name(fog)).map(|name| format!("{name} fog"));
    let droplets = match answer.weather().medium() {
        None => Some("no fog".into()),
        Some(medium) if medium.is_empty() && !swept.contains(&Input::Visibility) => {
            Some("no fog".into())
        }
        Some(Medium::Spectrum) => Some("measured droplet size distribution".into()),
        Some(_) => fog,
    };
    let parts = [
        droplets,
        request.measured.map(report::measured_loss),
        given(Input::WaterContent)
            .map(|g_m3| format!("liquid water content {} g/m³", digits(g_m3, 6))),
        given(Input::EffectiveRadius).map(|um| format!("effective radius {} µm", digits(um, 6))),
        given(Input::CloudWater)
            .map(|kg_kg| format!("cloud water {} g/kg", digits(1e3 * kg_kg, 6))),
        number(Input::DropletNumber, "droplets per cm³"),
        given(Input::Visibility)
            .filter(|km| km.is_finite())
            .map(|km| format!("visibility {}", report::length(km))),
        number(Input::Rain, "mm/h of rain"),
        number(Input::Temperature, "°C"),
        given(Input::Humidity)
            .map(|percent| format!("{} % relative humidity", digits(percent.min(100.0), 6))),
        number(Input::Pressure, "hPa"),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Describes a slant path's ground height, fog top height, rain height and cloud layers.
fn layers_text(engine: &Engine<'_>, answer: &Answer) -> Vec<String> {
    let request = &answer.request;
    let clouds = engine.clouds().iter().map(|cloud| {
        let [base, top] = [cloud.base, cloud.top].map(|height| report::length(height.km()));
        let radius =
            cloud.effective_radius_um.map(|um| format!(", effective radius {} µm", digits(um, 6)));
        format!(
            "cloud from {base} to {top}, liquid water content {} g/m³{}",
            digits(cloud.lwc_g_m3, 6),
            radius.unwrap_or_default()
        )
    });
    let rain_top = answer.get(Output::RainTop).filter(|_| request.has(Input::Rain));
    let lines = [
        request
            .get(Input::Ground)
            .map(|km| format!("ground {} above sea level", report::length(km))),
        request.get(Input::FogTop).map(|km| format!("fog top height {}", report::length(km))),
        rain_top.map(|km| format!("rain height {} km", digits(km, 3))),
    ];
    lines.into_iter().flatten().chain(clouds).collect()
}

/// Describes droplets derived from a measurement. Returns `None` if a fog type and a visibility define them.
fn droplets_text(answer: &Answer) -> Option<String> {
    let request = &answer.request;
    if request.fog.is_some() && !request.has(Input::WaterContent) && !request.has(Input::CloudWater)
    {
        return None;
    }
    let [lwc, radius] = [Output::WaterContent, Output::EffectiveRadius]
        .map(|output| Some(digits(answer.get(output)?, 4)));
    let suffix = match answer.visibility_km() {
        None => " (worst case)".into(),
        Some(_) if request.has(Input::Visibility) => String::new(),
        Some(km) => format!(", visibility {}", report::length(km)),
    };
    Some(format!("liquid water content {} g/m³, effective radius {} µm{suffix}", lwc?, radius?))
}

/// Adds the numbers of absorption lines used and skipped, if a line list was given.
pub fn add_absorption_line_counts<'a>(report: &'a mut Report, sources: &Sources) -> &'a mut Report {
    match &sources.gas {
        Some(gas) => report
            .key("lines_used", gas.lines_used())
            .key("lines_skipped", gas.lines_skipped())
            .line("absorption lines", gas.summary()),
        None => report,
    }
}

pub fn report(engine: &Engine<'_>, answer: &Answer) -> Report {
    let (request, assessment, mut report) =
        (&answer.request, &answer.figures.assessment, Report::with_keys(engine.keys(answer)));
    let db = |output| decibels(answer.get(output));
    let round_trip = if request.has(Input::Target) { " and back" } else { "" };
    let contrast = answer.visibility_km().filter(|km| km.is_finite()).map(|_| {
        format!(
            ", visibility at {} % contrast",
            contrast_percent(request.contrast.unwrap_or_default())
        )
    });
    let length =
        report::path(answer.get(Output::Distance).unwrap_or_default() / 1e3, answer.aim(), request);
    report.line(
        "path",
        format!(
            "{} over {length}{round_trip}{}",
            report::carrier(answer.carrier()),
            contrast.unwrap_or_default()
        ),
    );
    report.line("weather", weather_text(engine, answer, &[]));
    report.lines("profile", engine.profile_data().map(ProfileData::summary));
    report.lines("layers", layers_text(engine, answer));
    report.lines("droplets", droplets_text(answer));
    report.line(report::spreading_label(request), db(Output::Spreading));
    report.line(
        "gaseous absorption",
        assessment.gas.map_or("unknown".into(), |(_, model)| {
            format!("{} ({})", db(Output::Gas), model.name())
        }),
    );
    let name = |fog| engine.fog_name(fog).unwrap_or_default();
    match assessment.fog_range {
        Some(range) if request.fog.is_none() || range.high_fog == Fog::ANY => report.line(
            "fog attenuation",
            format!("{}; lowest estimate {}", db(Output::Fog), db(Output::FogLow)),
        ),
        Some(range) => report.line(
            "fog attenuation",
            format!(
                "{} ({}); lowest estimate {} ({})",
                db(Output::Fog),
                name(range.high_fog),
                db(Output::FogLow),
                name(range.low_fog)
            ),
        ),
        None => report.line("fog attenuation", db(Output::Fog)),
    };
    if engine.has_cloud() {
        let lowest = answer
            .get(Output::CloudLow)
            .map(|_| format!("; lowest estimate {}", db(Output::CloudLow)));
        report.line("cloud attenuation", db(Output::Cloud) + &lowest.unwrap_or_default());
    }
    if request.has(Input::Rain) {
        report.line(
            "rain attenuation",
            format!("{} ({})", db(Output::Rain), assessment.rain_model.name()),
        );
    }
    report.line("total path loss", db(Output::Total));
    let with_unit =
        |output, unit: &str| answer.get(output).map(|value| format!("{} {unit}", digits(value, 4)));
    if Output::Received.is_asked_by(request) {
        report
            .line("received power", with_unit(Output::Received, "dBm").unwrap_or("unknown".into()));
    }
    if Output::Margin.is_asked_by(request) {
        report.line("link margin", db(Output::Margin));
        let range = with_unit(Output::MaxRange, "m").unwrap_or("unknown".into());
        report.lines("maximum range", (!request.is_slant()).then_some(range));
    }
    if let Some((phase, delay)) =
        with_unit(Output::Phase, "rad").zip(with_unit(Output::ExcessDelay, "ps"))
    {
        report.line("excess phase", format!("{phase}, with an excess delay of {delay}"));
    }
    if let Some(noise) = with_unit(Output::NoiseTemperature, "K") {
        let source = if request.is_slant() { ", from the path alone" } else { "" };
        report.line("noise temperature", noise + source);
    }
    if let Some(sky) = with_unit(Output::SkyTemperature, "K") {
        report.line(
            "sky temperature",
            sky + ", seen by the lower antenna out to space; use this one in a noise budget",
        );
    }
    report
        .lines("no total", answer.no_total_reason())
        .lines("note", answer.notes())
        .line("not included", engine.left_out(request));
    report
}
