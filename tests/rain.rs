use crate::support::*;
use fogtab::{RainModel, RainRate, Table, Temperature, Wave};

#[test]
fn the_three_models_match_the_reference() {
    let folder = Folder::new();
    for row in reference("rain") {
        let found = folder.json(&format!("link --distance 1km --gas 0 {}", row.flags()));
        assert_eq!(found["rain_model"], row.text("rain_model"));
        assert_near(
            number(&found, "rain_db"),
            row.number("rain_db_per_km"),
            if row.text("rain_model") == "p838" { 1e-5 } else { 5e-3 },
        );
    }
}

#[test]
fn p838_answers_to_1_thz_and_weibull_above() {
    let folder = Folder::new();
    for (wave, model, db) in [
        ("--frequency 1THz", "p838", 10.77),
        ("--frequency 3THz", "weibull", 10.08),
        ("--wavelength 1550nm", "weibull", 9.42),
    ] {
        let found =
            folder.json(&format!("link {wave} --distance 1km --rain 25mm/h --temperature 20C"));
        assert_eq!(found["rain_model"], model);
        assert_near(number(&found, "rain_db"), db, 5e-3);
    }
}

#[test]
fn the_lightest_rain_falls_in_proportion_to_nothing() {
    let at = |mm_h| {
        Table::rain()
            .rain_attenuation(
                Wave::from_ghz(300.0),
                RainRate::from_mm_h(mm_h),
                RainModel::Weibull,
                Temperature::from_celsius(10.0),
            )
            .unwrap()
            .db_per_km()
    };
    assert_near(at(0.025), at(0.1) / 4.0, 1e-12);
    assert!(at(0.0) == 0.0 && Table::rain().as_bytes().len() < 200_000);
}

#[test]
fn a_rain_table_is_built_described_verified_and_used_like_any_other() {
    let folder = Folder::new();
    folder.write("r.toml", "frequency = { from = '250 GHz', to = '350 GHz' }\nrain = { from = '1 mm/h', to = '50 mm/h' }\ntemperature = '20 C'\n");
    folder.ok("generate r.toml -o r.h5");
    let info = folder.json("info r.h5");
    assert!(
        info["rain_mm_h"]["max"] == 50.0
            && info["rain_models"][0] == "weibull"
            && folder.json("verify r.h5")["passed"] == true
    );
    folder.ok("plot --error-map --table r.h5 -o errors.svg");
    assert!(folder.text("errors.svg").contains("Rain rate (mm/h)"));
    let link = "link --frequency 300GHz --distance 1km --temperature 20C --rain 25mm/h --rain-model marshall-palmer";
    assert_near(number(&folder.json(&format!("{link} --rain-table r.h5")), "rain_db"), 16.20, 5e-3);
    folder.fails(&format!("{link} --table r.h5"), 2, "--rain-table");
    folder.fails(
        "query --frequency 300GHz --visibility 1km --fog sea --table rain",
        2,
        "this is a rain table",
    );
}
