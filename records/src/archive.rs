//! Opens weather files as providers distribute them: plain text, gzip or zip.

use fogtab_input::{Error, Lines};
use std::io::{self, Cursor, Read};

const MAX_BYTES: u64 = 1 << 30;
/// Weather data compress about tenfold. A far higher ratio indicates a decompression bomb.
const MAX_RATIO: u64 = 100;
/// Up to this unpacked size, any compression ratio is accepted.
const ANY_RATIO_BYTES: u64 = 32 << 20;
const MAX_MEMBERS: usize = 1024;
const TEXT_ENDINGS: [&str; 6] = [".csv", ".txt", ".psv", ".tsv", ".dat", ".epw"];

/// A reader that fails once it has read more than `left` bytes.
struct Limited<R> {
    source: R,
    left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| {
            io::Error::other("it unpacks to more than the limit: 1 GiB, or above 32 MiB, 100 times its compressed size; unpack it first")
        })?;
        Ok(count)
    }
}

/// Returns the text of a plain or gzip file, or of each data file in a zip archive.
///
/// The format is detected from the first bytes. Readme, licence and metadata files in a zip archive
/// are skipped. `name` identifies the file in error messages.
///
/// # Errors
///
/// Returns an error if:
///
/// - `source` cannot be read, or the archive is damaged;
/// - the file is netCDF, HDF5, a tar archive or a spreadsheet workbook, or [`Lines::new`] rejects
///   it;
/// - a zip archive has no data files, or more than 1024;
/// - the unpacked size exceeds 1 GiB, or exceeds both 32 MiB and 100 times the compressed size.
///
/// A gzip file is unpacked as it is read, so its errors may come from
/// [`Series::read`](crate::Series::read) instead.
pub fn unpack(name: String, mut source: Box<dyn Read + Send>) -> Result<Vec<Lines>, Error> {
    let unreadable = |error: io::Error| format!("{name}: cannot read it: {error}");
    let mut bytes = Vec::new();
    source.by_ref().take(8).read_to_end(&mut bytes).map_err(unreadable)?;
    let is_zip = bytes.starts_with(b"PK\x03\x04");
    if !is_zip && !bytes.starts_with(b"\x1f\x8b") {
        return Ok(vec![text(name, Cursor::new(bytes).chain(source))?]);
    }
    Limited { source, left: MAX_BYTES }.read_to_end(&mut bytes).map_err(unreadable)?;
    let left = (MAX_RATIO * bytes.len() as u64).clamp(ANY_RATIO_BYTES, MAX_BYTES);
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
        Err(format!("{name}: the file is netCDF or HDF5; open it with xarray, and pass its columns to Python's fogtab.availability").into())
    } else if start.get(257..262) == Some(b"ustar") {
        let advice = "the file is a tar archive; unpack it, and give each of its files with";
        Err(fogtab_input::message!("{}: {} {--weather}", name, advice).into())
    } else {
        Lines::new(name, Box::new(Cursor::new(start).chain(source)))
    }
}

/// Picks the data files in a zip archive. DWD and EnergyPlus archives also hold metadata.
fn data_files(names: Vec<String>) -> Vec<String> {
    let base = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let is_metadata = |name: &str| {
        base(name).is_empty()
            || [".", "readme", "license", "licence", "metadat"]
                .iter()
                .any(|start| base(name).starts_with(start))
    };
    let mut names: Vec<String> = names.into_iter().filter(|name| !is_metadata(name)).collect();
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
    let wanted = data_files(archive.file_names().map(Into::into).collect());
    if !(1..=MAX_MEMBERS).contains(&wanted.len()) {
        let count = wanted.len();
        return Err(format!("{name}: a zip archive must hold 1 to {MAX_MEMBERS} data files, but this one holds {count}").into());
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
