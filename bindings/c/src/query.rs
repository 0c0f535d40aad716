//! Table lookups: single points, batches and prepared channels.

use crate::status::{CallResult, Failure, FogtabStatus, array, guard, required, write_result};
use crate::table::{FogtabFog, FogtabTable, table_of};
use core::mem::MaybeUninit;
use fogtab::{
    Attenuation, BatchError, Channel, DropletPoint, Droplets, Fog, Point, Quantities, Quantity,
    Temperature, Visibility, Wave,
};

/// The inputs of one table lookup, for `fogtab_attenuation_batch` and `fogtab_clamp`.
/// `fogtab_table_range` gives the valid ranges.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct FogtabPoint {
    /// The frequency, in GHz.
    pub frequency_ghz: f64,
    /// The visibility, in km at 2 % contrast.
    pub visibility_km: f64,
    /// The fog type, which the table must contain.
    pub fog: FogtabFog,
    /// The droplet temperature, in degrees Celsius.
    pub temperature_c: f64,
}

impl FogtabPoint {
    fn as_point(&self) -> Point {
        Point::new(
            Wave::from_ghz(self.frequency_ghz),
            Visibility::from_km(self.visibility_km),
            Fog::from_bits(self.fog),
            Temperature::from_celsius(self.temperature_c),
        )
    }
}

/// The microphysical and optical properties of a fog at one frequency. A quantity that the table
/// does not contain is NaN.
#[repr(C)]
pub struct FogtabQuantities {
    /// The liquid water content, in g/m^3.
    pub lwc_g_m3: f64,
    /// The effective radius in micrometres, which is the third moment of the droplet size
    /// distribution divided by the second.
    pub effective_radius_um: f64,
    /// The specific attenuation, in dB/km.
    pub attenuation_db_per_km: f64,
    /// The extinction coefficient in 1/km, which is the sum of scattering and absorption.
    pub extinction_per_km: f64,
    /// The scattering coefficient, in 1/km.
    pub scattering_per_km: f64,
    /// The absorption coefficient, in 1/km. See `fogtab_is_absorption_rough` for its accuracy.
    pub absorption_per_km: f64,
    /// The backscatter coefficient, in 1/(km sr).
    pub backscatter_per_km_sr: f64,
    /// The asymmetry parameter, which is the mean cosine of the scattering angle, from -1 to 1.
    pub asymmetry: f64,
    /// The excess phase relative to clear air, in rad/km. A positive value is a delay.
    pub phase_rad_per_km: f64,
}

impl From<Quantities> for FogtabQuantities {
    fn from(quantities: Quantities) -> Self {
        let get = |quantity| quantities.get(quantity).unwrap_or(f64::NAN);
        Self {
            lwc_g_m3: quantities.lwc_g_m3,
            effective_radius_um: quantities.effective_radius_um,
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

/// Looks up the specific attenuation of fog, and writes it to `*db_per_km` in dB/km.
///
/// The inputs are the frequency in GHz, the visibility in km at 2 % contrast, the fog type, and the
/// droplet temperature in degrees Celsius. The result does not include gaseous absorption. This is
/// the fastest single lookup; `fogtab_quantities` also gives scattering, backscatter and phase.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside the table's range (see
///   `fogtab_table_range`). If the table was built for a list of values, a value between two of
///   them is rejected too.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table does not contain `fog`.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_attenuation(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    visibility_km: f64,
    fog: FogtabFog,
    temperature_c: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    let query = FogtabPoint { frequency_ghz, visibility_km, fog, temperature_c }.as_point();
    write_result(db_per_km, || {
        Ok(table_of(table)?
            .attenuation(query.wave, query.visibility, query.fog, query.temperature)?
            .db_per_km())
    })
}

/// Looks up all properties of a fog that the table contains, and writes them to `*quantities`.
///
/// The inputs and the status codes are those of `fogtab_attenuation`.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_quantities(
    table: Option<&FogtabTable>,
    frequency_ghz: f64,
    visibility_km: f64,
    fog: FogtabFog,
    temperature_c: f64,
    quantities: Option<&mut MaybeUninit<FogtabQuantities>>,
) -> FogtabStatus {
    let query = FogtabPoint { frequency_ghz, visibility_km, fog, temperature_c }.as_point();
    write_result(quantities, || {
        Ok(table_of(table)?
            .quantities(query.wave, query.visibility, query.fog, query.temperature)?
            .into())
    })
}

/// Looks up the specific attenuation of fog from its liquid water content and effective radius, and
/// writes it to `*db_per_km` in dB/km.
///
/// The droplet size distribution is assumed to have the form r^2 exp(-b r). `lwc_g_m3` must be from
/// -0.001 to 100 g/m^3. Up to 1e-12 it means no droplets, and the result is 0 for any radius. The
/// valid range of `effective_radius_um` depends on the table, and is 0.101 to 43 um for
/// `fogtab_table_thz`. Below 0.001 g/m^3, a radius outside that range moves to the nearest limit.
/// The frequency is in GHz and the temperature in degrees Celsius.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value is NaN or outside its range.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table has neither advection nor radiation fog over a continuous
///   range of visibility.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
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
    write_result(db_per_km, || {
        Ok(table_of(table)?
            .droplet_attenuation(wave, droplets, Temperature::from_celsius(temperature_c))?
            .db_per_km())
    })
}

