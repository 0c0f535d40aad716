//! Links, bands and weather records in Rust, as released.

use crate::support::in_repository;
use fogtab::link::{
    Air, Assessment, Band, Budget, Caveat, Caveats, Continuum, CrossSection, Divergence, Figures,
    FogRange, Gain, GasModel, Geometry, Humidity, Line, LineList, Link, Models, Polarisation,
    Power, Pressure, Rain, Tone, Weather, haze_attenuation,
};
use fogtab::{
    Attenuation, Contrast, Distance, Error, Fog, Loss, RainModel, RainRate, Table, Temperature,
    Visibility, Wave,
};
use fogtab_input::{Lines, Span};
use fogtab_scenario::link::{
    Answer, Engine, GasFiles, Input, Output, Request, Sweep, polarisation_named, rain_model_named,
};
use fogtab_scenario::weather::{
    Analysis, Availability, Count, Level, Options, Part, Progress, Record, Site, Values,
};
use fogtab_scenario::{Carrier, defaults, names, point};
use std::panic::{RefUnwindSafe, UnwindSafe};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const WAVE: Wave = Wave::from_ghz(300.0);
const DENSE: Visibility = Visibility::from_m(100.0);
const KILOMETRE: Distance = Distance::from_km(1.0);

#[track_caller]
fn near(found: f64, released: f64) {
    assert!((found / released - 1.0).abs() < 1e-3, "{found} was {released}");
}

fn plain<T: Copy + std::fmt::Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
fn shared<T: Send + Sync>() {}

fn weather() -> Outcome<Weather> {
    let (mild, wet) = (Temperature::from_celsius(10.0), Humidity::from_percent(100.0));
    let air = Air::new(mild, wet, Pressure::from_hpa(1013.25))?;
    Ok(Weather::clear(air).with_fog(DENSE, Fog::ADVECTION).with_rain(RainRate::from_mm_h(2.0)))
}

