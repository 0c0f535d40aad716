//! A slant path at one frequency, prepared once and then evaluated at any elevation.
//!
//! Gaseous absorption is the integral of specific attenuation along the ray. Fog, cloud and rain
//! each contribute their specific attenuation times the length of the ray inside their layer.

use super::contents::{Contents, Sampler, Sums};
use super::emission::Emission;
use super::layers::Layers;
use super::ray::{Elevation, Grid, Integral, NODES, Node};
use super::refractivity::Refractivity;
use super::standard::Standard;
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::link::budget::Budget;
use crate::link::gas::bands::MAX_BANDS;
use crate::link::models::Models;
use crate::link::path::figures::Figures;
use crate::link::path::geometry::Geometry;
use crate::link::weather::Weather;
use crate::{Distance, Error, Wave};

/// A slant or Earth-space path up to a given height, at one frequency and in one state of the
/// weather.
///
/// [`Models::slant`] calculates the absorption at every height once. [`Slant::figures`] then
/// evaluates any elevation, such as each point of a satellite pass, in less time than a horizontal
/// link takes.
///
/// # Examples
///
/// A path up to 3 km at 35° elevation, through a fog layer that is 120 m deep:
///
/// ```
/// use fogtab::link::{
///     Air, Budget, Elevation, Geometry, Humidity, Layers, Models, Pressure, Weather,
/// };
/// use fogtab::{Distance, Fog, Temperature, Visibility, Wave};
///
/// let air = Air::new(
///     Temperature::from_celsius(15.0),
///     Humidity::from_percent(58.0),
///     Pressure::from_hpa(1013.25),
/// )?;
/// let weather = Weather::clear(air).with_fog(Visibility::from_m(260.0), Fog::ADVECTION);
/// let mut layers = Layers::default();
/// layers.fog_top = Some(Distance::from_m(120.0));
///
/// let height = Distance::from_km(3.0);
/// let path = Models::built_in().slant(Wave::from_ghz(119.7), &weather, &layers, height)?;
/// let result = path.figures(Elevation::from_deg(35.0), Geometry::default(), Budget::default())?;
///
/// assert!((result.distance.m() - 5228.4).abs() < 0.1);
/// assert!((result.gas.unwrap().db() - 6.857).abs() < 0.01);
/// assert!((result.fog.db() - 0.123).abs() < 0.001);
/// assert!((result.noise_temperature_k.unwrap() - 223.1).abs() < 1.0);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "Earth-space path", alias = "satellite")]
#[derive(Clone, Debug)]
pub struct Slant {
    contents: Contents,
    grid: Grid,
    /// The gaseous absorption in dB that is proportional to path length.
    gas: Integral,
    band_amounts: [Integral; MAX_BANDS],
    fog_km: Integral,
    rain_km: Integral,
    /// The cloud attenuation in dB, and its lowest value.
    cloud: Integral,
    cloud_low: Integral,
    emission: Option<Emission>,
}

impl Models<'_> {
    /// Prepares a slant path that ends at `height` above the ground.
    ///
    /// `weather` is the weather at the ground. The atmosphere above is the ITU-R P.835 standard
    /// profile, adjusted to those conditions. Fog and cloud droplets have the temperature at the
    /// middle of the part of their layer that the path crosses. For two antennas or a measured
    /// profile, use [`Models::trace`].
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidPath`] if there is fog but no [`Layers::fog_top`], if a layer has no
    ///   thickness, if fog or cloud layers overlap, if [`Models::gas`] is set and is not zero, or
    ///   if there is a [`Layers::profile`].
    /// - [`Error::OutOfRange`] if `height` is not 1 mm or more above [`Layers::lower_end`] or
    ///   exceeds 10⁹ km, or a value in `layers` is outside its range.
    /// - [`Error::ColdDroplets`] if a fog or cloud layer is colder than the table covers. A table
    ///   that reaches -30 °C also serves down to -40 °C.
    /// - Any error of [`Models::assess`] for the gases, fog, clouds or rain.
    ///
    /// # Examples
    ///
    /// The ITU validation example for P.676: 28 GHz at 30° elevation, from sea level to space.
    ///
    /// ```
    /// use fogtab::link::{Air, Budget, Elevation, Geometry, Layers, Models, Pressure, Weather};
    /// use fogtab::{Distance, Temperature, Wave};
    ///
    /// let pressure = Pressure::from_hpa(1013.25);
    /// let air = Air::with_vapour_density(Temperature::from_celsius(15.0), 7.5, pressure)?;
    /// let path = Models::built_in().slant(
    ///     Wave::from_ghz(28.0),
    ///     &Weather::clear(air),
    ///     &Layers::default(),
    ///     Distance::from_km(550.0),
    /// )?;
    ///
    /// let result = path.figures(Elevation::from_deg(30.0), Geometry::default(), Budget::default())?;
    /// assert!((result.gas.unwrap().db() / 0.470812 - 1.0).abs() < 1e-3);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
    pub fn slant(
        &self,
        wave: Wave,
        weather: &Weather,
        layers: &Layers<'_>,
        height: Distance,
    ) -> Result<Slant, Error> {
        self.check_slant(weather, layers)?;
        if layers.profile.is_some() {
            return Err(Error::InvalidPath(
                "a measured profile needs Models::trace, not Models::slant",
            ));
        }
        let profile = Standard::new(weather.air, layers.ground.km());
        let heights_km = [layers.lower_end.km(), height.km()];
        let mut nodes = [Node { depth_km: 0.0, air: weather.air }; NODES];
        let grid = Grid::new(&profile, Refractivity::at(wave), heights_km, |index, node| {
            nodes[index % NODES] = node
        })?;
        let air_at = |km| profile.air_at(km);
        let mut sampler = Sampler::new(self, wave, (weather, layers), &air_at, heights_km)?;
        let contents = sampler.contents;
        let below =
            |top_km: Option<f64>| top_km.map(|km| grid.inside([0.0, km])).unwrap_or_default();
        let mut path = Slant {
            emission: contents
                .has_noise
                .then(|| Emission::new(wave, &profile, &grid, contents.boundaries_km(layers))),
            contents,
            gas: Integral::default(),
            band_amounts: Default::default(),
            fog_km: below(contents.fog_top_km),
            rain_km: below(contents.rain_top_km),
            cloud: Integral::default(),
            cloud_low: Integral::default(),
            grid,
        };
        path.add_gas(&mut sampler, &nodes)?;
        path.add_layers(&mut sampler, layers)?;
        path.contents = sampler.contents;
        Ok(path)
    }
}

