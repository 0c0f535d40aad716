//! The whole link that a fog sits in: spreading, gas, fog and rain. Snow, turbulence and pointing
//! are left out.
//!
//! ```
//! use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
//! use fogtab::{Distance, Fog, Loss, RainRate, Temperature, Visibility, Wave};
//!
//! let air = Air::new(Temperature::from_celsius(10.0), Humidity::from_percent(100.0), Pressure::from_hpa(1013.25))?;
//! let weather = Weather::clear(air).with_fog(Visibility::from_m(100.0), Fog::ADVECTION).with_rain(RainRate::from_mm_h(2.0));
//! let link = Models::built_in().link(Wave::from_ghz(300.0), &weather)?;
//!
//! let losses = link.losses(Distance::from_km(1.0))?;
//! assert!(losses.gas > losses.fog && losses.fog > losses.rain);
//! assert!(link.max_range(Loss::from_db(155.0))? < Distance::from_km(1.0));
//! # Ok::<(), fogtab::Error>(())
//! ```
//!
//! [`Models::figures`] gives the rest, with what it rests on, [`Band`] serves many frequencies,
//! and [`Slant`] is a path that climbs.

mod air;
mod band;
mod budget;
mod caveat;
mod droplets;
mod gas;
mod models;
mod path;
mod rain;
mod weather;

pub use air::{Air, Humidity, Pressure};
pub use band::{Band, Tone};
pub use budget::{Budget, Gain, Power};
pub use caveat::{Caveat, Caveats};
pub use droplets::haze::haze_attenuation;
pub use droplets::part::FogRange;
pub use gas::bands::InfraredBands;
pub use gas::lines::continuum::Continuum;
pub use gas::lines::list::{Line, LineList};
pub use gas::lines::water::WaterLines;
pub use gas::loss::GasModel;
pub use gas::p676::{PreparedAir, gas_attenuation};
pub use models::{Assessment, Models};
pub use path::figures::Figures;
pub use path::geometry::{CrossSection, Divergence, Geometry};
pub use path::level::{Link, Losses, Stretch, fog_loss, free_space_loss};
pub use path::slant::{Aim, Cloud, Elevation, Layers, Slant};
pub use weather::{Polarisation, Rain, Weather};
