//! Queries a table in place in flash memory, and prints the results as CSV over semihosting.
//!
//! At build time, the environment variable `FOGTAB_TABLE` gives the path of the `.fogtab` file.
#![no_std]
#![no_main]

#[cfg(feature = "antennas")]
mod antennas;
mod board;
#[cfg(feature = "link-table")]
mod link_table;
#[cfg(feature = "sky")]
mod sky;
#[cfg(feature = "link")]
mod whole_link;

use core::hint::black_box;
use fogtab::{Attenuation, Fog, Point, Table, Temperature, Visibility, Wave};

static TABLE: &[u8] = include_bytes!(env!("FOGTAB_TABLE"));

/// Frequency in GHz, visibility in m and temperature in °C.
const POINTS: [[u32; 3]; 6] = [
    [100, 10, 0],
    [140, 37, 30],
    [300, 100, 10],
    [850, 640, 4],
    [3300, 2500, 21],
    [10_000, 10_000, 17],
];

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exit(run().is_some())
}

fn run() -> Option<()> {
    let table = Table::from_bytes(black_box(TABLE)).ok()?;
    board::print(b"frequency_ghz,visibility_m,temperature_c,fog,single_pdb_per_km,batch_pdb_per_km,channel_pdb_per_km\n");
    for (name, fog) in [(b"advection", Fog::ADVECTION), (b"radiation", Fog::RADIATION)] {
        for numbers in black_box(POINTS) {
            let [ghz, metres, celsius] = numbers.map(f64::from);
            let (wave, visibility, temperature) = (
                Wave::from_ghz(ghz),
                Visibility::from_m(metres),
                Temperature::from_celsius(celsius),
            );

            let single = table.attenuation(wave, visibility, fog, temperature).ok()?;
            let mut batch = [Attenuation::default()];
            table
                .attenuation_batch(
                    black_box(&[Point::new(wave, visibility, fog, temperature)]),
                    &mut batch,
                )
                .ok()?;
            let on_channel =
                table.channel(wave, fog, temperature).ok()?.attenuation(visibility).ok()?;
            #[cfg(feature = "everything")]
            everything(&table, Point::new(wave, visibility, fog, temperature));
            #[cfg(feature = "link")]
            whole_link::run(&table, Point::new(wave, visibility, fog, temperature));

            numbers.into_iter().for_each(|number| board::print_number(number.into(), b','));
            board::print(name);
            board::print(b",");
            // In units of 1e-12 dB/km, because formatting a float takes more code than all of fogtab.
            for (attenuation, end) in [single, batch[0], on_channel].into_iter().zip(*b",,\n") {
                board::print_number((attenuation.db_per_km() * 1e12) as u64, end);
            }
        }
    }
    #[cfg(feature = "sky")]
    sky::run(&table)?;
    #[cfg(feature = "antennas")]
    antennas::run(&table)?;
    #[cfg(feature = "link-table")]
    link_table::run(&table)?;
    Some(())
}

/// Calls the other queries and a simple link, to measure their size and to show that they cannot
/// panic.
#[cfg(feature = "everything")]
fn everything(table: &Table<'_>, Point { wave, visibility, fog, temperature, .. }: Point) {
    use fogtab::link::{Air, Humidity, Link, Pressure, Stretch, fog_loss, gas_attenuation};
    use fogtab::{Distance, Droplets, Loss};
    let (number, droplets) = (black_box(50.0), black_box(Droplets::new(0.1, 8.0)));
    let (distance, mut out) = (Distance::from_m(number), [Attenuation::default()]);
    black_box(
        table
            .quantities(
                table.clamp_wave(wave),
                table.clamp_visibility(visibility),
                fog,
                table.clamp_temperature(temperature),
            )
            .ok(),
    );
    black_box((
        table.droplet_attenuation(wave, table.clamp_droplets(droplets), temperature).ok(),
        table.droplet_quantities(wave, droplets, temperature).ok(),
    ));
    black_box(
        table
            .channel(wave, fog, temperature)
            .map(|channel| channel.attenuation_batch(black_box(&[visibility]), &mut out))
            .ok(),
    );
    black_box((
        out,
        table.fog_names().map(Fog::named).last(),
        table.spec(),
        fog_loss(table, wave, [Stretch::new(distance, visibility, fog, temperature)]).ok(),
    ));
    let gas =
        Air::new(temperature, Humidity::from_percent(number), Pressure::from_hpa(20.0 * number))
            .and_then(|air| gas_attenuation(wave, air));
    black_box(
        gas.and_then(|gas| Link::new(wave, gas, gas))
            .map(|link| (link.losses(distance), link.max_range(Loss::from_db(3.0 * number))))
            .ok(),
    );
}