/// Looks up all properties of a fog from its liquid water content and effective radius, and writes
/// them to `*quantities`.
///
/// The inputs and the status codes are those of `fogtab_droplet_attenuation`.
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
    write_result(quantities, || {
        Ok(table_of(table)?
            .droplet_quantities(wave, droplets, Temperature::from_celsius(temperature_c))?
            .into())
    })
}

/// Returns the effective radius in micrometres that follows from a liquid water content in g/m^3
/// and a visibility in km at 2 % contrast.
///
/// It assumes an extinction efficiency of 2 for visible light. The inputs are not range-checked.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_effective_radius_um(lwc_g_m3: f64, visibility_km: f64) -> f64 {
    Droplets::with_visibility(lwc_g_m3, Visibility::from_km(visibility_km)).effective_radius_um()
}

/// Clamps the frequency, visibility and temperature of `*point` to the table's range, in place.
///
/// NaN and unphysical values, such as a negative visibility, are left unchanged, so a lookup still
/// rejects them. A visibility of 0 becomes the table's lowest.
///
/// Errors:
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_clamp(
    table: Option<&FogtabTable>,
    point: Option<&mut FogtabPoint>,
) -> FogtabStatus {
    guard(|| {
        let (table, point) = (table_of(table)?, required(point, "point")?);
        let query = point.as_point();
        if table.clamp_wave(query.wave) != query.wave {
            point.frequency_ghz = table.clamp_wave(query.wave).ghz();
        }
        point.visibility_km = table.clamp_visibility(query.visibility).km();
        point.temperature_c = table.clamp_temperature(query.temperature).celsius();
        Ok(())
    })
}

/// The number of points that are copied to the stack at a time.
pub(crate) const CHUNK: usize = if cfg!(feature = "std") { 128 } else { 8 };
/// A batch by effective radius takes longer to set up, so more points share that cost.
const DROPLET_CHUNK: usize = if cfg!(feature = "std") { 512 } else { 8 };

/// Runs `batch` on stack copies of the C arrays, one chunk at a time, so that the input and the
/// output may be the same array. The outer error is that of a bad pointer.
pub(crate) unsafe fn batch_in_chunks<const CHUNK: usize, Raw: Copy, Input: Copy>(
    (inputs, count, out): (*const Raw, usize, *mut f64),
    convert: impl Fn(&Raw) -> Input,
    batch: impl Fn(&[Input], &mut [Attenuation]) -> Result<(), BatchError>,
) -> CallResult<Result<(), BatchError>> {
    // SAFETY: the caller promises `count` inputs.
    let Some(first) = unsafe { array(inputs, count, "input array") }?.first().map(&convert) else {
        return Ok(Ok(()));
    };
    required((!out.is_null()).then_some(()), "db_per_km")?;
    let (mut chunk, mut results, mut outcome) =
        ([first; CHUNK], [Attenuation::default(); CHUNK], Ok(()));
    for start in (0..count).step_by(CHUNK) {
        let length = CHUNK.min(count - start);
        for (offset, slot) in chunk[..length].iter_mut().enumerate() {
            // SAFETY: the index is below `count`, and the caller promises `count` inputs.
            *slot = convert(&unsafe { inputs.add(start + offset).read() });
        }
        outcome = outcome.and(batch(&chunk[..length], &mut results[..length]).map_err(|failure| {
            match failure {
                BatchError::Point { index, error } => {
                    BatchError::Point { index: start + index, error }
                }
                other => other,
            }
        }));
        for (offset, result) in results[..length].iter().enumerate() {
            // SAFETY: the caller promises room for `count` results.
            unsafe { out.add(start + offset).write(result.db_per_km()) };
        }
    }
    Ok(outcome)
}

/// Looks up the specific attenuation of fog at `count` points, and writes `count` values in dB/km
/// to `db_per_km`.
///
/// The results are those of `fogtab_attenuation`, at a lower cost per point. An invalid point gets
/// NaN, and all other points are still calculated. The status is then that of the first invalid
/// point, and `fogtab_last_error` gives its index. Both arrays may be NULL if `count` is 0.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a point has a value that is NaN or outside the table's range.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table does not contain a point's fog type.
/// - FOGTAB_STATUS_NULL_POINTER: a required pointer is NULL.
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
        let outcome = unsafe {
            batch_in_chunks::<CHUNK, _, _>(
                (points, count, db_per_km),
                FogtabPoint::as_point,
                |points, out| table.attenuation_batch(points, out),
            )
        }?;
        Ok(outcome?)
    })
}

/// The inputs of one lookup in `fogtab_droplet_attenuation_batch`. `fogtab_droplet_attenuation`
/// gives the valid ranges.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct FogtabDropletPoint {
    /// The frequency, in GHz.
    pub frequency_ghz: f64,
    /// The liquid water content, in g/m^3.
    pub lwc_g_m3: f64,
    /// The effective radius, in micrometres.
    pub effective_radius_um: f64,
    /// The droplet temperature, in degrees Celsius.
    pub temperature_c: f64,
}

