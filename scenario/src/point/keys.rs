//! A query's answer under the keys that programs read. New keys go at the end.

use super::engine::Engine;
use super::request::{Answer, FogChoice, Request};
use fogtab::{Distance, Quantity};

/// A value in an answer. `None` is what no model gives, or the table does not hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    /// It is finite.
    Number(Option<f64>),
    /// A fog's name.
    Text(Option<&'a str>),
    /// A flag.
    Truth(bool),
}

/// A key of a query's answer, and a column of its CSV.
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

const fn of(quantity: Quantity) -> Key {
    key(quantity.key(), Source::Quantity(quantity))
}

/// Lists the keys once: as data, and as straight code, since a file of points is bound by its rows' cells.
macro_rules! keys {
    ($($key:expr,)*) => {
        impl Key {
            /// In the order of the columns.
            pub const ALL: &[Self] = &[$($key),*];
        }

        impl Engine<'_> {
            /// Gives `each` the value of every key that is `wanted`, in order.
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
    of(Quantity::Attenuation),
    of(Quantity::Extinction),
    of(Quantity::Scattering),
    of(Quantity::Absorption),
    of(Quantity::Backscatter),
    of(Quantity::Asymmetry),
    of(Quantity::Phase),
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
    /// Whether answers with or without a distance, and a range, have it.
    #[inline(always)]
    pub const fn is_asked(self, has_distance: bool, has_range: bool) -> bool {
        match self.source {
            Source::Loss => has_distance,
            Source::Low | Source::High | Source::LowFog | Source::HighFog => has_range,
            _ => true,
        }
    }

    /// In reports, and in Python.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Whether it only ever repeats the request.
    #[inline(always)]
    pub const fn is_echo(self) -> bool {
        matches!(
            self.source,
            Source::Frequency | Source::Wavelength | Source::Fog | Source::Temperature
        )
    }

    fn follows_from_loss(self) -> bool {
        use Source::{BeyondFog, High, HighFog, Loss, Low, LowFog, Visibility};
        self.is_echo()
            || self.source == Source::Quantity(Quantity::Attenuation)
            || matches!(self.source, Visibility | BeyondFog | Loss | Low | High | LowFog | HighFog)
    }

    /// Its cell where there is no answer, which also shows what kind of value it holds.
    pub const fn blank(self) -> Cell<'static> {
        match self.source {
            Source::Fog | Source::LowFog | Source::HighFog => Cell::Text(None),
            Source::BeyondFog | Source::RoughAbsorption => Cell::Truth(false),
            _ => Cell::Number(None),
        }
    }
}

impl Engine<'_> {
    /// Spares the work that no `wanted` key needs. The other keys of its answers then mean nothing.
    pub fn limit_to(&mut self, wanted: impl Fn(Key) -> bool) {
        let is_loss_alone = Key::ALL.iter().all(|&key| !wanted(key) || key.follows_from_loss());
        self.set_loss_alone(is_loss_alone);
    }

    /// One key of an answer.
    // Inside a loop over keys, the compiler would work them all out beforehand.
    #[inline(never)]
    pub fn cell(&self, key: Key, request: &Request, answer: &Answer) -> Cell<'_> {
        self.inlined_cell(key, request, answer)
    }

    #[inline(always)]
    fn inlined_cell(&self, key: Key, request: &Request, answer: &Answer) -> Cell<'_> {
        let (found, range) = (answer.quantities.as_ref(), answer.range.as_ref());
        let end = |fog: Option<FogChoice>| {
            Cell::Text(fog.filter(|&fog| fog != FogChoice::ANY).map(|fog| self.fog_name(fog)))
        };
        let number = match key.source {
            Source::Frequency => Some(request.carrier.ghz),
            Source::Wavelength => Some(request.carrier.wave.um()),
            Source::Visibility => Some(answer.visibility_km),
            Source::Fog => return Cell::Text(request.fog.map(|fog| self.fog_name(fog))),
            Source::Temperature => Some(request.temperature_c),
            Source::Water => request.lwc_g_m3.or(found.map(|found| found.lwc_g_m3)),
            Source::Radius => {
                request.effective_radius_um.or(found.map(|found| found.effective_radius_um))
            }
            Source::Quantity(quantity) => found.and_then(|found| found.get(quantity)),
            Source::BeyondFog => return Cell::Truth(answer.visibility.is_beyond_fog()),
            Source::Loss => found
                .zip(request.distance_km)
                .map(|(found, km)| (found.attenuation * Distance::from_km(km)).db()),
            Source::Reflectivity => found
                .filter(|found| found.lwc_g_m3 > 0.0)
                .and_then(|found| found.reflectivity_dbz(request.carrier.wave)),
            Source::LidarRatio => found.and_then(|found| found.lidar_ratio_sr()),
            Source::RoughAbsorption => {
                return Cell::Truth(found.is_some_and(|found| found.absorption_is_rough));
            }
            Source::Low => range.map(|range| range.low.db_per_km()),
            Source::High => range.and(found).map(|found| found.attenuation.db_per_km()),
            Source::LowFog => return end(range.map(|range| range.low_fog)),
            Source::HighFog => return end(range.map(|range| range.high_fog)),
        };
        Cell::Number(number.filter(|number| number.is_finite()))
    }
}
