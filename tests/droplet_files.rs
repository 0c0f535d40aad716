//! Droplet files that are easy to misread. The attenuations are miepython's.

use crate::support::*;
use serde_json::Value;

const QUERY: &str = "query --frequency 300GHz --spectrum f.csv";
const SERIES: &str =
    "query --frequency 300GHz --spectrum f.csv --bins diameter_um:concentration_per_cm3";

fn shelved(name: &str) -> String {
    std::fs::read_to_string(in_repository(&format!("tests/reference/spectra/{name}.csv"))).unwrap()
}

fn series(text: &str) -> Value {
    Folder::new().write("f.csv", text).json(SERIES)
}

#[test]
fn a_series_that_cannot_be_read_names_the_line() {
    let folder = Folder::new();
    let with_bin = |name: &str| format!("time,3-5,8-12,{name}\n05:01,120,45,1\n");
    let with_row = |row: &str| format!("time,2,4\n05:00,120,45\n{row}\n");
    for (text, words) in [
        (shelved("series_rownames"), "line 1: the header is too short"),
        ("Title\n4\t10\na\t1\t5\nb\t2\t6\n".into(), "line 2: the header is too short"),
        ("time,4,10\n1,05:00,120,45\n2,05:01,100,40\n".into(), "line 1: the header is too short"),
        ("# 4,10\n1,120,145\n2,100,140\n".into(), "line 1: the header is too short"),
        (shelved("series_over35"), "line 1: the column `over 35`"),
        (with_bin("gt12"), "`gt12`"),
        (with_bin("12 and up"), "`12 and up`"),
        (with_bin("über 12 µm"), "`über 12 µm`"),
        ("under 3,3-5\n1,120\n".into(), "`under 3`"),
        ("time,bis 3,3-5\n1,9,120\n".into(), "`bis 3`"),
        (shelved("series_ragged"), "line 3: the row is too wide"),
        (shelved("series_total"), "line 4: the row `Total`"),
        (with_row("合計,120,45"), "line 3: the row `合計`"),
        ("site,2,4\npier,120,45\nSum,120,45\n".into(), "line 3: the row `Sum`"),
        (shelved("series_9999"), "line 3: the droplets add up to a liquid water content of 382"),
        (with_row("05:01,9999,9999"), "line 3: every bin"),
        ("time,500,24500\n05:00,1e-4,1e-9\n".into(), "line 2, column 3"),
    ] {
        let (code, _, errors) = folder.write("f.csv", &text).run(SERIES);
        assert!(code == Some(2) && errors.contains(words), "{text}: {errors}");
    }
}

#[test]
fn text_beside_the_bins_does_not_disturb_them() {
    for text in [
        shelved("series_semicolon"),
        "time,flags,4,10\n05:00,a;b|c,120,45\n05:01,a;b|c,100,40\n".into(),
        "time;note;4,0;10,0\n05:00;a, b, c;120,0;45\n05:01;d, e, f;100,0;40\n".into(),
        "Serial,123\ntime,4,10\n05:00,120,45\n05:01,100,40\n".into(),
        "site,4,10,sensor 2\npier,120,45,a\nmast,100,40,b\n".into(),
    ] {
        let rows = series(&text);
        assert_near(number(&rows[0], "attenuation_db_per_km"), 0.4099, 2e-4);
        assert_near(number(&rows[1], "attenuation_db_per_km"), 0.3610, 2e-4);
    }
}

#[test]
fn copied_columns_get_distinct_keys() {
    let row = &series(&shelved("series_same_names"))[0];
    assert_eq!(
        ["note", "note_2", "input_fog", "input_fog_2"].map(|key| &row[key]),
        ["a", "b", "c", "d"]
    );
    let folder = Folder::new();
    folder.write("p.csv", "id,id,id_2,visibility_m\na,b,c,100\n");
    let row = &folder.json("query --frequency 300GHz --fog sea --input p.csv")[0];
    assert_eq!(["id", "id_3", "id_2"].map(|key| &row[key]), ["a", "b", "c"]);
}

#[test]
fn an_empty_bin_may_have_any_size() {
    let single = Folder::new().write("f.csv", shelved("empty_large_bins")).json(QUERY);
    let rows = series("time,0,500,1000,2000,21500,24500\n05:00,0,8e-4,3e-4,4e-5,0,0\n");
    for result in [&single, &rows[0]] {
        assert_near(number(result, "attenuation_db_per_km"), 6.373, 2e-4);
    }
}

#[test]
fn a_wrong_unit_is_rejected_unless_only_the_shape_is_used() {
    let folder = Folder::new();
    folder.write("f.csv", shelved("per_m3_as_cm3"));
    for command in [QUERY, "link --frequency 300GHz --distance 1km --spectrum f.csv"] {
        folder.fails(command, 2, "such as per_m3 in place of per_cm3");
    }
    let spec =
        "frequency = '300 GHz'\nfogs = ['site']\n[fog.site]\nkind = 'spectrum'\nfile = 'f.csv'\n";
    folder.write("s.toml", spec).ok("generate s.toml -o t.fogtab");
}
