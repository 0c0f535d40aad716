//! Measured droplets, fits and slant paths in Rust, as released.

use fogtab::link::{
    Aim, Air, Budget, Cloud, Elevation, Geometry, Humidity, Layers, Models, Pressure, Weather,
};
use fogtab::{
    Attenuation, Contrast, Distance, Droplets, Fog, Medium, RainRate, Temperature, Visibility, Wave,
};
use fogtab_generator::Spectrum;
use fogtab_input::{Lines, Row, Span};
use fogtab_scenario::fit::{Fit, Options, Spread};
use fogtab_scenario::link::{Engine, Input, Output, Request, parse_cloud};
use fogtab_scenario::point::{self, Cell, Key, Spectra};
use fogtab_scenario::{Carrier, MeasuredLoss};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[track_caller]
fn near(found: impl Into<Option<f64>>, released: f64) {
    let found = found.into().unwrap();
    assert!((found / released - 1.0).abs() < 1e-3, "{found} was {released}");
}

fn file(name: &str) -> Outcome<Lines> {
    let commands: serde_json::Value = serde_json::from_str(include_str!("commands.json"))?;
    let text = commands["files"][name].as_str().ok_or("no such file")?.to_string();
    Ok(Lines::new(name.into(), Box::new(std::io::Cursor::new(text)))?)
}

#[test]
fn the_runtime_takes_droplets_and_slant_paths() -> Outcome {
    let (celsius, hpa) = (Temperature::from_celsius(10.0), Pressure::from_hpa(1013.25));
    let dew = Humidity::from_dew_point(Temperature::from_celsius(8.0), celsius);
    let medium = Medium::of_water(0.2, Some(8.0), None, None)?;
    let weather = Weather::clear(Air::new(celsius, dew, hpa)?).with_medium(medium);
    let found = Models::built_in().assess(Wave::from_ghz(300.0), &weather)?;
    near(found.fog.db_per_km(), 2.9916);
    near(found.gas.map(|gas| gas.0.db_per_km()), 6.1545);
    assert_eq!(Models::built_in().droplets(&weather, &found), Some(Droplets::new(0.2, 8.0)));
    near(Humidity::from_vapour_density(7.5, celsius, hpa).percent(), 79.48);

    let (air, km) = (Air::new(celsius, Humidity::from_percent(100.0), hpa)?, Distance::from_km);
    let weather = Weather::clear(air)
        .with_fog(Visibility::from_m(100.0), Fog::ADVECTION)
        .with_rain(RainRate::from_mm_h(5.0));
    let clouds =
        [Cloud::new(km(1.0), km(1.5), 0.3, None), Cloud::new(km(2.0), km(2.2), 0.1, Some(8.0))];
    let mut layers = Layers::default();
    (layers.fog_top, layers.clouds) = (Some(km(0.2)), &clouds);
    let Aim { elevation, height, .. } =
        layers.aim(air, Some(Elevation::from_deg(30.0)), None, Some(km(39.83987)))?;
    near(height.km(), 20.0);
    near(layers.rain_top_in(air).km(), 2.0841);
    let path = Models::built_in().slant(Wave::from_ghz(140.0), &weather, &layers, height)?;
    let up = path.figures(elevation, Geometry::default(), Budget::default())?;
    near(up.total.map(|total| total.db()), 193.81);
    near(up.cloud_low.map(|low| low.db()), 2.2771);
    Ok(())
}

