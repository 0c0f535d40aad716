//! Slant paths through layers of fog, cloud and rain.

use crate::link::{FogtabLink, FogtabPath, unless_nan};
use crate::models::{FogtabModels, models_of};
use crate::status::{
    CallResult, Failure, FogtabStatus, array, guard, output_array, required, write_result,
};
use crate::weather::{FogtabDroplets, FogtabWeather, fog_model_table, weather_with_droplets};
use core::mem::MaybeUninit;
use fogtab::link::{Aim, Cloud, Elevation, Figures, Layers, Models, Weather};
use fogtab::{Distance, Droplets, Loss, Wave};

/// The maximum number of cloud layers on one slant path.
pub const FOGTAB_MAX_CLOUDS: usize = 16;
const NO_CLOUDS: [Cloud; FOGTAB_MAX_CLOUDS] =
    [Cloud::new(Distance::from_km(0.0), Distance::from_km(0.0), 0.0, None); FOGTAB_MAX_CLOUDS];

/// A layer of liquid water cloud on a slant path.
///
/// Its droplets have the air temperature at the middle of the part of the layer that the path
/// crosses, which must be within the fog table's range. The built-in table also serves from -40 to
/// -30 degrees Celsius, with its coldest value. Ice is not modelled.
#[repr(C)]
pub struct FogtabCloud {
    /// The height of the cloud base above ground, from 0 to 20 km.
    pub base_km: f64,
    /// The height of the cloud top above ground, in km. It must be above the base and at most
    /// 20 km.
    pub top_km: f64,
    /// The liquid water content in g/m^3, with the same range as in `FogtabDroplets`.
    pub lwc_g_m3: f64,
    /// The effective radius in micrometres, or 0 if it is unknown. With 0, the result gives the
    /// highest and the lowest attenuation over effective radii of 3 to 20 um.
    pub effective_radius_um: f64,
}

/// The geometry of a slant (Earth-space or air-to-ground) path, and its layers of fog, cloud and
/// rain. Start from `fogtab_slant`.
///
/// Set exactly two of `elevation_deg`, `height_km` and the `distance_km` of the `FogtabPath`, and
/// set the third to NaN. All heights except `ground_km` are measured from the ground.
#[repr(C)]
pub struct FogtabSlant {
    /// The apparent elevation angle at the lower end, from 1 to 90 degrees, or NaN.
    pub elevation_deg: f64,
    /// The height of the upper end in km, or NaN. It must be above `lower_end_km`. The atmosphere
    /// ends at 100 km, but the path may go further.
    pub height_km: f64,
    /// The altitude of the ground above sea level, from -0.5 to 5 km. The `FogtabWeather` applies
    /// at this altitude, and its pressure is used as given.
    pub ground_km: f64,
    /// The height of the lower end, in km. It must be 0 or more.
    pub lower_end_km: f64,
    /// The fog top height, above 0 and up to 20 km, or NaN for none. It is required if there is
    /// fog.
    pub fog_top_km: f64,
    /// The rain height, above 0 and up to 20 km. NaN selects 0.36 km above the 0 degrees Celsius
    /// isotherm, as in ITU-R P.839.
    pub rain_top_km: f64,
    /// A caller-owned array of `cloud_count` cloud layers in any order, or NULL if there are none.
    /// Layers may touch the fog and each other, but must not overlap.
    pub clouds: *const FogtabCloud,
    /// The number of cloud layers, from 0 to FOGTAB_MAX_CLOUDS.
    pub cloud_count: usize,
}

/// The results of a slant path calculation.
#[repr(C)]
pub struct FogtabSlantLink {
    /// The losses and the link budget. `total_db` includes cloud attenuation, and the noise
    /// temperature is that of the path alone, seen from the lower end. A noise budget needs
    /// "sky_temperature_k" from a `FogtabRequest`. `phase_rad`, `excess_delay_ps` and
    /// `max_range_km` are NaN.
    pub link: FogtabLink,
    /// The length of the refracted ray, in km.
    pub distance_km: f64,
    /// The apparent elevation angle at the lower end, in degrees.
    pub elevation_deg: f64,
    /// The height of the upper end above ground, in km.
    pub height_km: f64,
    /// The cloud attenuation, in dB. If a cloud has no effective radius, it is the highest value of
    /// a range.
    pub cloud_db: f64,
    /// The lowest cloud attenuation in dB if `cloud_db` is the highest of a range, and NaN
    /// otherwise.
    pub cloud_low_db: f64,
    /// The liquid water content and effective radius that give `link.fog_db`. They are NaN in clear
    /// air, and where the haze model gives the attenuation.
    pub droplets: FogtabDroplets,
}

/// Returns a `FogtabSlant` that starts on the ground at sea level, with no fog top, no clouds and
/// the default rain height.
///
/// `elevation_deg` is in degrees, and `height_km` is the height of the upper end in km. One of them
/// may be NaN. The values are checked by the function that uses the struct.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_slant(elevation_deg: f64, height_km: f64) -> FogtabSlant {
    FogtabSlant {
        elevation_deg,
        height_km,
        ground_km: 0.0,
        lower_end_km: 0.0,
        fog_top_km: f64::NAN,
        rain_top_km: f64::NAN,
        clouds: core::ptr::null(),
        cloud_count: 0,
    }
}

