//! Path loss and link budget of a horizontal path.

use crate::models::{FogtabModels, models_of};
use crate::status::{CallResult, Failure, FogtabStatus, filled_array, required, write_result};
use crate::table::FogtabFog;
use crate::weather::{
    FogtabDroplets, FogtabWeather, fog_model_table, weather_of, weather_with_droplets,
};
use core::ffi::c_char;
use core::mem::MaybeUninit;
use fogtab::link::{
    Budget, Caveats, CrossSection, Divergence, Figures, Gain, Geometry, Models, Power, Weather,
};
use fogtab::{Distance, Error, Loss, Wave};

/// The frequency, distance, geometry and link budget of a link. Start from `fogtab_path`.
///
/// The geometry is a pair of antennas by default. Set `divergence_mrad` and `aperture_m` for a
/// free-space optical (FSO) beam, or `target_m2` for a radar, but not both.
///
/// The link budget is optional. Set either `budget_db`, or `power_dbm` with the antenna gains and
/// `sensitivity_dbm`.
#[repr(C)]
pub struct FogtabPath {
    /// The carrier frequency, in GHz. With the built-in models it may be from 1 GHz (10 GHz in fog)
    /// up to a wavelength of 0.35 um.
    pub frequency_ghz: f64,
    /// The one-way path length in km, within the range of `fogtab_free_space_loss`. For a slant
    /// path it may be NaN: see `FogtabSlant`.
    pub distance_km: f64,
    /// The full divergence angle of a beam, from 1e-4 to 1000 mrad, or 0 for no beam.
    pub divergence_mrad: f64,
    /// The diameter of the beam's receiver aperture, from 1e-6 to 100 m, or 0 for no beam.
    pub aperture_m: f64,
    /// The radar cross-section of the target, from 1e-12 to 1e9 m^2, or 0 for no radar.
    pub target_m2: f64,
    /// The maximum path loss that the link tolerates, from 0 to 1000 dB, or NaN for none. It must
    /// be NaN if `power_dbm` is set.
    pub budget_db: f64,
    /// The transmit power, from -200 to 200 dBm, or NaN for none.
    pub power_dbm: f64,
    /// The transmit antenna gain, from -100 to 200 dBi. It must be 0 for a beam, and if `power_dbm`
    /// is NaN.
    pub tx_gain_dbi: f64,
    /// The receive antenna gain, from -100 to 200 dBi. It must be 0 for a beam, and if `power_dbm`
    /// is NaN.
    pub rx_gain_dbi: f64,
    /// The receiver sensitivity, from -300 to 200 dBm, or NaN for none. It requires `power_dbm`.
    pub sensitivity_dbm: f64,
}

/// The results of a link calculation. A result that was not requested, or that no model provides,
/// is NaN.
///
/// For a radar, the losses, the excess phase and the excess delay are for the round trip, except
/// `free_space_db`. Snow, turbulence and pointing errors are not included.
#[repr(C)]
pub struct FogtabLink {
    /// The one-way free-space path loss between isotropic antennas in dB, for every geometry.
    pub free_space_db: f64,
    /// The loss in dB that the path would have in a vacuum. It is the free-space path loss, the
    /// geometric loss of a beam, or the loss from the radar equation.
    pub spreading_db: f64,
    /// The gaseous absorption, in dB.
    pub gas_db: f64,
    /// The fog attenuation, in dB. With FOGTAB_FOG_ANY, or with only a liquid water content, it is
    /// the highest value of a range of models.
    pub fog_db: f64,
    /// The rain attenuation, in dB.
    pub rain_db: f64,
    /// The total path loss in dB, which is the sum of `spreading_db`, `gas_db`, `fog_db` and
    /// `rain_db`. On a slant path it also includes cloud attenuation.
    pub total_db: f64,
    /// The received power in dBm, or NaN if the path has no `power_dbm`.
    pub received_dbm: f64,
    /// The link margin in dB, which is negative if the link fails. It is NaN if the path has
    /// neither `budget_db` nor `sensitivity_dbm`.
    pub margin_db: f64,
    /// The maximum range in km, at which the link margin is zero. It is NaN if `margin_db` is NaN,
    /// and on a slant path.
    pub max_range_km: f64,
    /// The excess phase of gases and fog in radians, positive for a delay. Rain and the
    /// non-dispersive refractivity of air are not included. It is NaN unless the gaseous absorption
    /// comes from ITU-R P.676 and any fog table in use contains phase.
    pub phase_rad: f64,
    /// The excess delay in picoseconds, which is the derivative of `phase_rad` with respect to
    /// angular frequency. It is NaN if `phase_rad` is NaN.
    pub excess_delay_ps: f64,
    /// The noise temperature in kelvin that thermal emission along the path adds at the receiver,
    /// by Planck's law. It is NaN at wavelengths below about 20 um.
    pub noise_temperature_k: f64,
    /// The lowest fog attenuation in dB if `fog_db` is the highest of a range, and NaN otherwise.
    pub fog_low_db: f64,
    /// The fog type that gives `fog_low_db`. It is FOGTAB_FOG_ANY with only a liquid water content,
    /// and the weather's `fog` if there is no range.
    pub fog_low: FogtabFog,
    /// The fog type that gives `fog_db`, with the same special cases as `fog_low`.
    pub fog_high: FogtabFog,
    /// A bit set of notes on the assumptions and limits behind these results, or 0 if there are
    /// none. `fogtab_caveats_text` converts it to text.
    pub caveats: u32,
}

