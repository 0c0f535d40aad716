//! Particles other than water: the index that sets their visibility, and files of their refractive
//! index. Extinction coefficients and efficiencies come from miepython 3.3.0.

use crate::support::*;
use fogtab::{Temperature, Wave};
use fogtab_generator::Water;

/// The extinction in 1/km that defines a visibility of 100 m.
const AT_100_M: f64 = 39.120_230_054;
const OIL: &str =
    "fogs = ['oil']\n[fog.oil]\nkind = 'log-normal'\nmedian_radius = '0.25 um'\ngeometric_sd = 1.4";
const AS_WATER: &str = "as for water droplets";

fn extinction(folder: &Folder, flags: &str) -> f64 {
    number(&folder.json(&format!("query --visibility 100m {flags}")), "extinction_per_km")
}

/// Builds `t.h5`, checks that it verifies, and returns what `generate` said.
fn generate_oil(folder: &Folder, keys: &str) -> String {
    let (code, _, said) =
        folder.write("s.toml", format!("{keys}\n{OIL}")).run("generate s.toml -o t.h5");
    assert_eq!(code, Some(0), "{said}");
    folder.ok("verify t.h5 --seed 1");
    said
}

#[test]
fn fog_oil_has_the_extinction_that_defines_its_visibility() {
    let folder = Folder::new();
    folder.write("oil.csv", "wavelength_um,n,k\n0.4,1.51,0\n1,1.51,0\n");
    for water in ["{ n = 1.51, k = 0.0 }", "{ file = 'oil.csv' }"] {
        let said =
            generate_oil(&folder, &format!("water = {water}\nwavelength = ['550 nm', '905 nm']"));
        assert!(!said.contains("note"), "{said}");
        for method in ["", "--exact"] {
            let at = |nm| {
                extinction(&folder, &format!("--table t.h5 --fog oil --wavelength {nm}nm {method}"))
            };
            assert_near(at(550), AT_100_M, 1e-5);
            assert_near(at(905), 25.090_437, 1e-5);
        }
        let spec = folder.json("info t.h5")["spec"].to_string();
        assert!(spec.contains("visible_index = { n = 1.51, k = 0.0 }"), "{spec}");
    }
}

#[test]
fn an_infrared_index_leaves_the_visibility_to_water_unless_the_spec_says_otherwise() {
    let folder = Folder::new();
    folder.write("oil.csv", "wavelength_um,n,k\n3,1.51,0\n12,1.51,0\n");
    for water in ["{ n = 1.51, k = 0.0 }", "{ file = 'oil.csv' }"] {
        let keys = format!("water = {water}\nwavelength = '10 um'");
        let flags = "--table t.h5 --fog oil --wavelength 10um";
        assert!(generate_oil(&folder, &keys).contains(AS_WATER));
        assert_near(extinction(&folder, flags), 0.014_445_153, 1e-5);
        assert!(
            folder.json("info t.h5")["spec"].to_string().contains("visible_index = { n = 1.3359")
        );

        let said = generate_oil(&folder, &format!("{keys}\nvisible_index = {{ n = 1.51, k = 0 }}"));
        assert!(!said.contains("note"), "{said}");
        assert_near(extinction(&folder, flags), 0.010_258_569, 1e-5);
        assert_near(extinction(&folder, &format!("{flags} --exact")), 0.010_258_569, 1e-5);
    }
    assert!(!generate_oil(&folder, "frequency = '1 THz'").contains("note"));
}

#[test]
fn the_integral_chooses_the_visible_index_at_each_wavelength() {
    let folder = Folder::new();
    let oil = "--fog shettle-fenn-4 --water 1.51";
    assert_near(extinction(&folder, &format!("{oil} --wavelength 550nm")), AT_100_M, 1e-9);
    let said = |flags: &str| folder.run(&format!("query --visibility 100m {flags}")).2;
    assert!(!said(&format!("{oil} --wavelength 2.4um")).contains(AS_WATER));
    assert!(said(&format!("{oil} --wavelength 2.4um,2.6um")).contains(AS_WATER));
    assert!(!said("--fog shettle-fenn-4 --water p840 --frequency 300GHz").contains(AS_WATER));

    // 1000 spheres per cm³ of radius 0.5 µm. At 550 nm, Qext is 3.07451 for oil and 3.96007 for water.
    folder.write("one.csv", "radius_um,concentration_per_cm3\n0.5,1000\n");
    folder.write("series.csv", "time,0.5,0.6\n1,1000,0\n");
    for file in ["one.csv", "series.csv --bins radius_um:concentration_per_cm3"] {
        let query =
            format!("query --water 1.51 --wavelength 10um,1um,20um --format csv --spectrum {file}");
        for (row, qext) in records(&folder.ok(&query)).iter().zip([3.960_069, 3.074_510, 3.960_069])
        {
            let per_km = qext * std::f64::consts::PI * 0.25;
            assert_near(row.number("visibility_km"), 50f64.ln() / per_km, 1e-5);
        }
        assert!(folder.run(&query).2.contains(AS_WATER));
    }
}

