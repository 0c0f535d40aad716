//! `lines.par` is invented. The wider checks run HITRAN's own lines.

use crate::support::*;

const LINK: &str = "link --distance 1km --lines l.par";

fn rows() -> Vec<String> {
    std::fs::read_to_string(in_repository("tests/reference/lines.par"))
        .unwrap()
        .lines()
        .map(Into::into)
        .collect()
}

fn with_lines(rows: impl IntoIterator<Item = String>) -> Folder {
    let folder = Folder::new();
    folder.write("l.par", rows.into_iter().collect::<Vec<_>>().join("\r\n"));
    folder
}

#[test]
fn the_sum_matches_the_reference_and_what_is_skipped_is_counted() {
    let folder = with_lines(rows());
    for row in reference("made_up_lines") {
        let found = folder.json(&format!("{LINK} {}", row.flags()));
        assert_near(number(&found, "gas_db"), row.number("gas_db_per_km"), 1e-6);
        assert!(
            found["gas_model"] == "lines+lowtran7"
                && found["lines_skipped"] == 2
                && found["phase_rad"].is_null()
        );
    }
    assert_eq!(folder.json(&format!("{LINK} --frequency 1THz"))["gas_model"], "p676");
}

#[test]
fn the_answer_says_when_the_list_or_its_continuum_is_weak() {
    let notes = |ghz: u32| {
        with_lines(rows()).json(&format!("{LINK} --frequency {ghz}GHz"))["notes"].to_string()
    };
    assert!(notes(4400).contains("ends within 25 cm⁻¹") && !notes(3700).contains("ends within"));
    assert!(notes(1280).contains("LOWTRAN") && !notes(3640).contains("LOWTRAN"));
}

#[test]
fn a_list_that_cannot_serve_is_refused_with_the_cause() {
    let folder = with_lines(rows());
    folder.fails(&format!("{LINK} --frequency 6THz"), 2, "outside the line list");
    folder.fails(&format!("{LINK} --frequency 500MHz"), 2, "1 to 15 THz");
    folder.fails(&format!("{LINK} --frequency 3THz --gas 1"), 2, "--gas and --lines");
    folder.fails(&format!("{LINK} --frequency 3THz --continuum l.par"), 2, "not MT_CKD's");
    let weakened = rows().into_iter().map(|row| row.replace("E-1", "E-2"));
    with_lines(weakened).fails(
        &format!("{LINK} --frequency 3THz"),
        2,
        "lacks the strong water vapour lines",
    );
    let place = rows().iter().position(|row| row.starts_with(" 1")).unwrap() + 3;
    for damage in [
        |row: &str| row[..90].to_string(),
        |row: &str| format!("{}x{}", &row[..8], &row[9..]),
        |row: &str| format!(" {row}"),
    ] {
        let mut damaged = rows();
        damaged[place] = damage(&damaged[place]);
        with_lines(damaged).fails(
            &format!("{LINK} --frequency 3THz"),
            2,
            &format!("line {}:", place + 1),
        );
    }
}

#[test]
fn a_line_that_stands_twice_counts_once() {
    let link = format!("{LINK} --frequency 3100GHz");
    let once = with_lines(rows()).json(&link);
    let twice = with_lines(rows().into_iter().chain(rows().into_iter().skip(10))).json(&link);
    assert_eq!(once["gas_db"], twice["gas_db"]);
    assert_eq!(number(&twice, "lines_skipped"), (2 + rows().len() - 10) as f64);
}
