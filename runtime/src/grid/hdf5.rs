//! Reading HDF5 tables, which the generator writes and docs/formats.md specifies.

use super::outline::{Axis, NamedLaw, Outline};
use super::values::Grid;
use crate::format::axis::Spacing;
use crate::format::error::VERSION;
use crate::format::layout::{
    MAX_AXIS_NODES, MAX_FOGS, MAX_GRID_NODES, MAX_TEXT_BYTES, axis_parameters,
};
use crate::format::open_error::Cause;
use crate::{FogLaw, FormatError, Parameter, Quantity};
use hdf5_reader::{Attribute, Dataset, Datatype, Hdf5File, OpenOptions};
use ndarray::ArrayD;
use std::format;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

/// The shape code of each fog type, followed by its [`FogLaw::numbers`].
const LAW_DATASETS: [&str; 6] = [
    "fog_shape",
    "fog_lwc_at_1km",
    "fog_lwc_exponent",
    "fog_radius_at_1km",
    "fog_radius_exponent",
    "fog_nominal_visibility",
];

/// For a readable file that does not match its hash. HDF5's checksums would have caught damage, so
/// the file was edited.
const CHANGED: &str = "the table was changed after fogtab wrote it, for example by slicing or \
    editing it in another program, so its measured errors no longer apply; for a smaller table, give \
    `fogtab generate` a spec with narrower ranges";

pub(crate) fn read(path: &Path) -> Result<Grid, Cause> {
    let file = open(path)?;
    let root = file.root_group().map_err(unreadable)?;
    let attributes = Attributes("the file", root.attributes().map_err(unreadable)?);
    let is_rain = attributes.text("format").is_ok_and(|format| format == "fogtab-rain");
    check_format(&attributes)?;
    let [wavelength, visibility, temperature] =
        axis_parameters(is_rain).map(|parameter| read_axis(&file, parameter));
    let outline = Outline {
        axes: [wavelength?, visibility?, temperature?],
        fogs: if is_rain { read_rain_models(&file)? } else { read_fogs(&file)? },
        tolerance: attributes.number("tolerance")?,
        spec: attributes.text("spec")?,
        generator_version: attributes.text("generator_version")?,
    };
    let grid = read_values(&file, outline, &root.member_names().map_err(unreadable)?.1)?;
    if grid.content_hash() != attributes.text("content_sha256")? {
        return Err(Cause::Hdf5(CHANGED.into()));
    }
    if !grid.outline().axes.iter().all(is_spaced_as_marked) {
        return Err(
            FormatError::Invalid("an axis that is marked even is unsorted or uneven").into()
        );
    }
    Ok(grid)
}

fn open(path: &Path) -> Result<Hdf5File, Cause> {
    let options = OpenOptions {
        chunk_cache_bytes: 0,
        max_chunk_bytes: 8 * MAX_GRID_NODES,
        max_read_bytes: 8 * MAX_GRID_NODES,
        max_object_header_bytes: 2 * MAX_TEXT_BYTES,
        ..OpenOptions::default()
    };
    // No memory map, which would crash if the file were truncated while it is read.
    let storage = hdf5_reader::FileStorage::open(path).map_err(unreadable)?;
    Hdf5File::from_storage_with_options(std::sync::Arc::new(storage), options).map_err(unreadable)
}

fn check_format(attributes: &Attributes) -> Result<(), Cause> {
    if !matches!(attributes.text("format").ok().as_deref(), Some("fogtab" | "fogtab-rain")) {
        return Err(Cause::Hdf5(
            "an HDF5 file, but not a fogtab table: it lacks the attribute format = \"fogtab\""
                .into(),
        ));
    }
    let version = attributes.number("format_version")?;
    if version > VERSION.into() {
        return Err(FormatError::NewerVersion(version as u32).into());
    } else if version != 1.0 {
        return Err(
            FormatError::Invalid("its format version is not a positive whole number").into()
        );
    }
    Ok(())
}

fn read_values(file: &Hdf5File, outline: Outline, datasets: &[String]) -> Result<Grid, Cause> {
    let (shape, mut grid, mut errors) = (
        outline.shape().map(|length| length as u64),
        Grid::new(outline),
        [0.0; Quantity::ALL.len()],
    );
    if shape.iter().product::<u64>() > MAX_GRID_NODES as u64 {
        return Err(FormatError::Invalid("it has more than the limit of 2^24 nodes").into());
    }
    for quantity in Quantity::ALL {
        let name = quantity.name();
        if quantity == Quantity::Attenuation || datasets.iter().any(|held| held == name) {
            let dataset = dataset(file, name)?;
            if dataset.shape() != shape {
                return Err(changed(format!(
                    "the dataset `{name}` does not have the dimensions of the four axes, in order"
                )));
            }
            grid.insert(
                quantity,
                numbers(&dataset)?
                    .mapv(|value| value as f32)
                    .into_dimensionality()
                    .map_err(unreadable)?,
            );
            errors[quantity as usize] =
                Attributes(name, dataset.attributes()).number("measured_error")?;
        }
    }
    grid.set_measured_errors(|quantity| errors[quantity as usize]);
    Ok(grid)
}

