//! The angular distribution of the scattered light.

use crate::support::*;
use fogtab::{Temperature, Visibility, Wave};
use fogtab_generator::{
    FogModel, RefractiveIndex, Scatterers, Water, exact, phase_function, sphere_phase_function,
};
use std::f64::consts::PI;

const KEY: &str = "phase_function_per_sr";

#[test]
fn fog_matches_the_reference() {
    let (folder, expected) = (Folder::new(), reference("phase_function"));
    for rows in expected.chunk_by(|a, b| a.wave() == b.wave()) {
        let angles: Vec<_> =
            rows.iter().map(|row| format!("{}deg", row.text("angle_deg"))).collect();
        let query = format!("query{} --angles {} --format csv", rows[0].flags(), angles.join(","));
        let found = records(&folder.ok(&query));
        assert_eq!(found.len(), rows.len());
        for (found, row) in found.iter().zip(rows) {
            assert_eq!(found.number("angle_deg"), row.number("angle_deg"));
            // These are the accuracies of the reference itself.
            assert_near(
                found.number(KEY),
                row.number(KEY),
                if row.wave().um() < 5.0 { 2e-3 } else { 2e-5 },
            );
        }
    }
}

#[test]
fn one_sphere_matches_miepython() {
    let folder = Folder::new();
    for (sphere, expected) in [
        (
            "--n 1.33 --k 0 --x 50",
            [99.032_07, 1.667_137, 0.001_967_928, 0.013_157_95, 0.016_406_94],
        ),
        (
            "--n 1.5 --k 1 --x 3",
            [1.040_958, 0.988_419_1, 0.013_592_58, 0.011_883_41, 0.008_459_619],
        ),
        (
            "--n 1.33 --k 1e-5 --x 3000",
            [377_753.1, 0.273_679_3, 0.001_184_399, 0.063_397_45, 0.088_915_87],
        ),
    ] {
        let rows = folder.json(&format!("mie {sphere} --angles 0deg,7deg,90deg,138deg,180deg"));
        (0..5).for_each(|row| assert_near(number(&rows[row], KEY), expected[row], 2e-5));
    }
}

#[test]
fn a_huge_sphere_gives_the_same_values_however_its_angles_are_grouped() {
    let (index, angles_deg) =
        (RefractiveIndex::new(1.33, 1e-3).unwrap(), [0.0, 30.0, 180.0].repeat(9));
    let values = sphere_phase_function(index, 1e5, &angles_deg).unwrap();
    assert_eq!(values, values[..3].repeat(9));
    // An opaque sphere diffracts πr² forward, and reflects about 7 % of that in all directions.
    assert_near(values[0], 1e10 / (4.0 * PI) / 1.066, 0.01);
}

#[test]
fn it_integrates_to_one_with_the_asymmetry_as_mean_cosine_and_the_backscatter_at_180_degrees() {
    // Simpson's rule in u, where θ = π u², which crowds the angles into the forward peak.
    const STEPS: usize = 1200;
    let position = |step: usize| step as f64 / STEPS as f64;
    let angles_deg: Vec<f64> = (0..=STEPS).map(|step| 180.0 * position(step).powi(2)).collect();
    let temperature = Temperature::from_celsius(-5.0);
    for (um, km, fog) in [
        (2e4, 5.0, "radiation"),
        (100.0, 0.02, "advection"),
        (10.6, 0.1, "shettle-fenn-1"),
        (2.2, 0.1, "shettle-fenn-3"),
        (0.905, 0.3, "radiation"),
    ] {
        let (wave, visibility) = (Wave::from_um(um), Visibility::from_km(km));
        let (water, fog) = (Water::default_for(wave).unwrap(), FogModel::named(fog).unwrap());
        let scatterers = Scatterers::Fog(&fog, visibility);
        let values = phase_function(&water, wave, scatterers, temperature, &angles_deg).unwrap();
        let moment = |power: i32| -> f64 {
            let term = |step: usize| {
                let (sine, cosine) = angles_deg[step].to_radians().sin_cos();
                let weight = [2.0, 4.0][step % 2] / (3.0 * STEPS as f64);
                weight * 4.0 * PI * PI * position(step) * sine * cosine.powi(power) * values[step]
            };
            (1..STEPS).map(term).sum()
        };
        let bulk = exact(&water, wave, visibility, &fog, temperature).unwrap();
        assert_near(moment(0), 1.0, 1e-6);
        assert!((moment(1) - bulk.asymmetry.unwrap()).abs() < 1e-5, "{um} µm: {}", moment(1));
        let backscatter = values[STEPS] * bulk.scattering_per_km.unwrap();
        assert_near(backscatter, bulk.backscatter_per_km_sr.unwrap(), 1e-4);
    }
}

