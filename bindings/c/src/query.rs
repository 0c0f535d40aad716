//! Single queries, batches and channels.

use crate::status::{Failure, FogtabStatus, Outcome, answer, array, guard, required};
use crate::table::{FogtabFog, FogtabTable, table_of};
use core::mem::MaybeUninit;
use fogtab::{
    Attenuation, BatchError, Channel, Droplets, Fog, Point, Quantities, Quantity, Temperature,
    Visibility, Wave,
};

/// One query.
#[repr(C)]
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabPoint {
    pub frequency_ghz: f64,
    pub visibility_km: f64,
    pub fog: FogtabFog,
    pub temperature_c: f64,
}

impl FogtabPoint {
    fn typed(&self) -> Point {
        Point::new(
            Wave::from_ghz(self.frequency_ghz),
            Visibility::from_km(self.visibility_km),
            Fog::from_bits(self.fog),
            Temperature::from_celsius(self.temperature_c),
        )
    }
}

/// A fog's droplets and all that they do to a wave. What the table does not hold is NaN.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabQuantities {
    pub lwc_g_m3: f64,
    pub effective_radius_um: f64,
    pub attenuation_db_per_km: f64,
    pub extinction_per_km: f64,
    pub scattering_per_km: f64,
    pub absorption_per_km: f64,
    pub backscatter_per_km_sr: f64,
    pub asymmetry: f64,
    pub phase_rad_per_km: f64,
}

impl From<Quantities> for FogtabQuantities {
    fn from(found: Quantities) -> Self {
        let get = |quantity| found.get(quantity).unwrap_or(f64::NAN);
        Self {
            lwc_g_m3: found.lwc_g_m3,
            effective_radius_um: found.effective_radius_um,
            attenuation_db_per_km: get(Quantity::Attenuation),
            extinction_per_km: get(Quantity::Extinction),
            scattering_per_km: get(Quantity::Scattering),
            absorption_per_km: get(Quantity::Absorption),
            backscatter_per_km_sr: get(Quantity::Backscatter),
            asymmetry: get(Quantity::Asymmetry),
            phase_rad_per_km: get(Quantity::Phase),
        }
    }
}

/// The loss to the fog's droplets. This is the fast call.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_attenuation(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    visibility_km: f64,
    fog: FogtabFog,
    temperature_c: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    let at = FogtabPoint { frequency_ghz, visibility_km, fog, temperature_c }.typed();
    answer(db_per_km, || {
        Ok(table_of(table)?
            .attenuation(at.wave, at.visibility, at.fog, at.temperature)?
            .db_per_km())
    })
}

/// Everything that the table holds for one point.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_quantities(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    visibility_km: f64,
    fog: FogtabFog,
    temperature_c: f64,
    quantities: Option<&mut MaybeUninit<FogtabQuantities>>,
) -> FogtabStatus {
    let at = FogtabPoint { frequency_ghz, visibility_km, fog, temperature_c }.typed();
    answer(quantities, || {
        Ok(table_of(table)?.quantities(at.wave, at.visibility, at.fog, at.temperature)?.into())
    })
}

/// The loss to measured droplets, in place of a visibility and a fog.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_droplet_attenuation(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    lwc_g_m3: f64,
    effective_radius_um: f64,
    temperature_c: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    let (wave, droplets) =
        (Wave::from_ghz(frequency_ghz), Droplets::new(lwc_g_m3, effective_radius_um));
    answer(db_per_km, || {
        Ok(table_of(table)?
            .droplet_attenuation(wave, droplets, Temperature::from_celsius(temperature_c))?
            .db_per_km())
    })
}

/// Everything that the table holds for measured droplets.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_droplet_quantities(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    lwc_g_m3: f64,
    effective_radius_um: f64,
    temperature_c: f64,
    quantities: Option<&mut MaybeUninit<FogtabQuantities>>,
) -> FogtabStatus {
    let (wave, droplets) =
        (Wave::from_ghz(frequency_ghz), Droplets::new(lwc_g_m3, effective_radius_um));
    answer(quantities, || {
        Ok(table_of(table)?
            .droplet_quantities(wave, droplets, Temperature::from_celsius(temperature_c))?
            .into())
    })
}

/// The effective radius that goes with a measured water content and visibility.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_effective_radius_um(lwc_g_m3: f64, visibility_km: f64) -> f64 {
    Droplets::with_visibility(lwc_g_m3, Visibility::from_km(visibility_km)).effective_radius_um()
}

/// Moves a point to the nearest one in the table's range. NaN and impossible values stay.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_clamp(
    table: Option<&FogtabTable>,
    point: Option<&mut FogtabPoint>,
) -> FogtabStatus {
    guard(|| {
        let (table, point) = (table_of(table)?, required(point, "point")?);
        let at = point.typed();
        if table.clamp_wave(at.wave) != at.wave {
            point.frequency_ghz = table.clamp_wave(at.wave).ghz();
        }
        point.visibility_km = table.clamp_visibility(at.visibility).km();
        point.temperature_c = table.clamp_temperature(at.temperature).celsius();
        Ok(())
    })
}

