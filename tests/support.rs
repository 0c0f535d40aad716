//! Reference files, comparisons, and the binary in a scratch folder.

use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
use fogtab::{Fog, Point, Quantities, Quantity, Table, Temperature, Visibility, Wave};
use fogtab_generator::{FogModel, Spec, StoredTable, Water, exact, generate};
use fogtab_scenario::link::Input;
use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

#[derive(Debug)]
pub struct Record(pub HashMap<String, String>);

impl Record {
    pub fn text(&self, key: &str) -> &str {
        &self.0[key]
    }

    pub fn number(&self, key: &str) -> f64 {
        self.text(key).parse().unwrap()
    }

    pub fn wave(&self) -> Wave {
        if self.0.contains_key("frequency_ghz") {
            Wave::from_ghz(self.number("frequency_ghz"))
        } else {
            Wave::from_um(self.number("wavelength_um"))
        }
    }

    pub fn temperature(&self) -> Temperature {
        Temperature::from_celsius(
            self.0.get("temperature_c").map_or(10.0, |text| text.parse().unwrap()),
        )
    }

    pub fn point(&self) -> Point {
        Point::new(
            self.wave(),
            Visibility::from_km(self.number("visibility_km")),
            Fog::named(self.text("fog")),
            self.temperature(),
        )
    }

    pub fn exact(&self, water: &str) -> Quantities {
        exact_at(water, self.point(), self.text("fog"))
    }

    /// Each cell that is a link's input, as its flag.
    pub fn flags(&self) -> String {
        let units = [
            ("_ghz", "GHz"),
            ("_km", "km"),
            ("_g_m3", "g/m3"),
            ("_um", "um"),
            ("_c", "C"),
            ("_percent", "%"),
            ("_hpa", "hPa"),
            ("_mm_h", "mm/h"),
            ("_mrad", "mrad"),
            ("_deg", "deg"),
            ("_m2", "m2"),
            ("_m", "m"),
            ("_dbm", "dBm"),
            ("_dbi", "dBi"),
            ("_db", "dB"),
            ("", ""),
        ];
        let others = ["fog", "rain_model", "polarisation", "distance_m", "cloud"];
        let is_input = |key: &str| {
            others.contains(&key)
                || (key != "gas_db_per_km" && Input::ALL.iter().any(|input| input.key() == key))
        };
        let flag = |(key, cell): (&String, &String)| {
            let (name, unit) =
                units.iter().find_map(|(end, unit)| Some((key.strip_suffix(end)?, unit))).unwrap();
            format!(" --{} {cell}{unit}", name.replace('_', "-"))
        };
        self.0.iter().filter(|(key, cell)| is_input(key) && !cell.is_empty()).map(flag).collect()
    }

    pub fn quantities(&self) -> impl Fn(Quantity) -> f64 {
        |quantity| self.number(quantity.key())
    }
}

/// CSV, whose quoted cells hold no quotes or line breaks.
pub fn records(text: &str) -> Vec<Record> {
    let mut lines = text.lines();
    let keys: Vec<&str> = lines.next().unwrap().split(',').collect();
    let all: Vec<Record> = lines
        .map(|line| {
            let mut is_quoted = false;
            let cells = line.split(|c| {
                is_quoted ^= c == '"';
                c == ',' && !is_quoted
            });
            Record(
                keys.iter()
                    .zip(cells)
                    .map(|(key, cell)| (key.to_string(), cell.trim_matches('"').into()))
                    .collect(),
            )
        })
        .collect();
    assert!(!all.is_empty());
    all
}

pub fn reference(name: &str) -> Vec<Record> {
    records(
        &std::fs::read_to_string(in_repository(&format!("tests/reference/{name}.csv"))).unwrap(),
    )
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * expected.abs(),
        "{found} is not within {tolerance} of {expected}"
    );
}

/// Limits for attenuation, scattering and absorption, backscatter, asymmetry and phase.
#[track_caller]
pub fn assert_quantities(found: &Quantities, expected: impl Fn(Quantity) -> f64, limits: [f64; 5]) {
    for (quantity, limit) in
        Quantity::ALL.into_iter().zip([0, 0, 1, 1, 2, 3, 4].map(|place| limits[place]))
    {
        let scale = match quantity {
            Quantity::Asymmetry => 1.0,
            Quantity::Phase => expected(quantity).abs().max(expected(Quantity::Extinction)),
            _ => expected(quantity),
        };
        assert!(
            (found.get(quantity).unwrap() - expected(quantity)).abs() <= limit * scale,
            "{quantity:?} in {found:?} should be {}",
            expected(quantity)
        );
    }
}

pub const TABLE_LIMITS: [f64; 5] = [1e-3, 2e-3, 2e-2, 5e-3, 5e-3];

pub fn exact_at(water: &str, point: Point, fog: &str) -> Quantities {
    exact(
        &Water::named(water).unwrap(),
        point.wave,
        point.visibility,
        &FogModel::named(fog).unwrap(),
        point.temperature,
    )
    .unwrap()
}

