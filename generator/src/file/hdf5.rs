//! The only user of rust-hdf5, which has three traps:
//!
//! - It never verifies fletcher32, so every dataset is deflated, which has a checksum of its own.
//! - Its variable-length strings fail in libhdf5, so all strings have a fixed length.
//! - Its `V18` library version has an unchecked chunk index, so the default stays.

use crate::{Error, Water};
use fogtab::internal::{AXIS_NAMES, Array, Grid, Values};
use fogtab::{Temperature, Wave};
use rust_hdf5::{DatatypeMessage, H5Dataset, H5File, H5Type, Hdf5Error};
use std::io;
use std::path::Path;

/// Floating-point data gains little from more.
const DEFLATE_LEVEL: u32 = 1;
const CHUNK_VALUES: usize = 1 << 16;

/// The datasets of the refractive index on the grid's wavelengths and temperatures.
pub(super) fn indices(grid: &Grid, water: &Water) -> Result<[Array<'static>; 2], Error> {
    let (mut n, mut k) = (Vec::new(), Vec::new());
    for &um in &grid.axes[0].nodes {
        for &celsius in &grid.axes[2].nodes {
            let index = water.index(Wave::from_um(um), Temperature::from_celsius(celsius))?;
            n.push(index.n());
            k.push(index.k());
        }
    }
    let dimensions = &[AXIS_NAMES[0], AXIS_NAMES[2]];
    Ok([
        Array::new(
            ["refractive_index_n", "1", "real part of the droplets' refractive index"],
            dimensions,
            Values::Double(n),
        ),
        Array::new(
            ["refractive_index_k", "1", "imaginary part of the droplets' refractive index"],
            dimensions,
            Values::Double(k),
        ),
    ])
}

pub(super) fn write(grid: &Grid, indices: [Array<'_>; 2], path: &Path) -> io::Result<()> {
    // No times, so that one spec gives the same bytes. No lock, as no one else knows this path.
    let created = H5File::options().no_locking().track_times(false).create(path);
    // Closed after a failure too: a file that is only dropped complains on stderr.
    created.and_then(|file| write_content(&file, grid, indices).and(file.close_no_sync())).map_err(
        |error| match error {
            Hdf5Error::Io(error) => error,
            other => io::Error::other(other.to_string()),
        },
    )
}

fn write_content(file: &H5File, grid: &Grid, indices: [Array<'_>; 2]) -> rust_hdf5::Result<()> {
    let content = grid.content();
    for (name, text) in &content.texts {
        let (datatype, bytes) = fixed_strings(&[text]);
        file.set_attr_typed(name, datatype, bytes)?;
    }
    file.set_attr_numeric("format_version", &content.format_version)?;
    file.set_attr_numeric("tolerance", &content.tolerance)?;

    let mut scales: Vec<(&str, H5Dataset)> = Vec::new();
    for array in content.arrays.iter().chain(&indices) {
        let own_scales: Vec<&H5Dataset> = array
            .dimensions
            .iter()
            .filter_map(|name| Some(&scales.iter().find(|scale| scale.0 == *name)?.1))
            .collect();
        let dataset = write_array(
            file,
            array,
            own_scales.iter().map(|scale| scale.total_elements()).collect(),
        )?;
        for (axis, scale) in own_scales.into_iter().enumerate() {
            dataset.attach_scale(axis, scale)?;
        }
        if array.dimensions == [array.name] {
            dataset.set_scale(Some(array.name))?;
            scales.push((array.name, dataset));
        }
    }
    Ok(())
}

/// `shape` is empty for a dimension scale.
fn write_array(
    file: &H5File,
    array: &Array<'_>,
    shape: Vec<usize>,
) -> rust_hdf5::Result<H5Dataset> {
    let dataset = match &array.values {
        Values::Single(values) => write_numbers(file, array.name, shape, values)?,
        Values::Double(values) => write_numbers(file, array.name, shape, values)?,
        Values::Names(names) => {
            let (datatype, bytes) = fixed_strings(names);
            let dataset = file
                .new_dataset::<u8>()
                .datatype(datatype)
                .shape([names.len()])
                .chunk(&[names.len()])
                .deflate(DEFLATE_LEVEL)
                .create(array.name)?;
            dataset.write_raw_bytes(&bytes)?;
            dataset
        }
    };
    for (name, text) in &array.texts {
        let (datatype, bytes) = fixed_strings(&[text]);
        dataset.set_attr_typed(name, datatype, bytes)?;
    }
    if let Some(error) = array.measured_error {
        dataset.new_attr::<f64>().shape(()).create("measured_error")?.write_numeric(&error)?;
    }
    Ok(dataset)
}

fn write_numbers<T: H5Type>(
    file: &H5File,
    name: &str,
    mut shape: Vec<usize>,
    values: &[T],
) -> rust_hdf5::Result<H5Dataset> {
    if shape.is_empty() {
        shape.push(values.len());
    }
    let mut chunk = shape.clone();
    chunk[0] = shape[0].div_ceil(values.len().div_ceil(CHUNK_VALUES));
    let dataset = file
        .new_dataset::<T>()
        .shape(shape)
        .chunk(&chunk)
        .shuffle_deflate(DEFLATE_LEVEL)
        .create(name)?;
    dataset.write_raw(values)?;
    Ok(dataset)
}

/// The texts, each padded with at least one zero to one length.
fn fixed_strings(texts: &[&str]) -> (DatatypeMessage, Vec<u8>) {
    let width = texts.iter().map(|text| text.len()).max().unwrap_or(0) + 1;
    let bytes = texts
        .iter()
        .flat_map(|text| text.bytes().chain(std::iter::repeat(0)).take(width))
        .collect();
    (DatatypeMessage::fixed_string_utf8(width as u32), bytes)
}
