//! A whole link.

use crate::models::{FogtabModels, models_of};
use crate::status::{Failure, FogtabStatus, Outcome, answer, filled_array, required};
use crate::table::FogtabFog;
use crate::weather::{FogtabDroplets, FogtabWeather, laws_of, weather_in, weather_of};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::link::{
    Budget, Caveats, CrossSection, Divergence, Figures, Gain, Geometry, Models, Power, Weather,
};
use fogtab::{Distance, Error, Loss, Wave};

/// The wave, the distance and the two ends. Start from `fogtab_path`.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabPath {
    pub frequency_ghz: f64,
    pub distance_km: f64,
    /// A beam's full angle, with its receiver's diameter; both 0 for no beam.
    pub divergence_mrad: f64,
    pub aperture_m: f64,
    /// A radar target's cross-section; 0 for no radar.
    pub target_m2: f64,
    /// The loss that the link tolerates; NaN for none, or where the radios below set it.
    pub budget_db: f64,
    /// NaN for none.
    pub power_dbm: f64,
    pub tx_gain_dbi: f64,
    pub rx_gain_dbi: f64,
    /// NaN for none.
    pub sensitivity_dbm: f64,
}

/// A link's figures. What was not asked, or has no model, is NaN. For a radar, all but the free
/// space and the noise are out and back. Snow, turbulence and pointing are left out.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabLink {
    /// Friis's, one way, whatever the geometry.
    pub free_space_db: f64,
    /// Friis's, a beam's or a radar's.
    pub spreading_db: f64,
    pub gas_db: f64,
    /// With FOGTAB_FOG_ANY or a water content alone, the highest.
    pub fog_db: f64,
    pub rain_db: f64,
    pub total_db: f64,
    pub received_dbm: f64,
    pub margin_db: f64,
    pub max_range_km: f64,
    pub phase_rad: f64,
    pub excess_delay_ps: f64,
    pub noise_temperature_k: f64,
    /// The lowest of such a range, and the fogs at its two ends.
    pub fog_low_db: f64,
    pub fog_low: FogtabFog,
    pub fog_high: FogtabFog,
    /// What the figures rest on, for `fogtab_caveats_text`; 0 if there is nothing to say.
    pub caveats: u32,
}

/// A path between isotropic antennas, with no budget.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_path(frequency_ghz: f64, distance_km: f64) -> FogtabPath {
    FogtabPath {
        frequency_ghz,
        distance_km,
        divergence_mrad: 0.0,
        aperture_m: 0.0,
        target_m2: 0.0,
        budget_db: f64::NAN,
        power_dbm: f64::NAN,
        tx_gain_dbi: 0.0,
        rx_gain_dbi: 0.0,
        sensitivity_dbm: f64::NAN,
    }
}

/// NaN stands for none.
pub(crate) fn given(number: f64) -> Option<f64> {
    Some(number).filter(|number| !number.is_nan())
}

impl FogtabPath {
    fn has_gains(&self) -> bool {
        self.tx_gain_dbi != 0.0 || self.rx_gain_dbi != 0.0
    }

    #[inline]
    fn figures(&self, models: &Models<'_>, weather: &Weather) -> Outcome<Figures> {
        let (wave, distance) =
            (Wave::from_ghz(self.frequency_ghz), Distance::from_km(self.distance_km));
        Ok(models.figures(wave, weather, distance, self.geometry()?, self.budget()?)?)
    }

    pub(crate) fn geometry(&self) -> Outcome<Geometry> {
        match (self.divergence_mrad != 0.0 || self.aperture_m != 0.0, self.target_m2 != 0.0) {
            (true, true) => Err(Failure::bad_argument("the path is both a beam and a radar")),
            (true, _) if self.has_gains() => {
                Err(Failure::bad_argument("a beam and gains both count the antennas"))
            }
            (true, _) => Ok(Geometry::beam(
                Divergence::from_mrad(self.divergence_mrad),
                Distance::from_m(self.aperture_m),
            )?),
            (_, true) => Ok(Geometry::radar(CrossSection::from_m2(self.target_m2))?),
            _ => Ok(Geometry::default()),
        }
    }

