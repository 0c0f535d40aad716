//! Times the `fogtab` command from start to exit. The binary is the one in this program's folder.

use crate::Outcome;
use crate::timing::{duration, median, seconds};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn fogtab_binary() -> Outcome<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("fogtab"))
}

/// Times this build, and then the command that `FOGTAB_BASELINE` names, if any.
fn time(folder: &Path, label: &str, arguments: &str, runs: usize) -> Outcome {
    time_one(fogtab_binary()?, folder, label, arguments, runs)?;
    match std::env::var_os("FOGTAB_BASELINE") {
        Some(other) => {
            time_one(std::path::absolute(other)?, folder, "    the baseline", arguments, runs)
        }
        None => Ok(()),
    }
}

/// Prints the median time of several runs, and the peak memory if `/proc` reports it.
fn time_one(program: PathBuf, folder: &Path, label: &str, arguments: &str, runs: usize) -> Outcome {
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let mut times = Vec::new();
    for _ in 0..runs {
        let mut status = None;
        times.push(seconds(|| status = command.status().ok()));
        status.filter(|status| status.success()).ok_or(format!("`fogtab {arguments}` failed"))?;
    }
    // Memory is measured in a separate run, because polling it would slow a timed run.
    let (mut child, mut peak) = (command.spawn()?, String::new());
    while child.try_wait()?.is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        if let Some(kib) = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
        }) {
            peak = format!("{:.0} MB", kib * 1024e-6);
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    println!("  {label:44} {:>10}  {peak:>7}", duration(median(times)));
    Ok(())
}

fn write_rows(
    path: &Path,
    header: &str,
    rows: usize,
    mut row: impl FnMut(usize) -> String,
) -> Outcome {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "{header}")?;
    (0..rows).try_for_each(|index| writeln!(out, "{}", row(index)))?;
    Ok(out.flush()?)
}

/// Times a series of droplet size distributions. Every bin is non-zero, which is the slowest case to parse.
fn time_series(folder: &Path, random: &mut fastrand::Rng) -> Outcome {
    let sizes: String = (0..128).map(|bin| format!(",{:.4}", 2.0 * 1.0366_f64.powi(bin))).collect();
    for (label, rows) in [("0.1", 100_000), ("1", 1_000_000)] {
        write_rows(&folder.join("series.csv"), &format!("second{sizes}"), rows, |second| {
            (0..128).fold(second.to_string(), |row, _| format!("{row},{:.2}", 20.0 * random.f64()))
        })?;
        let arguments =
            "query --frequency 300GHz --spectrum series.csv --bins diameter_um:dN/dlogD_per_cm3";
        let program = fogtab_binary()?;
        time_one(
            program,
            folder,
            &format!("query --bins, {label} million distributions"),
            arguments,
            3,
        )?;
    }
    Ok(())
}

pub fn run() -> Outcome {
    let scratch = tempfile::tempdir()?;
    let (folder, mut random) = (scratch.path(), fastrand::Rng::with_seed(3));
    time(folder, "generate thz, to HDF5", "generate thz -o thz.h5", 7)?;
    time(folder, "generate optical", "generate optical -o optical.fogtab", 1)?;
    time(
        folder,
        "query, one point",
        "query --frequency 300GHz --visibility 100m --fog advection",
        51,
    )?;
    for (label, points) in [("0.1", 100), ("1", 1000)] {
        std::fs::write(
            folder.join("spec.toml"),
            format!("frequency = {{ from = '10 GHz', to = '15 THz', points = {points} }}"),
        )?;
        time(
            folder,
            &format!("generate, {label} thousand wavelengths"),
            "generate spec.toml -o spec.h5",
            1,
        )?;
    }
    for (label, rows) in [("1", 1_000_000), ("10", 10_000_000)] {
        write_rows(
            &folder.join("points.csv"),
            "frequency_ghz,visibility_km,fog,temperature_c",
            rows,
            |_| {
                let (ghz, km) =
                    (10.0 * 1500f64.powf(random.f64()), 0.01 * 1e4f64.powf(random.f64()));
                format!(
                    "{ghz:.3},{km:.4},{},{:.1}",
                    ["advection", "radiation"][random.usize(..2)],
                    80.0 * random.f64() - 30.0
                )
            },
        )?;
        time(
            folder,
            &format!("query --input, {label} million rows"),
            "query --input points.csv",
            3,
        )?;
        let one_key = "query --input points.csv --keys attenuation_db_per_km";
        time_one(fogtab_binary()?, folder, "    with one key", one_key, 3)?;
    }
    time_series(folder, &mut random)?;
    for (label, rows) in [("0.5", 500_000), ("5", 5_000_000)] {
        write_rows(
            &folder.join("weather.csv"),
            "valid,tmpf,relh,vsby,pressure_hpa",
            rows,
            |minute| {
                // Months of 28 days keep the calendar simple.
                let (day, time) = (minute / 1440, minute % 1440);
                let date = format!(
                    "{}-{:02}-{:02} {:02}:{:02}",
                    2010 + day / 336,
                    day / 28 % 12 + 1,
                    day % 28 + 1,
                    time / 60,
                    time % 60
                );
                format!(
                    "{date},{:.1},{:.2},{:.2},{:.1}",
                    90.0 * random.f64(),
                    100.0 * random.f64(),
                    10.0 * random.f64(),
                    980.0 + 50.0 * random.f64()
                )
            },
        )?;
        let arguments = "link --frequency 300GHz --distance 1km --fog advection --weather weather.csv --budget 155dB";
        time(folder, &format!("link --weather, {label} million rows"), arguments, 3)?;
    }
    Ok(())
}