#[test]
fn types_keep_their_traits() {
    plain::<(Models<'_>, Weather, Rain, Assessment, Figures, FogRange, Budget, Geometry, Tone)>();
    plain::<(Engine<'_>, Request, Answer, Input, Output, Carrier, Caveats, LineList<'_>)>();
    plain::<(point::Request, point::Answer, point::FogChoice, Site, Progress, Level, Count)>();
    shared::<(Band<'_, Vec<Tone>>, point::Engine<'_>, point::Points<'_>, Record, Analysis)>();
}

#[test]
fn links_answer() -> Outcome {
    let (mut models, mut weather) = (Models::built_in(), weather()?);
    let budget = Budget::of_loss(Loss::from_db(160.0))?;
    let found = models.figures(WAVE, &weather, KILOMETRE, Geometry::default(), budget)?;
    let Figures { gas: Some(gas), total: Some(total), margin: Some(margin), .. } = found else {
        return Err("no total".into());
    };
    near(gas.db() * found.fog.db() * found.rain.db(), 7.2042 * 6.4565 * 2.5167);
    near(total.db() * margin.db() * found.max_range.ok_or("range")?.m(), 158.168 * 1.8323 * 1074.6);
    near(found.phase_rad.ok_or("phase")? + found.excess_delay_ps.ok_or("delay")?, 49.335);
    near(found.noise_temperature_k.ok_or("noise")?, 269.35);
    assert!(found.free_space == found.spreading && found.fog_low.is_none());
    assert_eq!(found.assessment.gas.map(|gas| gas.1.name()), Some(GasModel::P676.name()));
    assert_eq!(found.assessment.link()?, models.link(WAVE, &weather)?);

    assert_eq!(weather.fog, Some((DENSE, Fog::ADVECTION)));
    weather.fog = Some((DENSE, Fog::ANY));
    (weather.rain.model, weather.rain.polarisation) =
        (Some(RainModel::Weibull), Polarisation::Vertical);
    let any = models.assess(WAVE, &weather)?;
    let FogRange { low, low_fog, high_fog, .. } = any.fog_range.ok_or("no range")?;
    near(any.fog.db_per_km() / low.db_per_km(), 7.524);
    assert_eq!([low_fog, high_fog], [Fog::SHETTLE_FENN_4, Fog::SHETTLE_FENN_1]);
    assert!(any.caveats.contains(Caveat::PolarisationIgnored) && any.caveats.bits() == 1 << 11);
    assert!(Caveats::from_bits(3).iter().map(Caveat::text).all(|text| text.contains("1 km")));

    models = Models::default().with_fog_table(Table::thz());
    assert_eq!(models.assess(WAVE, &weather), Err(Error::NoRainTable));
    (models.rain_table, models.gas, models.clamps) =
        (Some(Table::rain()), Some(Attenuation::from_db_per_km(1.0)), true);
    let blind = models.assess(WAVE, &weather.with_fog(Visibility::from_m(1.0), Fog::RADIATION))?;
    assert!(blind.caveats.contains(Caveat::VisibilityRaised));
    assert!(models.fog_table_for(WAVE).is_some() && models.optical_table.is_none());
    Ok(())
}

#[test]
fn beams_radars_and_radios_answer() -> Outcome {
    let none = Attenuation::default();
    let link = Link::new(Wave::from_ghz(94.0), none, none)?.with_rain(none)?;
    let beam = Geometry::beam(Divergence::from_mrad(1.0), Distance::from_m(0.1))?;
    near(link.with_geometry(beam).losses(KILOMETRE)?.spreading.db(), 20.0);
    let radar = Geometry::radar(CrossSection::from_m2(2.5))?;
    near(link.with_geometry(radar).losses(Distance::from_m(400.0))?.total.db(), 183.005);
    let needed = Some(Power::from_dbm(-55.0));
    let radios = Budget::of_radios(Power::from_dbm(10.0), [Gain::from_dbi(45.0); 2], needed)?;
    near(radios.tolerated().ok_or("no budget")?.db() * radar.passes(), 310.0);
    let haze = haze_attenuation(Wave::from_nm(1550.0), Visibility::from_km(10.0));
    near(haze.ok_or("no haze")?.db_per_km(), 0.4416);
    let (rate, mild) = (RainRate::from_mm_h(25.0), Temperature::from_celsius(10.0));
    near(Table::rain().rain_attenuation(WAVE, rate, RainModel::Weibull, mild)?.db_per_km(), 12.27);
    assert!(LineList::new(&[Line::default()], Continuum::LOWTRAN7).is_err());
    Ok(())
}

#[test]
fn bands_answer() -> Outcome {
    let weather = weather()?;
    let mut band = Band::new(Models::built_in(), &Weather::clear(weather.air), [Tone::from(WAVE)])?;
    band.set_weather(&weather)?;
    let (mut db, mut gains, mut pairs) = ([0.0], [0.0], [[0.0; 2]]);
    band.losses_db(KILOMETRE, &mut db)?;
    band.power_gains(KILOMETRE, &mut gains)?;
    band.transfer(KILOMETRE, &mut pairs)?;
    near(db[0], 16.177);
    near(gains[0], 0.024113);
    near(pairs[0][1] / pairs[0][0], -16.354_f64.tan());
    assert_eq!(band.caveats(), Caveats::default());
    Ok(())
}

#[test]
fn requests_answer() -> Outcome {
    let (engine, mut request) = (Engine::default(), Request::default());
    request.set(Input::Frequency, Input::Frequency.parse("300GHz")?).set(Input::Distance, 1.0);
    request.set(Input::Visibility, 0.1).set(Input::Rain, 2.0).set(Input::Budget, Some(160.0));
    (request.fog, request.contrast) = (Some(engine.find_fog("sea")?), Some(Contrast::TwoPercent));
    request.rain_model = Some(rain_model_named("p838")?);
    request.polarisation = Some(polarisation_named("circular")?);
    let answer = engine.answer(&request)?;
    near(answer.get(Output::Total).ok_or("no total")?, 158.168);
    assert_eq!(engine.keys(&answer)[Output::Margin.key()].as_f64(), answer.get(Output::Margin));
    assert!(answer.notes().count() == 0 && answer.no_total_reason().is_none());
    assert!(!answer.is_beyond_fog() && answer.carrier() == request.carrier()?);
    assert_eq!(request.weather()?.fog, Some((DENSE, Fog::ADVECTION)));
    assert!(request.travelled()? == KILOMETRE && request.left_out().contains("snow"));
    assert_eq!(engine.band(&request, [WAVE])?.caveats().bits(), 0);
    assert_eq!(request.get(Input::Pressure), Some(defaults::PRESSURE_HPA));

    let sweep = Sweep::new(request, [(Input::Distance, Span::Sweep(0.1, 1.0))], Some(3))?;
    assert!(sweep.count() == 3 && sweep.inputs() == [Input::Distance]);
    assert_eq!(sweep.request(2).get(Input::Distance), Some(1.0));

    let files = GasFiles::open(&in_repository("tests/reference/lines.par"), None)?;
    let rain = names::table("rain".as_ref())?;
    let engine = Engine::new(None, Some(rain.table()), Some(files.list()?))?;
    request.set(Input::Frequency, 3100.0).rain_model = None;
    near(engine.answer(&request)?.get(Output::Gas).ok_or("no gas")?, 101_887.8);
    assert_eq!([files.lines_used(), files.lines_skipped()], [32, 2]);
    Ok(())
}

#[test]
fn points_answer() -> Outcome {
    let mut setup = point::Setup::default();
    setup.out_of_range = point::OutOfRange::Clamp;
    let (engine, mut question) = (point::Engine::new(setup)?, point::Question::default());
    (question.frequency_ghz, question.fogs) = (Some(Span::One(300.0)), vec!["any".into()]);
    question.visibility_km = Some(Span::One(0.1));
    let answer = engine.answer(&point::Sweep::new(&question, &engine)?.request(0))?;
    let range = answer.range.ok_or("no range")?;
    near(range.low.db_per_km(), 1.0522);
    assert!(engine.fog_name(range.high_fog) == "shettle-fenn-1" && question.has_any_fog(&engine));

    let mut request = point::Request::new(Carrier::from_ghz(300.0));
    (request.lwc_g_m3, request.effective_radius_um) = (Some(0.2), Some(8.0));
    let answer = engine.answer(&request)?;
    near(answer.quantities.ok_or("none")?.attenuation.db_per_km(), 2.992);
    assert!(answer.visibility.km() == answer.visibility_km && !answer.is_out_of_range);
    Ok(())
}

#[test]
fn records_answer() -> Outcome {
    let (engine, mut request, mut options) =
        (Engine::default(), Request::default(), Options::default());
    request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0).set(Input::Budget, 152.0);
    request.fog = Some(Fog::ADVECTION);
    (options.provider, options.site) = (Some("plain".into()), Some("52,5".parse::<Site>()?));
    (options.columns, options.station) = (vec!["visibility=sight:m".into()], None);
    Record::check(&engine, &request)?;
    let times = ["2025-02-08 00:00", "2025-02-08 01:00", "2025-02-08 02:00", "2025-02-08 03:00"];
    let columns =
        [("time", Values::Text(&times)), ("sight", Values::Numbers(&[9e3, 50.0, 4e3, 7e3]))];
    let mut watch = |progress: Progress| progress.rows < 9 && !progress.activity.is_empty();
    let mut record = Record::from_columns(&columns, &options, &request, &mut watch)?;
    let mut rows = String::new();
    let mut write = |text: &str| {
        rows.push_str(text);
        true
    };
    record.write_rows(&engine, &mut write, &mut watch)?;
    assert!(rows.starts_with("line,time,visibility_km,") && rows.lines().count() == 5);

    let mut found: Analysis = record.analyse(&engine, &mut watch)?;
    let Some(Availability { percent, hours_lost_to_fog, .. }) = found.availability else {
        return Err("no availability".into());
    };
    assert_eq!((percent, hours_lost_to_fog, found.hours), (75.0, 1.0, Some(4.0)));
    assert!(found.count(Count::Used) == 4 && found.keys()[Count::Used.key()] == 4);
    assert!(found.provider() == "plain" && found.fog == "advection" && found.sources().len() > 1);
    assert_eq!(found.exceeded_db(Part::Fog, &[1.0]), Some(vec![found.worst.fog_db]));

    let text = Lines::new("text".into(), Box::new("sight\n50\n".as_bytes()))?;
    Record::read(text, &options, &request, &mut watch)?;
    let absent = Record::open("absent.csv".as_ref(), &options, &request, &mut watch);
    assert!(absent.err().is_some_and(|error| error.io_error().is_some() && error.is_bad_input()));
    Ok(())
}
