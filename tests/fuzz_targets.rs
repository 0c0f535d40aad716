//! What each fuzzer does with its bytes. `fuzz/` runs these under libFuzzer, and `properties.rs` on
//! a fixed set of mutations.

use fogtab::{Attenuation, Droplets, Fog, Point, Quantity, Table, Temperature, Visibility, Wave};
use fogtab_generator::Spec;
use fogtab_input::{Delimited, Dimension, Field, Lines, Row, Span};
use fogtab_records::{Assumed, Series, unpack};
use fogtab_scenario::fit::{self, Fit};
use fogtab_scenario::link::{Engine, GasFiles, Input, ProfileData, Request};
use fogtab_scenario::point::{self, Question, Setup, Spectra};
use fogtab_scenario::weather::{Options, Record};

/// The bytes with their length and checksum made right, so that damage gets past those checks.
pub fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    if let Some(end) = bytes.len().checked_sub(4).filter(|&end| end >= 16) {
        bytes[12..16].copy_from_slice(&(end as u32 + 4).to_le_bytes());
        let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&bytes[..end]);
        bytes[end..].copy_from_slice(&checksum.to_le_bytes());
    }
    bytes
}

fn assert_one_line(error: impl ToString) {
    assert_eq!(error.to_string().lines().count(), 1, "{}", error.to_string());
}

/// A table that opens answers with finite numbers on all its corners.
pub fn compact(bytes: &[u8]) {
    let bytes = sealed(bytes.to_vec());
    let Ok(table) = Table::from_bytes(&bytes) else { return };
    for (corner, fog) in
        (0..8).flat_map(|corner| table.fog_names().map(move |name| (corner, Fog::named(name))))
    {
        let end = |bit: u32| if corner & bit == 0 { 1e-300 } else { 1e300 };
        let (wave, visibility) = (
            table.clamp_wave(Wave::from_um(end(1))),
            table.clamp_visibility(Visibility::from_km(end(2))),
        );
        let temperature = table.clamp_temperature(Temperature::from_kelvin(end(4)));
        let found = table.quantities(wave, visibility, fog, temperature).unwrap();
        assert!(
            Quantity::ALL
                .into_iter()
                .filter_map(|quantity| found.get(quantity))
                .chain([found.lwc_g_m3])
                .all(f64::is_finite)
        );
        let mut batch = [Attenuation::default()];
        table
            .attenuation_batch(&[Point::new(wave, visibility, fog, temperature)], &mut batch)
            .unwrap();
        assert_eq!(batch[0], found.attenuation);
        assert!(
            table
                .channel(wave, fog, temperature)
                .unwrap()
                .attenuation(visibility)
                .unwrap()
                .db_per_km()
                > 0.0
        );
        let _ = table.droplet_attenuation(
            wave,
            table.clamp_droplets(Droplets::new(0.1, end(2))),
            temperature,
        );
    }
}

pub fn quantity(bytes: &[u8]) {
    for dimension in [
        Dimension::FREQUENCY_GHZ,
        Dimension::LENGTH_KM,
        Dimension::TEMPERATURE_C,
        Dimension::WATER_G_M3,
    ] {
        dimension
            .parse(&String::from_utf8_lossy(bytes))
            .map_or_else(assert_one_line, |value| assert!(value.is_finite()));
    }
}

pub fn spec(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    // A spec that names a file would send the fuzzer reading outside its own input.
    if !text.contains("file") && !text.contains('\\') {
        Spec::from_toml(&text).map_or_else(assert_one_line, drop);
    }
}

pub fn delimited(bytes: &[u8]) {
    let read = || {
        let mut file = Delimited::from_reader(
            "fuzz",
            std::io::Cursor::new(bytes.to_vec()),
            |name| Field::VISIBILITY.matches(name),
            "visibility",
        )?;
        let (column, mut row, mut line) =
            (Field::VISIBILITY.find(&file.heading)?, Row::default(), 0);
        while file.read(&mut row)? {
            assert!(std::mem::replace(&mut line, row.line) < row.line);
            assert!(
                column
                    .map(|column| column.optional(&file.heading, &row))
                    .transpose()?
                    .flatten()
                    .is_none_or(f64::is_finite)
            );
        }
        Ok::<_, fogtab_input::Error>(())
    };
    read().unwrap_or_else(assert_one_line);
}

/// A list that opens gives a finite loss, or says why not.
pub fn line_list(bytes: &[u8]) {
    let answer = || {
        let files = GasFiles::read(lines(bytes)?)?;
        let mut request = Request::default();
        request.set(Input::Frequency, 3000.0).set(Input::Distance, 1.0);
        Engine::new(None, None, Some(files.list()?))?.answer(&request)
    };
    answer().map_or_else(assert_one_line, |answer| {
        assert!(answer.figures.total.unwrap().db().is_finite())
    });
}

