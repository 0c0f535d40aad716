//! The report on one link in one weather.

use crate::report::{self, Report, decibels};
use fogtab::Medium;
use fogtab_input::digits;
use fogtab_scenario::defaults::contrast_percent;
use fogtab_scenario::link::{Answer, Engine, Input, Output, Sources};

/// The fog, the rain and the air, less what sweeps.
pub fn weather_text(engine: &Engine<'_>, answer: &Answer, swept: &[Input]) -> String {
    let request = &answer.request;
    let given = |input| request.get(input).filter(|_| !swept.contains(&input));
    let number =
        |input, unit: &str| given(input).map(|value| format!("{} {unit}", digits(value, 6)));
    let fog = request.fog.and_then(|fog| engine.fog_name(fog)).map(|name| format!("{name} fog"));
    let droplets = match answer.weather().medium() {
        None => Some("no fog".into()),
        Some(Medium::Spectrum) => Some("a measured spectrum".into()),
        Some(_) => fog,
    };
    let parts = [
        droplets,
        request.measured.map(report::measured_loss),
        number(Input::WaterContent, "g/m³ of water"),
        given(Input::EffectiveRadius).map(|um| format!("effective radius {} µm", digits(um, 6))),
        given(Input::Visibility).map(|km| format!("visibility {}", report::length(km))),
        number(Input::Rain, "mm/h of rain"),
        number(Input::Temperature, "°C"),
        number(Input::Humidity, "% humidity"),
        number(Input::Pressure, "hPa"),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// A slant path's ground, and what lies above it.
fn layers_text(engine: &Engine<'_>, answer: &Answer) -> Vec<String> {
    let request = &answer.request;
    let clouds = engine.clouds().iter().map(|cloud| {
        let [base, top] = [cloud.base, cloud.top].map(|height| report::length(height.km()));
        let radius =
            cloud.effective_radius_um.map(|um| format!(", effective radius {} µm", digits(um, 6)));
        format!(
            "cloud from {base} to {top}, {} g/m³{}",
            digits(cloud.lwc_g_m3, 6),
            radius.unwrap_or_default()
        )
    });
    let rain_top = answer.get(Output::RainTop).filter(|_| request.has(Input::Rain));
    let lines = [
        request.get(Input::Ground).map(|km| format!("ground {} above the sea", report::length(km))),
        request.get(Input::FogTop).map(|km| format!("fog up to {}", report::length(km))),
        rain_top.map(|km| format!("rain up to {} km", digits(km, 3))),
    ];
    lines.into_iter().flatten().chain(clouds).collect()
}

/// What follows from a measurement. A kind of fog at a visibility says enough by its name.
fn droplets_text(answer: &Answer) -> Option<String> {
    let request = &answer.request;
    if request.fog.is_some() && !request.has(Input::WaterContent) {
        return None;
    }
    let [water, radius] = [Output::WaterContent, Output::EffectiveRadius]
        .map(|output| Some(digits(answer.get(output)?, 4)));
    let last = match answer.visibility_km() {
        None => " for the most loss".into(),
        Some(_) if request.has(Input::Visibility) => String::new(),
        Some(km) => format!(", visibility {}", report::length(km)),
    };
    Some(format!("{} g/m³, effective radius {} µm{last}", water?, radius?))
}

/// Says what was read of a line list.
pub fn add_lines<'a>(report: &'a mut Report, sources: &Sources) -> &'a mut Report {
    match &sources.gas {
        Some(gas) => report
            .key("lines_used", gas.lines_used())
            .key("lines_skipped", gas.lines_skipped())
            .line("lines", gas.summary()),
        None => report,
    }
}

pub fn report(engine: &Engine<'_>, answer: &Answer) -> Report {
    let (request, assessment, mut report) =
        (&answer.request, &answer.figures.assessment, Report::with_keys(engine.keys(answer)));
    let db = |output| decibels(answer.get(output));
    let way = if request.has(Input::Target) { " and back" } else { "" };
    let contrast = answer.visibility_km().map(|_| {
        format!(
            ", visibility at {} % contrast",
            contrast_percent(request.contrast.unwrap_or_default())
        )
    });
    let length = report::path(answer.get(Output::Distance).unwrap_or_default() / 1e3, answer.aim());
    report.line(
        "path",
        format!(
            "{} over {length}{way}{}",
            report::wave(answer.carrier()),
            contrast.unwrap_or_default()
        ),
    );
    report.line("weather", weather_text(engine, answer, &[]));
    report.lines("layers", layers_text(engine, answer));
    report.lines("droplets", droplets_text(answer));
    report.line(report::spreading_label(request), db(Output::Spreading));
    report.line(
        "gas",
        assessment.gas.map_or("unknown".into(), |(_, model)| {
            format!("{} ({})", db(Output::Gas), model.name())
        }),
    );
    let name = |fog| engine.fog_name(fog).unwrap_or_default();
    match assessment.fog_range {
        Some(_) if request.fog.is_none() => {
            report.line("fog", format!("{}; the least is {}", db(Output::Fog), db(Output::FogLow)))
        }
        Some(range) => report.line(
            "fog",
            format!(
                "{} ({}); the least is {} ({})",
                db(Output::Fog),
                name(range.high_fog),
                db(Output::FogLow),
                name(range.low_fog)
            ),
        ),
        None => report.line("fog", db(Output::Fog)),
    };
    if !engine.clouds().is_empty() {
        let least = answer
            .get(Output::CloudLow)
            .map(|_| format!("; the least is {}", db(Output::CloudLow)));
        report.line("cloud", db(Output::Cloud) + &least.unwrap_or_default());
    }
    if request.has(Input::Rain) {
        report.line("rain", format!("{} ({})", db(Output::Rain), assessment.rain_model.name()));
    }
    report.line("total", db(Output::Total));
    let with_unit =
        |output, unit: &str| answer.get(output).map(|value| format!("{} {unit}", digits(value, 4)));
    if Output::Received.is_asked_by(request) {
        report.line("received", with_unit(Output::Received, "dBm").unwrap_or("unknown".into()));
    }
    if Output::Margin.is_asked_by(request) {
        report.line("margin", db(Output::Margin));
        let range = with_unit(Output::MaxRange, "m").unwrap_or("unknown".into());
        report.lines("longest range", (!request.is_slant()).then_some(range));
    }
    if let Some((phase, delay)) =
        with_unit(Output::Phase, "rad").zip(with_unit(Output::ExcessDelay, "ps"))
    {
        report.line("phase", format!("{phase}, with an excess delay of {delay}"));
    }
    if let Some(noise) = with_unit(Output::NoiseTemperature, "K") {
        report.line("air's noise", noise);
    }
    report
        .lines("no total", answer.no_total_reason())
        .lines("note", answer.notes())
        .line("left out", engine.left_out(request));
    report
}
