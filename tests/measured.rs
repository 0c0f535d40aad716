//! Droplets by what was measured of them: water content, a loss or a spectrum.

use crate::support::*;
use fogtab::link::{Air, Band, Caveat, Humidity, Models, Pressure, Tone, Weather};
use fogtab::{Distance, Droplets, Error, Medium, Table, Temperature, Wave};

const SPECTRUM: &str = "diameter_um,concentration_per_cm3\n4,120\n10,45\n20,12\n40,1.5\n";

fn clear_at(temperature: Temperature) -> Weather {
    Weather::clear(
        Air::new(temperature, Humidity::from_percent(100.0), Pressure::from_hpa(1000.0)).unwrap(),
    )
}

#[test]
fn a_link_and_a_band_in_measured_droplets_lose_what_the_reference_does() {
    for row in reference("microphysics") {
        let droplets = Droplets::new(row.number("lwc_g_m3"), row.number("effective_radius_um"));
        let (clear, expected) = (clear_at(row.temperature()), row.number("attenuation_db_per_km"));
        let (mut models, weather) =
            (Models::built_in(), clear.with_medium(Medium::Droplets(droplets)));
        models.gas = Some(Default::default());
        let found = models.assess(row.wave(), &weather).unwrap();
        assert_near(found.fog.db_per_km(), expected, 1e-3);
        assert_eq!(models.droplets(&weather, &found), Some(droplets));

        let (mut band, mut db) =
            (Band::new(models, &clear, [Tone::from(row.wave())]).unwrap(), [0.0]);
        let half = Droplets::new(0.5 * droplets.lwc_g_m3(), droplets.effective_radius_um());
        for (weather, part) in
            [(weather, 1.0), (clear.with_medium(Medium::Droplets(half)), 0.5), (clear, 0.0)]
        {
            band.set_weather(&weather).unwrap();
            band.losses_db(Distance::from_km(1.0), &mut db).unwrap();
            assert_near(db[0], part * expected, 1e-3);
        }
        let no_spectrum = models.assess(row.wave(), &clear.with_medium(Medium::Spectrum));
        assert_eq!(no_spectrum, Err(Error::NoSpectrum));
    }
}

#[test]
fn every_description_is_the_same_droplets_to_a_query_and_to_a_link() {
    let folder = Folder::new();
    folder.write("drops.csv", SPECTRUM);
    for droplets in [
        "--visibility 80m --fog shettle-fenn-3",
        "--visibility 80m --fog any",
        "--lwc 0.2 --visibility 80m --contrast 5%",
        "--lwc 0.2 --visibility 80m --fog sea",
        "--lwc 200mg/m3 --effective-radius 6um --contrast 5%",
        "--lwc 0.2 --fog inland",
        "--lwc 0.2",
        "--visibility 80m --measured 90dB/km@10.6um",
        "--spectrum drops.csv",
    ] {
        for wave in ["--frequency 300GHz", "--frequency 3THz", "--wavelength 10.6um"] {
            let flags = format!("{wave} --distance 500m --temperature 4C {droplets}");
            let [point, link] =
                ["query", "link"].map(|command| folder.json(&format!("{command} {flags}")));
            assert_near(number(&link, "fog_db"), number(&point, "loss_db"), 1e-9);
            for key in [
                "lwc_g_m3",
                "effective_radius_um",
                "visibility_km",
                "beyond_fog",
                "fog_low",
                "fog_high",
            ] {
                match point[key].as_f64() {
                    Some(value) => assert_near(number(&link, key), value, 1e-9),
                    None => assert_eq!(link[key], point[key], "{flags}: {key}"),
                }
            }
            if wave.contains("GHz") {
                let clear = folder.json(&format!("link {wave} --distance 500m --temperature 4C"));
                let phase_rad = number(&link, "phase_rad") - number(&clear, "phase_rad");
                assert_near(phase_rad, 0.5 * number(&point, "phase_rad_per_km"), 1e-6);
                assert!(number(&link, "excess_delay_ps") > number(&clear, "excess_delay_ps"));
                assert!(clear.get("lwc_g_m3").is_none());
            }
        }
    }
}

#[test]
fn droplets_that_are_described_twice_or_by_half_are_refused_alike() {
    let folder = Folder::new();
    folder.write("drops.csv", SPECTRUM);
    for (droplets, words) in [
        ("--effective-radius 6um", "needs a liquid water content"),
        ("--lwc 0.2 --effective-radius 6um --visibility 1km", "leave out --visibility"),
        ("--lwc 0.2 --visibility 1km --fog shettle-fenn-1", "already determine"),
        ("--lwc 0.2 --fog any", "leave out --fog any"),
        ("--lwc -0.2", "water content -0.2"),
        ("--lwc 200", "water content 200"),
        ("--lwc 2 --visibility 5km", "derived from the liquid water content and the visibility"),
        ("--lwc 0.2 --spectrum drops.csv", "cannot be used with"),
        ("--measured 3dB/km@300GHz", "needs the --visibility"),
        ("--measured 3dB/km@300GHz --visibility 80m --fog sea", "leave out --fog"),
        ("--measured 3dB/km@300GHz --visibility 80m --lwc 0.2", "leave out --fog, --lwc"),
        ("--measured 3dB/km --visibility 80m", "needs the frequency or wavelength"),
        ("--measured 3dB@300GHz --visibility 80m", "is not valid for this quantity"),
    ] {
        for command in ["query", "link"] {
            folder.fails(
                &format!("{command} --frequency 1THz --distance 1km {droplets}"),
                2,
                words,
            );
        }
    }
}

