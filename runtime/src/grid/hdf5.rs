//! The HDF5 form: which datasets and attributes a table has, their hash, and how they are read.
//! The generator writes the same [`Content`]. docs/formats.md specifies it.

use super::{AXIS_NAMES, Grid, GridAxis, GridFog};
use crate::axis::Spacing;
use crate::fog::{FogLaw, FogShape};
use crate::format::{MAX_AXIS_NODES, MAX_FOGS, MAX_GRID_NODES, MAX_TEXT_BYTES, VERSION};
use crate::open::Cause;
use crate::{FormatError, Quantity, Visibility};
use hdf5_reader::{Attribute, Dataset, Datatype, Hdf5File, OpenOptions};
use sha2::{Digest, Sha256};
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

const FORMAT: &str = "fogtab";
const FOG: &str = "fog";
const GRID_DIMENSIONS: &[&str] = &[AXIS_NAMES[0], AXIS_NAMES[1], FOG, AXIS_NAMES[2]];
const AXIS_UNITS: [&str; 3] = ["um", "km", "degC"];
const AXIS_LONG_NAMES: [&str; 3] =
    ["wavelength in vacuum", "visibility at 2 % contrast", "temperature"];

/// Name, units and long name: the shape, then the numbers of [`FogLaw::numbers`].
const LAW_DATASETS: [[&str; 3]; 6] = [
    ["fog_shape", "1", "0: r^2 exp(-b r), shrinking as visibility rises; 1: one fixed shape"],
    ["fog_lwc_at_1km", "g m-3", "liquid water content at a visibility of 1 km"],
    ["fog_lwc_exponent", "1", "power of visibility in liquid water content"],
    ["fog_radius_at_1km", "um", "effective radius at a visibility of 1 km"],
    ["fog_radius_exponent", "1", "power of visibility in effective radius"],
    ["fog_nominal_visibility", "km", "visibility at a fixed shape's own droplet number, or 0"],
];

fn units_and_long_name(quantity: Quantity) -> (&'static str, &'static str) {
    match quantity {
        Quantity::Attenuation => ("dB km-1", "one-way attenuation by fog droplets"),
        Quantity::Extinction => ("km-1", "extinction coefficient"),
        Quantity::Scattering => ("km-1", "scattering coefficient"),
        Quantity::Absorption => ("km-1", "absorption coefficient"),
        Quantity::Backscatter => ("km-1 sr-1", "backscatter coefficient"),
        Quantity::Asymmetry => ("1", "asymmetry parameter"),
        Quantity::Phase => ("rad km-1", "phase delay over clear air"),
    }
}

#[doc(hidden)]
pub enum Values<'a> {
    Single(&'a [f32]),
    Double(Vec<f64>),
    Names(Vec<&'a str>),
}

/// A dataset. One that is its own only dimension is a dimension scale.
#[doc(hidden)]
pub struct Array<'a> {
    pub name: &'static str,
    pub dimensions: &'static [&'static str],
    pub values: Values<'a>,
    pub texts: Vec<(&'static str, &'static str)>,
    pub measured_error: Option<f64>,
}

impl<'a> Array<'a> {
    pub fn new(
        [name, units, long_name]: [&'static str; 3],
        dimensions: &'static [&'static str],
        values: Values<'a>,
    ) -> Self {
        Self {
            name,
            dimensions,
            values,
            texts: vec![("units", units), ("long_name", long_name)],
            measured_error: None,
        }
    }
}

/// Everything in a table's file, but for the refractive indices, which only the generator knows.
#[doc(hidden)]
pub struct Content<'a> {
    pub arrays: Vec<Array<'a>>,
    pub texts: Vec<(&'static str, String)>,
    pub format_version: u32,
    pub tolerance: f64,
}

