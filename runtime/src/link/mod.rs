//! Path loss and link budgets for millimetre-wave, terahertz and free-space optical (FSO) links.
//!
//! The total path loss is the sum of free-space path loss (or the geometric loss of a beam),
//! gaseous absorption, and attenuation by fog, cloud and rain. Snow, turbulence and pointing errors
//! are not included.
//!
//! Describe the atmospheric conditions with [`Air`], add fog and rain with [`Weather`], and pass
//! the weather to [`Models`]:
//!
//! | To calculate | Use |
//! |---|---|
//! | path loss and maximum range on a horizontal path | [`Models::link`] |
//! | specific attenuation (dB/km) by gases, fog and rain | [`Models::assess`] |
//! | the same for many weather states at one frequency | [`LinkTable`] |
//! | received power, link margin, excess delay and noise temperature | [`Models::figures`] |
//! | attenuation or the transfer function H(f) at many frequencies | [`Band`] |
//! | a slant path or an Earth-space path | [`Models::slant`] |
//! | a path between two antennas, or through a measured [`Profile`] | [`Models::trace`] |
//! | gaseous absorption alone, by ITU-R P.676-13 | [`gas_attenuation`] |
//!
//! Results carry [`Caveats`], which say where a model was extrapolated or is less accurate.
//!
//! # Examples
//!
//! A 300 GHz link over 1 km, in advection fog with 100 m visibility and in light rain:
//!
//! ```
//! use fogtab::link::{Air, Humidity, Models, Pressure, Weather};
//! use fogtab::{Distance, Fog, Loss, RainRate, Temperature, Visibility, Wave};
//!
//! let air = Air::new(
//!     Temperature::from_celsius(10.0),
//!     Humidity::from_percent(100.0),
//!     Pressure::from_hpa(1013.25),
//! )?;
//! let weather = Weather::clear(air)
//!     .with_fog(Visibility::from_m(100.0), Fog::ADVECTION)
//!     .with_rain(RainRate::from_mm_h(2.0));
//! let link = Models::built_in().link(Wave::from_ghz(300.0), &weather)?;
//!
//! let losses = link.losses(Distance::from_km(1.0))?;
//! assert!((losses.free_space.db() - 141.99).abs() < 0.01);
//! assert!(losses.gas > losses.fog && losses.fog > losses.rain);
//!
//! // A link budget of 155 dB is not enough for 1 km in this weather.
//! assert!(link.max_range(Loss::from_db(155.0))? < Distance::from_km(1.0));
//! # Ok::<(), fogtab::Error>(())
//! ```

mod air;
mod band;
mod budget;
mod caveat;
mod droplets;
mod gas;
mod models;
mod path;
mod rain;
mod table;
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
pub use path::horizontal::{Link, Losses, Stretch, fog_loss, free_space_loss};
pub use path::slant::{Aim, Cloud, Elevation, Layers, Level, Profile, Slant, Trace};
pub use table::{AttenuationParts, DropletSize, LinkTable, LiquidWater, WeatherState};
pub use weather::{Polarisation, Rain, Weather};