#[test]
fn a_table_from_before_the_visible_index_keeps_the_index_of_water() {
    let folder = Folder::new();
    folder.write("old.fogtab", std::fs::read(in_repository("tests/frozen/oil-v1.fogtab")).unwrap());
    folder.ok("export old.fogtab -o old.h5");
    for table in ["old.fogtab", "old.h5"] {
        folder.ok(&format!("verify {table} --seed 1"));
        for method in ["", "--exact"] {
            let flags = format!("--table {table} --fog oil --wavelength 550nm {method}");
            assert_near(extinction(&folder, &flags), 55.0854, 2e-5);
        }
    }
}

#[test]
fn a_visible_index_that_is_invalid_or_idle_is_reported() {
    let folder = Folder::new();
    for (spec, words) in [
        ("visible_index = 1.5", "key `visible_index`: expected a table"),
        ("visible_index = { n = 1.5 }", "`visible_index.k`"),
        ("visible_index = { n = 1.5, k = -1 }", "n + ik"),
        ("visible_index = { n = 1.5, k = 0 }\nrain = '5 mm/h'", "only for fog tables"),
    ] {
        folder.write("s.toml", spec).fails("generate s.toml -o t.h5", 2, words);
    }
    folder.write("s.toml", "visible_index = { n = 1.5, k = 0 }\nfrequency = '1 THz'\nfogs = 'sea'");
    assert!(folder.run("generate s.toml -o t.h5").2.contains("`visible_index` has no effect"));
}

fn index_in(name: &str, content: &str, wave: Wave) -> Result<[f64; 2], String> {
    let folder = Folder::new();
    let water = Water::from_csv(folder.write(name, content).path(name));
    let index = water.and_then(|water| water.index(wave, Temperature::default()));
    index.map(|index| [index.n(), index.k()]).map_err(|error| error.to_string())
}

/// A record as refractiveindex.info writes one. `type` also occurs outside `DATA`.
fn record(entries: &[(&str, &str)]) -> String {
    let entry = |(kind, rows): &(&str, &str)| {
        format!("  - type: {kind}\n    data: |\n        {}\n", rows.replace('\n', "\n        "))
    };
    let data: String = entries.iter().map(entry).collect();
    format!(
        "# a comment\nREFERENCES: |\n    A: b\nDATA:\n{data}PROPERTIES:\n  dispersion:\n    - type: formula A\n"
    )
}

#[test]
fn both_forms_of_refractiveindex_info_give_n_and_k_where_they_overlap() {
    let together = record(&[("tabulated nk", "4 1.5 1.0E-1\n100 2 0.4")]);
    let apart =
        record(&[("tabulated k", "4 0.1\n100 0.4\n900 3"), ("tabulated n", "0.8 1.25\n100 2")]);
    for (name, content) in [
        ("a.yml", together.as_str()),
        ("a.txt", &together.replace('\n', "\r\n")),
        ("b.YAML", &apart),
        ("c.csv", "wl,n\r\n4,1.5\r\n100,2\r\n\r\nwl,k\r\n4,1.0E-1\r\n100,0.4\r\n"),
        ("d.txt", "WL\tN\n0.8\t1.25\n100\t2\n\nwl\tk\n4\t0.1\n20\t0.2\n100\t0.4\n900\t3\n"),
        ("e.csv", "wavelength_nm,n\n4000,1.5\n100000,2\nwavelength_nm,k\n4000,0.1\n100000,0.4\n"),
    ] {
        // 20 µm is halfway from 4 to 100 µm in the logarithm.
        let [n, k] = index_in(name, content, Wave::from_um(20.0)).unwrap();
        assert_near(n, 1.75, 1e-12);
        assert_near(k, 0.2, 1e-12);
        for um in [3.9, 101.0] {
            let error = index_in(name, content, Wave::from_um(um)).unwrap_err();
            assert!(error.contains("4 to 100"), "{name}: {error}");
        }
    }
}