impl FogtabCloud {
    fn to_cloud(&self) -> Cloud {
        let radius_um = Some(self.effective_radius_um).filter(|&um| um != 0.0);
        Cloud::new(
            Distance::from_km(self.base_km),
            Distance::from_km(self.top_km),
            self.lwc_g_m3,
            radius_um,
        )
    }
}

impl FogtabSlant {
    unsafe fn layers<'a>(
        &self,
        buffer: &'a mut [Cloud; FOGTAB_MAX_CLOUDS],
    ) -> CallResult<Layers<'a>> {
        let buffer = buffer.get_mut(..self.cloud_count).ok_or_else(|| {
            Failure::bad_argument("cloud_count exceeds the maximum of 16 cloud layers")
        })?;
        // SAFETY: the caller promises that many clouds.
        let clouds = unsafe { array(self.clouds, self.cloud_count, "clouds") }?;
        buffer.iter_mut().zip(clouds).for_each(|(slot, raw)| *slot = raw.to_cloud());
        let mut layers = Layers::default();
        [layers.ground, layers.lower_end] =
            [self.ground_km, self.lower_end_km].map(Distance::from_km);
        [layers.fog_top, layers.rain_top] =
            [self.fog_top_km, self.rain_top_km].map(|km| unless_nan(km).map(Distance::from_km));
        layers.clouds = buffer;
        Ok(layers)
    }
}

/// The inputs that the functions for slant paths share.
struct Arguments<'a> {
    models: Option<&'a FogtabModels>,
    weather: Option<&'a FogtabWeather>,
    droplets: Option<&'a FogtabDroplets>,
    path: &'a FogtabPath,
    slant: &'a FogtabSlant,
}

impl Arguments<'_> {
    /// Converts the arguments. The layers borrow their clouds from `clouds`.
    unsafe fn convert<'a>(
        &self,
        clouds: &'a mut [Cloud; FOGTAB_MAX_CLOUDS],
    ) -> CallResult<(Models<'static>, Weather, Layers<'a>)> {
        // SAFETY: the caller promises that the pointers in the arguments are valid.
        unsafe {
            let (models, layers) = (models_of(self.models)?, self.slant.layers(clouds)?);
            let table = fog_model_table(&models);
            Ok((models, weather_with_droplets(self.weather, self.droplets, table)?, layers))
        }
    }

    fn link(
        &self,
        figures: &Figures,
        aim: Aim,
        droplets: Option<Droplets>,
    ) -> CallResult<FogtabSlantLink> {
        Ok(FogtabSlantLink {
            link: FogtabLink::from_figures(figures, self.weather)?,
            distance_km: unless_nan(self.path.distance_km).unwrap_or(figures.distance.km()),
            elevation_deg: aim.elevation.deg(),
            height_km: aim.height.km(),
            cloud_db: figures.cloud.map_or(f64::NAN, Loss::db),
            cloud_low_db: figures.cloud_low.map_or(f64::NAN, Loss::db),
            droplets: FogtabDroplets::reported(self.droplets, droplets),
        })
    }

    /// Writes one link per elevation. If the first elevation is NaN, it is solved from the height
    /// and the distance.
    unsafe fn trace(
        &self,
        elevations_deg: &[f64],
        links: &mut [MaybeUninit<FogtabSlantLink>],
    ) -> CallResult {
        let (Self { path, slant, .. }, mut clouds) = (self, NO_CLOUDS);
        // SAFETY: this function has the same pointer requirements as the callee.
        let (models, weather, layers) = unsafe { self.convert(&mut clouds) }?;
        let Some(&first_deg) = elevations_deg.first() else { return Ok(()) };
        let [height, length] =
            [slant.height_km, path.distance_km].map(|km| unless_nan(km).map(Distance::from_km));
        let wave = Wave::from_ghz(path.frequency_ghz);
        let first = unless_nan(first_deg).map(Elevation::from_deg);
        let mut aim = layers.aim_at(wave, weather.air, first, height, length)?;
        let column = models.slant(wave, &weather, &layers, aim.height)?;
        let (geometry, budget, mut droplets) = (path.geometry()?, path.budget()?, None);
        let others = elevations_deg.iter().skip(1).map(|&deg| Elevation::from_deg(deg));
        for (link, elevation) in links.iter_mut().zip(core::iter::once(aim.elevation).chain(others))
        {
            let figures = column.figures(elevation, geometry, budget)?;
            let modelled =
                *droplets.get_or_insert_with(|| models.droplets(&weather, &figures.assessment));
            aim.elevation = elevation;
            link.write(self.link(&figures, aim, modelled)?);
        }
        Ok(())
    }
}