/// Copies C's arrays through the stack a piece at a time, so that they may be one and the same.
unsafe fn in_pieces<Raw: Copy, Typed: Copy>(
    (inputs, count, out): (*const Raw, usize, *mut f64),
    typed: impl Fn(&Raw) -> Typed,
    batch: impl Fn(&[Typed], &mut [Attenuation]) -> Result<(), BatchError>,
) -> Outcome {
    const PIECE: usize = if cfg!(feature = "std") { 128 } else { 8 };
    // SAFETY: the caller promises `count` inputs.
    let Some(first) = unsafe { array(inputs, count, "the input array") }?.first().map(&typed)
    else {
        return Ok(());
    };
    required((!out.is_null()).then_some(()), "db_per_km")?;
    let (mut piece, mut answers, mut outcome) =
        ([first; PIECE], [Attenuation::default(); PIECE], Ok(()));
    for start in (0..count).step_by(PIECE) {
        let length = PIECE.min(count - start);
        for (place, slot) in piece[..length].iter_mut().enumerate() {
            // SAFETY: as above.
            *slot = typed(&unsafe { inputs.add(start + place).read() });
        }
        outcome = outcome.and(batch(&piece[..length], &mut answers[..length]).map_err(|failure| {
            match failure {
                BatchError::Point { index, error } => {
                    BatchError::Point { index: start + index, error }
                }
                other => other,
            }
        }));
        for (place, answer) in answers[..length].iter().enumerate() {
            // SAFETY: the caller promises room for `count` results.
            unsafe { out.add(start + place).write(answer.db_per_km()) };
        }
    }
    Ok(outcome?)
}

/// What `fogtab_attenuation` gives for each of `count` points, only faster. A point with no answer
/// gets NaN, the others are still answered, and the status is that of the first such point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_attenuation_batch(
    table: Option<&FogtabTable>,
    points: *const FogtabPoint,
    count: usize,
    db_per_km: *mut f64,
) -> FogtabStatus {
    guard(|| {
        let table = table_of(table)?;
        // SAFETY: the caller promises both arrays.
        unsafe {
            in_pieces((points, count, db_per_km), FogtabPoint::typed, |points, out| {
                table.attenuation_batch(points, out)
            })
        }
    })
}

/// A table cut down to one frequency, fog and temperature. It may be copied, needs no freeing, and
/// must not outlive its table.
#[repr(C)]
pub struct FogtabChannel {
    mark: u64,
    opaque: [u64; 159],
}

/// Tells a prepared channel from one that is zeroed or stray.
const CHANNEL_MARK: u64 = u64::from_le_bytes(*b"fogtabch");

fn channel_of(channel: Option<&FogtabChannel>) -> Outcome<&Channel<'static>> {
    let channel = required(channel, "channel")?;
    if channel.mark != CHANNEL_MARK {
        return Err(Failure::new(FogtabStatus::BadArgument, &"the channel was not prepared"));
    }
    // SAFETY: the mark says that `fogtab_channel_prepare` put a channel here.
    Ok(unsafe { &*channel.opaque.as_ptr().cast() })
}

/// Does the work that does not depend on visibility once.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_channel_prepare(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    fog: FogtabFog,
    temperature_c: f64,
    channel: Option<&mut MaybeUninit<FogtabChannel>>,
) -> FogtabStatus {
    const {
        assert!(
            size_of::<Channel<'_>>() <= size_of::<[u64; 159]>()
                && align_of::<Channel<'_>>() <= align_of::<u64>()
        )
    };
    guard(|| {
        let place = required(channel, "channel")?;
        let prepared = table_of(table)?.channel(
            Wave::from_ghz(frequency_ghz),
            Fog::from_bits(fog),
            Temperature::from_celsius(temperature_c),
        )?;
        let opaque =
            &mut place.write(FogtabChannel { mark: CHANNEL_MARK, opaque: [0; 159] }).opaque;
        // SAFETY: it fits and is aligned, as asserted.
        unsafe { opaque.as_mut_ptr().cast::<Channel<'_>>().write(prepared) };
        Ok(())
    })
}

/// The loss to the channel's fog at this visibility.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_channel_attenuation(
    channel: Option<&FogtabChannel>,
    visibility_km: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    answer(db_per_km, || {
        Ok(channel_of(channel)?.attenuation(Visibility::from_km(visibility_km))?.db_per_km())
    })
}

/// The same for each of `count` visibilities. Faults are handled as in `fogtab_attenuation_batch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_channel_attenuation_batch(
    channel: Option<&FogtabChannel>,
    visibilities_km: *const f64,
    count: usize,
    db_per_km: *mut f64,
) -> FogtabStatus {
    guard(|| {
        let channel = channel_of(channel)?;
        // SAFETY: the caller promises both arrays.
        unsafe {
            in_pieces(
                (visibilities_km, count, db_per_km),
                |&km| Visibility::from_km(km),
                |inputs, out| channel.attenuation_batch(inputs, out),
            )
        }
    })
}
