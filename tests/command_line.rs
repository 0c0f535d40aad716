use crate::support::*;
use std::io::Read;
use std::process::Stdio;

const POINT: &str = "--frequency 300GHz --visibility 100m --fog advection";

#[test]
fn a_file_of_points_gives_the_reference_by_table_and_by_integral() {
    let (folder, expected) = (Folder::new(), reference("thz"));
    // The reference is itself output of this form, so this also shows that output reads back.
    std::fs::copy(in_repository("tests/reference/thz.csv"), folder.path("thz.csv")).unwrap();
    for (flags, tolerance) in [("", 1e-3), ("--exact", 1e-8)] {
        let found = records(&folder.ok(&format!("query --input thz.csv {flags}")));
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            assert_near(
                found.number("attenuation_db_per_km"),
                expected.number("attenuation_db_per_km"),
                tolerance,
            );
            assert_eq!(
                found.text("beyond_fog"),
                (expected.number("visibility_km") > 1.0).to_string()
            );
        }
    }
}

#[test]
fn every_kind_of_output_reads_back_as_itself() {
    let folder = Folder::new();
    for droplets in [
        "--visibility 20m..2km --points 3 --fog sea,shettle-fenn-2",
        "--lwc 0.2 --effective-radius 8um",
        "--lwc 0.2 --visibility 80m --fog sea",
    ] {
        let first = folder.ok(&format!("query --wavelength 1mm {droplets} --format csv"));
        for (first, second) in records(&first)
            .iter()
            .zip(records(&folder.write("out.csv", &first).ok("query --input out.csv")))
        {
            assert_near(
                second.number("attenuation_db_per_km"),
                first.number("attenuation_db_per_km"),
                1e-6,
            );
        }
    }
}

#[test]
fn columns_win_flags_fill_in_and_other_text_passes_through_as_text() {
    let folder = Folder::new();
    folder.write("p.csv", "site,Visibility (m),distance_m\n=cmd(),100,500\n\"a,b\",,2000\n");
    let lines = folder.ok("query --input p.csv --frequency 300GHz --visibility 1km --fog sea");
    assert!(
        lines.starts_with("site,distance_m,frequency_ghz,")
            && lines.contains("\n'=cmd(),500,300,")
            && lines.contains("\n\"a,b\",2000,300,")
    );
    let rows = folder.json("query --input p.csv --frequency 300GHz --visibility 1km --fog sea");
    assert_eq!(
        (number(&rows[0], "loss_db"), number(&rows[1], "visibility_km")),
        (0.5 * folder.db_per_km(POINT), 1.0)
    );
}

#[test]
fn a_bad_row_stops_a_long_file_at_its_line_unless_it_is_only_out_of_range() {
    let (folder, query) = (Folder::new(), "query --input p.csv --frequency 300GHz --fog sea");
    let rows: String =
        (0..3000).map(|row| format!("{row},{}\n", if row == 2000 { 0.0 } else { 0.1 })).collect();
    let (code, out, errors) =
        folder.write("p.csv", format!("row,visibility_km\n{rows}")).run(query);
    assert!(
        code == Some(2)
            && errors.contains("p.csv, line 2002, column 2")
            && errors.contains("0.01 to 100 km"),
        "{errors}"
    );
    assert!(records(&out).iter().map(|row| row.number("row") as i32).eq(0..2000));

    let lowest = folder.db_per_km("--frequency 300GHz --visibility 10m --fog sea").to_string();
    for (action, cell) in [("clamp", lowest.as_str()), ("empty", "")] {
        let (code, out, errors) = folder.run(&format!("{query} --out-of-range {action}"));
        assert!(code == Some(0) && errors.contains("1 of 3000 rows"));
        assert_eq!(records(&out)[2000].text("attenuation_db_per_km"), cell);
        folder.write("n.csv", "visibility_km\n-1\n").fails(
            &format!("{} --out-of-range {action}", query.replace("p.csv", "n.csv")),
            2,
            "line 2",
        );
    }
}