/// Returns a `FogtabPath` between isotropic antennas with no link budget, for a frequency in GHz
/// and a distance in km.
///
/// The values are checked by the function that uses the struct.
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

/// Converts C's NaN for "not set" to `None`.
pub(crate) fn unless_nan(number: f64) -> Option<f64> {
    Some(number).filter(|number| !number.is_nan())
}

impl FogtabPath {
    fn has_gains(&self) -> bool {
        self.tx_gain_dbi != 0.0 || self.rx_gain_dbi != 0.0
    }

    #[inline]
    fn figures(&self, models: &Models<'_>, weather: &Weather) -> CallResult<Figures> {
        let (wave, distance) =
            (Wave::from_ghz(self.frequency_ghz), Distance::from_km(self.distance_km));
        Ok(models.figures(wave, weather, distance, self.geometry()?, self.budget()?)?)
    }

    pub(crate) fn geometry(&self) -> CallResult<Geometry> {
        match (self.divergence_mrad != 0.0 || self.aperture_m != 0.0, self.target_m2 != 0.0) {
            (true, true) => Err(Failure::bad_argument(
                "a path cannot be both a beam and a radar; set either target_m2, or divergence_mrad and aperture_m",
            )),
            (true, _) if self.has_gains() => Err(Failure::bad_argument(
                "a beam's geometric loss already includes the antenna gains; set tx_gain_dbi and rx_gain_dbi to 0",
            )),
            (true, _) => Ok(Geometry::beam(
                Divergence::from_mrad(self.divergence_mrad),
                Distance::from_m(self.aperture_m),
            )?),
            (_, true) => Ok(Geometry::radar(CrossSection::from_m2(self.target_m2))?),
            _ => Ok(Geometry::default()),
        }
    }

    pub(crate) fn budget(&self) -> CallResult<Budget> {
        let (gains, sensitivity) = (
            [self.tx_gain_dbi, self.rx_gain_dbi].map(Gain::from_dbi),
            unless_nan(self.sensitivity_dbm).map(Power::from_dbm),
        );
        match (unless_nan(self.budget_db), unless_nan(self.power_dbm)) {
            (Some(_), Some(_)) => Err(Failure::bad_argument(
                "budget_db and power_dbm both set the link budget; set one of them to NaN",
            )),
            (_, Some(dbm)) => Ok(Budget::of_radios(Power::from_dbm(dbm), gains, sensitivity)?),
            _ if self.has_gains() || sensitivity.is_some() => Err(Failure::bad_argument(
                "antenna gains and sensitivity_dbm need a transmit power; set power_dbm",
            )),
            (Some(db), _) => Ok(Budget::of_loss(Loss::from_db(db))?),
            _ => Ok(Budget::default()),
        }
    }
}

