//! Beams, radar, budgets and the range of fogs.

use crate::support::*;
use fogtab::link::{
    Air, Budget, CrossSection, Divergence, Gain, Geometry, Humidity, Models, Polarisation, Power,
    Pressure, Weather,
};
use fogtab::{Distance, Fog, Loss, Medium, RainModel, RainRate, Visibility};
use fogtab_scenario::link::GasFiles;
use std::f64::consts::PI;

#[test]
fn a_beam_loses_what_misses_the_receiver() {
    let beam = "--wavelength 1550nm --divergence 1mrad --aperture 10cm";
    assert_near(number(&link(&format!("{beam} --distance 1km")), "spreading_db"), 20.0, 1e-12);
    assert_eq!(link(&format!("{beam} --distance 50m"))["spreading_db"], 0.0);
}

#[test]
fn a_radar_follows_the_radar_equation_and_crosses_the_weather_twice() {
    let weather = "--frequency 220GHz --distance 300m --visibility 80m --fog sea --rain 4mm/h";
    let (one_way, radar) = (
        link(weather),
        link(&format!("{weather} --target 3dBsm --power 1W --tx-gain 40 --rx-gain 41dBi")),
    );
    let (metres, target) = (0.299_792_458 / 220.0_f64, 10f64.powf(0.3));
    assert_near(
        number(&radar, "spreading_db"),
        10.0 * ((4.0 * PI).powi(3) * 300f64.powi(4) / (metres * metres * target)).log10(),
        1e-12,
    );
    assert_near(number(&radar, "received_dbm"), 111.0 - number(&radar, "total_db"), 1e-12);
    for (key, times) in [
        ("gas_db", 2.0),
        ("fog_db", 2.0),
        ("rain_db", 2.0),
        ("phase_rad", 2.0),
        ("free_space_db", 1.0),
        ("noise_temperature_k", 1.0),
    ] {
        assert_near(number(&radar, key), times * number(&one_way, key), 1e-12);
    }
}

#[test]
fn at_the_longest_range_of_every_geometry_the_margin_is_zero() {
    let beam = "--wavelength 850nm --divergence 0.1mrad --aperture 20cm";
    for ends in [
        "--frequency 140GHz --budget 150dB",
        "--frequency 94GHz --target 1m2 --power 20dBm --tx-gain 45 --sensitivity -120dBm",
        &format!("{beam} --budget 30dB"),
        &format!("{beam} --budget 900dB"),
    ] {
        let flags = format!("{ends} --visibility 200m --fog inland --rain 3mm/h");
        let range = number(&link(&format!("{flags} --distance 100m")), "max_range_m");
        assert!(
            number(&link(&format!("{flags} --distance {range}m")), "margin_db").abs() < 1e-9,
            "{ends}"
        );
    }
}

#[test]
fn any_fog_spans_the_six_and_budgets_on_the_highest() {
    let folder = Folder::new();
    for (metres, span) in [(100, 7.5), (500, 11.5)] {
        let flags = format!("--frequency 300GHz --visibility {metres}m --distance 1km");
        let (any, point) =
            (link(&format!("{flags} --fog any")), folder.json(&format!("query {flags} --fog any")));
        assert_near(number(&any, "fog_high_db") / number(&any, "fog_low_db"), span, 0.01);
        assert_eq!(
            any["total_db"],
            link(&format!("{flags} --fog {}", any["fog_high"]))["total_db"]
        );
        assert_near(number(&point, "attenuation_low_db_per_km"), number(&any, "fog_low_db"), 1e-6);
        assert_eq!([&point["fog_low"], &point["fog_high"]], [&any["fog_low"], &any["fog_high"]]);
    }
}

#[test]
fn a_report_says_what_it_rests_on_and_what_it_leaves_out() {
    let says = |flags: &str, key: &str, words: &str| {
        link(&format!("--frequency 140GHz {flags}"))[key].to_string().contains(words)
    };
    assert!(
        says("--distance 1km", "notes", "saturated")
            && !says("--distance 1km --humidity 100", "notes", "saturated")
    );
    assert!(
        says("--distance 8km --rain 5mm/h", "notes", "uniform")
            && !says("--distance 1km --rain 5mm/h", "notes", "uniform")
    );
    assert!(
        says("--distance 1km", "left_out", "rain")
            && !says("--distance 1km --rain 0", "left_out", "rain")
    );
    assert!(!says("--distance 1km --power 0dBm --tx-gain 40", "left_out", "antennas"));
}