#[test]
fn a_sweep_is_even_in_the_logarithm_and_crosses_from_one_table_to_the_other() {
    let rows = Folder::new()
        .json("query --frequency 10GHz..100THz --points 5 --visibility 100m --fog sea,inland");
    let found: Vec<(f64, &str)> = rows
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (number(row, "frequency_ghz"), row["fog"].as_str().unwrap()))
        .collect();
    assert_eq!(
        found,
        [1e1, 1e2, 1e3, 1e4, 1e5].map(|ghz| [(ghz, "advection"), (ghz, "radiation")]).concat()
    );
}

#[test]
fn a_stations_visibility_is_stretched_by_ln_50_over_ln_20_and_echoed_as_given() {
    let folder = Folder::new();
    let found = folder.json(&format!("query {POINT} --contrast 5%"));
    let stretched = folder.db_per_km(&format!(
        "--frequency 300GHz --fog sea --visibility {}m",
        100.0 * 50f64.ln() / 20f64.ln()
    ));
    assert_near(number(&found, "attenuation_db_per_km"), stretched, 1e-6);
    assert_eq!(number(&found, "visibility_km"), 0.1);
}

#[test]
fn the_mie_command_matches_bohren_and_huffmans_example() {
    let found = Folder::new().json("mie --n 1.55 --k 0 --x 5.21281966857");
    for (key, value) in
        [("qext", 3.10543), ("qsca", 3.10543), ("qabs", 0.0), ("qback", 2.92534), ("g", 0.63314)]
    {
        assert_near(number(&found, key), value, 1e-5);
    }
}

