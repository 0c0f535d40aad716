//! A `Band` of 1000 frequencies. Its construction is compared with itu-rs, and its evaluation with
//! one exponential per frequency.

use crate::Outcome;
use crate::timing::{against_fastest, case, time_and_show};
use fogtab::link::{Air, Band, Models, Pressure, Tone, Weather};
use fogtab::{Distance, Fog, RainRate, Temperature, Visibility, Wave};
use std::hint::black_box;
use std::path::Path;

#[path = "../../runtime/src/link/gas/p676/lines.rs"]
mod p676_lines;

const TONES: usize = 1000;
const ROUNDS: usize = 501;
const KELVIN: f64 = 288.15;
const DRY_HPA: f64 = 1013.25;
const VAPOUR_G_M3: f64 = 7.5;

/// itu-rs reads the Recommendation's tables from files that it does not ship.
fn write_itu_rs_line_tables(folder: &Path) -> Outcome {
    std::fs::create_dir(folder.join("676"))?;
    for (gas, lines) in
        [("oxygen", &p676_lines::OXYGEN[..]), ("water_vapour", &p676_lines::WATER_VAPOUR)]
    {
        let rows: Vec<String> =
            lines.iter().map(|line| line.map(|value| value.to_string()).join(",")).collect();
        std::fs::write(
            folder.join(format!("676/v13_lines_{gas}.txt")),
            format!("header\n{}", rows.join("\n")),
        )?;
    }
    // SAFETY: no other thread has started.
    unsafe { std::env::set_var("ITU_RS_DATA_DIR", folder) };
    Ok(())
}

pub fn run() -> Outcome {
    let folder = tempfile::tempdir()?;
    write_itu_rs_line_tables(folder.path())?;
    let ghz: Vec<f64> = (0..TONES).map(|index| 100.0 + 0.9 * index as f64).collect();
    let tones = || ghz.iter().map(|&ghz| Tone::from(Wave::from_ghz(ghz))).collect::<Vec<_>>();
    let pressure = Pressure::from_hpa(DRY_HPA + VAPOUR_G_M3 * KELVIN / 216.7);
    let clear = Weather::clear(Air::with_vapour_density(
        Temperature::from_kelvin(KELVIN),
        VAPOUR_G_M3,
        pressure,
    )?);
    let prepare = |weather: &Weather| Band::new(Models::built_in(), black_box(weather), tones());
    let peer = |ghz: f64| itu_rs::gamma_exact_db_per_km(ghz, DRY_HPA, VAPOUR_G_M3, KELVIN);

    let (band, mut db_per_km) = (prepare(&clear)?, vec![0.0; TONES]);
    band.losses_db(Distance::from_km(1.0), &mut db_per_km)?;
    for (&ghz, ours) in ghz.iter().zip(&db_per_km) {
        assert!((ours / peer(ghz)? - 1.0).abs() < 1e-6, "itu-rs disagrees at {ghz} GHz");
    }
    let cases = vec![
        case("band set-up with P.676, per frequency", || {
            assert!(black_box(prepare(&clear)).is_ok())
        }),
        case("itu-rs", || {
            ghz.iter().for_each(|&ghz| assert!(black_box(peer(black_box(ghz))).is_ok()))
        }),
    ];
    against_fastest(cases, ROUNDS, TONES, 10.0);

    let (distance, mut gains, mut powers, mut transfer) =
        (Distance::from_m(120.0), vec![0.0; TONES], vec![0.0; TONES], vec![[0.0; 2]; TONES]);
    let mut exponentials = || {
        for (out, db) in black_box(&mut powers).iter_mut().zip(black_box(&db_per_km)) {
            *out = (-0.0276 * db).exp();
        }
    };
    let ours = case("power gain at a new distance", || {
        assert!(band.power_gains(black_box(distance), black_box(&mut gains)).is_ok())
    });
    against_fastest(vec![ours, case("an exponential", &mut exponentials)], ROUNDS, TONES, 0.5);
    let ours = case("H(f) at a new distance", || {
        assert!(band.transfer(black_box(distance), black_box(&mut transfer)).is_ok())
    });
    against_fastest(vec![ours, case("an exponential", &mut exponentials)], ROUNDS, TONES, 0.5);

    let changing = |name, weather: Box<dyn Fn(f64) -> Weather>| {
        let (mut band, mut amount) = (band.clone(), 1.0);
        case(name, move || {
            amount = 3.0 - amount;
            assert!(black_box(&mut band).set_weather(&weather(amount)).is_ok());
        })
    };
    let mut cases = [
        changing(
            "changing the visibility",
            Box::new(move |factor| {
                clear.with_fog(Visibility::from_m(100.0 * factor), Fog::ADVECTION)
            }),
        ),
        changing(
            "changing the rain rate",
            Box::new(move |mm_h| clear.with_rain(RainRate::from_mm_h(mm_h))),
        ),
    ];
    time_and_show(&mut cases, ROUNDS, TONES);
    Ok(())
}
