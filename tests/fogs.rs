//! Measured droplets, other fog models, and the user's own.

use crate::support::*;
use fogtab::{Droplets, Table, Temperature, Visibility, Wave};
use fogtab_generator::{Spec, Water, exact, exact_droplets};
use std::f64::consts::{LN_10, PI, TAU};

#[test]
fn water_content_and_radius_match_the_reference() {
    for row in reference("microphysics") {
        let (droplets, expected) = (
            Droplets::new(row.number("lwc_g_m3"), row.number("effective_radius_um")),
            row.number("attenuation_db_per_km"),
        );
        let exact = exact_droplets(
            &Water::named("ellison-tkc").unwrap(),
            row.wave(),
            droplets,
            row.temperature(),
        )
        .unwrap();
        assert_near(exact.attenuation.db_per_km(), expected, 1e-8);
        assert_near(
            Table::thz()
                .droplet_attenuation(row.wave(), droplets, row.temperature())
                .unwrap()
                .db_per_km(),
            expected,
            1e-3,
        );
    }
}

#[test]
fn both_tables_answer_for_radii_of_1_to_40_um() {
    for (um, water, tolerance) in [
        (20.0, "ellison-tkc", 1e-3),
        (130.0, "ellison-tkc", 1e-3),
        (3000.0, "ellison-tkc", 1e-3),
        (10.6, "segelstein", 2e-3),
    ] {
        for step in 0..=20 {
            let (wave, droplets, cold) = (
                Wave::from_um(um),
                Droplets::new(0.3, 40f64.powf(f64::from(step) / 20.0)),
                Temperature::from_celsius(-7.0),
            );
            let exact =
                exact_droplets(&Water::named(water).unwrap(), wave, droplets, cold).unwrap();
            let found = Table::built_in_for(wave).droplet_quantities(wave, droplets, cold).unwrap();
            assert_quantities(
                &found,
                |quantity| exact.get(quantity).unwrap(),
                [tolerance, 1e-2, 2e-2, 5e-3, 5e-3],
            );
        }
    }
    let clamped = Table::thz().clamp_droplets(Droplets::new(0.1, 99.0));
    assert_near(clamped.effective_radius_um(), 43.332_692_910_3, 1e-9);
    assert!(
        Table::thz()
            .droplet_attenuation(Wave::from_ghz(300.0), clamped, Temperature::default())
            .is_ok()
    );
}

#[test]
fn a_measured_water_content_with_a_visibility_follows_the_papers_equation_2() {
    let folder = Folder::new();
    for extra in ["", "--fog radiation"] {
        let found =
            folder.json(&format!("query --frequency 1THz --visibility 150m --lwc 0.1 {extra}"));
        assert_near(number(&found, "effective_radius_um"), 5e6 / (1.304e4 / (0.15 * 0.1)), 1e-4);
    }
    assert_near(
        number(
            &folder.json("query --frequency 1THz --fog radiation --lwc 3.82422682285"),
            "visibility_km",
        ),
        0.01,
        1e-9,
    );
}

#[test]
fn shettle_fenn_fogs_match_the_reference_and_their_published_extinctions() {
    let folder = Folder::new();
    for row in reference("shettle_fenn") {
        let arguments = format!(
            "--frequency {}GHz --fog shettle-fenn-{}",
            row.text("frequency_ghz"),
            row.text("model")
        );
        assert_near(
            folder.db_per_km(&format!("{arguments} --exact")),
            row.number("attenuation_db_per_km"),
            1e-8,
        );
        assert_near(
            folder.db_per_km(&format!("{arguments} --lwc {}", row.text("lwc_g_m3"))),
            row.number("attenuation_db_per_km"),
            1e-3,
        );
    }
    for (model, per_km) in (1..).zip([28.75, 18.48, 16.64, 8.63]) {
        assert_near(
            number(
                &folder.json(&format!("query --wavelength 550nm --fog shettle-fenn-{model}")),
                "extinction_per_km",
            ),
            per_km,
            2e-3,
        );
        let scaled = folder.json(&format!(
            "query --wavelength 550nm --fog shettle-fenn-{model} --visibility 300m"
        ));
        assert_near(number(&scaled, "extinction_per_km"), 50f64.ln() / 0.3, 2e-3);
    }
}