    pub(crate) fn budget(&self) -> Outcome<Budget> {
        let (gains, sensitivity) = (
            [self.tx_gain_dbi, self.rx_gain_dbi].map(Gain::from_dbi),
            given(self.sensitivity_dbm).map(Power::from_dbm),
        );
        match (given(self.budget_db), given(self.power_dbm)) {
            (Some(_), Some(_)) => {
                Err(Failure::bad_argument("a budget and a power both set the budget"))
            }
            (_, Some(dbm)) => Ok(Budget::of_radios(Power::from_dbm(dbm), gains, sensitivity)?),
            _ if self.has_gains() || sensitivity.is_some() => {
                Err(Failure::bad_argument("gains and a sensitivity need a power"))
            }
            (Some(db), _) => Ok(Budget::of_loss(Loss::from_db(db))?),
            _ => Ok(Budget::default()),
        }
    }
}

impl FogtabLink {
    pub(crate) fn of(found: &Figures, weather: Option<&FogtabWeather>) -> Outcome<Self> {
        let (wave, own_fog) = (found.assessment.wave, required(weather, "weather")?.fog);
        let (or_nan, range) =
            (|value: Option<f64>| value.unwrap_or(f64::NAN), found.assessment.fog_range);
        Ok(Self {
            free_space_db: found.free_space.db(),
            spreading_db: found.spreading.db(),
            gas_db: found.gas.ok_or(Error::NoGasModel(wave))?.db(),
            fog_db: found.fog.db(),
            rain_db: found.rain.db(),
            total_db: or_nan(found.total.map(Loss::db)),
            received_dbm: or_nan(found.received.map(Power::dbm)),
            margin_db: or_nan(found.margin.map(Loss::db)),
            max_range_km: or_nan(found.max_range.map(Distance::km)),
            phase_rad: or_nan(found.phase_rad),
            excess_delay_ps: or_nan(found.excess_delay_ps),
            noise_temperature_k: or_nan(found.noise_temperature_k),
            fog_low_db: or_nan(found.fog_low.map(Loss::db)),
            fog_low: range.map_or(own_fog, |range| range.low_fog.to_bits()),
            fog_high: range.map_or(own_fog, |range| range.high_fog.to_bits()),
            caveats: found.assessment.caveats.bits(),
        })
    }
}

/// Spreading, gas, fog and rain, against the path's budget.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    path: Option<&FogtabPath>,
    link: Option<&mut MaybeUninit<FogtabLink>>,
) -> FogtabStatus {
    answer(link, || {
        // SAFETY: the caller promises what these point to.
        let (models, typed) = unsafe { (models_of(models)?, weather_of(weather)?) };
        FogtabLink::of(&required(path, "path")?.figures(&models, &typed)?, weather)
    })
}

/// `fogtab_link` in measured droplets, or with null for them in the weather's own fog. `found` may be
/// null. It gets the droplets behind `fog_db`, or NaN in clear air and in a laser's haze.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link_in_droplets(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    path: Option<&FogtabPath>,
    link: Option<&mut MaybeUninit<FogtabLink>>,
    found: Option<&mut MaybeUninit<FogtabDroplets>>,
) -> FogtabStatus {
    answer(link, || {
        // SAFETY: the caller promises what the models point to.
        let models = unsafe { models_of(models) }?;
        // SAFETY: and the weather.
        let typed = unsafe { weather_in(weather, droplets, laws_of(&models)) }?;
        let figures = required(path, "path")?.figures(&models, &typed)?;
        let link = FogtabLink::of(&figures, weather)?;
        if let Some(found) = found {
            found.write(FogtabDroplets::found(
                droplets,
                models.droplets(&typed, &figures.assessment),
            ));
        }
        Ok(link)
    })
}

/// Writes caveats as lines of text. Like snprintf, it cuts the text to fit `size`, ends it with a
/// zero, and returns its whole length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_caveats_text(
    caveats: u32,
    text: *mut c_char,
    size: usize,
) -> usize {
    let bytes = || {
        Caveats::from_bits(caveats).iter().flat_map(|caveat| caveat.text().bytes().chain(*b"\n"))
    };
    let used = size.min(bytes().count() + 1);
    // SAFETY: the caller promises `size` bytes.
    if let Ok([room @ .., _]) = unsafe { filled_array(text.cast::<u8>(), used, 0, "text") } {
        room.iter_mut().zip(bytes()).for_each(|(place, byte)| *place = byte);
    }
    bytes().count()
}