#[test]
fn every_description_of_droplets_gives_its_own_backscatter_at_180_degrees() {
    let folder = Folder::new();
    folder.write("d.csv", "radius_um,concentration_per_cm3\n2,120\n5,45\n10,12\n20,1.5\n");
    folder.write("series.csv", "time,2,5,10\n1,1e-20,0,1e-22\n2,120,45,12\n");
    folder.write("points.csv", "site,visibility_m,angle_deg\na,50,3\nb,300,4\n");
    for droplets in [
        "--visibility 50m,1km --fog sea,shettle-fenn-3",
        "--visibility 100m --fog any",
        "--fog shettle-fenn-2",
        "--lwc 0.2",
        "--lwc 0.2 --effective-radius 8um",
        "--lwc 0.2 --droplets 50/cm3",
        "--lwc 0.2 --visibility 100m --contrast 5%",
        "--lwc 0.2 --fog shettle-fenn-1",
        "--lwc 1e-9 --fog advection",
        "--lwc 1e-9 --effective-radius 1e-5um",
        "--visibility 100m --measured 3.2dB/km@300GHz",
        "--visibility 0.1m --fog sea --temperature 90C --out-of-range clamp",
        "--visibility 0.1m --fog shettle-fenn-1 --out-of-range clamp",
        "--visibility 100m --fog sea --water 1.5+0.1i",
        "--spectrum d.csv",
        "--spectrum series.csv --bins radius_um:concentration_per_cm3",
        "--input points.csv --fog inland",
    ] {
        let rows =
            records(&folder.ok(&format!(
                "query --wavelength 25um {droplets} --angles 90deg,180deg --format csv"
            )));
        for pair in rows.chunks(2) {
            assert_eq!([pair[0].number("angle_deg"), pair[1].number("angle_deg")], [90.0, 180.0]);
            let backscatter = pair[1].number(KEY) * pair[1].number("scattering_per_km");
            assert_near(backscatter, pair[1].number("backscatter_per_km_sr"), 1e-5);
        }
    }
}

#[test]
fn a_range_of_angles_is_even_and_no_droplets_give_no_value() {
    let folder = Folder::new();
    let query = "query --frequency 300GHz --lwc 0.2 --effective-radius 8um";
    let angles = |flags: &str| folder.ok(&format!("{query} --keys angle_deg --angles {flags}"));
    assert_eq!(angles("0deg..90deg --points 4"), "angle_deg\n0\n30\n60\n90\n");
    assert_eq!(angles("0deg..180deg").lines().nth(38), Some("37"));
    assert!(
        folder
            .ok(&format!("{query} --angles 0deg --format csv"))
            .contains("angle_deg,phase_function_per_sr\n")
    );
    for nothing in [
        "query --frequency 300GHz --lwc 0 --effective-radius 8um",
        "query --frequency 300GHz --visibility 1mm --fog sea --out-of-range empty",
        "mie --n 1 --k 0 --x 3",
    ] {
        assert!(folder.json(&format!("{nothing} --angles 10deg")).get(KEY).unwrap().is_null());
    }
}

#[test]
fn plot_draws_a_curve_for_each_fog_and_bad_angles_are_rejected() {
    let folder = Folder::new();
    let fog = "--wavelength 25um --visibility 100m --fog advection,radiation";
    folder.ok(&format!("plot {fog} --angles 0deg..180deg -o p.svg"));
    assert!(
        ["Scattering angle", "advection", "radiation"]
            .iter()
            .all(|text| folder.text("p.svg").contains(text))
    );
    for (command, words) in [
        (format!("query {fog} --angles 30"), "no unit"),
        (format!("query {fog} --angles 0,2,30"), "each item needs its own unit"),
        (format!("query {fog} --angles 0deg,181deg"), "--angles: scattering angle 181°"),
        (format!("query {fog} --angles -1deg..5deg"), "outside the range 0 to 180°"),
        (format!("plot {fog} --angles 30deg -o q.svg"), "2 to 10000 angles"),
        (
            format!("plot {fog} --angles 0deg..9deg --rain 5mm/h -o q.svg"),
            "--rain cannot be used with --angles",
        ),
        (
            "plot --frequency 1THz..2THz --lwc 1 --angles 0deg,9deg -o q.svg".into(),
            "at most 7 curves",
        ),
        ("mie --n 1.3 --k 0 --x 1 --points 5".into(), "a range of angles"),
    ] {
        folder.fails(&command, 2, words);
    }
}