#[test]
fn lowtrans_fogs_come_out_with_hale_and_querrys_indices() {
    let folder = Folder::new();
    folder.write("hale.csv", "wavelength_um,n,k\n0.55,1.333,0\n10,1.218,0.0508\n30,1.551,0.328\n100,1.957,0.532\n200,2.130,0.504\n");
    // LOWTRAN 7's FOG1 and FOG2, relative to extinction at 0.55 µm.
    for (um, ratios) in [
        (10, [1.22677, 0.24139]),
        (30, [1.2684, 0.24907]),
        (100, [1.0653, 0.06445]),
        (200, [0.42888, 0.02529]),
    ] {
        for (model, ratio) in [1, 4].into_iter().zip(ratios) {
            let found = folder.json(&format!("query --wavelength {um}um --visibility 1km --fog shettle-fenn-{model} --water hale.csv"));
            assert_near(number(&found, "extinction_per_km") / 50f64.ln(), ratio, 1e-2);
        }
    }
}

#[test]
fn a_finely_binned_gamma_spectrum_equals_the_formula_in_every_form() {
    // Advection fog at 100 m, per cm³ and µm of radius.
    let density =
        |r: f64| 10.59 * 0.1f64.powf(1.15) * r * r * (-0.8359 * 0.1f64.powf(0.43) * r).exp();
    let (folder, expected) = (Folder::new(), reference("paper").remove(1));
    let forms: [(&str, &dyn Fn(f64) -> String); 7] = [
        ("radius_um,concentration_per_cm3", &|r| format!("{r},{}", 0.1 * density(r))),
        ("Diameter (µm),Concentration (1/cm³)", &|r| format!("{},{}", 2.0 * r, 0.1 * density(r))),
        ("diameter_min_um,diameter_max_um,count_per_m3", &|r| {
            format!("{:.1},{:.1},{}", 2.0 * r - 0.1, 2.0 * r + 0.1, 1e5 * density(r))
        }),
        ("radius_nm,dN/dr (cm-3 um-1)", &|r| format!("{},{}", 1e3 * r, density(r))),
        ("diameter_um,dN/dD", &|r| format!("{},{}", 2.0 * r, density(r) / 2.0)),
        ("diameter_um,dN/dlogD_per_cm3", &|r| format!("{},{}", 2.0 * r, density(r) * r * LN_10)),
        ("radius_um,dN/dlnD (1/L)", &|r| format!("{},{}", r, 1e3 * density(r) * r)),
    ];
    for (header, row) in forms {
        let rows: String = (0..1000).map(|bin| row(0.05 + 0.1 * f64::from(bin)) + "\n").collect();
        let found = folder
            .write("drops.csv", format!("{header}\n{rows}"))
            .json("query --wavelength 30um --water paper --spectrum drops.csv");
        assert_near(
            number(&found, "attenuation_db_per_km"),
            expected.number("attenuation_db_per_km"),
            1e-4,
        );
        assert_near(
            number(&found, "effective_radius_um"),
            5.0 / (0.8359 * 0.1f64.powf(0.43)),
            1e-4,
        );
        // ln 50 over optical.csv's extinction at 0.55 µm.
        assert_near(number(&found, "visibility_km"), 50f64.ln() * 10.0 / LN_10 / 175.85, 5e-3);
    }
}

