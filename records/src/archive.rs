//! Files as they are served: plain, gzip or zip.

use fogtab_input::{Error, Lines};
use std::io::{self, Cursor, Read};

const MOST_BYTES: u64 = 1 << 30;
/// Weather packs to about a tenth. Far more is a file made to fill the memory.
const MOST_RATIO: u64 = 100;
const ALWAYS_BYTES: u64 = 32 << 20;
const MOST_MEMBERS: usize = 1024;
const TEXT_ENDINGS: [&str; 6] = [".csv", ".txt", ".psv", ".tsv", ".dat", ".epw"];

/// Fails once it has given more than is left.
struct Limited<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| {
            io::Error::other("it unpacks to more than the limit: 1 GiB, and past 32 MiB 100 times its own size; unpack it yourself")
        })?;
        Ok(count)
    }
}

/// The text files in a file: itself, what gzip packed, or the records in a zip. `name` is for messages.
pub fn unpack(name: String, mut source: Box<dyn Read + Send>) -> Result<Vec<Lines>, Error> {
    let unreadable = |error: io::Error| format!("{name}: cannot read it: {error}");
    let mut bytes = Vec::new();
    source.by_ref().take(8).read_to_end(&mut bytes).map_err(unreadable)?;
    let is_zip = bytes.starts_with(b"PK\x03\x04");
    if !is_zip && !bytes.starts_with(b"\x1f\x8b") {
        return Ok(vec![text(name, Cursor::new(bytes).chain(source))?]);
    }
    Limited { source, left: MOST_BYTES }.read_to_end(&mut bytes).map_err(unreadable)?;
    let left = (MOST_RATIO * bytes.len() as u64).clamp(ALWAYS_BYTES, MOST_BYTES);
    if is_zip {
        return members(&name, bytes, left);
    }
    let source = flate2::read::MultiGzDecoder::new(Cursor::new(bytes));
    Ok(vec![text(name, Limited { source, left })?])
}

fn text(name: String, mut source: impl Read + Send + 'static) -> Result<Lines, Error> {
    let mut start = Vec::new();
    let read = source.by_ref().take(512).read_to_end(&mut start);
    read.map_err(|error| format!("{name}: cannot read it: {error}"))?;
    let is_netcdf = [&b"CDF\x01"[..], b"CDF\x02", b"CDF\x05", b"\x89HDF"]
        .iter()
        .any(|magic| start.starts_with(magic));
    if is_netcdf {
        Err(format!("{name}: the file is netCDF or HDF5; open it with xarray, and give its columns to Python's fogtab.availability").into())
    } else if start.get(257..262) == Some(b"ustar") {
        Err(fogtab_input::message!(
            "{}: the file is a tar archive; unpack it, and give each of its files as {--weather}",
            name
        )
        .into())
    } else {
        Lines::new(name, Box::new(Cursor::new(start).chain(source)))
    }
}

/// DWD packs its record beside files that describe it, and so does a typical year.
fn records_among(names: Vec<String>) -> Vec<String> {
    let base = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let is_aside = |name: &str| {
        base(name).is_empty()
            || [".", "readme", "license", "licence", "metadat"]
                .iter()
                .any(|start| base(name).starts_with(start))
    };
    let mut names: Vec<String> = names.into_iter().filter(|name| !is_aside(name)).collect();
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|base| base.starts_with("produkt"), &|base| base.ends_with(".epw"), &|base| {
            TEXT_ENDINGS.iter().any(|ending| base.ends_with(ending))
        }];
    if let Some(is_record) = tests.iter().find(|test| names.iter().any(|name| test(&base(name)))) {
        names.retain(|name| is_record(&base(name)));
    }
    names.sort();
    names
}

fn members(name: &str, bytes: Vec<u8>, mut left: u64) -> Result<Vec<Lines>, Error> {
    let unreadable = |error: &dyn std::fmt::Display| format!("{name}: cannot read it: {error}");
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    if archive.file_names().any(|member| ["[Content_Types].xml", "content.xml"].contains(&member)) {
        return Err(format!("{name}: the file is a workbook; save it as plain UTF-8 text").into());
    }
    let wanted = records_among(archive.file_names().map(Into::into).collect());
    if !(1..=MOST_MEMBERS).contains(&wanted.len()) {
        return Err(format!(
            "{name}: a zip must hold 1 to {MOST_MEMBERS} records, and this holds {}",
            wanted.len()
        )
        .into());
    }
    let mut files = Vec::new();
    for member in wanted {
        let (source, mut bytes) =
            (archive.by_name(&member).map_err(|error| unreadable(&error))?, Vec::new());
        left -= Limited { source, left }
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(&error))? as u64;
        files.push(text(
            format!("{name}: {}", member.replace(char::is_control, " ")),
            Cursor::new(bytes),
        )?);
    }
    Ok(files)
}