#[test]
fn water_content_alone_spans_the_radii_of_fog() {
    let folder = Folder::new();
    // From independent Python code, for 0.3 g/m³ at 10 °C.
    for (ghz, low, high) in [(300, 4.46, 4.71), (1000, 12.3, 20.2)] {
        for method in ["", "--exact"] {
            let found = folder.json(&format!("query --frequency {ghz}GHz --lwc 0.3 {method}"));
            assert_near(number(&found, "attenuation_low_db_per_km"), low, 3e-3);
            assert_near(number(&found, "attenuation_high_db_per_km"), high, 3e-3);
            assert!(found["visibility_km"].is_null() && found["fog_high"].is_null());
        }
        let link = folder.json(&format!("link --frequency {ghz}GHz --distance 1km --lwc 0.3"));
        assert_near(number(&link, "fog_low_db"), low, 3e-3);
        assert!(
            link["fog_db"] == link["fog_high_db"] && link["notes"][0] == Caveat::WaterAlone.text()
        );
    }
    assert_eq!(folder.json("link --frequency 1THz --distance 1km --lwc 0")["fog_db"], 0.0);
    assert_eq!(folder.db_per_km("--frequency 1THz --lwc 0"), 0.0);
}

#[test]
fn no_radius_of_fog_lies_outside_the_range_even_where_the_loss_peaks_between() {
    for um in [0.55, 3.8, 10.6, 20.0, 30.0, 50.0, 70.0, 100.0, 3e3] {
        let (wave, mild) = (Wave::from_um(um), Temperature::from_celsius(10.0));
        let loss = |droplets| Table::built_in_for(wave).droplet_attenuation(wave, droplets, mild);
        let [low, high] = Droplets::extremes(0.3, loss).unwrap().map(|end| end.1.db_per_km());
        let all: Vec<f64> = (300..=2000)
            .map(|step| loss(Droplets::new(0.3, f64::from(step) / 100.0)).unwrap().db_per_km())
            .collect();
        assert_near(low, all.iter().copied().fold(f64::INFINITY, f64::min), 3e-4);
        assert_near(high, all.iter().copied().fold(0.0, f64::max), 3e-4);
    }
}

#[test]
fn a_file_of_water_contents_gets_a_range_and_an_empty_cell_does_not_make_one() {
    let folder = Folder::new();
    folder
        .write("alone.csv", "lwc_g_m3\n0.3\n0\n")
        .write("gap.csv", "lwc_g_m3,visibility_m\n0.3,\n");
    let rows = records(&folder.ok("query --frequency 1THz --input alone.csv"));
    assert_near(rows[0].number("attenuation_low_db_per_km"), 12.3, 3e-3);
    assert_eq!(
        [rows[1].text("attenuation_high_db_per_km"), rows[1].text("visibility_km")],
        ["0", ""]
    );
    folder.fails("query --frequency 1THz --input gap.csv", 2, "line 2, column 2");
}

#[test]
fn the_references_loss_gives_back_its_droplets() {
    let (folder, mut tried) = (Folder::new(), 0);
    for row in reference("thz") {
        if (1.1..40.0).contains(&row.number("effective_radius_um"))
            && row.number("frequency_ghz") < 3e3
        {
            let [km, celsius, db, ghz] =
                ["visibility_km", "temperature_c", "attenuation_db_per_km", "frequency_ghz"]
                    .map(|key| row.text(key));
            let flags = format!(
                "--visibility {km}km --temperature {celsius} --measured {db}dB/km@{ghz}GHz"
            );
            let found = folder.json(&format!("query --frequency {ghz}GHz {flags}"));
            assert_near(
                number(&found, "attenuation_db_per_km"),
                row.number("attenuation_db_per_km"),
                1e-5,
            );
            // The paper's printed constants meet its own definition of visibility to 0.6 %.
            assert_near(number(&found, "lwc_g_m3"), row.number("lwc_g_m3"), 3e-3);
            assert_near(
                number(&found, "effective_radius_um"),
                row.number("effective_radius_um"),
                1e-2,
            );
            tried += 1;
        }
    }
    assert!(tried > 20);
    let exact = "--frequency 300GHz --visibility 80m --measured 3.2dB/km@300GHz --water p840";
    assert_near(folder.db_per_km(exact), 3.2, 1e-8);
}

#[test]
fn a_loss_that_cannot_fix_the_droplets_is_refused_with_a_range_that_can() {
    let folder = Folder::new();
    let query = |db: &str, wave| {
        format!("query --frequency 1THz --visibility 80m --measured {db}dB/km@{wave}")
    };
    for (db, wave, cause) in [
        ("300", "300GHz", "too high for any"),
        ("0.01", "3THz", "too low for any"),
        ("-1", "300GHz", "too low for any"),
        ("240", "10.6um", "both give this attenuation"),
        ("232", "10.6um", "any effective radius from 16 to 43 µm"),
        ("240", "3.8um", "both give this attenuation"),
    ] {
        folder.fails(&query(db, wave), 2, cause);
        let message = folder.run(&query(db, wave)).2;
        let range =
            message.split("the usable range is ").nth(1).unwrap().split(" dB/km").next().unwrap();
        range.split(" to ").for_each(|end| drop(folder.ok(&query(end, wave))));
    }
    for (db, wave) in [("200", "1550nm"), ("260", "1550nm"), ("300", "850nm"), ("220", "550nm")] {
        folder.fails(&query(db, wave), 2, "hardly depends");
    }
    let empty = folder.json(&format!("{} --out-of-range empty", query("300", "300GHz")));
    assert!(empty["attenuation_db_per_km"].is_null());
}
