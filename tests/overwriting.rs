//! No run replaces a file that it reads, and a run that is rejected writes nothing.

use crate::support::{Folder, in_repository};

const RECORD: &str = "link --frequency 300GHz --distance 1km --fog sea --weather w.csv";
const SWEEP: &str = "link --frequency 100GHz..1THz --distance 1km";

fn folder() -> Folder {
    let folder = Folder::new();
    let rows: String =
        (1..=40).map(|row| format!("{},{}\n", 20 * row, 1.0 / f64::from(row))).collect();
    for name in ["f.toml", "f.svg"] {
        folder.write(name, format!("visibility_m,lwc_g_m3\n{rows}"));
    }
    folder
        .write("w.csv", "visibility_m\n100\n2000\n")
        .write("old.csv", "old")
        .write("old.svg", "old");
    folder.write("drops.svg", "radius_um,concentration_per_cm3\n5,100\n");
    folder.write("index.csv", "wavelength_um,n,k\n0.4,1.3,0\n30,1.5,0.3\n200,2,0.5\n");
    folder.write("spec.toml", "[water]\nfile = \"index.csv\"\n");
    folder.write("t.fogtab", std::fs::read(in_repository("tables/rain.fogtab")).unwrap());
    std::fs::hard_link(folder.path("w.csv"), folder.path("hard.csv")).unwrap();
    folder
}

fn contents(folder: &Folder) -> Vec<(Vec<u8>, String)> {
    let content = |name: String| (std::fs::read(folder.path(&name)).unwrap_or_default(), name);
    folder.names().into_iter().map(content).collect()
}

#[test]
fn an_output_that_is_an_input_or_another_output_is_rejected() {
    let folder = folder();
    std::fs::create_dir(folder.path("sub")).unwrap();
    let before = contents(&folder);
    for command in [
        format!("{RECORD} --rows sub/../w.csv"),
        format!("{RECORD} --rows hard.csv"),
        format!("{RECORD} --rain-table t.fogtab --rows ./t.fogtab"),
        format!("{RECORD} --lines old.csv --rows old.csv"),
        format!("{RECORD} --rows new.svg --plot sub/../new.svg"),
        format!("{SWEEP} --spectrum drops.svg --plot drops.svg"),
        "plot --frequency 100GHz..1THz --spectrum drops.svg -o drops.svg".into(),
        "plot --frequency 100GHz..1THz --lwc 1 --water old.svg -o old.svg".into(),
        "fit f.toml -o f.toml".into(),
        "fit f.svg --plot f.svg".into(),
        "export t.fogtab -o t.fogtab".into(),
        "generate spec.toml -o index.csv".into(),
    ] {
        folder.fails(&command, 2, "is the same file as");
        assert!(contents(&folder) == before, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn links_and_redirections_do_not_hide_that_two_files_are_one() {
    let folder = folder();
    folder.shell("ln -s w.csv soft.csv; ln -s . here; ln -s new.svg dangling.csv");
    let before = contents(&folder);
    for command in [
        format!("{RECORD} --rows soft.csv"),
        format!("{RECORD} --rows here/w.csv"),
        format!("{RECORD} --rows dangling.csv --plot new.svg"),
        format!("{RECORD} --rows old.csv >>old.csv"),
        format!("{} --rows w.csv <w.csv", RECORD.replace("w.csv", "-")),
        "query --frequency 300GHz --fog sea --input w.csv >>w.csv".into(),
    ] {
        let (code, _, errors) = folder.shell(&format!("fogtab {command}"));
        assert!(code == Some(2) && errors.contains("is the same file as"), "{command}: {errors}");
        assert!(contents(&folder) == before, "{command}");
    }
    let (code, _, errors) = folder.shell(&format!("fogtab {RECORD} --rows old.csv >report.txt"));
    assert_eq!(code, Some(0), "{errors}");
}

#[test]
fn a_bad_key_or_format_is_found_before_any_file_is_written() {
    let folder = folder();
    let before = contents(&folder);
    for command in [
        format!("{RECORD} --rows old.csv --plot old.svg"),
        format!("{RECORD} --plot old.svg"),
        format!("{SWEEP} --plot old.svg"),
        "fit f.svg -o f.toml --plot old.svg".into(),
        "paper -o figures".into(),
    ] {
        folder.fails(&format!("{command} --keys nope"), 2, "unknown key");
        folder.fails(&format!("{command} --keys nope --format text"), 2, "--format text");
        assert!(contents(&folder) == before, "{command}");
    }
    folder.fails(&format!("{RECORD} --rows old.csv --plot missing/new.svg"), 1, "cannot write");
    assert!(contents(&folder) == before);
}
