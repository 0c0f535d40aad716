//! The individual terms of the path loss, for callers who build their own link budget.

use crate::status::{FogtabStatus, array, write_result};
use crate::table::{FogtabFog, FogtabTable, table_of};
use core::mem::MaybeUninit;
use fogtab::link::{self, Air, Humidity, Link, Pressure, Stretch};
use fogtab::{Attenuation, Distance, Error, Fog, Loss, Temperature, Visibility, Wave};

/// A path segment with uniform fog, for `fogtab_fog_loss`.
#[repr(C)]
pub struct FogtabStretch {
    /// The length of the segment, from 0 to 1e9 km.
    pub length_km: f64,
    /// The visibility in km at 2 % contrast, within the table's range.
    pub visibility_km: f64,
    /// The fog type, which the table must contain.
    pub fog: FogtabFog,
    /// The droplet temperature in degrees Celsius, within the table's range.
    pub temperature_c: f64,
}

/// The total path loss and its terms, from `fogtab_link_losses`. `FogtabLink` also has rain
/// attenuation and the link budget.
#[repr(C)]
pub struct FogtabLosses {
    /// The free-space path loss between isotropic antennas, in dB.
    pub free_space_db: f64,
    /// The gaseous absorption over the path, in dB.
    pub gas_db: f64,
    /// The fog attenuation over the path, in dB.
    pub fog_db: f64,
    /// The total path loss in dB, which is the sum of the other three fields.
    pub total_db: f64,
}

/// Calculates the free-space path loss between isotropic antennas (the Friis equation), and writes
/// it to `*db` in dB.
///
/// The frequency in GHz must correspond to a wavelength of 1 nm to 1 km. The distance in km must be
/// at least the wavelength divided by 4 pi, where the loss is 0 dB, and at most 1e9 km.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside its range.
/// - FOGTAB_STATUS_NULL_POINTER: `db` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_free_space_loss(
    frequency_ghz: f64,
    distance_km: f64,
    db: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(db, || {
        Ok(link::free_space_loss(Wave::from_ghz(frequency_ghz), Distance::from_km(distance_km))?
            .db())
    })
}

/// Calculates the specific attenuation by oxygen and water vapour with ITU-R P.676-13, and writes
/// it to `*db_per_km` in dB/km.
///
/// The valid ranges are 1 to 1000 GHz, -100 to 70 degrees Celsius, 0 to 100 % relative humidity,
/// and a total pressure of 100 to 1200 hPa. For gaseous absorption above 1 THz, use `fogtab_link`.
///
/// Errors:
/// - FOGTAB_STATUS_NO_GAS_MODEL: the frequency is not within 1 to 1000 GHz.
/// - FOGTAB_STATUS_OUT_OF_RANGE: the temperature, humidity or pressure is NaN or outside its range.
/// - FOGTAB_STATUS_NULL_POINTER: `db_per_km` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_gas_attenuation(
    frequency_ghz: f64,
    temperature_c: f64,
    humidity_percent: f64,
    pressure_hpa: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(db_per_km, || {
        let air = Air::new(
            Temperature::from_celsius(temperature_c),
            Humidity::from_percent(humidity_percent),
            Pressure::from_hpa(pressure_hpa),
        )?;
        Ok(link::gas_attenuation(Wave::from_ghz(frequency_ghz), air)?.db_per_km())
    })
}

/// Adds up the fog attenuation over `count` path segments at a frequency in GHz, and writes it to
/// `*db` in dB.
///
/// `stretches` may be NULL if `count` is 0, and the result is then 0 dB.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the frequency or a value in a segment is NaN or outside its range.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table does not contain a segment's fog type.
/// - FOGTAB_STATUS_NULL_POINTER: a required pointer is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_fog_loss(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    stretches: *const FogtabStretch,
    count: usize,
    db: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    let to_stretch = |raw: &FogtabStretch| {
        Stretch::new(
            Distance::from_km(raw.length_km),
            Visibility::from_km(raw.visibility_km),
            Fog::from_bits(raw.fog),
            Temperature::from_celsius(raw.temperature_c),
        )
    };
    write_result(db, || {
        // SAFETY: the caller promises `count` stretches.
        let path = unsafe { array(stretches, count, "stretches") }?.iter().map(to_stretch);
        Ok(link::fog_loss(table_of(table)?, Wave::from_ghz(frequency_ghz), path)?.db())
    })
}

fn link_of(frequency_ghz: f64, gas_db_per_km: f64, fog_db_per_km: f64) -> Result<Link, Error> {
    Link::new(
        Wave::from_ghz(frequency_ghz),
        Attenuation::from_db_per_km(gas_db_per_km),
        Attenuation::from_db_per_km(fog_db_per_km),
    )
}

/// Calculates the path loss between isotropic antennas from specific attenuations that the caller
/// supplies, and writes it to `*losses`.
///
/// `gas_db_per_km` and `fog_db_per_km` are uniform along the path, and must each be from 0 to
/// 1e9 dB/km. The frequency in GHz and the distance in km have the ranges of
/// `fogtab_free_space_loss`.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside its range.
/// - FOGTAB_STATUS_NULL_POINTER: `losses` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_losses(
    frequency_ghz: f64,
    gas_db_per_km: f64,
    fog_db_per_km: f64,
    distance_km: f64,
    losses: Option<&mut MaybeUninit<FogtabLosses>>,
) -> FogtabStatus {
    write_result(losses, || {
        let terms = link_of(frequency_ghz, gas_db_per_km, fog_db_per_km)?
            .losses(Distance::from_km(distance_km))?;
        Ok(FogtabLosses {
            free_space_db: terms.free_space.db(),
            gas_db: terms.gas.db(),
            fog_db: terms.fog.db(),
            total_db: terms.total.db(),
        })
    })
}

/// Calculates the maximum range, at which the total path loss equals `budget_db`, and writes it to
/// `*range_km` in km.
///
/// `budget_db` is the maximum path loss, from 0 to 1000 dB. The total path loss and the other
/// inputs are those of `fogtab_link_losses`.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside its range.
/// - FOGTAB_STATUS_NULL_POINTER: `range_km` is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_max_range(
    frequency_ghz: f64,
    gas_db_per_km: f64,
    fog_db_per_km: f64,
    budget_db: f64,
    range_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(range_km, || {
        Ok(link_of(frequency_ghz, gas_db_per_km, fog_db_per_km)?
            .max_range(Loss::from_db(budget_db))?
            .km())
    })
}
