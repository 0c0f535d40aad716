//! The JSON keys and CSV columns of a point query's result. New keys go at the end.

use super::engine::Engine;
use super::request::{Answer, FogChoice, Request};
use fogtab::{Distance, Quantity};

/// One value of a result. It holds `None` if no model gives the value, or the table does not store
/// it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    /// A finite number.
    Number(Option<f64>),
    /// The name of a fog type.
    Text(Option<&'a str>),
    /// A Boolean value.
    Truth(bool),
}

/// A JSON key, and CSV column, of a point query's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    name: &'static str,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Source {
    Frequency,
    Wavelength,
    Visibility,
    Fog,
    Temperature,
    Water,
    Radius,
    Quantity(Quantity),
    BeyondFog,
    Loss,
    Reflectivity,
    LidarRatio,
    RoughAbsorption,
    Low,
    High,
    LowFog,
    HighFog,
}

const fn key(name: &'static str, source: Source) -> Key {
    Key { name, source }
}

const fn quantity_key(quantity: Quantity) -> Key {
    key(quantity.key(), Source::Quantity(quantity))
}

/// Expands one list of keys to both an array and unrolled code, because writing cells dominates the
/// time for a file of points.
macro_rules! keys {
    ($($key:expr,)*) => {
        impl Key {
            /// Every key, in the order of the CSV columns.
            pub const ALL: &[Self] = &[$($key),*];
        }

        impl Engine<'_> {
            /// Calls `each` with the value of every key that is `wanted`, in column order.
            #[inline(always)]
            pub fn each_cell<'a>(
                &'a self,
                wanted: impl Fn(Key) -> bool,
                request: &Request,
                answer: &Answer,
                mut each: impl FnMut(Cell<'a>),
            ) {
                $(if wanted(const { $key }) {
                    each(self.inlined_cell(const { $key }, request, answer));
                })*
            }
        }
    };
}

keys! {
    key("frequency_ghz", Source::Frequency),
    key("wavelength_um", Source::Wavelength),
    key("visibility_km", Source::Visibility),
    key("fog", Source::Fog),
    key("temperature_c", Source::Temperature),
    key("lwc_g_m3", Source::Water),
    key("effective_radius_um", Source::Radius),
    quantity_key(Quantity::Attenuation),
    quantity_key(Quantity::Extinction),
    quantity_key(Quantity::Scattering),
    quantity_key(Quantity::Absorption),
    quantity_key(Quantity::Backscatter),
    quantity_key(Quantity::Asymmetry),
    quantity_key(Quantity::Phase),
    key("beyond_fog", Source::BeyondFog),
    key("loss_db", Source::Loss),
    key("reflectivity_dbz", Source::Reflectivity),
    key("lidar_ratio_sr", Source::LidarRatio),
    key("absorption_is_rough", Source::RoughAbsorption),
    key("attenuation_low_db_per_km", Source::Low),
    key("attenuation_high_db_per_km", Source::High),
    key("fog_low", Source::LowFog),
    key("fog_high", Source::HighFog),
}

impl Key {
    /// Returns whether a result includes this key, given whether it has a distance and a range of
    /// attenuation.
    #[inline(always)]
    pub const fn is_asked(self, has_distance: bool, has_range: bool) -> bool {
        match self.source {
            Source::Loss => has_distance,
            Source::Low | Source::High | Source::LowFog | Source::HighFog => has_range,
            _ => true,
        }
    }

    /// Returns the name of the key in JSON, CSV and Python.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Returns whether the value always repeats an input of the request.
    #[inline(always)]
    pub const fn is_echo(self) -> bool {
        matches!(
            self.source,
            Source::Frequency | Source::Wavelength | Source::Fog | Source::Temperature
        )
    }

    fn needs_only_attenuation(self) -> bool {
        use Source::{BeyondFog, High, HighFog, Loss, Low, LowFog, Visibility};
        self.is_echo()
            || self.source == Source::Quantity(Quantity::Attenuation)
            || matches!(self.source, Visibility | BeyondFog | Loss | Low | High | LowFog | HighFog)
    }

    /// Returns the value for a missing result. Its variant shows the type of the key.
    pub const fn blank(self) -> Cell<'static> {
        match self.source {
            Source::Fog | Source::LowFog | Source::HighFog => Cell::Text(None),
            Source::BeyondFog | Source::RoughAbsorption => Cell::Truth(false),
            _ => Cell::Number(None),
        }
    }
}

impl Engine<'_> {
    /// Skips the calculations that no `wanted` key needs. The other keys of later results are then
    /// meaningless.
    pub fn limit_to(&mut self, wanted: impl Fn(Key) -> bool) {
        let is_attenuation_only =
            Key::ALL.iter().all(|&key| !wanted(key) || key.needs_only_attenuation());
        self.set_attenuation_only(is_attenuation_only);
    }

    /// Returns the value of one key of a result.
    // If this were inlined in a loop over keys, the compiler would evaluate every key before the
    // loop.
    #[inline(never)]
    pub fn cell(&self, key: Key, request: &Request, answer: &Answer) -> Cell<'_> {
        self.inlined_cell(key, request, answer)
    }

    #[inline(always)]
    fn inlined_cell(&self, key: Key, request: &Request, answer: &Answer) -> Cell<'_> {
        let (quantities, range) = (answer.quantities.as_ref(), answer.range.as_ref());
        let fog_cell = |fog: Option<FogChoice>| {
            Cell::Text(fog.filter(|&fog| fog != FogChoice::ANY).map(|fog| self.fog_name(fog)))
        };
        let number = match key.source {
            Source::Frequency => Some(request.carrier.ghz),
            Source::Wavelength => Some(request.carrier.wave.um()),
            Source::Visibility => Some(answer.visibility_km),
            Source::Fog => return Cell::Text(request.fog.map(|fog| self.fog_name(fog))),
            Source::Temperature => Some(request.temperature_c),
            Source::Water => request.lwc_g_m3.or(quantities.map(|quantities| quantities.lwc_g_m3)),
            Source::Radius => request
                .effective_radius_um
                .or(quantities.map(|quantities| quantities.effective_radius_um)),
            Source::Quantity(quantity) => {
                quantities.and_then(|quantities| quantities.get(quantity))
            }
            Source::BeyondFog => return Cell::Truth(answer.visibility.is_beyond_fog()),
            Source::Loss => quantities
                .zip(request.distance_km)
                .map(|(quantities, km)| (quantities.attenuation * Distance::from_km(km)).db()),
            Source::Reflectivity => quantities
                .filter(|quantities| quantities.lwc_g_m3 > 0.0)
                .and_then(|quantities| quantities.reflectivity_dbz(request.carrier.wave)),
            Source::LidarRatio => quantities.and_then(|quantities| quantities.lidar_ratio_sr()),
            Source::RoughAbsorption => {
                return Cell::Truth(
                    quantities.is_some_and(|quantities| quantities.absorption_is_rough),
                );
            }
            Source::Low => range.map(|range| range.low.db_per_km()),
            Source::High => {
                range.and(quantities).map(|quantities| quantities.attenuation.db_per_km())
            }
            Source::LowFog => return fog_cell(range.map(|range| range.low_fog)),
            Source::HighFog => return fog_cell(range.map(|range| range.high_fog)),
        };
        Cell::Number(number.filter(|number| number.is_finite()))
    }
}
