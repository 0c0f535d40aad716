//! Joins several files from one station, which may hold different periods, quantities or both.

use crate::file::File;
use crate::observation::{Mark, Observation};
use crate::providers::Zone;
use crate::sky::Sky;
use crate::time::timeline::{self, Timing};
use fogtab_input::{Error, quoted};

/// Generous, because positions are often rounded or are those of a weather model's grid cell.
const ONE_SITE_DEGREES: f64 = 0.3;

/// Rejects files that differ in station, position or time zone, or have no timestamps.
pub(crate) fn check(files: &[File]) -> Result<(), Error> {
    let first = |has: &dyn Fn(&File) -> bool| files.iter().find(|file| has(file));
    let named = first(&|file| file.station.is_some());
    let (placed, zoned) =
        (first(&|file| file.site.degrees.is_some()), first(&|file| file.zone != Zone::Unknown));
    // DWD pads a station's number in some files, and not in others.
    let station = |file: &File| {
        file.station.as_deref().map(|name| name.trim_start_matches('0').to_lowercase())
    };
    for file in files {
        let differs = |other: Option<&File>, test: &dyn Fn(&File) -> bool| {
            other.filter(|other| test(other)).map(|other| other.heading.file.clone())
        };
        let same_provider = |other: &File| other.provider.name == file.provider.name;
        if file.timing == Timing::None {
            return Err(fogtab_input::message!(
                "{}: the file has no timestamps, so it cannot be joined with another file; name its time column, as in {--column time=NAME}",
                file.heading.file
            )
            .into());
        }
        let fault = if let Some(other) = differs(named, &|other| {
            same_provider(other) && file.station.is_some() && station(other) != station(file)
        }) {
            format!(
                "its station, {}, differs from that of {other}; give files from one site only",
                quoted(file.station.as_deref().unwrap_or_default())
            )
        } else if let Some(other) =
            differs(placed, &|other| other.site.is_far_from(file.site, ONE_SITE_DEGREES))
        {
            format!("its position differs from that of {other}; give files from one site only")
        } else if let Some(other) =
            differs(zoned, &|other| file.zone != Zone::Unknown && other.zone != file.zone)
        {
            format!("it cannot be joined with {other}, as one uses UTC and the other local time")
        } else {
            continue;
        };
        return Err(format!("{}: {fault}", file.heading.file).into());
    }
    Ok(())
}

/// Fills a row's missing values from another file's row with the same timestamp.
fn absorb(row: &mut Observation, other: &Observation) {
    if !row.visibility_km.is_known() {
        row.take_visibility(other);
    }
    if !row.humidity_or_dew_point.is_known() {
        row.humidity_or_dew_point = other.humidity_or_dew_point;
        row.mark(Mark::DewPoint, other.is(Mark::DewPoint));
    }
    if other.pressure_hpa.is_known()
        && (!row.pressure_hpa.is_known() || row.is(Mark::Altimeter) && !other.is(Mark::Altimeter))
    {
        row.pressure_hpa = other.pressure_hpa;
        row.mark(Mark::Altimeter, other.is(Mark::Altimeter));
    }
    row.temperature_c =
        if row.temperature_c.is_known() { row.temperature_c } else { other.temperature_c };
    row.lwc_g_m3 = if row.lwc_g_m3.is_known() { row.lwc_g_m3 } else { other.lwc_g_m3 };
    take_rain_and_sky(row, other);
}

fn take_rain_and_sky(row: &mut Observation, other: &Observation) {
    if !row.rain.is_known() {
        row.rain = other.rain;
        row.mark(Mark::Liquid, other.is(Mark::Liquid));
    }
    row.sky = if row.sky == Sky::NONE { other.sky } else { row.sky };
}

/// Merges rows with the same timestamp, preferring the first file's values. Rain and present
/// weather stay valid for one time step of their file. Temperature, humidity and pressure are
/// carried forward later, in `gaps`.
pub(crate) fn join(files: &[File], mut rows: Vec<Observation>) -> Result<Vec<Observation>, Error> {
    timeline::sort(&mut rows);
    let (mut kept, mut start, mut latest) = (0, 0, [None::<Observation>; 2]);
    let (mut shared, mut differing, mut moment) = (0, 0, Vec::new());
    while start < rows.len() {
        let now = rows[start].seconds();
        moment.clear();
        moment.extend(rows[start..].iter().take_while(|row| row.seconds() == now));
        start += moment.len();
        let lead =
            *moment.iter().find(|row: &&Observation| row.has_fog_data()).unwrap_or(&moment[0]);
        // Each other file contributes its first row at this time.
        let others: Vec<Observation> = moment
            .chunk_by(|a, b| a.file == b.file)
            .map(|group| group[0])
            .filter(|row| row.file != lead.file)
            .collect();
        for other in others
            .iter()
            .filter(|other| other.visibility_km.is_known() && lead.visibility_km.is_known())
        {
            shared += 1;
            differing += usize::from(other.visibility_km != lead.visibility_km);
        }
        for mut row in moment.iter().copied().filter(|row| row.file == lead.file) {
            others.iter().for_each(|other| absorb(&mut row, other));
            let is_valid = |earlier: &&Observation| {
                earlier.file != lead.file
                    && now < earlier.seconds() + files[usize::from(earlier.file)].step.0
            };
            latest
                .iter()
                .flatten()
                .filter(is_valid)
                .for_each(|earlier| take_rain_and_sky(&mut row, earlier));
            rows[kept] = row;
            kept += 1;
        }
        for row in &moment {
            latest[0] = if row.rain.is_known() { Some(*row) } else { latest[0] };
            latest[1] = if row.sky != Sky::NONE { Some(*row) } else { latest[1] };
        }
    }
    if 2 * differing > shared && shared >= 3 {
        return Err(format!(
            "the files seem to be from different sites, because their visibilities differ at {differing} of {shared} shared timestamps; give files from one site only"
        ).into());
    }
    rows.truncate(kept);
    Ok(rows)
}
