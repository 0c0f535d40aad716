//! Writes HDF5 with the system's library. The `hdf5` crate does not support dimension scales, so
//! their attributes are written here, following the HDF5 Dimension Scale Specification.

use super::content::{Attribute, Attributes, Content, DEFLATE_LEVEL, Dataset, Values, chunk};
use hdf5::types::{VarLenArray, VarLenUnicode};
use hdf5::{File, H5Type, Location, ObjectReference1, Result};
use hdf5_metno_sys::{h5a, h5p, h5s, h5t};
use ndarray::{Array1, ArrayViewD};
use std::ffi::{CStr, CString};
use std::io;
use std::path::Path;

/// An entry of a scale's `REFERENCE_LIST`: a dataset that uses the scale, and on which axis.
#[derive(H5Type, Clone, Copy)]
#[repr(C)]
struct ScaleReference {
    dataset: ObjectReference1,
    dimension: u32,
}

pub(super) fn write(content: &Content<'_>, path: &Path) -> io::Result<()> {
    let attempt = || {
        // The HDF5 1.10 format has checksums on every structure, and allows a spec attribute of any
        // length.
        let file = File::with_options()
            .with_fapl(|access| access.libver_v110())
            .with_fcpl(|creation| creation.obj_track_times(false))
            .create(path)?;
        write_attributes(&file, &content.attributes)?;
        content.datasets.iter().try_for_each(|dataset| write_dataset(&file, dataset))?;
        content.datasets.iter().try_for_each(|dataset| link_scales(&file, dataset, content))?;
        file.flush()?;
        file.close()
    };
    attempt().map_err(|error| io::Error::other(error.to_string()))
}

fn unicode(text: &str) -> Result<VarLenUnicode> {
    text.parse().map_err(|_| "a string contains a zero byte, which HDF5 cannot store".into())
}

fn write_scalar<T: H5Type>(owner: &Location, name: &str, value: &T) -> Result<()> {
    owner.new_attr::<T>().create(name)?.write_scalar(value)
}

fn write_attributes(owner: &Location, attributes: &Attributes) -> Result<()> {
    attributes.iter().try_for_each(|(name, attribute)| match attribute {
        Attribute::Text(text) => write_scalar(owner, name, &unicode(text)?),
        Attribute::Number(number) => write_scalar(owner, name, number),
        Attribute::Count(count) => write_scalar(owner, name, count),
    })
}

fn write_dataset(file: &File, content_dataset: &Dataset<'_>) -> Result<()> {
    let dataset = match &content_dataset.values {
        Values::Single(values) => write_numbers(file, content_dataset.name, values.view())?,
        Values::Double(values) => write_numbers(file, content_dataset.name, values.view())?,
        Values::Names(names) => {
            let names = names.iter().map(|name| unicode(name)).collect::<Result<Array1<_>>>()?;
            file.new_dataset_builder().with_data(&names).create(content_dataset.name)?
        }
    };
    write_attributes(&dataset, &content_dataset.attributes)
}

fn write_numbers<T: H5Type + Clone>(
    file: &File,
    name: &str,
    values: ArrayViewD<'_, T>,
) -> Result<hdf5::Dataset> {
    let builder =
        file.new_dataset_builder().chunk(chunk(values.shape())).shuffle().deflate(DEFLATE_LEVEL);
    builder.with_data(&values.as_standard_layout()).create(name)
}

fn link_scales(file: &File, content_dataset: &Dataset<'_>, content: &Content<'_>) -> Result<()> {
    let dataset = file.dataset(content_dataset.name)?;
    if !content_dataset.dimensions.is_empty() {
        let scale =
            |name| Ok(VarLenArray::from_slice(&[file.reference::<ObjectReference1>(name)?]));
        let scales =
            content_dataset.dimensions.iter().copied().map(scale).collect::<Result<Array1<_>>>()?;
        return dataset.new_attr_builder().with_data(&scales).create("DIMENSION_LIST").map(drop);
    }
    write_null_terminated(&dataset, c"CLASS", "DIMENSION_SCALE")?;
    write_null_terminated(&dataset, c"NAME", content_dataset.name)?;
    let mut uses = Vec::new();
    for user in &content.datasets {
        if let Some(axis) = user.dimensions.iter().position(|&scale| scale == content_dataset.name)
        {
            uses.push(ScaleReference {
                dataset: file.reference(user.name)?,
                dimension: axis as u32,
            });
        }
    }
    dataset.new_attr_builder().with_data(uses.as_slice()).create("REFERENCE_LIST").map(drop)
}

/// Readers recognise a scale's `CLASS` and `NAME` only as null-terminated strings, which the `hdf5`
/// crate cannot write.
fn write_null_terminated(owner: &Location, name: &CStr, text: &str) -> Result<()> {
    let text = CString::new(text).map_err(|error| error.to_string())?;
    // SAFETY: the library's lock is held, both strings outlive the calls, and a failed call's
    // negative identifier only makes the later ones fail.
    let is_written = hdf5::sync::sync(|| unsafe {
        let (kind, space) =
            (h5t::H5Tcopy(*h5t::H5T_C_S1), h5s::H5Screate(h5s::H5S_class_t::H5S_SCALAR));
        let sized = h5t::H5Tset_size(kind, text.count_bytes() + 1);
        let attribute = h5a::H5Acreate2(
            owner.id(),
            name.as_ptr(),
            kind,
            space,
            h5p::H5P_DEFAULT,
            h5p::H5P_DEFAULT,
        );
        let written = h5a::H5Awrite(attribute, kind, text.as_ptr().cast());
        [sized, written, h5a::H5Aclose(attribute), h5s::H5Sclose(space), h5t::H5Tclose(kind)]
            .iter()
            .all(|&status| status >= 0)
    });
    if is_written {
        Ok(())
    } else {
        Err("the HDF5 library failed to write a dimension scale attribute".into())
    }
}
