//! HDF5 with no system library. The only user of rust-hdf5, which has two traps:
//!
//! - It never verifies fletcher32, so all numbers are deflated, which has a checksum of its own.
//! - Its `V18` library version has an unchecked chunk index, so the default stays.

use super::content::{Attribute, Content, DEFLATE_LEVEL, Dataset, Values, chunk};
use ndarray::ArrayViewD;
use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, H5Type, Hdf5Error, Result};
use std::collections::HashMap;
use std::io;
use std::path::Path;

pub(super) fn write(content: &Content<'_>, path: &Path) -> io::Result<()> {
    // No times, so that one spec gives the same bytes. No lock, as no one else knows this path.
    let created = H5File::options().no_locking().track_times(false).create(path);
    // Closed after a failure too: a file that is only dropped complains on stderr.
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
    for described in &content.datasets {
        let dataset = write_dataset(file, described)?;
        for (axis, scale) in described.dimensions.iter().enumerate() {
            dataset.attach_scale(axis, &scales[scale])?;
        }
        if described.dimensions.is_empty() {
            dataset.set_scale(Some(described.name))?;
            scales.insert(described.name, dataset);
        }
    }
    Ok(())
}

fn write_dataset(file: &H5File, described: &Dataset<'_>) -> Result<H5Dataset> {
    let dataset = match &described.values {
        Values::Single(values) => write_numbers(file, described.name, values.view())?,
        Values::Double(values) => write_numbers(file, described.name, values.view())?,
        Values::Names(names) => file.write_vlen_strings(described.name, names)?,
    };
    for (name, attribute) in &described.attributes {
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

/// A text has a fixed length, which keeps it under the checksum of the object's header.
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