#[test]
fn a_doubtful_or_impossible_spectrum_or_index_is_refused_with_its_line() {
    let folder = Folder::new();
    for (content, words) in [
        ("size_um,concentration_per_cm3\n1,1\n", "radius_um or diameter_um"),
        ("radius_um,diameter_um,concentration_per_cm3\n1,2,1\n", "radii or diameters"),
        ("radius_um,concentration\n1,1\n", "numbers per bin or a number density"),
        ("radius,concentration_per_cm3\n1,1\n", "no unit"),
        (
            "radius_um,concentration_per_cm3\n1,1\n2,-1\n",
            "line 3: the concentration -1 is negative",
        ),
        ("radius_um,concentration_per_cm3\n2,1\n\n1,1\n", "line 4: the sizes are unsorted"),
        (
            "radius_min_um,radius_max_um,concentration_per_cm3\n1,3,1\n2,4,1\n",
            "line 3: this bin overlaps",
        ),
        ("radius_um,concentration_per_cm3\n1,0\n", "liquid water content of 0 g/m³"),
        ("radius_um,dN/dr\n1,5\n", "needs a bin width"),
    ] {
        folder.write("bad.csv", content).fails(
            "query --frequency 1THz --spectrum bad.csv",
            2,
            words,
        );
    }
    for (rows, words) in [
        ("1,1.3,0\n2,1.3,-0.1\n", "line 3: k = -0.1 is negative"),
        ("1,1.3,0\n3,1.3,0\n2,1.3,0\n", "line 4"),
        ("1,1.3,0\n1.2,1.3,0\n", "1 to 1.2 µm"),
    ] {
        folder.write("m.csv", format!("wavelength_um,n,k\n{rows}")).fails(
            "query --wavelength 1.5um --visibility 1km --fog sea --water m.csv",
            2,
            words,
        );
    }
}

const OWN_FOGS: &str = r#"
frequency = { from = "200 GHz", to = "4 THz" }
visibility = { from = "20 m", to = "2 km" }
temperature = 10
fogs = ["advection", "shettle-fenn-3"]
[fog]
gamma = { kind = "modified-gamma", alpha = 6, b = 1.5 }
halves = { kind = "modes", modes = [
  { kind = "modified-gamma", alpha = 6, b = 1.5, number_per_cm3 = 30 },
  { kind = "modified-gamma", alpha = 6, b = 1.5, gamma = 1, number_per_cm3 = 70 } ] }
local = { kind = "paper", lwc_at_1km = "0.0156 g/m3", lwc_exponent = -1.43 }
lognormal = { kind = "log-normal", median_radius = "5 um", geometric_sd = 1.5 }
steep = { kind = "modified-gamma", alpha = 2, b = 0.01, gamma = 2 }
counted = { kind = "spectrum", file = "counted.csv" }
"#;

#[test]
fn a_specs_own_fogs_answer_by_visibility_and_outlive_their_files() {
    let folder = Folder::new();
    let sigma = 1.5f64.ln();
    let bin = |step: i32| {
        format!(
            "{},{}\n",
            5.0 * (0.002 * f64::from(step)).exp(),
            0.2 / (sigma * TAU.sqrt()) * (-0.5 * (0.002 * f64::from(step) / sigma).powi(2)).exp()
        )
    };
    folder.write(
        "counted.csv",
        format!("radius_um,concentration_per_cm3\n{}", (-1000..1500).map(bin).collect::<String>()),
    );
    folder.write("own.toml", OWN_FOGS).ok("generate own.toml -o own.h5");
    std::fs::remove_file(folder.path("counted.csv")).unwrap();
    folder.ok("verify own.h5 --seed 1");

    let table = Table::open(folder.path("own.h5")).unwrap();
    let at = |fog| all_at(&table, point(Wave::from_thz(3.0), 0.15, fog, 10.0));
    for (fog, twin) in [
        ("GAMMA", "shettle-fenn-3"),
        ("halves", "shettle-fenn-3"),
        ("local", "advection"),
        ("counted", "lognormal"),
    ] {
        assert_near(at(fog).attenuation.db_per_km(), at(twin).attenuation.db_per_km(), 2e-3);
    }
    assert_near(at("lognormal").effective_radius_um, 5.0 * (2.5 * sigma * sigma).exp(), 1e-12);
    // Γ(3) / Γ(5/2) / √b
    assert_near(at("steep").effective_radius_um, 2.0 / (0.75 * PI.sqrt()) * 10.0, 1e-12);
    let spec = Spec::of_table(&table).unwrap();
    let slow = exact(
        spec.water(),
        Wave::from_thz(3.0),
        Visibility::from_km(0.15),
        spec.fog("steep").unwrap(),
        Temperature::from_celsius(10.0),
    )
    .unwrap();
    assert_near(
        folder.db_per_km("--table own.h5 --exact --frequency 3THz --visibility 150m --fog steep"),
        slow.attenuation.db_per_km(),
        1e-12,
    );
    assert_near(at("steep").attenuation.db_per_km(), slow.attenuation.db_per_km(), 1e-3);
}

