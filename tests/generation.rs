//! Specs, refinement, and the files that come of them.

use crate::support::*;
use fogtab::grid::{Grid, Outline};
use fogtab::{Error, Fog, Quantity, Temperature, Visibility, Wave};

const BAND: &str = "frequency = { from = '275 GHz', to = '325 GHz' }\n";

#[test]
fn one_spec_gives_the_same_bytes_on_any_number_of_threads_and_through_hdf5() {
    let folder = Folder::new();
    folder.write("band.toml", BAND);
    for (threads, name) in [(1, "a.h5"), (3, "b.h5"), (2, "c.fogtab")] {
        folder.ok(&format!("generate band.toml --threads {threads} -o {name}"));
    }
    folder.ok("export a.h5 -o d.fogtab");
    folder.ok("export a.h5 -o e.h5");
    assert!(
        folder.read("a.h5") == folder.read("b.h5")
            && folder.read("a.h5") == folder.read("e.h5")
            && folder.read("c.fogtab") == folder.read("d.fogtab")
    );
}

#[test]
fn exports_hold_the_integrals_values_on_the_nodes() {
    let folder = Folder::new();
    folder.ok("generate paper -o p.fogtab");
    folder.ok("export p.fogtab -o p.h5");
    folder.ok("export p.h5 -o p.csv");
    for row in records(&folder.text("p.csv")) {
        assert_quantities(&row.exact("paper"), row.quantities(), [2e-5; 5]);
    }
    folder.ok("export p.fogtab -o '9 +.h'");
    let header = folder.text("9 +.h");
    let bytes: Vec<u8> = header
        .split(" 0x")
        .skip(1)
        .map(|rest| u8::from_str_radix(&rest[..2], 16).unwrap())
        .collect();
    assert!(header.contains("fogtab_9___bytes[") && bytes == folder.read("p.fogtab"));
}

#[test]
fn a_tight_tolerance_is_met_between_the_nodes() {
    let table = built(
        "tolerance = 2e-5\nfrequency = { from = '1 THz', to = '3 THz' }\ntemperature = 10\nfogs = ['advection']",
    );
    let mut random = fastrand::Rng::with_seed(3);
    let channel = table
        .table()
        .channel(Wave::from_thz(2.0), Fog::ADVECTION, Temperature::from_celsius(10.0))
        .unwrap();
    for _ in 0..300 {
        let mut at = point(
            Wave::from_thz(1.0 + 2.0 * random.f64()),
            0.01 * 1e4f64.powf(random.f64()),
            "advection",
            10.0,
        );
        assert_near(
            db_at(table.table(), at),
            exact_at("ellison-tkc", at, "advection").attenuation.db_per_km(),
            2e-5,
        );
        at.wave = Wave::from_thz(2.0);
        assert_near(
            channel.attenuation(at.visibility).unwrap().db_per_km(),
            db_at(table.table(), at),
            1e-5,
        );
    }
}

#[test]
fn a_tolerance_that_cannot_be_met_says_what_was_reached_and_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("t.h5", "old");
    for (spec, reason) in [
        (format!("tolerance = 1e-12\ntemperature = 10\n{BAND}"), "single precision"),
        ("tolerance = 1e-9".into(), "single precision"),
        ("frequency = { from = '10 GHz', to = '10 THz', points = 5 }".into(), "`points` limits"),
    ] {
        folder.write("s.toml", spec).fails("generate s.toml -o t.h5", 1, reason);
        folder.fails("generate s.toml -o t.h5", 1, "the error reached");
    }
    assert!(folder.names() == ["s.toml", "t.h5"] && folder.text("t.h5") == "old");
}

#[test]
fn missing_keys_take_the_built_in_values_cut_to_the_water() {
    let axes = |spec: &str| {
        Outline::of(
            built(&format!("{spec}\nvisibility = '1 km'\nquantities = 'attenuation'")).table(),
        )
        .axes
        .map(|axis| (axis.nodes[0], axis.nodes[axis.nodes.len() - 1]))
    };
    assert_eq!(
        axes("water = 'p840'"),
        [(299.792_458, Wave::from_ghz(10.0).um()), (1.0, 1.0), (-30.0, 50.0)]
    );
    assert_eq!(axes("water = 'ellison'")[2], (0.0, 50.0));
    assert_eq!(
        axes("water = { wavelength_um = [10, 200], n = [1.2, 2.1], k = [0.05, 0.5] }")[0],
        (Wave::from_ghz(15e3).um(), 200.0)
    );
}

#[test]
fn a_listed_axis_answers_only_on_its_values_and_absent_quantities_are_none() {
    let stored = built(
        "frequency = ['300 GHz', '140 GHz']\ntemperature = ['0 C', '50 F']\nfogs = ['inland']\nquantities = ['absorption']",
    );
    let (table, at) = (stored.table(), point(Wave::from_thz(0.3), 0.2, "radiation", 10.0));
    let found = all_at(table, at);
    assert_near(
        found.absorption_per_km.unwrap(),
        exact_at("ellison-tkc", at, "radiation").absorption_per_km.unwrap(),
        2e-3,
    );
    assert!(found.phase_rad_per_km.is_none() && table.measured_error(Quantity::Phase).is_none());
    assert!(matches!(
        table.attenuation(Wave::from_ghz(200.0), at.visibility, at.fog, at.temperature),
        Err(Error::NotListed { .. })
    ));
    assert_eq!(
        table.attenuation(at.wave, Visibility::from_km(1.0), Fog::ADVECTION, at.temperature),
        Err(Error::UnknownFog)
    );
}

