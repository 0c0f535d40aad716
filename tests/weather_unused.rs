//! A weather file of unknown layout: every unused column is shown, and the user can name each one.

use crate::support::*;

const LINK: &str =
    "link --frequency 300GHz --distance 1km --fog advection --budget 155dB --weather w.csv";

#[test]
fn every_unused_column_stands_beside_the_assumptions_and_no_advice_names_one() {
    let folder = Folder::new();
    folder.write(
        "w.csv",
        hourly("visibility_m,기온,AirT_mast,Wind,Note", |hour| format!("9000,{hour},5,NW,")),
    );
    let list = "#3 `기온` (0, 1, 2); #4 `AirT_mast` (5); #5 `Wind` (NW); #6 `Note` (no values";
    let first_note = folder.json(LINK)["notes"][0].to_string();
    let hidden = folder.run(&format!("{LINK} --keys hours")).2;
    for text in [folder.ok(LINK), first_note, hidden] {
        assert!(text.matches(list).count() == 1 && text.contains("10 °C is assumed"), "{text}");
        assert!(text.matches("--column").count() == 1 && text.contains("--column ROLE=NAME:UNIT"));
    }
}

#[test]
fn an_error_lists_the_columns_whatever_the_layout() {
    let folder = Folder::new();
    for (text, list) in [
        ("Zeit;Sicht\n08.02.2025 01:00;0,5\n08.02.2025 02:00;1,5\n", "#2 `Sicht` (`0,5`, `1,5`)"),
        ("Station,Oslo\n\nTid,Sikt,Fukt\n1,500,98\n2,700,97\n", "#2 `Sikt` (500, 700); #3 `Fukt`"),
        ("Oslo,,\nTid,Sikt,Fukt\n-,m,%\n1,500,98\n2,700,97\n", "#2 `Sikt` `m` (500, 700)"),
        ("# Tid\tSikt\n1\t500\n2\t700\n", "#2 `Sikt` (500, 700)"),
        ("Tid  Sikt\n  1   500\n  2   700\n", "#2 `Sikt` (500, 700)"),
        ("A,500,98\nA,700,97\n", "#1 (A); #2 (500, 700); #3 (98, 97)"),
        ("time,visibility_m,mor\n2025-02-08 01:00,,500\n", "#3 `mor` (500)"),
    ] {
        folder.write("w.csv", text).fails(LINK, 2, list);
        let column = if list.contains("mor") { "mor" } else { "#2" };
        let found = folder.json(&format!("{LINK} --column 'visibility={column}:m'"));
        assert_eq!(found["rows_used"], if list.contains("mor") { 1 } else { 2 }, "{text}");
    }
}

#[test]
fn a_very_wide_file_shows_its_numbers_first() {
    let names: String = (0..60).map(|index| format!(",text{index}")).collect();
    let row = |hour| format!("9000{},{hour}", ",a".repeat(60));
    let found =
        Folder::new().write("w.csv", hourly(&format!("visibility_m{names},T"), row)).json(LINK);
    assert!(has_note(&found, "unused columns: #63 `T` (0, 1, 2); #3 `text0`"));
    assert!(has_note(&found, "to see the other 21, look at line 1") && !has_note(&found, "text59"));
}

#[test]
fn a_date_may_be_spread_over_columns_with_any_names() {
    let folder = Folder::new();
    let parts = "--column year=J --column month=M --column day=T";
    for (header, row, flags) in [
        ("J,M,T,S,Mi", "2025,2,8,13,@", &*format!("{parts} --column hour=S --column minute=Mi")),
        ("T,M,J,time", "08,Feb,25,13:@", parts),
        ("year,month,Tag,hour,minute", "2025,2,8,13,@", "--column day=Tag"),
        ("date,J,M,T,S", "2001-01-01,2025,2,8,13@", &format!("{parts} --column hour=S")),
        ("time,Mi", "2025020813,@", "--column minute=Mi"),
        ("time,Mi", "2025-02-08 13:@,@", "--column minute=Mi"),
    ] {
        let rows = ["00", "10"].map(|minute| format!("{},900\n", row.replace('@', minute)));
        folder.write("w.csv", format!("{header},visibility_m\n{}", rows.concat()));
        folder.ok(&format!("{LINK} {flags} --rows rows.csv"));
        assert_eq!(
            records(&folder.text("rows.csv"))[1].text("time"),
            "2025-02-08 13:10:00",
            "{header}"
        );
    }
    folder.write("w.csv", "J,M,T,hour,minute,visibility_m\n2025,2,8,13,75,900\n");
    folder.fails(&format!("{LINK} --column year=J"), 2, "needs the year, the month and the day");
    folder.fails(&format!("{LINK} {parts}"), 2, "line 2: there is no minute 75");
}

#[test]
fn an_error_names_json_fixed_width_and_missing_hours() {
    let folder = Folder::new();
    let minified = format!("[{}]", r#"{"time":1,"visibility_m":900},"#.repeat(50_000));
    let isd = "0101722950231742025020800534+33938-118389FM-15+0030KLAX V020 REMMET METAR KLAX 080053Z 10SM\n";
    for (text, words) in [
        (r#"[{"time": 1, "visibility_m": 900}]"#, "is JSON"),
        ("[\n  {\n    \"visibility_m\": 900\n  }\n]\n", "is JSON"),
        ("{\"visibility_m\": 900}\n{\"visibility_m\": 800}\n", "is JSON"),
        (&minified, "is JSON"),
        (&isd.repeat(3), "is fixed-width"),
        ("A2025020813 900x+012\nA2025020814 200x+013\n", "fixed-width"),
        ("2025020813  900  12\n202502081412000  13\n", "is fixed-width"),
        ("time  visibility_m  temp_c\n1     900\n2     800\n", "fixed-width"),
        (&format!("year,month,day,visibility_m\n{}", "2025,2,8,900\n".repeat(5)), "have no hours"),
    ] {
        folder.write("w.csv", text).fails(LINK, 2, words);
    }
    assert_eq!(folder.write("w.csv", "[Data]\nvisibility_m\n900\n").json(LINK)["rows_used"], 1);
}

#[test]
fn a_row_of_totals_is_no_observation_and_no_point() {
    let folder = Folder::new();
    folder.write("w.csv", "site_no,visibility_m\n1,60\n2,900\nTotal,960\n");
    folder.fails(LINK, 2, "line 4: the row `Total` holds totals");
    let errors = folder.run("query --input w.csv --frequency 300GHz --fog sea").2;
    assert!(errors.contains("line 4: the row `Total` holds totals"), "{errors}");
}

#[test]
fn a_file_of_points_shows_its_numbers_when_the_temperature_is_assumed() {
    let folder = Folder::new();
    folder.write("p.csv", "site,visibility_m,Lämpö\npier,100,25\n");
    let command = "query --input p.csv --frequency 300GHz --fog sea";
    let note = folder.run(command).2;
    assert!(note.contains("uses 10 °C") && note.ends_with("are #3 `Lämpö` (25)\n"), "{note}");
    assert_eq!(folder.run(&format!("{command} --temperature 25C")).2, "");
}