#[test]
fn droplets_that_absorb_nothing_have_no_absorption() {
    let table =
        built("water = { n = 1.5, k = 0 }\nwavelength = ['1 mm', '2 mm']\nfogs = 'advection'");
    let found = all_at(table.table(), point(Wave::from_um(1000.0), 0.3, "advection", 10.0));
    assert_eq!(found.absorption_per_km, Some(0.0));
    assert_near(found.scattering_per_km.unwrap(), found.attenuation.per_km(), 1e-12);
}

#[test]
fn a_spec_takes_diameters_as_twice_the_radii() {
    let answers = |median: &str, sizes: &str| {
        let stored = built(&format!(
            "frequency = '3 THz'\ntemperature = 10\nfogs = 'a'\nfog.a = {{ kind = 'log-normal', {median}, geometric_sd = 1.5 }}
            fog.b = {{ kind = 'spectrum', {sizes}, concentration_per_cm3 = [100, 10] }}"
        ));
        assert!(Spec::of_table(stored.table()).is_ok());
        ["a", "b"].map(|fog| all_at(stored.table(), point(Wave::from_thz(3.0), 0.1, fog, 10.0)))
    };
    assert_eq!(
        answers("median_diameter = '12 um'", "diameter_um = [4, 16]"),
        answers("median_radius = '6 um'", "radius_um = [2, 8]")
    );
    let both = "fog.a = { kind = 'log-normal', median_radius = '1 um', median_diameter = '2 um' }";
    assert!(Spec::from_toml(both).unwrap_err().to_string().contains("not both"));
}

/// The ranges are those on the validation page, which independent code computed.
#[test]
fn the_fogs_stand_beside_three_published_laws_as_the_docs_say() {
    let page = include_str!("../docs/validation.md");
    let ratios = |fog: &str, km: f64| {
        let at = |um| all_at(Table::optical(), point(Wave::from_um(um), km, fog, 10.0));
        let (visible, infrared) = (at(0.55), at(11.0));
        // For n(r) ∝ r² exp(-br), the mean r³ is 0.48 of the effective radius's cube.
        let per_cm3 = 1e6 * visible.lwc_g_m3
            / (4.0 / 3.0 * std::f64::consts::PI * 0.48 * visible.effective_radius_um.powi(3));
        let kunkel_g_m3 = (3.912 / km / 144.7).powf(1.0 / 0.88);
        [
            visible.lwc_g_m3 / kunkel_g_m3,
            1.002 * (visible.lwc_g_m3 * per_cm3).powf(-0.6473) / km,
            infrared.attenuation.per_km() / infrared.lwc_g_m3,
        ]
    };
    for (law, name, advection, radiation) in [
        (0, "| Kunkel", [0.94, 2.3], [0.19, 0.65]),
        (1, "| Gultepe", [1.4, 1.4], [0.5, 0.6]),
        (2, "| Pinnick", [71.0, 125.0], [115.0, 127.0]),
    ] {
        let cells =
            [("advection", advection), ("radiation", radiation)].map(|(fog, [least, most])| {
                let mut found = [0.05, 0.1, 0.2, 0.5, 1.0].map(|km| ratios(fog, km)[law]);
                found.sort_by(f64::total_cmp);
                assert_near(found[0], least, 0.04);
                assert_near(found[4], most, 0.04);
                let [low, high] = [found[0], found[4]]
                    .map(|ratio| fogtab_input::digits(ratio, if ratio > 99.5 { 3 } else { 2 }));
                if low == high { low } else { format!("{low} to {high}") }
            });
        let row = page.lines().find(|line| line.starts_with(name)).unwrap();
        assert!(row.ends_with(&format!("| {} |", cells.join(" | "))), "{name}: {cells:?}");
    }
}
