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
//! [`Models::figures`] gives the rest, with what it rests on, and [`Band`] serves many frequencies.

mod air;
mod band;
mod budget;
mod caveat;
mod continuum;
mod dispersion;
mod droplets;
mod figures;
mod fog_part;
mod geometry;
mod line_list;
mod models;
mod optical;
mod p676;
mod p676_lines;
mod p838;
mod path;
mod strong_lines;
mod weather;

pub use air::{Air, Humidity, Pressure};
pub use band::{Band, Tone};
pub use budget::{Budget, Gain, Power};
pub use caveat::{Caveat, Caveats};
pub use continuum::Continuum;
pub use figures::Figures;
pub use fog_part::FogRange;
pub use geometry::{CrossSection, Divergence, Geometry};
pub use line_list::{Line, LineList};
pub use models::{Assessment, GasModel, Models};
pub use optical::haze_attenuation;
pub use p676::gas_attenuation;
pub use path::{Link, Losses, Stretch, fog_loss, free_space_loss};
pub use weather::{Polarisation, Rain, Weather};