pub fn all_at(table: &Table<'_>, point: Point) -> Quantities {
    table.quantities(point.wave, point.visibility, point.fog, point.temperature).unwrap()
}

pub fn db_at(table: &Table<'_>, point: Point) -> f64 {
    table
        .attenuation(point.wave, point.visibility, point.fog, point.temperature)
        .unwrap()
        .db_per_km()
}

pub fn point(wave: Wave, km: f64, fog: &str, celsius: f64) -> Point {
    Point::new(wave, Visibility::from_km(km), Fog::named(fog), Temperature::from_celsius(celsius))
}

pub fn air(celsius: f64, percent: f64, hpa: f64) -> Air {
    Air::new(
        Temperature::from_celsius(celsius),
        Humidity::from_percent(percent),
        Pressure::from_hpa(hpa),
    )
    .unwrap()
}

/// The profile of docs/physics.md under 11 km, from the sea: K, hPa, and the vapour's hPa.
pub fn air_aloft([kelvin, hpa, vapour_hpa]: [f64; 3], km: f64) -> [f64; 3] {
    let slope = (216.65 - kelvin) / 11.0;
    let own = kelvin + slope * 6356.766 * km / (6356.766 + km);
    [own, hpa * (kelvin / own).powf(34.1632 / slope), vapour_hpa * own / kelvin * (-km / 2.0).exp()]
}

pub fn typed([kelvin, hpa, vapour_hpa]: [f64; 3]) -> Air {
    Air::with_vapour_density(
        Temperature::from_kelvin(kelvin),
        216.7 * vapour_hpa / kelvin,
        Pressure::from_hpa(hpa),
    )
    .unwrap()
}

/// The refractive index of air at this frequency, by the formulas of docs/physics.md.
pub fn refractive_index([t, p, e]: [f64; 3], wave: Wave) -> f64 {
    let radio = 77.6 * (p - e) / t + 72.0 * e / t + 3.75e5 * e / (t * t);
    let optical = 77.6 * (1.0 + 0.00752 / wave.um().powi(2)) * p / t;
    1.0 + 1e-6 * if wave.um() < 20.0 { optical } else { radio }
}

/// The gaseous absorption on a horizontal path, in dB/km.
pub fn gas_db_per_km(conditions: [f64; 3], wave: Wave) -> f64 {
    let assessment = Models::built_in().assess(wave, &Weather::clear(typed(conditions)));
    assessment.unwrap().gas.unwrap().0.db_per_km()
}

/// Planck's brightness temperature.
pub fn brightness_k(kelvin: f64, wave: Wave) -> f64 {
    let quantum_k = 0.047_992_43 * wave.ghz();
    quantum_k / (quantum_k / kelvin).exp_m1()
}

pub fn has_note(result: &Value, words: &str) -> bool {
    result["notes"].to_string().contains(words)
}

/// What `fogtab link` gives.
#[track_caller]
pub fn link(flags: &str) -> Value {
    Folder::new().json(&format!("link {flags}"))
}

pub fn built(spec: &str) -> StoredTable {
    generate(&Spec::from_toml(spec).unwrap(), |_| {}).unwrap()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fogtab"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    /// A script in which `fogtab` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> (Option<i32>, String, String) {
        let binaries = Path::new(env!("CARGO_BIN_EXE_fogtab")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        outcome(
            Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(self.0.path()),
        )
    }

    /// The exit code, stdout and stderr.
    pub fn run(&self, arguments: &str) -> (Option<i32>, String, String) {
        outcome(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let (code, out, errors) = self.run(arguments);
        assert_eq!(code, Some(0), "fogtab {arguments}: {errors}");
        out
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json"))).unwrap()
    }

    #[track_caller]
    pub fn db_per_km(&self, query_arguments: &str) -> f64 {
        number(&self.json(&format!("query {query_arguments}")), "attenuation_db_per_km")
    }

    /// One line that holds `words`, nothing on stdout, and this exit code.
    #[track_caller]
    pub fn fails(&self, arguments: &str, expected_code: i32, words: &str) {
        let (code, out, errors) = self.run(arguments);
        assert!(
            code == Some(expected_code)
                && out.is_empty()
                && errors.lines().count() == 1
                && errors.contains(words),
            "fogtab {arguments}: {code:?}, {out}, {errors}"
        );
    }
}

fn outcome(command: &mut Command) -> (Option<i32>, String, String) {
    let output = command.output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[track_caller]
pub fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or_else(|| panic!("no number {key} in {object}"))
}

/// A day of weather, with these columns beside the time.
pub fn hourly(header: &str, row: impl Fn(usize) -> String) -> String {
    (0..24).fold(format!("time,{header}\n"), |text, hour| {
        text + &format!("2025-02-08 {hour:02}:00,{}\n", row(hour))
    })
}