/// Calculates the path loss and the link budget of a slant path, and writes them to `*link`.
///
/// The ray is bent by refraction. The atmosphere follows the standard profile of ITU-R P.835,
/// adjusted to match `weather` at the ground. `droplets` describes the fog as in
/// `fogtab_link_in_droplets`, and may be NULL. The function does not allocate memory, and keeps
/// none of its arguments.
///
/// It returns the status codes of `fogtab_link_in_droplets`, and these errors too:
/// - FOGTAB_STATUS_OUT_OF_RANGE: a value in `slant` is outside its range, a layer's droplets are
///   colder than the fog table covers, or the ray is ducted or nearly ducted.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the number of values set among elevation, height and distance is
///   not two, or the height and distance give no elevation of 1 to 90 degrees.
/// - FOGTAB_STATUS_BAD_ARGUMENT: fog has no top height, a layer is empty or inverted, layers
///   overlap, or there are more than FOGTAB_MAX_CLOUDS clouds.
/// - FOGTAB_STATUS_BAD_ARGUMENT: `models->gas_db_per_km` points to a value other than 0. A single
///   specific attenuation cannot describe a slant path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_slant_link(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    path: Option<&FogtabPath>,
    slant: Option<&FogtabSlant>,
    link: Option<&mut MaybeUninit<FogtabSlantLink>>,
) -> FogtabStatus {
    guard(|| {
        let (path, slant) = (required(path, "path")?, required(slant, "slant")?);
        let link = core::slice::from_mut(required(link, "output pointer")?);
        // SAFETY: this function has the same pointer requirements as the callee.
        unsafe {
            Arguments { models, weather, droplets, path, slant }.trace(&[slant.elevation_deg], link)
        }
    })
}

/// Calculates the path loss and the link budget between two antennas, and writes them to `*link`.
///
/// The antennas are at `slant->lower_end_km` and `slant->height_km` above the ground, in either
/// order, and `path->distance_km` is the straight line between them. `slant->elevation_deg` is
/// ignored. Any line-of-sight path is accepted, including a horizontal path or a ray that dips.
/// The other arguments are those of `fogtab_slant_link`. The function does not allocate memory.
///
/// The status codes are those of `fogtab_slant_link`, except that no ray is rejected as too low or
/// as ducted. It also returns these:
/// - FOGTAB_STATUS_OUT_OF_RANGE: the path is beyond the horizon.
/// - FOGTAB_STATUS_BAD_ARGUMENT: the distance is less than the difference of the heights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_link_between_antennas(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    path: Option<&FogtabPath>,
    slant: Option<&FogtabSlant>,
    link: Option<&mut MaybeUninit<FogtabSlantLink>>,
) -> FogtabStatus {
    write_result(link, || {
        let (path, slant) = (required(path, "path")?, required(slant, "slant")?);
        let (arguments, mut clouds) =
            (Arguments { models, weather, droplets, path, slant }, NO_CLOUDS);
        // SAFETY: this function has the same pointer requirements as the callee.
        let (models, weather, layers) = unsafe { arguments.convert(&mut clouds) }?;
        let wave = Wave::from_ghz(path.frequency_ghz);
        let heights = [slant.lower_end_km, slant.height_km].map(Distance::from_km);
        let aim =
            layers.aim_between(wave, weather.air, heights, Distance::from_km(path.distance_km))?;
        let figures = models
            .trace(wave, &weather, &layers, aim)?
            .figures(path.geometry()?, path.budget()?)?;
        arguments.link(&figures, aim, models.droplets(&weather, &figures.assessment))
    })
}

/// Calculates a slant path at `count` elevation angles in degrees, as in a satellite pass, and
/// writes `count` results to `links`.
///
/// This is faster than repeated calls to `fogtab_slant_link`, because the gaseous absorption
/// profile is calculated only once. `slant->elevation_deg` is ignored, `slant->height_km` must be
/// set, and `path->distance_km` must be NaN. `droplets` may be NULL, and both arrays may be NULL if
/// `count` is 0.
///
/// The status codes are those of `fogtab_slant_link`. It also returns FOGTAB_STATUS_BAD_ARGUMENT if
/// the distance is not NaN. If an elevation fails, only the results before it are written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fogtab_slant_pass(
    models: Option<&FogtabModels>,
    weather: Option<&FogtabWeather>,
    droplets: Option<&FogtabDroplets>,
    path: Option<&FogtabPath>,
    slant: Option<&FogtabSlant>,
    elevations_deg: *const f64,
    count: usize,
    links: *mut FogtabSlantLink,
) -> FogtabStatus {
    guard(|| {
        let (path, slant) = (required(path, "path")?, required(slant, "slant")?);
        if !path.distance_km.is_nan() {
            return Err(Failure::bad_argument(
                "the distance varies with elevation during a pass; set distance_km to NaN",
            ));
        }
        // SAFETY: the caller promises `count` elevations, and room for as many links.
        unsafe {
            let (elevations_deg, links) = (
                array(elevations_deg, count, "elevations_deg")?,
                output_array(links, count, "links")?,
            );
            Arguments { models, weather, droplets, path, slant }.trace(elevations_deg, links)
        }
    })
}