/// A profile that opens gives a finite loss on a slant and a horizontal path, or says why not.
pub fn profile(bytes: &[u8]) {
    let steep = [(Input::Elevation, 5.0), (Input::Height, 550.0), (Input::Rain, 1.0)];
    let level = [(Input::TxHeight, 900.0), (Input::RxHeight, 800.0), (Input::Distance, 150.0)];
    for path in [steep, level] {
        let total_db = || {
            let (data, mut request) = (ProfileData::read(lines(bytes)?)?, Request::default());
            for (input, value) in path {
                request.set(input, value);
            }
            Engine::default()
                .with_profile(&data)
                .answer(request.set(Input::Frequency, 140.0))?
                .total()
        };
        total_db().map_or_else(assert_one_line, |db| assert!(db.is_finite()));
    }
}

/// A record that is taken gives figures that can be true.
pub fn weather(bytes: &[u8]) {
    let (engine, mut request, mut options) =
        (Engine::default(), Request::default(), Options::default());
    request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0).set(Input::Budget, 152.0).fog =
        Some(Fog::ADVECTION);
    options.site = "40,-75".parse().ok();
    let analysis = || {
        let mut record = Record::read(lines(bytes)?, &options, &request, &mut |_| true)?;
        record.write_rows(&engine, &mut |_| true, &mut |_| true)?;
        record.analyse(&engine, &mut |_| true)
    };
    analysis().map_or_else(assert_one_line, |found| {
        assert!(
            found.worst.total_db.unwrap().is_finite() && found.keys().len() > found.sources().len()
        );
        assert!((0.0..=100.0 + 1e-9).contains(&found.availability.unwrap().percent));
    });
}

/// Files that are packed, or parted by a line of `=`, join into rows that have air and last a while.
pub fn files(bytes: &[u8]) {
    let parts: Vec<Vec<u8>> = match std::str::from_utf8(bytes) {
        Ok(text) => text.split("\n=\n").map(Into::into).collect(),
        Err(_) => vec![bytes.to_vec()],
    };
    let read = || {
        let texts = parts
            .into_iter()
            .map(|part| unpack("fuzz".into(), Box::new(std::io::Cursor::new(part))));
        let texts = texts.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        Series::read(
            texts,
            &Options::default(),
            Assumed::new(10.0, 100.0, 1013.25, false),
            &mut |_| true,
        )
    };
    read().map_or_else(assert_one_line, |mut series| {
        let (rows, seconds) = series.take_last(usize::MAX);
        assert!(rows.iter().all(|row| row.humidity_percent() <= 100.0 && row.pressure_hpa() > 0.0));
        assert!(!rows.is_empty() && seconds.iter().all(|&seconds| seconds > 0.0));
    });
}

/// Each row of a series that is taken has a loss, and a visibility if it has water.
pub fn series(bytes: &[u8]) {
    let (mut setup, mut question) = (Setup::default(), Question::default());
    (setup.is_exact, question.frequency_ghz) = (true, Some(Span::One(300.0)));
    let engine = point::Engine::new(setup).unwrap();
    let read = |bins| {
        let (spectra, mut file) = Spectra::open(lines(bytes)?, bins, &question, &engine)?;
        let mut row = Row::default();
        while file.read(&mut row)? {
            spectra.answer(&row, |_, answer| {
                let found = answer.quantities.unwrap();
                assert!((0.0..f64::INFINITY).contains(&found.attenuation.db_per_km()));
                assert!(answer.visibility_km > 0.0 && found.lwc_g_m3 >= 0.0);
            })?;
        }
        Ok::<_, fogtab_scenario::Error>(())
    };
    // Sizes in nm keep the droplets small, and so the fuzzer fast.
    for bins in ["radius_nm:concentration_per_cm3", "diameter_nm:dN/dlogD_per_cm3"] {
        read(bins).unwrap_or_else(assert_one_line);
    }
}

/// Measurements that are taken give a spec, and a range around their law.
pub fn measurements(bytes: &[u8]) {
    let fit = || Fit::of(lines(bytes)?, &fit::Options::default());
    fit().map_or_else(assert_one_line, |fit| {
        Spec::from_toml(&fit.spec).unwrap();
        assert!(
            fit.range_at_1km_g_m3[0] <= fit.range_at_1km_g_m3[1] && fit.on_rows_left_out.low >= 0.0
        );
    });
}

fn lines(bytes: &[u8]) -> Result<Lines, fogtab_input::Error> {
    Lines::new("fuzz".into(), Box::new(std::io::Cursor::new(bytes.to_vec())))
}
