//! Several files of one station, as one record: other years, other quantities, or both.

use crate::file::File;
use crate::observation::{Mark, Observation};
use crate::providers::Zone;
use crate::sky::Sky;
use crate::time::timeline::{self, Timing};
use fogtab_input::{Error, quoted};

/// A station's position is often rounded, or is that of a model's cell.
const ONE_SITE_DEGREES: f64 = 0.3;

/// Refuses files that are not of one station on one clock.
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
                "{}: it has no times, so it cannot be joined with another file; name them, as in {--column time=NAME}",
                file.heading.file
            )
            .into());
        }
        let fault = if let Some(other) = differs(named, &|other| {
            same_provider(other) && file.station.is_some() && station(other) != station(file)
        }) {
            format!(
                "its station, {}, is not that of {other}; give one site's files",
                quoted(file.station.as_deref().unwrap_or_default())
            )
        } else if let Some(other) =
            differs(placed, &|other| other.site.is_far_from(file.site, ONE_SITE_DEGREES))
        {
            format!("its position is not that of {other}; give one site's files")
        } else if let Some(other) =
            differs(zoned, &|other| file.zone != Zone::Unknown && other.zone != file.zone)
        {
            format!(
                "of it and {other}, one is on UTC and the other on local time, so they cannot be joined"
            )
        } else {
            continue;
        };
        return Err(format!("{}: {fault}", file.heading.file).into());
    }
    Ok(())
}

/// Fills a row's gaps from another file's row of the same time.
fn absorb(row: &mut Observation, other: &Observation) {
    if !row.visibility_km.is_known() {
        row.take_visibility(other);
    }
    if !row.moisture.is_known() {
        row.moisture = other.moisture;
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
    row.sky = if row.sky == Sky::SILENT { other.sky } else { row.sky };
}

/// Rows of one time become one, and the first file's value wins. Rain and present weather also stand
/// for their own file's step; the air needs no such care, as its gaps take the last value seen.
pub(crate) fn join(files: &[File], mut rows: Vec<Observation>) -> Result<Vec<Observation>, Error> {
    timeline::sort(&mut rows);
    let (mut kept, mut start, mut standing) = (0, 0, [None::<Observation>; 2]);
    let (mut twice, mut differing, mut moment) = (0, 0, Vec::new());
    while start < rows.len() {
        let now = rows[start].seconds();
        moment.clear();
        moment.extend(rows[start..].iter().take_while(|row| row.seconds() == now));
        start += moment.len();
        let lead = *moment.iter().find(|row: &&Observation| row.sees()).unwrap_or(&moment[0]);
        // Each other file lends its first row.
        let others: Vec<Observation> = moment
            .chunk_by(|a, b| a.file == b.file)
            .map(|own| own[0])
            .filter(|row| row.file != lead.file)
            .collect();
        for other in others
            .iter()
            .filter(|other| other.visibility_km.is_known() && lead.visibility_km.is_known())
        {
            twice += 1;
            differing += usize::from(other.visibility_km != lead.visibility_km);
        }
        for mut row in moment.iter().copied().filter(|row| row.file == lead.file) {
            others.iter().for_each(|other| absorb(&mut row, other));
            let stands = |earlier: &&Observation| {
                earlier.file != lead.file
                    && now < earlier.seconds() + files[usize::from(earlier.file)].step.0
            };
            standing
                .iter()
                .flatten()
                .filter(stands)
                .for_each(|earlier| take_rain_and_sky(&mut row, earlier));
            rows[kept] = row;
            kept += 1;
        }
        for row in &moment {
            standing[0] = if row.rain.is_known() { Some(*row) } else { standing[0] };
            standing[1] = if row.sky != Sky::SILENT { Some(*row) } else { standing[1] };
        }
    }
    if 2 * differing > twice && twice >= 3 {
        let fault = format!(
            "the files give different visibilities at {differing} of the {twice} times that they share, as two sites would"
        );
        return Err(format!("{fault}; give one site's files").into());
    }
    rows.truncate(kept);
    Ok(rows)
}