#[test]
fn requests_take_measurements_and_slant_paths() -> Outcome {
    let (engine, mut request) = (Engine::default(), Request::default());
    request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0);
    let spectrum = Spectrum::new(&[2.0, 5.0, 10.0, 20.0], &[120.0, 45.0, 12.0, 1.5])?;
    near(engine.with_spectrum(&spectrum)?.answer(&request)?.get(Output::Fog), 1.9308);
    let loss = MeasuredLoss::new(Attenuation::from_db_per_km(3.2), Wave::from_ghz(300.0));
    assert_eq!("3.2dB/km@300GHz".parse(), Ok(loss));
    request.set(Input::Visibility, 0.08).measured = Some(loss);
    near(engine.answers().to(&request)?.get(Output::WaterContent), 0.21452);

    let (clouds, mut request) = ([parse_cloud("1km..1.5km:0.3g/m3")?], Request::default());
    request.set(Input::Frequency, 140.0).set(Input::Elevation, 30.0).set(Input::Height, 20.0);
    let engine = engine.with_clouds(&clouds);
    let answer = engine.answer(&request)?;
    near(answer.get(Output::CloudHigh), 2.042);
    near(answer.aim().map(|aim| aim.height.km()), 20.0);
    assert!(request.is_slant() && engine.reports(Output::CloudLow, &request));
    assert!(Output::Cloud.is_asked_by(&request) && engine.clouds() == clouds);
    assert_eq!(engine.keys(&answer)["gas_model"], "p676");
    let notes: Vec<&'static str> = answer.notes().collect();
    assert!(!notes.is_empty());

    const FLAG_AND_KEY: [&str; 2] = [Input::RainTop.flag(), Input::RainTop.key()];
    assert_eq!(FLAG_AND_KEY, ["rain-top", "rain_top_km"]);
    assert_eq!(Input::ALL[25].dimension().parse("200m"), Ok(0.2));
    let error = engine.answer(request.set(Input::Elevation, 91.0)).err().ok_or("no error")?;
    assert!(error.query_error().is_some() && error.is_bad_input() && error.io_error().is_none());
    Ok(())
}

#[test]
fn keys_and_series_answer() -> Outcome {
    let is_loss = |key: Key| key.name() == "attenuation_db_per_km";
    let loss = *Key::ALL.iter().find(|&&key| is_loss(key)).ok_or("no key")?;
    let mut engine = point::Engine::new(point::Setup::default())?;
    engine.limit_to(is_loss);
    let mut request = point::Request::new(Carrier::from_ghz(300.0));
    (request.visibility_km, request.fog) = (Some(0.1), Some(engine.find_fog("sea")?));
    let Cell::Number(found) = engine.cell(loss, &request, &engine.answer(&request)?) else {
        return Err("no number".into());
    };
    near(found, 6.4565);

    let (mut setup, mut question) = (point::Setup::default(), point::Question::default());
    (setup.is_exact, question.frequency_ghz) = (true, Some(Span::One(300.0)));
    let (engine, bins) = (point::Engine::new(setup)?, "diameter_um:concentration_per_cm3");
    let (spectra, mut rows) = Spectra::open(file("series.csv")?, bins, &question, &engine)?;
    let (mut row, mut last) = (Row::default(), None);
    while rows.read(&mut row)? {
        spectra.answer(&row, |_, answer| last = answer.quantities)?;
    }
    near(last.map(|found| found.attenuation.db_per_km()), 1.9308);
    Ok(())
}

#[test]
fn a_site_is_fitted() -> Outcome {
    let mut options = Options::default();
    (options.name, options.contrast) = (Some("pier".into()), Some(Contrast::FivePercent));
    let fit = Fit::of(file("pier.csv")?, &options)?;
    let Spread { median, .. } = fit.on_rows_left_out;
    near(fit.lwc_exponent, -1.2679);
    assert!((median - 0.99).abs() < 0.01 && fit.spec.contains("[fog.pier-high]"));
    let notes: &[String] = &fit.notes;
    assert!(fit.keys()["measured"] == "lwc_g_m3" && !notes.is_empty());

    (options.contrast, options.temperature_c) = (None, Some(5.0));
    options.wave = Some(Wave::from_ghz(300.0));
    near(Fit::of(file("losses.csv")?, &options)?.lwc_exponent, -1.2659);
    Ok(())
}
