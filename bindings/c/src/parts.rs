//! A link's parts one by one, for a caller who puts them together.

use crate::status::{FogtabStatus, answer, array};
use crate::table::{FogtabFog, FogtabTable, table_of};
use core::mem::MaybeUninit;
use fogtab::link::{self, Air, Humidity, Link, Pressure, Stretch};
use fogtab::{Attenuation, Distance, Error, Fog, Loss, Temperature, Visibility, Wave};

/// A part of a path along which the fog is uniform.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabStretch {
    pub length_km: f64,
    pub visibility_km: f64,
    pub fog: FogtabFog,
    pub temperature_c: f64,
}

/// A path's loss and its parts. `FogtabLink` has rain and the rest too.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabLosses {
    pub free_space_db: f64,
    pub gas_db: f64,
    pub fog_db: f64,
    pub total_db: f64,
}

/// Friis's loss between isotropic antennas.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_free_space_loss(
    frequency_ghz: f64,
    distance_km: f64,
    db: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    answer(db, || {
        Ok(link::free_space_loss(Wave::from_ghz(frequency_ghz), Distance::from_km(distance_km))?
            .db())
    })
}

/// The loss to oxygen and water vapour by ITU-R P.676-13, for 1 to 1000 GHz.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_gas_attenuation(
    frequency_ghz: f64,
    temperature_c: f64,
    humidity_percent: f64,
    pressure_hpa: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    answer(db_per_km, || {
        let air = Air::new(
            Temperature::from_celsius(temperature_c),
            Humidity::from_percent(humidity_percent),
            Pressure::from_hpa(pressure_hpa),
        )?;
        Ok(link::gas_attenuation(Wave::from_ghz(frequency_ghz), air)?.db_per_km())
    })
}

/// The loss to droplets along `count` stretches of different fog.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_fog_loss(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    stretches: *const FogtabStretch,
    count: usize,
    db: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    let typed = |raw: &FogtabStretch| {
        Stretch::new(
            Distance::from_km(raw.length_km),
            Visibility::from_km(raw.visibility_km),
            Fog::from_bits(raw.fog),
            Temperature::from_celsius(raw.temperature_c),
        )
    };
    answer(db, || {
        // SAFETY: the caller promises `count` stretches.
        let path = unsafe { array(stretches, count, "stretches") }?.iter().map(typed);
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

/// The losses over a distance in uniform air and fog.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_losses(
    frequency_ghz: f64,
    gas_db_per_km: f64,
    fog_db_per_km: f64,
    distance_km: f64,
    losses: Option<&mut MaybeUninit<FogtabLosses>>,
) -> FogtabStatus {
    answer(losses, || {
        let found = link_of(frequency_ghz, gas_db_per_km, fog_db_per_km)?
            .losses(Distance::from_km(distance_km))?;
        Ok(FogtabLosses {
            free_space_db: found.free_space.db(),
            gas_db: found.gas.db(),
            fog_db: found.fog.db(),
            total_db: found.total.db(),
        })
    })
}

/// The distance at which the total loss reaches the budget.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_link_max_range(
    frequency_ghz: f64,
    gas_db_per_km: f64,
    fog_db_per_km: f64,
    budget_db: f64,
    range_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    answer(range_km, || {
        Ok(link_of(frequency_ghz, gas_db_per_km, fog_db_per_km)?
            .max_range(Loss::from_db(budget_db))?
            .km())
    })
}
