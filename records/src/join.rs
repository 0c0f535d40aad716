//! Joins several files from one station, which may hold different periods, quantities or both.

use crate::columns::advice::with_unused;
use crate::file::File;
use crate::observation::{Fixed, Mark, Observation};
use crate::providers::Zone;
use crate::sky::Sky;
use crate::time::timeline::{self, Timing};
use fogtab_input::{Error, message, quoted};

/// Generous, because positions are often rounded or are those of a weather model's grid cell.
const ONE_SITE_DEGREES: f64 = 0.3;

/// Rejects files that differ in station, position or time zone, or have no timestamps.
pub(crate) fn check(files: &[File]) -> Result<(), Error> {
    let first = |has: &dyn Fn(&File) -> bool| files.iter().find(|file| has(file));
    let named = first(&|file| file.station.is_some());
    let placed = first(&|file| file.site.degrees.is_some());
    let local = first(&|file| file.zone() == Zone::Standard && offset_seconds(file).is_none());
    // DWD pads a station's number in some files, and not in others.
    let station = |file: &File| {
        file.station.as_deref().map(|name| name.trim_start_matches('0').to_lowercase())
    };
    for file in files {
        if file.timing() == Timing::None {
            let fault = message!(
                "the file has no timestamps, so it cannot be joined with another file; name its time with {--column time=NAME}, or with the roles year, month, day and hour"
            );
            let fault = with_unused(fault, file.unused.as_ref());
            return Err(file.heading.error("").then(fault));
        }
        let is_other_station = |other: &&File| {
            other.provider.name == file.provider.name && station(other) != station(file)
        };
        let is_off_local = file.zone() == Zone::Utc
            || offset_seconds(file).is_some_and(|seconds| seconds != file.site.zone_seconds());
        let (other, why) = if let (Some(other), Some(name)) =
            (named.filter(is_other_station), &file.station)
        {
            (
                other,
                format!("its station, {}, differs; give files from one site only", quoted(name)),
            )
        } else if let Some(other) =
            placed.filter(|other| other.site.is_far_from(file.site, ONE_SITE_DEGREES))
        {
            (other, "its position differs; give files from one site only".into())
        } else if let Some(other) = local.filter(|_| is_off_local) {
            (other, "it does not use local standard time, as that file does".into())
        } else {
            continue;
        };
        let [name, other] = [file, other].map(|file| &file.heading.file);
        return Err(format!("{name} cannot be joined with {other}, because {why}").into());
    }
    Ok(())
}

/// How far the file's times are ahead of UTC, if its header says.
fn offset_seconds(file: &File) -> Option<i64> {
    file.site.utc_offset_seconds.filter(|_| file.zone() != Zone::Utc).map(i64::from)
}

/// Converts times with a stated offset to UTC if any file uses it, or else to the first offset.
fn align_zones(files: &mut [File], rows: &mut [Observation]) {
    let offsets: Vec<Option<i64>> = files.iter().map(offset_seconds).collect();
    let has_utc = files.iter().any(|file| file.zone() == Zone::Utc);
    let common = offsets.iter().flatten().next().filter(|_| !has_utc).unwrap_or(&0);
    for row in rows {
        let shift = offsets[usize::from(row.file)].map_or(0, |offset| common - offset);
        row.set_seconds(row.seconds() + shift);
    }
    let has_zone = files.iter().any(|file| file.zone() != Zone::Unknown);
    for file in files.iter_mut().filter(|file| has_zone && file.zone() == Zone::Unknown) {
        let guess = "states no time zone, so it is assumed to be that of the other files";
        file.notes.push(message!("{} {}", file.heading.file, guess));
    }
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
    row.temperature_c = Fixed::of(row.temperature_c.get().or(other.temperature_c.get()));
    row.lwc_g_m3 = Fixed::of(row.lwc_g_m3.get().or(other.lwc_g_m3.get()));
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
pub(crate) fn join(
    files: &mut [File],
    mut rows: Vec<Observation>,
) -> Result<Vec<Observation>, Error> {
    align_zones(files, &mut rows);
    timeline::sort(&mut rows);
    let (mut kept, mut start, mut latest) = (0, 0, [None::<Observation>; 2]);
    let (mut shared, mut differing, mut moment) = (0, 0, Vec::new());
    // For each file, the number of rows and the number that add to the series.
    let (mut tallies, mut fog_data_until) = (vec![[0, 0]; files.len()], i64::MIN);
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
        if lead.has_fog_data() {
            fog_data_until = now + files[usize::from(lead.file)].step.max_span();
        }
        for row in &moment {
            let adds =
                if row.has_fog_data() { row.file == lead.file } else { now < fog_data_until };
            let [all, added] = &mut tallies[usize::from(row.file)];
            (*all, *added) = (*all + 1, *added + usize::from(adds));
            latest[0] = if row.rain.is_known() { Some(*row) } else { latest[0] };
            latest[1] = if row.sky != Sky::NONE { Some(*row) } else { latest[1] };
        }
    }
    if 2 * differing > shared && shared >= 3 {
        return Err(format!(
            "the files seem to be from different sites, because their visibilities differ at {differing} of {shared} shared timestamps; give files from one site only"
        ).into());
    }
    for (file, [all, added]) in files.iter_mut().zip(tallies) {
        let why = "a row adds nothing if no file has a visibility at its time, or if an earlier file has that row";
        let note = message!("{} adds {} of its {} rows; {}", file.heading.file, added, all, why);
        file.notes.extend((added == 0 || 2 * added < all).then_some(note));
    }
    rows.truncate(kept);
    Ok(rows)
}
