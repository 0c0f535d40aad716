//! Following the advice in a message must lead to the correct result or to an error.

use crate::support::*;
use serde_json::Value;

const LINK: &str = "link --frequency 300GHz --distance 1km --fog advection --budget 152dB --format json --weather w.csv";

type Convert = fn(f64) -> f64;

/// One quantity of a day: its role, its plain column, the names that a file may give it, and its units.
struct Quantity {
    role: &'static str,
    plain: &'static str,
    value: fn(usize) -> f64,
    names: &'static [&'static str],
    units: &'static [(&'static str, Convert)],
}

const DAY: [Quantity; 5] = [
    Quantity {
        role: "visibility",
        plain: "visibility_m",
        value: |hour| if hour % 8 == 3 { 60.0 } else { 3000.0 + 200.0 * hour as f64 },
        names: &["visibility", "MOR_avg", "Sichtweite"],
        units: &[
            ("m", |m| m),
            ("dam", |m| m / 10.0),
            ("km", |m| m / 1e3),
            ("ft", |m| m / 0.3048),
            ("mi", |m| m / 1609.344),
            ("nmi", |m| m / 1852.0),
        ],
    },
    Quantity {
        role: "temperature",
        plain: "temperature_c",
        value: |hour| 9.0 + 0.25 * hour as f64,
        names: &["temperature", "AirT_avg"],
        units: &[("C", |c| c), ("F", |c| 1.8 * c + 32.0), ("K", |c| c + 273.15)],
    },
    Quantity {
        role: "humidity",
        plain: "humidity_percent",
        value: |hour| if hour % 8 == 3 { 99.0 } else { 60.0 + hour as f64 },
        names: &["rh", "RH_avg"],
        units: &[("%", |percent| percent), ("fraction", |percent| percent / 100.0)],
    },
    Quantity {
        role: "pressure",
        plain: "pressure_hpa",
        value: |hour| 820.0 + 0.5 * hour as f64,
        names: &["pressure", "Baro_avg"],
        units: &[
            ("hPa", |hpa| hpa),
            ("kPa", |hpa| hpa / 10.0),
            ("Pa", |hpa| 100.0 * hpa),
            ("inHg", |hpa| hpa / 33.863_89),
        ],
    },
    Quantity {
        role: "rain",
        plain: "rain_mm",
        value: |hour| [0.0, 12.7, 2.54, 0.0, 0.0, 0.0][hour % 6],
        names: &["rain", "PRCP_gauge"],
        units: &[("mm", |mm| mm), ("in", |mm| mm / 25.4), ("mm/h", |mm| mm)],
    },
];

/// The flag that a message leads to. The user looks up `true_unit`, and knows the `role` of the
/// column that is listed as unused.
fn advice_in(message: &str, role: &str, true_unit: &str) -> Option<String> {
    if let Some((_, list)) = message.split_once("unused columns") {
        assert!(message.contains("--column ROLE=NAME:UNIT"), "{message}");
        let name = list.split('`').nth(1)?;
        return (!role.is_empty()).then(|| format!("--column '{role}={name}:{true_unit}'"));
    }
    let rest = message.split_once("--column ")?.1;
    let flag = match rest.strip_prefix('\'') {
        Some(quoted) => quoted.split('\'').next()?,
        None => rest.split([' ', ',', ';', '"', '\n']).next()?,
    };
    assert!(!flag.ends_with(":UNIT") || rest.contains(&format!(" {true_unit}")), "{message}");
    Some(format!("--column '{}'", flag.replace(":UNIT", &format!(":{true_unit}"))))
}

/// The report once no advice is left, or `None` for an error that offers none.
fn follow(folder: &Folder, role: &str, true_unit: &str) -> Option<Value> {
    let mut flags = String::new();
    for _ in 0..4 {
        let (code, out, errors) = folder.run(&format!("{LINK} {flags}"));
        assert!(matches!(code, Some(0 | 2)), "{errors}");
        let report: Option<Value> = serde_json::from_str(&out).ok();
        let message = report.as_ref().map_or(errors, |report| report["notes"].to_string());
        match advice_in(&message, role, true_unit) {
            Some(flag) => flags = format!("{flags} {flag}"),
            None => return report,
        }
    }
    panic!("the advice goes round in a circle: {flags}");
}

/// The day, with one quantity under another name and in another unit.
fn day(odd_role: &str, name: &str, convert: Convert) -> String {
    let header = DAY.map(|own| if own.role == odd_role { name } else { own.plain });
    hourly(&header.join(","), |hour| {
        DAY.map(|own| {
            if own.role == odd_role { convert((own.value)(hour)) } else { (own.value)(hour) }
                .to_string()
        })
        .join(",")
    })
}

#[test]
fn following_the_advice_ends_in_the_right_figure_for_every_role_name_and_unit() {
    let folder = Folder::new();
    let right = follow(folder.write("w.csv", day("", "", |same| same)), "", "").unwrap();
    for (place, own) in DAY.iter().enumerate() {
        for (name, &(unit, convert)) in
            own.names.iter().flat_map(|name| own.units.iter().map(move |unit| (name, unit)))
        {
            let bare = day(own.role, name, convert);
            let units_row = format!(
                "\nUTC,{}\n",
                ["m", "C", "%", "hPa", "mm"]
                    .iter()
                    .enumerate()
                    .map(|(at, &plain)| if at == place { unit } else { plain })
                    .collect::<Vec<_>>()
                    .join(",")
            );
            for record in [
                day(own.role, &format!("{name} ({unit})"), convert),
                bare.replacen('\n', &units_row, 1),
                bare,
            ] {
                let found = follow(folder.write("w.csv", &record), own.role, unit)
                    .unwrap_or_else(|| panic!("{record}"));
                for key in
                    ["availability_percent", "worst_total_db", "worst_fog_db", "worst_rain_db"]
                {
                    assert!(
                        (number(&found, key) - number(&right, key)).abs() < 0.01,
                        "{key}: {record}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_pressure_at_sea_level_is_never_offered_and_a_hopeless_column_can_be_left_out() {
    let folder = Folder::new();
    for name in ["sea_level_pressure_hpa", "mslp", "pressure_msl (hPa)", "SLP"] {
        let found = follow(
            folder.write("w.csv", hourly(&format!("visibility_m,{name}"), |_| "9000,1013".into())),
            "",
            "hPa",
        )
        .unwrap();
        assert!(
            found["columns"]["pressure"].is_null()
                && found["notes"].to_string().contains("reduced to sea level"),
            "{name}"
        );
    }
    folder.write("w.csv", hourly("visibility_m,pressure_hpa", |_| "9000,1013".into()));
    folder.fails(&format!("{LINK} --site 19.4,-99.1,1950m"), 2, "--column pressure=none");
    folder.write("w.csv", hourly("visibility_m,humidity", |hour| format!("9000,{}", 4000 + hour)));
    folder.fails(LINK, 2, "--column humidity=none");
    assert!(follow(&folder, "", "").unwrap()["air_is_assumed"] == true);
}