fn is_spaced_as_marked(axis: &Axis) -> bool {
    let nodes = &axis.nodes;
    let even = || Axis::even(axis.parameter, nodes[0], nodes[nodes.len() - 1], nodes.len()).nodes;
    axis.spacing != Spacing::Even
        || even()
            .iter()
            .zip(nodes)
            .all(|(even, node)| (even - node).abs() <= 1e-9 * even.abs() + 1e-12)
}

fn changed(symptom: String) -> Cause {
    Cause::Hdf5(format!("{symptom}: {CHANGED}"))
}

fn unreadable(error: impl ToString) -> Cause {
    Cause::Hdf5(format!(
        "the HDF5 file is truncated, damaged or unsupported: {}",
        error.to_string().replace(char::is_control, " ")
    ))
}

fn dataset(file: &Hdf5File, name: &str) -> Result<Dataset, Cause> {
    fn is_absence(error: &hdf5_reader::error::Error) -> bool {
        use hdf5_reader::error::Error::{Context, DatasetNotFound};
        matches!(error, DatasetNotFound(_))
            || matches!(error, Context { source, .. } if is_absence(source))
    }
    file.dataset(name).map_err(|error| match is_absence(&error) {
        true => changed(format!("the dataset `{name}` is missing")),
        false => unreadable(format!("dataset `{name}`: {error}")),
    })
}

/// Opens a dataset of 1 to `limit` entries. The length is checked before any allocation.
fn list(file: &Hdf5File, name: &str, limit: usize) -> Result<Dataset, Cause> {
    let dataset = dataset(file, name)?;
    match dataset.shape() {
        // netCDF stores strings as rows of characters.
        [length] | [length, 1..=256] if (1..=limit as u64).contains(length) => Ok(dataset),
        shape => Err(changed(format!(
            "the dataset `{name}` has the shape {shape:?}, and must be a list of 1 to {limit} entries"
        ))),
    }
}

fn numbers(dataset: &Dataset) -> Result<ArrayD<f64>, Cause> {
    let values = match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => {
            dataset.read_array::<f32>().map(|array| array.mapv(f64::from))
        }
        _ => dataset.read_array::<f64>(),
    };
    values.map_err(|error| unreadable(format!("dataset `{}`: {error}", dataset.name())))
}

fn read_axis(file: &Hdf5File, parameter: Parameter) -> Result<Axis, Cause> {
    let name = parameter.name_and_unit().0;
    let dataset = list(file, name, MAX_AXIS_NODES)?;
    let marked = Attributes(name, dataset.attributes()).text("spacing")?;
    let spacing = (0..).map_while(Spacing::from_code).find(|spacing| spacing.name() == marked);
    let spacing = spacing.ok_or(FormatError::Invalid("an axis has an unknown spacing"))?;
    Ok(Axis::new(parameter, spacing, numbers(&dataset)?.into_iter().collect()))
}

fn read_names(file: &Hdf5File, name: &str) -> Result<Vec<String>, Cause> {
    let dataset = list(file, name, MAX_FOGS)?;
    let pieces = dataset.read_strings().map_err(unreadable)?;
    let width = dataset.shape().get(1).map_or(1, |&width| width as usize);
    Ok(pieces.chunks(width).map(<[_]>::concat).collect())
}

fn read_rain_models(file: &Hdf5File) -> Result<Vec<NamedLaw>, Cause> {
    Ok(read_names(file, "rain_model")?
        .into_iter()
        .map(|name| NamedLaw { name, law: None })
        .collect())
}

fn read_fogs(file: &Hdf5File) -> Result<Vec<NamedLaw>, Cause> {
    let names = read_names(file, "fog")?;
    let mut columns = Vec::new();
    for name in LAW_DATASETS {
        columns.push(numbers(&list(file, name, MAX_FOGS)?)?.into_iter().collect::<Vec<_>>());
    }
    if columns.iter().any(|column| column.len() != names.len())
        || !columns[0].iter().all(|code| [0.0, 1.0].contains(code))
    {
        return Err(FormatError::Invalid(
            "the fog model parameters do not match the list of fog types",
        )
        .into());
    }
    let fog = |(index, name): (usize, String)| {
        let numbers = core::array::from_fn(|number| columns[number + 1][index]);
        NamedLaw { name, law: Some(FogLaw::from_numbers(columns[0][index] == 1.0, numbers)) }
    };
    Ok(names.into_iter().enumerate().map(fog).collect())
}

/// The name of an HDF5 object for messages, and its attributes. Other programs may rewrite a scalar
/// attribute as a list of one.
struct Attributes(&'static str, Vec<Attribute>);

impl Attributes {
    fn read<T>(&self, name: &str, decode: impl Fn(&Attribute) -> Option<T>) -> Result<T, Cause> {
        let value = self.1.iter().find(|attribute| attribute.name == name).and_then(decode);
        value.ok_or_else(|| {
            changed(format!("the attribute `{name}` of {} is missing or unreadable", self.0))
        })
    }

    fn text(&self, name: &str) -> Result<String, Cause> {
        self.read(name, |attribute| attribute.read_string().ok())
    }

    fn number(&self, name: &str) -> Result<f64, Cause> {
        self.read(name, |attribute| attribute.read_as_f64().ok())
    }
}
