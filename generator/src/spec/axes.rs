//! The wavelength, visibility (or effective radius, or rain rate) and temperature axes of a spec.

use super::radius;
use super::section::Section;
use crate::exact::{RADIUS_RANGE_UM, VISIBILITY_RANGE_KM};
use crate::water::Model;
use crate::{Error, Water};
use fogtab::grid::MAX_AXIS_NODES;
use fogtab::{Parameter, Temperature, Wave};
use fogtab_input::Dimension;
use toml::{Table, Value};

/// The smallest relative spacing of nodes that a query can resolve.
const MIN_RELATIVE_SPACING: f64 = 1e-6;

const RAIN_RANGE_MM_H: (f64, f64) = (0.1, 200.0);

/// One axis as the spec gives it, in µm, km, mm/h or °C.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AxisSpec {
    Range {
        min: f64,
        max: f64,
        points: Option<usize>,
    },
    /// Listed values, in increasing order.
    List(Vec<f64>),
    /// The temperature axis of a water model that does not depend on temperature.
    Any,
}

impl AxisSpec {
    pub fn ends(&self) -> [f64; 2] {
        match self {
            Self::Range { min, max, .. } => [*min, *max],
            Self::List(values) => [values[0], values[values.len() - 1]],
            // A placeholder: Segelstein's data are for 25 °C.
            Self::Any => [25.0; 2],
        }
    }
}

/// Reads the three axes, and writes any defaults that it used into `document`.
pub(super) fn read(
    document: &mut Table,
    defaults: &Table,
    water: &Water,
) -> Result<[AxisSpec; 3], String> {
    let wavelength_key =
        |table: &Table| if table.contains_key("frequency") { "frequency" } else { "wavelength" };
    if document.contains_key("frequency") && document.contains_key("wavelength") {
        return Err("give the key `frequency` or `wavelength`, not both".into());
    }
    let range_celsius = water.range_celsius();
    if !document.contains_key(wavelength_key(document)) {
        take_default(
            document,
            defaults,
            wavelength_key(defaults),
            water.range_um(),
            ("wavelength", "um"),
        )?;
    }
    if let Some(range) = range_celsius.filter(|_| !document.contains_key("temperature")) {
        take_default(document, defaults, "temperature", range, ("temperature", "C"))?;
    }
    let second_key = ["rain", radius::KEY]
        .into_iter()
        .find(|&key| defaults.contains_key(key) || document.contains_key(key))
        .unwrap_or("visibility");
    document.entry(second_key).or_insert_with(|| defaults[second_key].clone());

    let (root, key) = (Section::root(document), wavelength_key(document));
    let wavelength = read_axis(&root, key)?;
    let visibility = read_second_axis(&root, second_key)?;
    let given_temperature =
        root.has("temperature").then(|| read_axis(&root, "temperature")).transpose()?;
    let temperature =
        given_temperature.filter(|_| range_celsius.is_some()).unwrap_or(AxisSpec::Any);

    let wavelengths_um =
        match (&wavelength, &water.model) {
            (AxisSpec::List(values), _) => values.clone(),
            (_, Model::Paper) => return Err(root.key_error(
                key,
                "the water model `paper` is defined only at 30, 100, 300 and 500 µm; list wavelengths instead of giving a range",
            )),
            _ => wavelength.ends().to_vec(),
        };
    for (um, celsius) in
        wavelengths_um.iter().flat_map(|&um| temperature.ends().map(|celsius| (um, celsius)))
    {
        water.index(Wave::from_um(um), Temperature::from_celsius(celsius)).map_err(
            |error: Error| {
                let is_temperature = matches!(
                    error.query_error(),
                    Some(fogtab::Error::OutOfRange { parameter: Parameter::Temperature, .. })
                );
                root.key_error(if is_temperature { "temperature" } else { key }, error)
            },
        )?;
    }
    Ok([wavelength, visibility, temperature])
}