#[test]
fn bad_input_gets_one_line_that_names_the_cause() {
    let folder = Folder::new();
    folder.write("text.h5", "not a table").write("empty.fogtab", "");
    for (from, to, words) in [
        ("300GHz", "300", "300GHz"),
        ("300GHz", "NaNGHz", "not a number"),
        ("300GHz", "0GHz", "10 to 15000 GHz"),
        ("300GHz", "-3GHz", "10 to 15000 GHz"),
        ("300GHz", "3e11GHz", "hertz"),
        ("300GHz", "300m", "is not valid for this quantity"),
        ("300GHz", "1GHz..1THz", "frequency 1 GHz"),
        ("300GHz", "2THz --water p840", "to 1000 GHz"),
        ("300GHz", "300GHz --water 1.5-0.1i", "n + ik"),
        ("300GHz", "300GHz --temperature 283", "kelvin"),
        ("300GHz", "300GHz --distance 0m", "above zero"),
        ("300GHz", "300GHz --table paper", "30 to 500 µm"),
        ("100m", "0m", "0.01 to 100 km"),
        ("100m", "0m --exact", "0.001 to 1000 km"),
        ("100m", "100m --lwc -1", "water content -1"),
        ("100m", "100m --lwc 1 --effective-radius 3um", "already determine"),
        ("advection", "advektion", "did you mean `advection`"),
        ("--fog advection", "", "--fog is needed"),
        ("--fog", "--frog", "--fog"),
        ("advection", "sea --table text.h5", "not a fogtab table"),
        ("advection", "sea --table empty.fogtab", "not a fogtab table"),
        ("advection", "sea --table gone.h5", "gone.h5: cannot read it"),
    ] {
        folder.fails(&format!("query {}", POINT.replace(from, to)), 2, words);
    }
    folder.fails("mie --n 1.5 --k -0.1 --x 1", 2, "n + ik");
    folder.fails("mie --n 1.5 --k 0 --x 1e9", 2, "size parameter");
    folder.fails(&format!("link {POINT} --distance 1km --humidity 150"), 2, "0 to 110 %");
    folder.fails(&format!("link {POINT} --distance 1km --pressure 101325"), 2, "pascals");
    folder.fails("generate thz -o gone/thz.h5", 1, "cannot write gone/thz.h5");
    folder.fails("generate thz -o thz.txt", 2, ".fogtab");
    folder.fails(&format!("plot {POINT} -o p.svg"), 2, "one sweep");
    assert_eq!(folder.names(), ["empty.fogtab", "text.h5"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut command = folder.command(
        "query --frequency 10GHz..1THz --points 100000 --visibility 1km --fog sea --format csv",
    );
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut start = [0; 14];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert!(
        &start == b"frequency_ghz," && ended.status.success() && ended.stderr.is_empty(),
        "{ended:?}"
    );
}

#[test]
fn a_plot_has_its_lines_labels_and_dashes() {
    let folder = Folder::new();
    let sweep = "plot --frequency 100GHz..400THz --visibility 100m --fog sea,inland --p840 --kim";
    folder.ok(&format!("{sweep} -o p.svg"));
    let svg = folder.text("p.svg");
    assert!(
        ["Frequency (GHz)", "dB/km", "radiation", "P.840, advection", "Kim", "stroke-dasharray"]
            .iter()
            .all(|words| svg.contains(words))
    );
    folder.ok(&format!("{sweep} -o p.png"));
    assert!(folder.read("p.png").starts_with(b"\x89PNG"));
    let (_, _, notes) =
        folder.run("plot --frequency 3THz --visibility 20m..1km --fog sea --kim -o v.svg");
    assert!(notes.contains("Kim is not plotted") && !folder.text("v.svg").contains("Kim"));
    folder.ok("plot --error-map --table paper -o e.svg");
    assert!(folder.text("e.svg").contains("Error in attenuation"));
}

#[test]
fn a_point_outside_the_table_is_offered_the_integral_only_where_that_answers() {
    let folder = Folder::new();
    for flags in [
        "--frequency 5GHz --visibility 100m --fog sea",
        "--frequency 1MHz --visibility 100m --fog sea",
        "--frequency 300GHz --visibility 5m --fog sea",
        "--frequency 300GHz --visibility 0.5m --fog sea",
        "--frequency 300GHz --visibility 5m --fog sea --temperature -60C",
        "--frequency 300GHz --visibility 1km --fog sea --temperature -33C",
        "--frequency 300GHz --lwc 1 --effective-radius 80um",
        "--frequency 300GHz --lwc 1 --effective-radius 8mm",
        "--wavelength 50um --visibility 1km --fog sea --table paper",
    ] {
        let (code, _, errors) = folder.run(&format!("query {flags}"));
        let is_answered = folder.run(&format!("query {flags} --exact")).0 == Some(0);
        assert!(code == Some(2) && errors.contains("--exact") == is_answered, "{errors}");
    }
}

#[test]
fn keys_keep_only_what_is_named_in_that_order() {
    let folder = Folder::new();
    folder.write(
        "p.csv",
        "site,frequency_ghz,visibility_m,fog\npier,300,100,sea\nhill,850,5,inland\n",
    );
    let link = "link --distance 1km --visibility 100m --fog any --frequency";
    for (command, keys) in [
        ("query --input p.csv --out-of-range empty", "attenuation_db_per_km,site"),
        ("query --input p.csv --out-of-range clamp", "asymmetry,fog"),
        ("query --frequency 1THz --visibility 80m --fog any", "fog_low,attenuation_low_db_per_km"),
        (&format!("{link} 300GHz"), "total_db,gas_model"),
        (&format!("{link} 100GHz..3THz --points 4"), "fog_low_db,frequency_ghz"),
        ("mie --n 1.5 --k 0.1 --x 10", "g,qext"),
    ] {
        let kept = format!("{command} --keys {keys}");
        let (all, csv) =
            (records(&folder.ok(&format!("{command} --format csv"))), folder.ok(&kept));
        let rows = all
            .iter()
            .map(|row| keys.split(',').map(|key| row.text(key)).collect::<Vec<_>>().join(","));
        assert_eq!(
            csv.lines().collect::<Vec<_>>(),
            [keys.into()].into_iter().chain(rows).collect::<Vec<String>>()
        );
        let first =
            |json: serde_json::Value| json.get(0).unwrap_or(&json).as_object().unwrap().clone();
        let (all, json) = (first(folder.json(command)), first(folder.json(&kept)));
        assert!(
            json.keys().eq(keys.split(',')) && json.iter().all(|(key, value)| all[key] == *value),
            "{json:?}"
        );
        folder.fails(&format!("{kept},nonsense"), 2, "nonsense");
        folder.fails(&format!("{kept} --format text"), 2, "--keys");
    }
    let lone = folder.ok("query --input p.csv --out-of-range empty --keys attenuation_db_per_km");
    assert!(lone.ends_with("\n\"\"\n"), "{lone}");
}
