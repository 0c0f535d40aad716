//! Paths that climb.

use crate::link::{FogtabLink, FogtabPath, given};
use crate::models::{FogtabModels, models_of};
use crate::status::{Failure, FogtabStatus, Outcome, array, guard, required, room};
use crate::weather::{FogtabDroplets, FogtabWeather, laws_of, weather_in};
use core::mem::MaybeUninit;
use fogtab::link::{Aim, Cloud, Elevation, Layers};
use fogtab::{Distance, Loss, Wave};

/// The most clouds on one path.
pub const FOGTAB_MAX_CLOUDS: usize = 16;

/// A layer of droplets aloft. Its heights are above the ground.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabCloud {
    pub base_km: f64,
    pub top_km: f64,
    pub lwc_g_m3: f64,
    /// 0 where it is not known; the loss is then a range.
    pub effective_radius_um: f64,
}

/// How a path climbs, and through what. Start from `fogtab_slant`. Give two of the elevation, the
/// height and the FogtabPath's distance, and NaN for the third.
#[repr(C)]
pub struct FogtabSlant {
    /// From 1 to 90, as the lower end sees the ray.
    pub elevation_deg: f64,
    /// Of the far end.
    pub height_km: f64,
    /// Above the sea, up to 5 km. The weather holds there, and every other height is above it.
    pub ground_km: f64,
    /// Where the path starts.
    pub lower_end_km: f64,
    /// The weather's fog needs one; NaN for none.
    pub fog_top_km: f64,
    /// NaN for 0.36 km above the level of 0 degrees Celsius.
    pub rain_top_km: f64,
    /// They may touch the fog and each other, but not overlap.
    pub clouds: *const FogtabCloud,
    /// Up to FOGTAB_MAX_CLOUDS.
    pub cloud_count: usize,
}

/// A slant path's figures.
#[repr(C)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct FogtabSlantLink {
    /// Its total has the clouds. It has no phase, delay or longest range.
    pub link: FogtabLink,
    /// The ray's length.
    pub distance_km: f64,
    pub elevation_deg: f64,
    pub height_km: f64,
    /// Where a cloud has no radius, the highest.
    pub cloud_db: f64,
    /// The lowest of such a range, or NaN.
    pub cloud_low_db: f64,
    /// Those behind `link.fog_db`, or NaN.
    pub droplets: FogtabDroplets,
}

/// A path from the sea, with no layers.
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
    fn typed(&self) -> Cloud {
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
    unsafe fn layers<'a>(&self, kept: &'a mut [Cloud; FOGTAB_MAX_CLOUDS]) -> Outcome<Layers<'a>> {
        let kept = kept
            .get_mut(..self.cloud_count)
            .ok_or_else(|| Failure::bad_argument("there are more than 16 clouds"))?;
        // SAFETY: the caller promises that many clouds.
        let clouds = unsafe { array(self.clouds, self.cloud_count, "clouds") }?;
        kept.iter_mut().zip(clouds).for_each(|(typed, raw)| *typed = raw.typed());
        let mut layers = Layers::default();
        [layers.ground, layers.lower_end] =
            [self.ground_km, self.lower_end_km].map(Distance::from_km);
        [layers.fog_top, layers.rain_top] =
            [self.fog_top_km, self.rain_top_km].map(|km| given(km).map(Distance::from_km));
        layers.clouds = kept;
        Ok(layers)
    }
}

/// What both calls are given.
struct Arguments<'a> {
    models: Option<&'a FogtabModels>,
    weather: Option<&'a FogtabWeather>,
    droplets: Option<&'a FogtabDroplets>,
    path: &'a FogtabPath,
    slant: &'a FogtabSlant,
}

impl Arguments<'_> {
    /// The first elevation may be NaN, and then follows from the height and the distance.
    unsafe fn trace(
        &self,
        elevations_deg: &[f64],
        links: &mut [MaybeUninit<FogtabSlantLink>],
    ) -> Outcome {
        let (Self { path, slant, .. }, none) = (self, Distance::default());
        let mut clouds = [Cloud::new(none, none, 0.0, None); FOGTAB_MAX_CLOUDS];
        // SAFETY: the caller promises what these point to.
        let (models, layers) = unsafe { (models_of(self.models)?, slant.layers(&mut clouds)?) };
        // SAFETY: and the weather.
        let weather = unsafe { weather_in(self.weather, self.droplets, laws_of(&models)) }?;
        let Some(&first_deg) = elevations_deg.first() else { return Ok(()) };
        let [height, length] =
            [slant.height_km, path.distance_km].map(|km| given(km).map(Distance::from_km));
        let Aim { elevation: first, height, .. } =
            layers.aim(weather.air, given(first_deg).map(Elevation::from_deg), height, length)?;
        let column = models.slant(Wave::from_ghz(path.frequency_ghz), &weather, &layers, height)?;
        let (geometry, budget, mut droplets) = (path.geometry()?, path.budget()?, None);
        let others = elevations_deg.iter().skip(1).map(|&deg| Elevation::from_deg(deg));
        for (link, elevation) in links.iter_mut().zip(core::iter::once(first).chain(others)) {
            let figures = column.figures(elevation, geometry, budget)?;
            let own =
                *droplets.get_or_insert_with(|| models.droplets(&weather, &figures.assessment));
            link.write(FogtabSlantLink {
                link: FogtabLink::of(&figures, self.weather)?,
                distance_km: length.unwrap_or(figures.distance).km(),
                elevation_deg: elevation.deg(),
                height_km: height.km(),
                cloud_db: figures.cloud.map_or(f64::NAN, Loss::db),
                cloud_low_db: figures.cloud_low.map_or(f64::NAN, Loss::db),
                droplets: FogtabDroplets::found(self.droplets, own),
            });
        }
        Ok(())
    }
}

/// A link that climbs, bent by refraction. The air aloft is a standard profile, tied to the weather
/// at the ground. `droplets` may be null.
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
        let link = core::slice::from_mut(required(link, "the result's pointer")?);
        // SAFETY: the caller's promise is passed on.
        unsafe {
            Arguments { models, weather, droplets, path, slant }.trace(&[slant.elevation_deg], link)
        }
    })
}

/// The same at `count` elevations in place of the slant's own, as in a satellite's pass. It pays for
/// the gas once. The slant needs its height, and the path's distance must be NaN. After a failure,
/// only the links before the one at fault are written.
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
                "a pass keeps its height, so its distance must be NaN",
            ));
        }
        // SAFETY: the caller promises `count` elevations, and room for as many links.
        unsafe {
            let (elevations_deg, links) =
                (array(elevations_deg, count, "elevations_deg")?, room(links, count, "links")?);
            Arguments { models, weather, droplets, path, slant }.trace(elevations_deg, links)
        }
    })
}