#[test]
fn flags_that_contradict_or_lack_each_other_get_one_line() {
    for (flags, words) in [
        ("--budget 150dB --power 0dBm", "both set the link budget"),
        ("--divergence 1mrad", "needs --aperture"),
        ("--target 1m2 --divergence 1mrad --aperture 1cm", "a beam and --target a radar"),
        ("--sensitivity -50dBm", "needs --power"),
        ("--rain 201mm/h", "0 to 200"),
        ("--rain 5", "no unit"),
        ("--rain-model weibull", "needs --rain"),
        ("--rain 5mm/h --rain-model weibull --temperature -5C", "rain table"),
        ("--fog sea", "needs --visibility"),
        ("--visibility 1km", "--fog is needed"),
        ("--continuum c.nc", "--lines"),
        ("--target 0m2", "radar cross-section 0"),
        ("--power 1MW", "is not valid for this quantity"),
    ] {
        Folder::new().fails(&format!("link --frequency 300GHz --distance 1km {flags}"), 2, words);
    }
}

#[test]
fn the_runtime_gives_the_commands_figures_for_the_shared_cases() {
    let path = in_repository("tests/reference/lines.par");
    let files = GasFiles::open(&path, None).unwrap();
    let (list, mut models) = (files.list().unwrap(), Models::built_in());
    for case in records(include_str!("link_cases.csv")) {
        models.lines = Some(&list).filter(|_| !case.text("lines").is_empty());
        let given = |key| case.text(key).parse::<f64>().ok();
        let air = Air::new(
            case.temperature(),
            Humidity::from_percent(case.number("humidity_percent")),
            Pressure::from_hpa(case.number("pressure_hpa")),
        );
        let mut weather = Weather::clear(air.unwrap())
            .with_rain(RainRate::from_mm_h(given("rain_mm_h").unwrap_or(0.0)));
        weather.fog = given("visibility_km")
            .map(|km| (Visibility::from_km(km), Fog::named(case.text("fog"))));
        if let Some(lwc_g_m3) = given("lwc_g_m3") {
            let fog = Fog::named(case.text("fog"));
            let law = fogtab::Table::thz().fog_law(fog).ok().map(|law| (fog, law));
            let visibility = given("visibility_km").map(Visibility::from_km);
            let medium = Medium::of_water(lwc_g_m3, given("effective_radius_um"), visibility, law);
            weather = weather.with_medium(medium.unwrap());
        }
        weather.rain.model =
            RainModel::ALL.into_iter().find(|model| model.name() == case.text("rain_model"));
        weather.rain.polarisation = Polarisation::ALL
            .into_iter()
            .find(|known| known.name() == case.text("polarisation"))
            .unwrap_or_default();
        let beam = given("aperture_m").map(|m| {
            Geometry::beam(
                Divergence::from_mrad(case.number("divergence_mrad")),
                Distance::from_m(m),
            )
        });
        let geometry = beam
            .or(given("target_m2").map(|m2| Geometry::radar(CrossSection::from_m2(m2))))
            .map(Result::unwrap);
        let gains =
            ["tx_gain_dbi", "rx_gain_dbi"].map(|key| Gain::from_dbi(given(key).unwrap_or(0.0)));
        let budget = match given("power_dbm") {
            Some(dbm) => Budget::of_radios(
                Power::from_dbm(dbm),
                gains,
                given("sensitivity_dbm").map(Power::from_dbm),
            ),
            None => Budget::of_loss(Loss::from_db(case.number("budget_db"))),
        };
        let found = models
            .figures(
                case.wave(),
                &weather,
                Distance::from_km(case.number("distance_km")),
                geometry.unwrap_or_default(),
                budget.unwrap(),
            )
            .unwrap();
        let lines = if case.text("lines").is_empty() {
            String::new()
        } else {
            format!("--lines '{}'", path.display())
        };
        let expected = link(&format!("{} {lines}", case.flags()));
        for (key, value) in [
            ("total_db", found.total.unwrap().db()),
            ("margin_db", found.margin.unwrap().db()),
            ("max_range_m", found.max_range.unwrap().m()),
        ] {
            assert_near(value, number(&expected, key), 1e-12);
        }
    }
}