#[test]
fn a_permittivity_is_the_square_of_the_refractive_index() {
    let table = "frequency_ghz,eps_real,eps_imag\n10,8,6\n30,3,4\n90,-4,-0\n";
    for (ghz, expected) in [(10.0, [3.0, 1.0]), (30.0, [2.0, 1.0])] {
        let [n, k] =
            index_in("e.csv", &table.replace("-4,-0", "-3,4"), Wave::from_ghz(ghz)).unwrap();
        assert_near(n, expected[0], 1e-12);
        assert_near(k, expected[1], 1e-12);
    }
    let error = index_in("e.csv", table, Wave::from_ghz(10.0)).unwrap_err();
    assert!(error.contains("line 4: n = 0 is outside"), "{error}");

    let folder = Folder::new();
    folder.write("e.csv", table.replace("-4,-0", "-3,4"));
    folder
        .write("s.toml", "water = { file = 'e.csv' }\nfogs = 'sea'")
        .ok("generate s.toml -o t.h5");
    let flags = "--frequency 10GHz --lwc 1 --effective-radius 1um";
    // Rayleigh: 0.819 f / (ε″ (1 + η²)), with η = (2 + ε′) / ε″.
    let rayleigh = 0.819 * 10.0 / (6.0 * (1.0 + (10.0_f64 / 6.0).powi(2)));
    for source in ["--water e.csv", "--table t.h5"] {
        assert_near(folder.db_per_km(&format!("{flags} {source}")), rayleigh, 2e-3);
    }
}

#[test]
fn an_index_file_that_lacks_something_names_the_cause_and_the_line() {
    let formula =
        "DATA:\n  - type: formula 2\n    wavelength_range: 0.3 2.5\n    coefficients: 0 1.0 0.1\n";
    for (name, content, words) in [
        ("a.yml", formula.into(), "only as a dispersion formula"),
        (
            "a.yml",
            format!("{formula}  - type: tabulated k\n    data: |\n      1 0\n      2 0\n"),
            "formula",
        ),
        ("a.yml", record(&[("tabulated n", "1 1.5\n2 1.5")]), "gives n but not k"),
        (
            "a.yml",
            record(&[("tabulated nk", "1 1.5 0\n2 1.5")]),
            "line 8: a row of `tabulated nk` needs 3",
        ),
        ("a.yml", record(&[("tabulated nk", "1 1.5 0\n\n2 1.5 x")]), "line 9: `x`"),
        ("a.yml", record(&[("tabulated nk", "1 1.5 0\n3 1.5 0\n2 1.5 0")]), "line 9: wavelength 2"),
        (
            "a.yml",
            record(&[("tabulated n", "1 1.5\n2 1.5"), ("tabulated k", "3 0\n4 0")]),
            "do not overlap",
        ),
        ("a.yml", record(&[("tabulated nk", "1 1.5 0\n2 1.5 0"); 2]), "either one"),
        ("a.yml", "DATA: [".into(), "the YAML is invalid"),
        ("a.yml", "wavelength_um,n,k\n".into(), "expected a refractiveindex.info record"),
        ("a.csv", "wl,n\n1,1.5\n2,1.5\n".into(), "gives n but not k"),
        ("a.csv", "wl,n\n1,1.5\n2,1.5\n\nwl,k\n1,0\n2,-1\n".into(), "line 7: k = -1"),
        ("a.csv", "wl,n,k\n1,1.5,0\n2,1.5,0\n".into(), "no unit"),
        ("a.csv", "frequency_ghz,eps_real\n1,8\n2,8\n".into(), "eps_real and eps_imag"),
        ("a.csv", "frequency_ghz,eps_real,eps_imag\n1,8,-6\n2,8,-6\n".into(), "loss factor"),
    ] {
        let error = index_in(name, &content, Wave::from_um(1.5)).unwrap_err();
        assert!(error.contains(words), "{content}: {error}");
    }
}