impl FogtabLink {
    pub(crate) fn from_figures(
        figures: &Figures,
        weather: Option<&FogtabWeather>,
    ) -> CallResult<Self> {
        let (wave, requested_fog) = (figures.assessment.wave, required(weather, "weather")?.fog);
        let (or_nan, range) =
            (|value: Option<f64>| value.unwrap_or(f64::NAN), figures.assessment.fog_range);
        Ok(Self {
            free_space_db: figures.free_space.db(),
            spreading_db: figures.spreading.db(),
            gas_db: figures.gas.ok_or(Error::NoGasModel(wave))?.db(),
            fog_db: figures.fog.db(),
            rain_db: figures.rain.db(),
            total_db: or_nan(figures.total.map(Loss::db)),
            received_dbm: or_nan(figures.received.map(Power::dbm)),
            margin_db: or_nan(figures.margin.map(Loss::db)),
            max_range_km: or_nan(figures.max_range.map(Distance::km)),
            phase_rad: or_nan(figures.phase_rad),
            excess_delay_ps: or_nan(figures.excess_delay_ps),
            noise_temperature_k: or_nan(figures.noise_temperature_k),
            fog_low_db: or_nan(figures.fog_low.map(Loss::db)),
            fog_low: range.map_or(requested_fog, |range| range.low_fog.to_bits()),
            fog_high: range.map_or(requested_fog, |range| range.high_fog.to_bits()),
            caveats: figures.assessment.caveats.bits(),
        })
    }
}

/// Calculates the path loss and the link budget of a horizontal path in uniform weather, and writes
/// them to `*link`.
///
/// The total path loss includes free-space or geometric loss, gaseous absorption, fog attenuation
/// and rain attenuation. The function does not allocate memory, and keeps none of its arguments.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is outside its range, a required value is NaN, or the fog
///   table or the rain model does not cover the frequency.
/// - FOGTAB_STATUS_UNKNOWN_FOG: there is fog, but `models` has no table that contains its type.
/// - FOGTAB_STATUS_NO_GAS_MODEL: no model of gaseous absorption covers the frequency.
/// - FOGTAB_STATUS_BAD_GAS_DATA: the line list does not cover the frequency, or lacks the strong
///   water vapour lines near it.
/// - FOGTAB_STATUS_BAD_ARGUMENT: fields of `path` conflict, the name of the rain model or the
///   polarisation is unknown, or `models` has no table for the rain model.
/// - FOGTAB_STATUS_NULL_POINTER: an argument is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    path: Option<&FogtabPath>,
    link: Option<&mut MaybeUninit<FogtabLink>>,
) -> FogtabStatus {
    write_result(link, || {
        // SAFETY: the caller promises that the pointers in both structs are valid.
        let (models, conditions) = unsafe { (models_of(models)?, weather_of(weather)?) };
        FogtabLink::from_figures(&required(path, "path")?.figures(&models, &conditions)?, weather)
    })
}

/// Calculates a link as `fogtab_link` does, with the fog given by a measured liquid water content.
///
/// `droplets` may be NULL, and the fog is then that of `weather` alone. `found` may be NULL too.
/// Otherwise it receives the liquid water content and effective radius that give `fog_db`. These
/// are NaN in clear air, and where the haze model of an FSO link gives the attenuation.
///
/// The status codes are those of `fogtab_link`. It also returns FOGTAB_STATUS_BAD_ARGUMENT if
/// `droplets` contradicts the visibility or the fog type in `weather`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link_in_droplets(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    path: Option<&FogtabPath>,
    link: Option<&mut MaybeUninit<FogtabLink>>,
    found: Option<&mut MaybeUninit<FogtabDroplets>>,
) -> FogtabStatus {
    write_result(link, || {
        // SAFETY: the caller promises that the pointers in `models` are valid.
        let models = unsafe { models_of(models) }?;
        // SAFETY: the caller promises that the strings in `weather` are valid.
        let conditions =
            unsafe { weather_with_droplets(weather, droplets, fog_model_table(&models)) }?;
        let figures = required(path, "path")?.figures(&models, &conditions)?;
        let link = FogtabLink::from_figures(&figures, weather)?;
        if let Some(found) = found {
            found.write(FogtabDroplets::reported(
                droplets,
                models.droplets(&conditions, &figures.assessment),
            ));
        }
        Ok(link)
    })
}

/// Converts the `caveats` of a `FogtabLink`, or the result of `fogtab_band_caveats`, to UTF-8 text
/// with one newline-terminated line per note.
///
/// Like snprintf, it writes at most `size` bytes to `text`, including the terminating NUL, and
/// returns the length of the full text without the NUL. The text was truncated if the result is
/// `size` or more. To get only the length, pass NULL and a `size` of 0.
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
    if let Ok([content @ .., _]) = unsafe { filled_array(text.cast::<u8>(), used, 0, "text") } {
        content.iter_mut().zip(bytes()).for_each(|(slot, byte)| *slot = byte);
    }
    bytes().count()
}