impl Grid {
    pub fn content(&self) -> Content<'_> {
        let mut arrays = Vec::new();
        for (index, axis) in self.axes.iter().enumerate() {
            let labels = [AXIS_NAMES[index], AXIS_UNITS[index], AXIS_LONG_NAMES[index]];
            let mut array =
                Array::new(labels, &AXIS_NAMES[index..=index], Values::Double(axis.nodes.clone()));
            array.texts.push(("spacing", axis.spacing.name()));
            arrays.push(array);
        }
        let names = self.fogs.iter().map(|fog| fog.name.as_str()).collect();
        arrays.push(Array::new([FOG, "1", "kind of fog"], &[FOG], Values::Names(names)));
        for quantity in self.quantities() {
            let (units, long_name) = units_and_long_name(quantity);
            let array = Array::new(
                [quantity.name(), units, long_name],
                GRID_DIMENSIONS,
                Values::Single(&self.values[quantity as usize]),
            );
            arrays.push(Array {
                measured_error: Some(self.measured_errors[quantity as usize]),
                ..array
            });
        }
        for (index, labels) in LAW_DATASETS.into_iter().enumerate() {
            let number = |fog: &GridFog| {
                index
                    .checked_sub(1)
                    .map_or(f64::from(fog.law.shape as u8), |i| fog.law.numbers()[i])
            };
            arrays.push(Array::new(
                labels,
                &[FOG],
                Values::Double(self.fogs.iter().map(number).collect()),
            ));
        }
        let droplets = |&km: &f64| {
            self.fogs.iter().map(move |fog| fog.law.lwc_and_radius(Visibility::from_km(km)))
        };
        let (lwc, radius) = self.axes[1].nodes.iter().flat_map(droplets).unzip();
        arrays.push(Array::new(
            ["lwc", "g m-3", "liquid water content"],
            &GRID_DIMENSIONS[1..3],
            Values::Double(lwc),
        ));
        arrays.push(Array::new(
            ["effective_radius", "um", "effective radius"],
            &GRID_DIMENSIONS[1..3],
            Values::Double(radius),
        ));
        let texts = vec![
            ("format", FORMAT.into()),
            ("generator_version", self.generator_version.clone()),
            ("spec", self.spec.clone()),
            ("content_sha256", self.content_hash()),
        ];
        Content { arrays, texts, format_version: VERSION, tolerance: self.tolerance }
    }

    /// Of the numbers and not of the file, so that it survives repacking by other programs.
    pub fn content_hash(&self) -> String {
        let mut hash = Sha256::new();
        hash.update(self.header());
        for axis in &self.axes {
            axis.nodes.iter().for_each(|node| hash.update(node.to_le_bytes()));
        }
        for values in self.values.iter().flat_map(|values| values.chunks(1 << 12)) {
            hash.update(values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>());
        }
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

pub(crate) fn read(path: &Path) -> Result<Grid, Cause> {
    let options = OpenOptions {
        chunk_cache_bytes: 0,
        max_chunk_bytes: 8 * MAX_GRID_NODES,
        max_read_bytes: 8 * MAX_GRID_NODES,
        max_object_header_bytes: 2 * MAX_TEXT_BYTES,
        ..OpenOptions::default()
    };
    // Plain reads: a memory map would turn a file that shrinks meanwhile into a crash.
    let storage = hdf5_reader::FileStorage::open(path).map_err(unreadable)?;
    let file = Hdf5File::from_storage_with_options(std::sync::Arc::new(storage), options)
        .map_err(unreadable)?;
    let root = file.root_group().map_err(unreadable)?;
    let attributes = Attributes("the file", root.attributes().map_err(unreadable)?);
    if attributes.text("format").ok().as_deref() != Some(FORMAT) {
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

    let [wavelength, visibility, temperature] = [0, 1, 2].map(|index| read_axis(&file, index));
    let mut grid = Grid {
        axes: [wavelength?, visibility?, temperature?],
        fogs: read_fogs(&file)?,
        values: Default::default(),
        measured_errors: [0.0; 7],
        tolerance: attributes.number("tolerance")?,
        spec: attributes.text("spec")?,
        generator_version: attributes.text("generator_version")?,
    };
    let shape = grid.shape().map(|length| length as u64);
    if shape.iter().product::<u64>() > MAX_GRID_NODES as u64 {
        return Err(FormatError::Invalid("it has more than the limit of 2^24 nodes").into());
    }
    let names = root.member_names().map_err(unreadable)?.1;
    for quantity in Quantity::ALL {
        let name = quantity.name();
        if quantity == Quantity::Attenuation || names.iter().any(|held| held == name) {
            let dataset = dataset(&file, name)?;
            if dataset.shape() != shape {
                return Err(Cause::Hdf5(format!(
                    "the dataset `{name}` does not lie on wavelength, visibility, fog and temperature, in that order"
                )));
            }
            grid.values[quantity as usize] =
                numbers(&dataset)?.into_iter().map(|value| value as f32).collect();
            grid.measured_errors[quantity as usize] =
                Attributes(name, dataset.attributes()).number("measured_error")?;
        }
    }
    if grid.content_hash() != attributes.text("content_sha256")? {
        return Err(FormatError::Damaged.into());
    }
    for (index, axis) in
        grid.axes.iter().enumerate().filter(|(_, axis)| axis.spacing == Spacing::Even)
    {
        let even = GridAxis::even(
            index,
            axis.nodes[0],
            axis.nodes[axis.nodes.len() - 1],
            axis.nodes.len(),
        );
        if !even
            .nodes
            .iter()
            .zip(&axis.nodes)
            .all(|(even, node)| (even - node).abs() <= 1e-9 * even.abs() + 1e-12)
        {
            return Err(
                FormatError::Invalid("an axis that is marked even is unsorted or uneven").into()
            );
        }
    }
    Ok(grid)
}

fn unreadable(error: impl ToString) -> Cause {
    Cause::Hdf5(format!(
        "the HDF5 file is truncated, damaged or unsupported: {}",
        error.to_string().replace(char::is_control, " ")
    ))
}

fn dataset(file: &Hdf5File, name: &str) -> Result<Dataset, Cause> {
    file.dataset(name).map_err(|error| unreadable(format!("dataset `{name}`: {error}")))
}

/// A dataset of 1 to `limit` entries, checked before anything is allocated for it.
fn list(file: &Hdf5File, name: &str, limit: usize) -> Result<Dataset, Cause> {
    let dataset = dataset(file, name)?;
    match dataset.shape() {
        // netCDF stores strings as rows of characters.
        [length] | [length, 1..=256] if (1..=limit as u64).contains(length) => Ok(dataset),
        shape => Err(Cause::Hdf5(format!(
            "the dataset `{name}` has the shape {shape:?}, and must be a list of 1 to {limit} entries"
        ))),
    }
}

fn numbers(dataset: &Dataset) -> Result<Vec<f64>, Cause> {
    let values = match dataset.dtype() {
        Datatype::FloatingPoint { size: 4, .. } => {
            dataset.read_array::<f32>().map(|array| array.iter().copied().map(f64::from).collect())
        }
        _ => dataset.read_array::<f64>().map(|array| array.iter().copied().collect()),
    };
    values.map_err(|error| unreadable(format!("dataset `{}`: {error}", dataset.name())))
}

fn read_axis(file: &Hdf5File, index: usize) -> Result<GridAxis, Cause> {
    let dataset = list(file, AXIS_NAMES[index], MAX_AXIS_NODES)?;
    let name = Attributes(AXIS_NAMES[index], dataset.attributes()).text("spacing")?;
    let spacing = (0..).map_while(Spacing::from_code).find(|spacing| spacing.name() == name);
    Ok(GridAxis {
        spacing: spacing.ok_or(FormatError::Invalid("an axis has an unknown spacing"))?,
        nodes: numbers(&dataset)?,
    })
}

fn read_fogs(file: &Hdf5File) -> Result<Vec<GridFog>, Cause> {
    let dataset = list(file, FOG, MAX_FOGS)?;
    let pieces = dataset.read_strings().map_err(unreadable)?;
    let names: Vec<String> = pieces
        .chunks(dataset.shape().get(1).map_or(1, |&width| width as usize))
        .map(<[_]>::concat)
        .collect();
    let mut columns = Vec::new();
    for [name, ..] in LAW_DATASETS {
        columns.push(numbers(&list(file, name, MAX_FOGS)?)?);
    }
    if columns.iter().any(|column| column.len() != names.len())
        || !columns[0].iter().all(|code| [0.0, 1.0].contains(code))
    {
        return Err(FormatError::Invalid("the fogs' laws do not match the fogs").into());
    }
    let fog = |(index, name): (usize, String)| {
        let shape = if columns[0][index] == 0.0 { FogShape::Paper } else { FogShape::Fixed };
        GridFog {
            name,
            law: FogLaw::from_numbers(
                shape,
                core::array::from_fn(|number| columns[number + 1][index]),
            ),
        }
    };
    Ok(names.into_iter().enumerate().map(fog).collect())
}

/// The attributes of the thing named. Other programs rewrite a scalar as a list of one.
struct Attributes(&'static str, Vec<Attribute>);

impl Attributes {
    fn read<T>(&self, name: &str, decode: impl Fn(&Attribute) -> Option<T>) -> Result<T, Cause> {
        let value = self.1.iter().find(|attribute| attribute.name == name).and_then(decode);
        value.ok_or_else(|| {
            Cause::Hdf5(format!("the attribute `{name}` of {} is missing or unreadable", self.0))
        })
    }

    fn text(&self, name: &str) -> Result<String, Cause> {
        self.read(name, |attribute| attribute.read_string().ok())
    }

    fn number(&self, name: &str) -> Result<f64, Cause> {
        self.read(name, |attribute| attribute.read_as_f64().ok())
    }
}
