//! The datasets and attributes of a table's HDF5 file, shared by both writers. docs/formats.md
//! specifies them.

use super::explanation;
use crate::{Error, Water};
use fogtab::grid::{Axis, FORMAT_VERSION, Grid, Outline};
use fogtab::{FogLaw, Parameter, Quantity, Temperature, Visibility, Wave};
use ndarray::{Array1, Array2, ArrayD, ArrayViewD, Dimension};

/// Higher levels barely improve the compression of floating-point data.
pub(super) const DEFLATE_LEVEL: u8 = 1;
const CHUNK_VALUES: usize = 1 << 16;

pub(super) enum Values<'a> {
    Single(ArrayViewD<'a, f32>),
    Double(ArrayD<f64>),
    Names(Vec<&'a str>),
}

pub(super) enum Attribute {
    Text(String),
    Number(f64),
    Count(u32),
}

pub(super) type Attributes = Vec<(&'static str, Attribute)>;

#[derive(Clone, Copy)]
struct Label {
    name: &'static str,
    units: &'static str,
    long_name: &'static str,
}

const fn label(name: &'static str, units: &'static str, long_name: &'static str) -> Label {
    Label { name, units, long_name }
}

pub(super) struct Dataset<'a> {
    pub name: &'static str,
    /// The names of its dimension scales, which must be written first. Empty if the dataset is
    /// itself a scale.
    pub dimensions: Vec<&'static str>,
    pub values: Values<'a>,
    pub attributes: Attributes,
}

impl<'a> Dataset<'a> {
    fn new(label: Label, dimensions: &[&'static str], values: Values<'a>) -> Self {
        let attributes = vec![
            ("units", Attribute::Text(label.units.into())),
            ("long_name", Attribute::Text(label.long_name.into())),
        ];
        Self { name: label.name, dimensions: dimensions.into(), values, attributes }
    }

    fn of_doubles(
        label: Label,
        dimensions: &[&'static str],
        values: ndarray::Array<f64, impl Dimension>,
    ) -> Self {
        Self::new(label, dimensions, Values::Double(values.into_dyn()))
    }

    fn with(mut self, name: &'static str, attribute: Attribute) -> Self {
        self.attributes.push((name, attribute));
        self
    }

    fn with_text(self, name: &'static str, text: impl Into<String>) -> Self {
        self.with(name, Attribute::Text(text.into()))
    }
}

/// A chunk shape that splits only the first axis, and holds about [`CHUNK_VALUES`] values.
pub(super) fn chunk(shape: &[usize]) -> Vec<usize> {
    let mut chunk = shape.to_vec();
    chunk[0] = shape[0].div_ceil(shape.iter().product::<usize>().div_ceil(CHUNK_VALUES));
    chunk
}

pub(super) struct Content<'a> {
    pub attributes: Attributes,
    pub datasets: Vec<Dataset<'a>>,
}

impl<'a> Content<'a> {
    pub fn of(grid: &'a Grid, water: &Water) -> Result<Self, Error> {
        let outline = grid.outline();
        let mut datasets: Vec<Dataset<'a>> = outline.axes.iter().map(dimension_scale).collect();
        let names = outline.fogs.iter().map(|fog| fog.name.as_str()).collect();
        let (format, kinds) = match outline.is_rain() {
            true => ("fogtab-rain", label("rain_model", "1", "raindrop size distribution")),
            false => ("fogtab", label("fog", "1", "fog type")),
        };
        datasets.push(Dataset::new(kinds, &[], Values::Names(names)));
        let dimensions = [0, 1, 3, 2].map(|index| datasets[index].name);
        datasets.extend(grid.quantities().filter_map(|quantity| {
            let values = Values::Single(grid.values(quantity)?.into_dyn());
            let error = Attribute::Number(grid.measured_error(quantity)?);
            Some(
                Dataset::new(quantity_label(quantity), &dimensions, values)
                    .with("measured_error", error)
                    .with_text("definition", explanation::definition(quantity))
                    .with_text("interpolated_as", explanation::interpolated_as(quantity)),
            )
        }));
        if let Some(fogs) = outline.fogs.iter().map(|fog| fog.law).collect::<Option<Vec<_>>>() {
            datasets.extend(fog_laws(&fogs));
            datasets.extend(droplets(&fogs, &outline.axes[1].nodes));
        }
        datasets.extend(refractive_indices(outline, water)?);
        let attributes = vec![
            ("format", Attribute::Text(format.into())),
            ("generator_version", Attribute::Text(outline.generator_version.clone())),
            ("spec", Attribute::Text(outline.spec.clone())),
            ("content_sha256", Attribute::Text(grid.content_hash())),
            ("format_version", Attribute::Count(FORMAT_VERSION)),
            ("tolerance", Attribute::Number(outline.tolerance)),
            ("interpolation", Attribute::Text(explanation::interpolation(outline.is_rain()))),
            (
                "refractive_index_convention",
                Attribute::Text(explanation::REFRACTIVE_INDEX_CONVENTION.into()),
            ),
            ("water_model", Attribute::Text(explanation::water_model(water))),
            ("references", Attribute::Text(explanation::references(outline.is_rain()))),
        ];
        Ok(Self { attributes, datasets })
    }
}

fn dimension_scale<'a>(axis: &Axis) -> Dataset<'a> {
    let (units, long_name) = match axis.parameter {
        Parameter::Wavelength => ("um", "wavelength in vacuum"),
        Parameter::Visibility => ("km", "visibility at 2 % contrast"),
        Parameter::RainRate => ("mm h-1", "rain rate"),
        _ => ("degC", "temperature"),
    };
    let nodes = Array1::from(axis.nodes.clone());
    let scale = Dataset::of_doubles(label(axis.name(), units, long_name), &[], nodes)
        .with_text("spacing", axis.spacing.name())
        .with_text("interpolation", explanation::axis_interpolation(axis))
        .with_text("interpolated_as", explanation::axis_interpolated_as(axis));
    match axis.parameter {
        Parameter::Visibility => scale.with_text("definition", explanation::VISIBILITY_DEFINITION),
        _ => scale,
    }
}

fn quantity_label(quantity: Quantity) -> Label {
    let (units, long_name) = match quantity {
        Quantity::Attenuation => ("dB km-1", "one-way attenuation by the droplets"),
        Quantity::Extinction => ("km-1", "extinction coefficient"),
        Quantity::Scattering => ("km-1", "scattering coefficient"),
        Quantity::Absorption => ("km-1", "absorption coefficient"),
        Quantity::Backscatter => ("km-1 sr-1", "backscatter coefficient"),
        Quantity::Asymmetry => ("1", "asymmetry parameter"),
        _ => ("rad km-1", "phase delay over clear air"),
    };
    label(quantity.name(), units, long_name)
}

fn fog_laws<'a>(fogs: &[FogLaw]) -> impl Iterator<Item = Dataset<'a>> {
    const SHAPE: Label = label(
        "fog_shape",
        "1",
        "0: r^2 exp(-b r), shrinking as visibility rises; 1: one fixed shape",
    );
    const NUMBERS: [Label; 5] = [
        label("fog_lwc_at_1km", "g m-3", "liquid water content at a visibility of 1 km"),
        label("fog_lwc_exponent", "1", "power of visibility in liquid water content"),
        label("fog_radius_at_1km", "um", "effective radius at a visibility of 1 km"),
        label("fog_radius_exponent", "1", "power of visibility in effective radius"),
        label(
            "fog_nominal_visibility",
            "km",
            "visibility at a fixed shape's own droplet number, or 0",
        ),
    ];
    let fog_laws = || fogs.iter();
    let shapes: Array1<f64> = fog_laws().map(|law| law.is_fixed().into()).collect();
    let numbers = NUMBERS
        .into_iter()
        .enumerate()
        .map(move |(index, label)| (label, fog_laws().map(|law| law.numbers()[index]).collect()));
    [(SHAPE, shapes)]
        .into_iter()
        .chain(numbers)
        .map(|(label, values)| Dataset::of_doubles(label, &["fog"], values))
}

fn droplets<'a>(fogs: &[FogLaw], visibilities_km: &[f64]) -> [Dataset<'a>; 2] {
    let dimensions = &["visibility", "fog"];
    let all = Array2::from_shape_fn((visibilities_km.len(), fogs.len()), |(index, fog)| {
        fogs[fog].droplets(Visibility::from_km(visibilities_km[index]))
    });
    [
        Dataset::of_doubles(
            label("lwc", "g m-3", "liquid water content"),
            dimensions,
            all.mapv(|droplets| droplets.lwc_g_m3()),
        )
        .with_text("definition", "the volume of the droplets per volume of air, times 1 g/cm3"),
        Dataset::of_doubles(
            label("effective_radius", "um", "effective radius"),
            dimensions,
            all.mapv(|droplets| droplets.effective_radius_um()),
        )
        .with_text("definition", "the third moment of the droplet radius divided by the second"),
    ]
}

fn refractive_indices<'a>(outline: &Outline, water: &Water) -> Result<[Dataset<'a>; 2], Error> {
    const N: Label =
        label("refractive_index_n", "1", "real part of the droplets' refractive index");
    const K: Label =
        label("refractive_index_k", "1", "imaginary part of the droplets' refractive index");
    let [wavelength, _, temperature] = &outline.axes;
    let mut n = Array2::zeros((wavelength.nodes.len(), temperature.nodes.len()));
    let mut k = n.clone();
    for node @ (w, t) in ndarray::indices(n.dim()) {
        let index = water.index(
            Wave::from_um(wavelength.nodes[w]),
            Temperature::from_celsius(temperature.nodes[t]),
        )?;
        (n[node], k[node]) = (index.n(), index.k());
    }
    let dimensions = [wavelength.name(), temperature.name()];
    Ok([Dataset::of_doubles(N, &dimensions, n), Dataset::of_doubles(K, &dimensions, k)])
}
