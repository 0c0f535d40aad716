//! Writes HDF5 in pure Rust. This is the only module that uses rust-hdf5, which has two pitfalls:
//!
//! - It never verifies Fletcher-32 checksums. All numbers are therefore compressed with deflate,
//!   which has its own checksum.
//! - Its `V18` library version has a chunk index without a checksum, so the default version is
//!   used.

use super::content::{Attribute, Content, DEFLATE_LEVEL, Dataset, Values, chunk};
use ndarray::ArrayViewD;
use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, H5Type, Hdf5Error, Result};
use std::collections::HashMap;
use std::io;
use std::path::Path;

pub(super) fn write(content: &Content<'_>, path: &Path) -> io::Result<()> {
    // Omit timestamps so that a spec always gives the same bytes. The path is a private temporary
    // file, so it needs no lock.
    let created = H5File::options().no_locking().track_times(false).create(path);
    // Close the file even after a failure: dropping an open file prints a warning to stderr.
    created.and_then(|file| write_content(&file, content).and(file.close_no_sync())).map_err(
        |error| match error {
            Hdf5Error::Io(error) => error,
            other => io::Error::other(other.to_string()),
        },
    )
}

fn write_content(file: &H5File, content: &Content<'_>) -> Result<()> {
    for (name, attribute) in &content.attributes {
        let (datatype, bytes) = encode(attribute);
        file.set_attr_typed(name, datatype, bytes)?;
    }
    let mut scales: HashMap<&str, H5Dataset> = HashMap::new();
    for content_dataset in &content.datasets {
        let dataset = write_dataset(file, content_dataset)?;
        for (axis, scale) in content_dataset.dimensions.iter().enumerate() {
            dataset.attach_scale(axis, &scales[scale])?;
        }
        if content_dataset.dimensions.is_empty() {
            dataset.set_scale(Some(content_dataset.name))?;
            scales.insert(content_dataset.name, dataset);
        }
    }
    Ok(())
}

fn write_dataset(file: &H5File, content_dataset: &Dataset<'_>) -> Result<H5Dataset> {
    let dataset = match &content_dataset.values {
        Values::Single(values) => write_numbers(file, content_dataset.name, values.view())?,
        Values::Double(values) => write_numbers(file, content_dataset.name, values.view())?,
        Values::Names(names) => file.write_vlen_strings(content_dataset.name, names)?,
    };
    for (name, attribute) in &content_dataset.attributes {
        let (datatype, bytes) = encode(attribute);
        dataset.set_attr_typed(name, datatype, bytes)?;
    }
    Ok(dataset)
}

fn write_numbers<T: H5Type>(
    file: &H5File,
    name: &str,
    values: ArrayViewD<'_, T>,
) -> Result<H5Dataset> {
    let builder = file.new_dataset::<T>().shape(values.shape()).chunk(&chunk(values.shape()));
    let dataset = builder.shuffle_deflate(DEFLATE_LEVEL.into()).create(name)?;
    dataset.write_raw(&values.iter().copied().collect::<Vec<T>>())?;
    Ok(dataset)
}

/// Strings have a fixed length, so that they are stored in the object header and covered by its
/// checksum.
fn encode(attribute: &Attribute) -> (DatatypeMessage, Vec<u8>) {
    match attribute {
        Attribute::Text(text) => (
            DatatypeMessage::fixed_string_utf8(text.len() as u32 + 1),
            [text.as_bytes(), &[0]].concat(),
        ),
        Attribute::Number(number) => (f64::hdf5_type(), number.to_le_bytes().into()),
        Attribute::Count(count) => (u32::hdf5_type(), count.to_le_bytes().into()),
    }
}
