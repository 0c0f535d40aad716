//! Ambiguous weather files, which would give wrong results if their meaning were guessed.

use crate::support::*;

const LINK: &str =
    "link --frequency 300GHz --distance 1km --fog advection --budget 152dB --weather";

#[test]
fn each_trap_is_refused_or_matches_its_twin() {
    let (folder, traps) = (Folder::new(), in_repository("tests/reference/traps"));
    for case in records(&std::fs::read_to_string(traps.join("cases.csv")).unwrap()) {
        let command = |name: &str| format!("{LINK} '{}'", traps.join(case.text(name)).display());
        let trap = format!("{} {}", command("file"), case.text("flags"));
        if case.text("must") == "refuse"
            || (case.text("must") != "match" && folder.run(&trap).0 != Some(0))
        {
            folder.fails(&trap, 2, "--column");
            continue;
        }
        let (found, twin) = (folder.json(&trap), folder.json(&command("twin")));
        for key in ["rows_used", "hours", "worst_fog_db", "worst_total_db", "availability_percent"]
        {
            assert!((number(&found, key) - number(&twin, key)).abs() < 0.02, "{trap}: {key}");
        }
    }
}

#[test]
fn each_record_that_is_easy_to_misread_gives_its_figures_or_is_refused() {
    assert_cases("tests/reference/records");
}

#[test]
fn each_file_of_unknown_meaning_gives_its_figures_or_says_what_is_unknown() {
    assert_cases("tests/reference/files");
}

fn assert_cases(shelf: &str) {
    let folder = Folder::new();
    for entry in std::fs::read_dir(in_repository(shelf)).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    for case in records(&folder.text("cases.csv")) {
        let (file, flags, must) = (case.text("file"), case.text("flags"), case.text("must"));
        let optional = |key: &str| case.0.get(key).map_or("", String::as_str);
        let is_fso = flags.contains("--wavelength");
        let link = if is_fso { "link --weather".into() } else { LINK.replace("152", "155") };
        let command = format!("{link} {file} {}", flags.replace('#', r"\#"));
        let (code, out, errors) = folder.run(&command);
        assert!(matches_pattern(&(out + &errors), optional("says")), "{command}: {errors}");
        if must == "refuse" || (must.contains("refuse") && code != Some(0)) {
            folder.fails(&command, 2, file);
            continue;
        }
        let found = folder.json(&command);
        for key in ["availability_percent", "worst_total_db"]
            .into_iter()
            .filter(|key| !case.text(key).is_empty())
        {
            assert!((number(&found, key) - case.number(key)).abs() < 0.06, "{command}: {key}");
        }
        assert!(["", &found["is_bound"].to_string()].contains(&optional("is_bound")), "{command}");
    }
}

/// Understands the patterns in `cases.csv`: plain words, `(?=.*WORD)` and `^(?!.*WORD)`.
fn matches_pattern(text: &str, pattern: &str) -> bool {
    match pattern.strip_prefix("^(?!.*") {
        Some(absent) => !text.contains(absent.trim_end_matches(')')),
        None => pattern
            .split("(?=.*")
            .all(|word| text.contains(&word.trim_end_matches(')').replace('.', "-"))),
    }
}

#[test]
fn a_refusal_names_the_column_and_leaves_its_unit_to_the_user() {
    let folder = Folder::new();
    for (record, flags, words) in [
        (
            hourly("visibility", |hour| format!("{}", 4000 + hour)),
            "",
            "add --column visibility=visibility:UNIT, where UNIT is one of m, dam, km, ft, mi, nmi\n",
        ),
        (
            hourly("visibility_m", |hour| format!("{}", 1 + hour % 9)),
            "",
            "--column visibility=visibility_m:UNIT",
        ),
        (
            hourly("v", |hour| format!("{}", 200 + hour)),
            "--column visibility=v:km",
            "visibility=v:UNIT",
        ),
        (hourly("vism", |_| "9".into()), "", "the unused columns are #2 `vism` (9)"),
        (hourly("visibility_km,rh", |_| "9,0.8".into()), "", "humidity=rh:UNIT"),
        (
            hourly("visibility_km,temp", |hour| format!("9,{}", 55 + hour)),
            "",
            "temperature=temp:UNIT",
        ),
        (
            hourly("visibility_mi,temp", |hour| format!("9,{}", 20 + hour % 15)),
            "",
            "temperature=temp:UNIT",
        ),
        (
            hourly("visibility_km,temp_c,dew_point", |_| "9,39,45".into()),
            "",
            "dew point above any on Earth",
        ),
        (
            hourly("visibility_km,pressure", |hour| format!("9,29.{hour}")),
            "",
            "pressure=pressure:UNIT",
        ),
        (hourly("visibility_km,station", |_| "9,A".into()), "--station B", "unknown station `B`"),
        (
            hourly("visibility_km", |_| "9".into())
                .replace(" 0", "T00:00,")
                .replace(" 1", "T00:00,")
                .replace(" 2", "T00:00,")
                .replace("time,", "time,clock,"),
            "",
            "--column hour=",
        ),
        ("time,visibility_km\n-,m\n2025-02-08 00:00,5\n".into(), "", "the row of units says m"),
    ] {
        folder.write("w.csv", record).fails(&format!("{LINK} w.csv {flags}"), 2, words);
    }
}

#[test]
fn a_lone_impossible_value_is_a_counted_gap_and_a_useful_column_is_named() {
    let cells = |hour| match hour {
        3 => "9999,999.9,999.9,1".into(),
        4 => "9999,5,0,1".into(),
        _ => "9999,5,999.9,1".to_string(),
    };
    let found = Folder::new()
        .write("w.csv", hourly("visibility_m,temp_c,pressure_hpa,precip", cells))
        .json(&format!("{LINK} w.csv"));
    assert_eq!(
        ["used", "impossible_value", "temperature_filled", "pressure_filled"]
            .map(|key| number(&found, &format!("rows_{key}"))),
        [24.0, 2.0, 1.0, 1.0]
    );
    assert!(
        found["notes"].to_string().contains("#5 `precip` (1)")
            && found["left_out"].to_string().contains("rain")
    );
}

#[test]
fn reports_at_one_time_share_their_weight_but_for_the_clocks_going_back() {
    for (day, zone, hours, percent) in [
        ("2024-11-03", "", 5.0, 80.0),
        ("2024-11-04", "", 4.0, 87.5),
        ("2024-11-03", "Z", 4.0, 87.5),
    ] {
        let rows = [(0, 9000), (1, 20), (1, 9000), (2, 9000), (3, 9000)]
            .map(|(hour, m)| format!("{day} 0{hour}:00{zone},{m}\n"));
        let found = Folder::new()
            .write("w.csv", format!("time,visibility_m\n{}", rows.concat()))
            .json(&format!("{LINK} w.csv"));
        assert_eq!(
            [number(&found, "hours"), number(&found, "availability_percent")],
            [hours, percent]
        );
    }
}

#[test]
fn a_row_of_units_serves_in_points_and_spectra_too() {
    let folder = Folder::new();
    folder.write("p.csv", "frequency,visibility,fog,temperature\nTHz,m,-,K\n0.3,100,sea,283.15\n");
    assert_near(
        number(&folder.json("query --input p.csv")[0], "attenuation_db_per_km"),
        6.456_459,
        1e-3,
    );
    let loss =
        |text: &str| folder.write("s.csv", text).db_per_km("--frequency 300GHz --spectrum s.csv");
    assert_eq!(
        loss("diameter,concentration\num,1/cm3\n4,120\n10,45\n"),
        loss("diameter_um,concentration_per_cm3\n4,120\n10,45\n")
    );
}
