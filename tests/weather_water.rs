//! Weather station data that include a liquid water content.

use crate::support::*;

const RECORD: &str = "time,visibility_m,lwc_g_m3,weather
2025-02-08 00:00,80,0.2,FG
2025-02-08 01:00,,0.3,
2025-02-08 02:00,9000,-0.001,
2025-02-08 03:00,9000,0.5,
2025-02-08 04:00,200,0.05,SN
2025-02-08 05:00,,,
";

fn fog_db(folder: &Folder, flags: &str) -> f64 {
    number(&folder.json(&format!("link --distance 1km --contrast 5% {flags}")), "fog_db")
}

fn rows_db(folder: &Folder, flags: &str) -> (serde_json::Value, Vec<f64>) {
    let report =
        folder.json(&format!("link --distance 1km --weather w.csv --rows rows.csv {flags}"));
    (report, records(&folder.text("rows.csv")).iter().map(|row| row.number("fog_db")).collect())
}

#[test]
fn a_rows_water_gives_its_droplets_with_a_visibility_that_fits_and_else_alone() {
    let folder = Folder::new();
    let (report, found) = rows_db(folder.write("w.csv", RECORD), "--frequency 1THz");
    let singles = ["--lwc 0.2 --visibility 80m", "--lwc 0.3", "--lwc 0", "--lwc 0.5", "--lwc 0.05"];
    assert_eq!(found, singles.map(|flags| fog_db(&folder, &format!("--frequency 1THz {flags}"))));
    // From independent Python code.
    assert_near(found[1], 20.2, 3e-3);
    assert!(
        report["rows_lwc"] == 5 && report["rows_lwc_alone"] == 3 && report["rows_skipped"] == 1
    );
    assert!(report["fog"].is_null() && report["columns"]["lwc"]["unit"] == "g/m3");
}

#[test]
fn a_laser_loses_what_the_visibility_says_where_the_water_does_not_explain_it() {
    let folder = Folder::new();
    let found = rows_db(folder.write("w.csv", RECORD), "--wavelength 10.6um --fog inland").1;
    let singles =
        ["--lwc 0.2 --visibility 80m", "--lwc 0.3", "--visibility 9km", "--visibility 9km"];
    let single = |flags: &str| {
        let fog = if flags.contains("lwc") { "" } else { "--fog inland" };
        fog_db(&folder, &format!("--wavelength 10.6um {flags} {fog}"))
    };
    assert_eq!(found[..4], singles.map(single));
    // In precipitation, 5 % of the light is left after the visibility of 200 m.
    assert_near(found[4], 5.0 * 10.0 * 20.0_f64.log10(), 1e-9);
}

#[test]
fn only_a_row_with_no_water_needs_a_fog_which_may_be_a_sites_own() {
    let folder = Folder::new();
    folder.write("w.csv", "visibility_m,LWC (mg/m3)\n80,400\n100,\n");
    folder.fails(
        "link --frequency 1THz --distance 1km --weather w.csv",
        2,
        "line 3: this row has no liquid water content, so --fog is needed",
    );
    let spec = "frequency = { from = '0.9 THz', to = '1 THz' }\nfogs = ['site']\nfog.site = { kind = 'paper', lwc_at_1km = '0.01 g/m3', lwc_exponent = -1 }";
    folder.write("site.toml", spec).ok("generate site.toml -o site.fogtab");
    let found = rows_db(&folder, "--frequency 1THz --table site.fogtab --fog site").1;
    let singles =
        ["--lwc 0.4 --visibility 80m", "--visibility 100m --table site.fogtab --fog site"];
    assert_eq!(found, singles.map(|flags| fog_db(&folder, &format!("--frequency 1THz {flags}"))));
}

#[test]
fn water_needs_no_visibility_and_its_unit_is_never_guessed() {
    let (folder, link) =
        (Folder::new(), "link --frequency 300GHz --distance 1km --budget 152dB --weather w.csv");
    folder.write("w.csv", "lwc\n0\n0\n0.3\n0\n");
    folder.fails(link, 2, "with its unit; name each column");
    folder.fails(&format!("{link} --column lwc=lwc"), 2, "the unit is not given");
    folder.fails(&format!("{link} --column lwc=lwc:g/m3 --lwc 0.1"), 2, "leave one out");
    let found = folder.json(&format!("{link} --column lwc=lwc:g/m3"));
    assert_eq!(found["availability_percent"], 75.0);
    assert_near(number(&found, "worst_fog_db"), 4.71, 3e-3);
    folder.write("w.csv", "lwc_g_m3\n120\n250\n310\n80\n").fails(
        link,
        2,
        "impossible values (4 of 4)",
    );
}