impl Slant {
    fn add_gas(&mut self, sampler: &mut Sampler<'_>, nodes: &[Node; NODES]) -> Result<(), Error> {
        let mut db_per_km = [0.0; NODES];
        for (index, (node, node_db_per_km)) in
            nodes.iter().zip(&mut db_per_km).enumerate().take(self.grid.count)
        {
            *node_db_per_km = sampler.gas(node.air, |band, amount| {
                self.band_amounts[band % MAX_BANDS].add(index, amount * node.depth_km);
            })?;
            self.gas.add(index, *node_db_per_km * node.depth_km);
        }
        self.emission.iter_mut().for_each(|emission| emission.add_gas(&db_per_km));
        Ok(())
    }

    fn add_layers(&mut self, sampler: &mut Sampler<'_>, layers: &Layers<'_>) -> Result<(), Error> {
        let Contents { assessment, fog_top_km, rain_top_km, .. } = self.contents;
        if let Some((emission, top_km)) = self.emission.as_mut().zip(fog_top_km) {
            emission.add_droplets([0.0, top_km], assessment.fog.db_per_km());
        }
        if let Some((emission, top_km)) = self.emission.as_mut().zip(rain_top_km) {
            emission.set_rain([0.0, top_km]);
        }
        sampler.cloud_layers(layers, |layer_km, [high, low]| {
            let length = self.grid.inside(layer_km);
            self.cloud.add_scaled(&length, high);
            self.cloud_low.add_scaled(&length, low);
            self.emission.iter_mut().for_each(|emission| emission.add_droplets(layer_km, high));
        })
    }

    /// Calculates the complete result for the link at an apparent elevation of 1 to 90°.
    ///
    /// A slant path has no excess phase, excess delay or maximum range. In [`Figures::assessment`],
    /// gaseous absorption is the value at the ground, and fog and rain attenuation are the values
    /// inside their layers.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the elevation is outside 1 to 90°, or the path length is
    /// one that [`Link::losses`](crate::link::Link::losses) rejects. Returns [`Error::Ducted`] if
    /// refraction traps the ray or nearly does, which needs a low elevation and very hot, humid
    /// air.
    #[inline]
    pub fn figures(
        &self,
        elevation: Elevation,
        geometry: Geometry,
        budget: Budget,
    ) -> Result<Figures, Error> {
        kernel::dispatch(
            AtElevation { path: self, elevation, geometry, budget: &budget },
            NO_INPUTS,
        )
    }
}

/// Traces the ray at one elevation and sums the losses along it.
struct AtElevation<'a> {
    path: &'a Slant,
    elevation: Elevation,
    geometry: Geometry,
    budget: &'a Budget,
}

impl Task for AtElevation<'_> {
    type Output = Result<Figures, Error>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Self::Output {
        let Self { path, elevation, geometry, budget } = self;
        let (contents, ray) = (&path.contents, path.grid.ray::<L>(elevation)?);
        let rain = contents.rain(ray.cos_elevation);
        let mut sums = Sums {
            length_km: ray.length_km,
            gas_db: path.gas.along::<L>(&ray),
            fog_km: path.fog_km.along::<L>(&ray),
            rain_km: path.rain_km.along::<L>(&ray),
            cloud_db: path.cloud.along::<L>(&ray),
            cloud_low_db: path.cloud_low.along::<L>(&ray),
            ..Sums::default()
        };
        // Closures would not inherit the target features of this function.
        for band in 0..contents.band_count() {
            sums.band_amounts[band] = path.band_amounts[band].along::<L>(&ray);
        }
        if let Some(emission) = &path.emission {
            sums.noise_k = emission.kelvin::<L>(&ray, rain.db_per_km());
        }
        contents.figures(&sums, rain, geometry, budget)
    }
}
