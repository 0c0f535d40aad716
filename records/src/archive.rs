//! Opens weather files as providers distribute them: plain text, gzip or zip.

use flate2::read::MultiGzDecoder;
use fogtab_input::{Error, Lines, message, quoted};
use std::io::{self, Cursor, Read};

const MAX_BYTES: u64 = 1 << 30;
/// Weather data compress about tenfold. A far higher ratio indicates a decompression bomb.
const MAX_RATIO: u64 = 100;
/// Up to this unpacked size, any compression ratio is accepted.
const ANY_RATIO_BYTES: u64 = 32 << 20;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const MAX_MEMBERS: usize = 1024;
const DATA_ENDINGS: [&str; 8] = [".csv", ".txt", ".psv", ".tsv", ".dat", ".epw", ".gz", ".zip"];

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
/// are skipped, and any other file that is skipped is named in [`Lines::notes`]. A gzip file in a
/// zip archive is unpacked too. `name` identifies the file in error messages.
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
    if !is_zip && !bytes.starts_with(GZIP_MAGIC) {
        return Ok(vec![text(name, Cursor::new(bytes).chain(source))?]);
    }
    Limited { source, left: MAX_BYTES }.read_to_end(&mut bytes).map_err(unreadable)?;
    let left = (MAX_RATIO * bytes.len() as u64).clamp(ANY_RATIO_BYTES, MAX_BYTES);
    if is_zip {
        return members(&name, bytes, left);
    }
    let source = MultiGzDecoder::new(Cursor::new(bytes));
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
        Err(message!("{}: {} {--weather}", name, advice).into())
    } else {
        Lines::new(name, Box::new(Cursor::new(start).chain(source)))
    }
}

/// Separates the data files in a zip archive from other files. Documentation is in neither list.
fn data_files(names: Vec<String>) -> (Vec<String>, Vec<String>) {
    let base = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let is_metadata = |base: &str| {
        let starts = [".", "readme", "license", "licence", "metadat"];
        base.is_empty() || starts.iter().any(|start| base.starts_with(start))
    };
    let mut names: Vec<String> =
        names.into_iter().filter(|name| !is_metadata(&base(name))).collect();
    names.sort();
    // The archives of DWD and EnergyPlus also hold text files that are not observations.
    let rank = |name: &String| match base(name).trim_end_matches(".gz") {
        inner if inner.starts_with("produkt") => 0,
        inner if inner.ends_with(".epw") => 1,
        _ => 3 - usize::from(DATA_ENDINGS.iter().any(|ending| base(name).ends_with(ending))),
    };
    let best = names.iter().map(rank).min();
    names.into_iter().partition(|name| Some(rank(name)) == best)
}

fn members(name: &str, bytes: Vec<u8>, mut left: u64) -> Result<Vec<Lines>, Error> {
    let unreadable = |error: &dyn std::fmt::Display| format!("{name}: cannot read it: {error}");
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    if archive.file_names().any(|member| ["[Content_Types].xml", "content.xml"].contains(&member)) {
        return Err(format!("{name}: the file is a workbook; save it as plain UTF-8 text").into());
    }
    let (wanted, others) = data_files(archive.file_names().map(Into::into).collect());
    if !(1..=MAX_MEMBERS).contains(&wanted.len()) {
        let count = wanted.len();
        return Err(format!("{name}: a zip archive must hold 1 to {MAX_MEMBERS} data files, but this one holds {count}").into());
    }
    let mut files = Vec::new();
    for member in wanted {
        let name = format!("{name}: {}", member.replace(char::is_control, " "));
        let mut read = |source: &mut dyn Read| {
            let mut bytes = Vec::new();
            let count = Limited { source, left }.read_to_end(&mut bytes);
            left -= count.map_err(|error| format!("{name}: cannot read it: {error}"))? as u64;
            Ok::<_, String>(bytes)
        };
        let mut bytes = read(&mut archive.by_name(&member).map_err(|error| unreadable(&error))?)?;
        if bytes.starts_with(GZIP_MAGIC) {
            bytes = read(&mut MultiGzDecoder::new(&bytes[..]))?;
        }
        files.push(text(name, Cursor::new(bytes))?);
    }
    if !others.is_empty() {
        let others: Vec<String> = others.iter().map(|other| quoted(other)).collect();
        files[0].notes.push(message!(
            "these files in {} are not read: {}",
            name,
            others.join(", ")
        ));
    }
    Ok(files)
}