/// Looks up the specific attenuation of fog from its liquid water content and effective radius at
/// `count` points, and writes `count` values in dB/km to `db_per_km`.
///
/// The results and the status codes are those of `fogtab_droplet_attenuation`, at a lower cost per
/// point. An invalid point gets NaN, and all other points are still calculated. The status is then
/// that of the first invalid point, and `fogtab_last_error` gives its index. Both arrays may be
/// NULL if `count` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_droplet_attenuation_batch(
    table: Option<&FogtabTable>,
    points: *const FogtabDropletPoint,
    count: usize,
    db_per_km: *mut f64,
) -> FogtabStatus {
    let convert = |point: &FogtabDropletPoint| {
        DropletPoint::new(
            Wave::from_ghz(point.frequency_ghz),
            Droplets::new(point.lwc_g_m3, point.effective_radius_um),
            Temperature::from_celsius(point.temperature_c),
        )
    };
    guard(|| {
        let table = table_of(table)?;
        // SAFETY: the caller promises both arrays.
        let outcome = unsafe {
            batch_in_chunks::<DROPLET_CHUNK, _, _>(
                (points, count, db_per_km),
                convert,
                |points, out| table.droplet_attenuation_batch(points, out),
            )
        }?;
        Ok(outcome?)
    })
}

/// A table lookup that is prepared for one frequency, fog type and temperature, so that only the
/// visibility varies.
///
/// The caller allocates it, and `fogtab_channel_prepare` initialises it. It may be copied and
/// shared between threads, and needs no freeing. It must not outlive its table.
#[repr(C)]
pub struct FogtabChannel {
    /// This field is private to the library.
    mark: u64,
    /// This field is private to the library.
    opaque: [u64; 159],
}

/// Distinguishes a prepared channel from zeroed or uninitialised memory.
const CHANNEL_MARK: u64 = u64::from_le_bytes(*b"fogtabch");

fn channel_of(channel: Option<&FogtabChannel>) -> CallResult<&Channel<'static>> {
    let channel = required(channel, "channel")?;
    if channel.mark != CHANNEL_MARK {
        return Err(Failure::new(
            FogtabStatus::BadArgument,
            &"the channel was not prepared; call fogtab_channel_prepare first",
        ));
    }
    // SAFETY: the mark shows that `fogtab_channel_prepare` wrote a channel here.
    Ok(unsafe { &*channel.opaque.as_ptr().cast() })
}

/// Initialises `*channel` for a frequency in GHz, a fog type and a temperature in degrees Celsius.
///
/// It interpolates in frequency and temperature once, which makes repeated lookups at different
/// visibilities faster. The channel's results agree with those of `fogtab_attenuation` to a
/// relative 1e-5. The table must outlive the channel.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the frequency or the temperature is NaN or outside the table's
///   range.
/// - FOGTAB_STATUS_UNKNOWN_FOG: the table does not contain `fog`.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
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
        let storage = required(channel, "channel")?;
        let prepared = table_of(table)?.channel(
            Wave::from_ghz(frequency_ghz),
            Fog::from_bits(fog),
            Temperature::from_celsius(temperature_c),
        )?;
        let opaque =
            &mut storage.write(FogtabChannel { mark: CHANNEL_MARK, opaque: [0; 159] }).opaque;
        // SAFETY: the assertion above checks the size and the alignment.
        unsafe { opaque.as_mut_ptr().cast::<Channel<'_>>().write(prepared) };
        Ok(())
    })
}

/// Looks up the specific attenuation of a channel's fog at a visibility in km at 2 % contrast, and
/// writes it to `*db_per_km` in dB/km.
///
/// Errors:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the visibility is NaN or outside the table's range.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the channel was not prepared.
/// - FOGTAB_STATUS_NULL_POINTER: a pointer is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_channel_attenuation(
    channel: Option<&FogtabChannel>,
    visibility_km: f64,
    db_per_km: Option<&mut MaybeUninit<f64>>,
) -> FogtabStatus {
    write_result(db_per_km, || {
        Ok(channel_of(channel)?.attenuation(Visibility::from_km(visibility_km))?.db_per_km())
    })
}

/// Looks up the specific attenuation of a channel's fog at `count` visibilities in km, and writes
/// `count` values in dB/km to `db_per_km`.
///
/// The input and the output may be the same array, and both may be NULL if `count` is 0. An invalid
/// visibility gets NaN, all others are still calculated, and `fogtab_last_error` gives the index of
/// the first invalid one. The status codes are those of `fogtab_channel_attenuation`.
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
        let outcome = unsafe {
            batch_in_chunks::<CHUNK, _, _>(
                (visibilities_km, count, db_per_km),
                |&km| Visibility::from_km(km),
                |inputs, out| channel.attenuation_batch(inputs, out),
            )
        }?;
        Ok(outcome?)
    })
}