/// Reads the visibilities or rain rates. Effective radii become the visibilities that give them.
fn read_second_axis(root: &Section<'_>, key: &str) -> Result<AxisSpec, String> {
    let (parameter, (lowest, highest)) = match key {
        "rain" => (Parameter::RainRate, RAIN_RANGE_MM_H),
        radius::KEY => (Parameter::EffectiveRadius, RADIUS_RANGE_UM),
        _ => (Parameter::Visibility, VISIBILITY_RANGE_KM),
    };
    let axis = read_axis(root, key)?;
    for end in axis.ends() {
        parameter.check(end, lowest, highest).map_err(|error| root.key_error(key, error))?;
    }
    match axis {
        _ if key != radius::KEY => Ok(axis),
        AxisSpec::Range { min, max, points } => {
            // Droplets shrink as visibility rises.
            let [min, max] = [max, min].map(radius::visibility_km);
            Ok(AxisSpec::Range { min, max, points })
        }
        _ => Err(root.key_error(key, r#"give a range, as in { from = "1 um", to = "50 um" }"#)),
    }
}

/// Copies a default axis into `document`: verbatim if the water model covers all of it, and
/// otherwise clipped to the model's range.
fn take_default(
    document: &mut Table,
    defaults: &Table,
    key: &str,
    covered: (f64, f64),
    (clipped_key, unit): (&str, &str),
) -> Result<(), String> {
    let [min, max] = read_axis(&Section::root(defaults), key)?.ends();
    if covered.0 <= min && max <= covered.1 {
        document.insert(key.into(), defaults[key].clone());
    } else {
        let clipped = Some((min.max(covered.0), max.min(covered.1)))
            .filter(|clipped| clipped.0 < clipped.1)
            .unwrap_or(covered);
        let range: Table = [("from", clipped.0), ("to", clipped.1)]
            .into_iter()
            .map(|(end, value)| (end.into(), format!("{value} {unit}").into()))
            .collect();
        document.insert(clipped_key.into(), range.into());
    }
    Ok(())
}

fn read_axis(root: &Section<'_>, key: &str) -> Result<AxisSpec, String> {
    let (dimension, zero) = match key {
        "frequency" => (&Dimension::FREQUENCY_GHZ, 0.0),
        "wavelength" => (&Dimension::WAVELENGTH_UM, 0.0),
        "visibility" => (&Dimension::LENGTH_KM, 0.0),
        "rain" => (&Dimension::RAIN_MM_H, 0.0),
        radius::KEY => (&Dimension::SIZE_UM, 0.0),
        _ => (&Dimension::TEMPERATURE_C, -273.15),
    };
    let on_axis = |value: f64| if key == "frequency" { Wave::from_ghz(value).um() } else { value };
    let are_apart = |low: f64, high: f64| high - low > MIN_RELATIVE_SPACING * (low - zero).abs();
    if let Value::Table(_) = root.value(key)? {
        let range = root.section(key)?;
        range.reject_unknown_keys(&["from", "to", "points"])?;
        let [from, to] =
            ["from", "to"].map(|end| range.quantity(end, dimension, f64::MIN, f64::MAX));
        let (from, to) = (from?, to?);
        if !are_apart(from, to) {
            return Err(
                root.key_error(key, "`from` must be below `to`; for one value, give it alone")
            );
        }
        let points = range
            .has("points")
            .then(|| range.number("points", 2.0, MAX_AXIS_NODES as f64))
            .transpose()?;
        if points.is_some_and(|points| points.fract() != 0.0) {
            return Err(range.key_error("points", "it must be a whole number"));
        }
        if !are_apart(from, from + (to - from) / (4.0 * points.unwrap_or(8.0))) {
            return Err(root.key_error(
                key,
                "the grid nodes would be too close to tell apart; widen the range, or give one value",
            ));
        }
        let (from, to) = (on_axis(from), on_axis(to));
        return Ok(AxisSpec::Range {
            min: from.min(to),
            max: from.max(to),
            points: points.map(|points| points as usize),
        });
    }
    let mut values = root
        .items(key)?
        .iter()
        .map(|item| root.quantity_from(key, item, dimension).map(on_axis))
        .collect::<Result<Vec<_>, _>>()?;
    values.sort_by(f64::total_cmp);
    if values.len() > MAX_AXIS_NODES || !values.windows(2).all(|pair| are_apart(pair[0], pair[1])) {
        return Err(root.key_error(
            key,
            format!("a list may have up to {MAX_AXIS_NODES} values, with none repeated"),
        ));
    }
    Ok(AxisSpec::List(values))
}