#[test]
fn a_bad_spec_is_refused_with_its_key_or_line() {
    let folder = Folder::new();
    for (spec, words) in [
        ("tolerence = 1e-3", "did you mean `tolerance`"),
        ("water = 'ellison'\nfogs = [", "line 2"),
        ("tolerance = nan", "key `tolerance`"),
        ("frequency = { from = 275, to = 325 }", "`frequency.from`: `275` has no unit"),
        ("frequency = { from = '2 THz', to = '1 THz' }", "`from` must be below"),
        ("frequency = { from = '1 THz', to = '2 THz', point = 9 }", "did you mean `points`"),
        ("frequency = { from = '1 THz', to = '1.0000011 THz' }", "too close"),
        ("water = 'p840'\nfrequency = '2 THz'", "to 1000 GHz"),
        ("temperature = { from = -60, to = 0 }", "key `temperature`"),
        ("visibility = ['1 km', '1000 m']", "none repeated"),
        (
            "visibility = { from = '1 m', to = '1 km', points = 60000 }\ntemperature = { from = 0, to = 9, points = 900 }",
            "beyond the limit",
        ),
        ("water = { n = 1.5, k = -1 }", "n + ik"),
        ("water = { n = 1, k = 0 }\nfrequency = '1 THz'", "attenuation that is zero"),
        ("fog = 'sea'", "did you mean `fogs`"),
        ("[fog.sea]\nkind = 'paper'", "that name is taken"),
        ("[fog.a]\nkind = 'modified-gamma'\nalpha = 2\nb = 0", "`fog.a.b`"),
        ("[fog.a]\nkind = 'modified-gamma'\nalpha = -5\nb = 1", "water content"),
        (
            "[fog.a]\nkind = 'spectrum'\nradius_um = [1, 2]\nconcentration_per_cm3 = [1, -1]",
            "`fog.a.concentration_per_cm3`: bin 2",
        ),
        (
            "[fog.a]\nkind = 'log-normal'\nmedian_radius = '5 um'\ngeometric_sd = 3.9",
            "size parameter limit",
        ),
    ] {
        folder.write("s.toml", spec).fails("generate s.toml -o t.h5", 2, words);
    }
    assert_eq!(folder.names(), ["s.toml"]);
}

#[test]
fn verify_fails_a_table_that_is_whole_but_wrong() {
    let (folder, mut grid) = (Folder::new(), Grid::of(built(BAND).table()).unwrap());
    folder.write("right.fogtab", grid.to_table().unwrap().as_bytes()).ok("verify right.fogtab");
    grid.insert(Quantity::Attenuation, &grid.values(Quantity::Attenuation).unwrap() * 1.002);
    let (code, _, errors) = folder
        .write("wrong.fogtab", grid.to_table().unwrap().as_bytes())
        .run("verify wrong.fogtab");
    assert!(
        code == Some(1)
            && errors.contains("error in attenuation exceeds the limit (it rounds to 0.2"),
        "{errors}"
    );
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    for name in ["t.h5", "t.fogtab", "t.csv", "t.h"] {
        let folder = Folder::new();
        let (code, _, errors) =
            folder.write(name, "old").shell(&format!("ulimit -f 64; fogtab export thz -o {name}"));
        assert!(
            code == Some(1) && errors.lines().count() == 1 && errors.contains("cannot write"),
            "{errors}"
        );
        assert!(folder.names() == [name] && folder.text(name) == "old");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_in_the_midst_of_writing_leaves_the_old_file_whole() {
    use std::io::Write;
    use std::os::unix::process::CommandExt;
    for signal in ["HUP", "INT", "TERM", "KILL"] {
        let folder = Folder::new();
        folder.write("rows.csv", "old");
        // The record never ends, so the signal is sure to come while the output is unfinished.
        let mut command = folder.command(
            "link --frequency 300GHz --distance 1km --fog sea --weather - --rows rows.csv",
        );
        // The tests themselves may run under nohup.
        // SAFETY: `signal` may be called between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGHUP, libc::SIG_DFL);
                Ok(())
            })
        };
        let mut child = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
        let mut record = child.stdin.take().unwrap();
        record.write_all(format!("vsby\n{}", "1\n".repeat(999)).as_bytes()).unwrap();
        for tries in (0..).take_while(|_| folder.names().len() == 1) {
            assert!(tries < 60_000, "the output was never opened");
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        folder.shell(&format!("kill -{signal} {}", child.id()));
        assert!(child.wait().unwrap().code().is_none() && folder.text("rows.csv") == "old");
        assert!(signal == "KILL" || folder.names() == ["rows.csv"]);
    }
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_replaces_the_file_and_keeps_its_permissions() {
    let folder = Folder::new();
    let (_, mode, _) = folder.write("real.fogtab", "old").shell("chmod 640 real.fogtab; ln -s real.fogtab link.fogtab; fogtab generate paper -o link.fogtab; ls -l real.fogtab");
    assert!(
        mode.starts_with("-rw-r-----")
            && folder.path("link.fogtab").is_symlink()
            && fogtab::Table::open(folder.path("real.fogtab")).is_ok()
    );
}
