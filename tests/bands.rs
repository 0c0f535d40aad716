use crate::support::*;
use fogtab::link::{Band, Models, Tone, Weather};
use fogtab::{Distance, Fog, RainRate, Visibility, Wave};

#[test]
fn phase_delay_noise_and_reflectivity_match_the_reference() {
    let folder = Folder::new();
    for row in reference("band") {
        let found = folder.json(&format!("link {}", row.flags()));
        for key in ["phase_rad", "excess_delay_ps", "noise_temperature_k"] {
            assert_near(number(&found, key), row.number(key), 3e-3);
        }
        let dbz = all_at(fogtab::Table::thz(), row.point()).reflectivity_dbz(row.wave()).unwrap();
        assert!((dbz - row.number("reflectivity_dbz")).abs() < 0.013, "{dbz}");
    }
}

#[test]
fn a_prepared_band_gives_each_frequencys_own_link_in_every_weather() {
    let air = |celsius| air(celsius, 80.0, 990.0);
    let waves: Vec<Wave> =
        (0..301).map(|step| Wave::from_ghz(20.0 + 3.25 * f64::from(step))).collect();
    let (models, distance, clear) =
        (Models::built_in(), Distance::from_m(7.0), Weather::clear(air(10.0)));
    let mut band =
        Band::new(models, &clear, waves.iter().map(|&wave| Tone::from(wave)).collect::<Vec<_>>())
            .unwrap();
    let foggy = clear.with_fog(Visibility::from_m(60.0), Fog::ADVECTION);
    let warm = Weather::clear(air(25.0)).with_fog(Visibility::from_m(60.0), Fog::ADVECTION);
    for weather in [
        foggy,
        foggy.with_rain(RainRate::from_mm_h(9.0)),
        warm,
        clear.with_fog(Visibility::from_km(200.0), Fog::ANY),
        clear,
    ] {
        band.set_weather(&weather).unwrap();
        assert!(
            band.set_weather(&Weather::clear(air(0.0)).with_rain(RainRate::from_mm_h(201.0)))
                .is_err()
        );
        let (mut db, mut gains, mut h) = ([0.0; 301], [0.0; 301], [[0.0; 2]; 301]);
        band.losses_db(distance, &mut db)
            .and(band.power_gains(distance, &mut gains))
            .and(band.transfer(distance, &mut h))
            .unwrap();
        for (place, &wave) in waves.iter().enumerate() {
            let one = models
                .figures(wave, &weather, distance, Default::default(), Default::default())
                .unwrap();
            assert_near(db[place], (one.total.unwrap() - one.spreading).db(), 2e-6);
            assert_near(gains[place], 10f64.powf(-db[place] / 10.0), 1e-9);
            let (size, phase) = (gains[place].sqrt(), one.phase_rad.unwrap());
            assert!(
                (h[place][0] - size * phase.cos()).hypot(h[place][1] + size * phase.sin())
                    < 1e-6 * size
            );
        }
    }
}

#[test]
fn the_delay_across_252_to_318_ghz_spreads_by_44_ps_a_kilometre() {
    let rows = Folder::new().json("link --frequency 252GHz..318GHz --points 67 --distance 1km");
    let delays: Vec<f64> =
        rows.as_array().unwrap().iter().map(|row| number(row, "excess_delay_ps")).collect();
    assert_eq!(delays.len(), 67);
    assert_near(
        delays.iter().copied().fold(f64::MIN, f64::max)
            - delays.iter().copied().fold(f64::MAX, f64::min),
        44.0,
        0.02,
    );
}

#[test]
fn distance_and_visibility_sweep_too_and_a_sweep_that_fails_prints_nothing() {
    let (folder, link) = (Folder::new(), "link --frequency 300GHz --fog sea --points 3");
    let rows = folder.json(&format!("{link} --visibility 100m --distance 100m..10km"));
    assert_near(number(&rows[2], "fog_db"), 10.0 * number(&rows[1], "fog_db"), 1e-12);
    assert_eq!(
        folder
            .ok(&format!("{link} --visibility 10m..1km --distance 1km --format csv"))
            .lines()
            .count(),
        4
    );
    folder.fails(&format!("{link} --visibility 1km..1m --distance 1km"), 2, "visibility 0.001 km");
    for command in ["plot -o p.svg", "link --distance 1km --plot p.svg"] {
        folder.ok(&format!(
            "{command} --frequency 10GHz..3THz --visibility 100m --fog any --rain 5mm/h"
        ));
        assert!(
            [">gaseous absorption<", ">rain<", ">total<", "range of types"]
                .iter()
                .all(|label| folder.text("p.svg").contains(label))
        );
    }
}

#[test]
fn a_narrow_band_is_drawn_with_figures_on_both_axes() {
    let folder = Folder::new();
    for command in ["plot -o p.svg", "link --distance 1km --plot p.svg"] {
        folder.ok(&format!("{command} --frequency 252GHz..318GHz --visibility 100m --fog sea"));
        let svg = folder.text("p.svg");
        let ticks: Vec<f64> = svg.split(['>', '<']).filter_map(|text| text.parse().ok()).collect();
        let count = |low, high| ticks.iter().filter(|tick| (low..=high).contains(*tick)).count();
        assert!(count(252.0, 318.0) >= 3 && count(1.0, 30.0) >= 3, "{ticks:?}");
    }
}
