//! A slant path at one frequency, prepared once and then evaluated at any elevation.
//!
//! Gaseous absorption is the integral of specific attenuation along the ray. For the LOWTRAN 7 band
//! model, the absorber amount is integrated first and then raised to the exponent of the band,
//! because band absorption is not additive. Fog, cloud and rain each contribute their specific
//! attenuation times the length of the ray inside their layer.
//!
//! The path reduction factors of ITU-R P.618 and P.530 are not applied. They are fits to annual
//! statistics, and do not describe one state of the weather.

use super::emission::Emission;
use super::layers::Layers;
use super::profile::Profile;
use super::ray::{Elevation, Grid, Integral, NODES, Node};
use crate::kernel::double::scalar_pow;
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::link::air::Air;
use crate::link::budget::Budget;
use crate::link::caveat::{Caveat, Caveats};
use crate::link::droplets::part::FogTerm;
use crate::link::gas::bands::{Densities, MAX_BANDS};
use crate::link::gas::loss::GasModel;
use crate::link::models::{Assessment, Models};
use crate::link::path::figures::Figures;
use crate::link::path::geometry::Geometry;
use crate::link::path::horizontal::spreading_losses;
use crate::link::path::noise::is_thermal;
use crate::link::rain::p838::PowerLaw;
use crate::link::weather::Weather;
use crate::{Attenuation, Distance, Error, Loss, Parameter, RainModel, Wave};

/// Beyond this height above sea level, ozone and Doppler broadening matter from 1 THz up.
const LOWER_ATMOSPHERE_TOP_KM: f64 = 5.0;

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
    assessment: Assessment,
    grid: Grid,
    /// The gaseous absorption in dB that is proportional to path length.
    gas: Integral,
    /// `[scale, exponent]` and the absorber amount of each band, which adds scale × amount^exponent
    /// dB.
    bands: [([f64; 2], Integral); MAX_BANDS],
    band_count: usize,
    fog_km: Integral,
    rain_km: Integral,
    /// The cloud attenuation in dB, and its lowest value if it is a range.
    cloud: Integral,
    cloud_low: Option<Integral>,
    /// Set for ITU-R P.838, whose specific attenuation depends on the elevation.
    rain_law: Option<PowerLaw>,
    emission: Option<Emission>,
}

impl Models<'_> {
    /// Prepares a slant path that ends at `height` above the ground.
    ///
    /// `weather` is the weather at the ground. The atmosphere above is the ITU-R P.835 standard
    /// profile, adjusted to those conditions. Fog and cloud droplets have the temperature at the
    /// middle of their layer.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidPath`] if there is fog but no [`Layers::fog_top`], if a layer has no
    ///   thickness, if fog or cloud layers overlap, or if [`Models::gas`] is set and is not zero.
    /// - [`Error::OutOfRange`] if `height` is not 1 mm or more above [`Layers::lower_end`] or
    ///   exceeds 10⁹ km, or a value in `layers` is outside its range.
    /// - [`Error::ColdDroplets`] if a fog or cloud layer is colder than the table covers.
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
        layers.check(weather.medium().is_some())?;
        if self.gas.is_some_and(|gas| gas.db_per_km() != 0.0) {
            return Err(Error::InvalidPath(
                "a fixed gaseous absorption in dB/km cannot be used on a slant path, because absorption changes with height; omit it, or set it to 0",
            ));
        }
        let profile = Profile::new(weather.air, layers.ground.km());
        let mut nodes = [Node { depth_km: 0.0, air: weather.air }; NODES];
        let grid = Grid::new(&profile, [layers.lower_end.km(), height.km()], |index, node| {
            nodes[index % NODES] = node
        })?;
        let fog_top_km = weather.medium().and(layers.fog_top).map(Distance::km);
        let rain_top_km =
            (weather.rain.rate.mm_h() != 0.0).then(|| layers.rain_top_in(weather.air).km());
        let boundaries_km =
            layers.clouds.iter().flat_map(|cloud| [cloud.base.km(), cloud.top.km()]);
        let boundaries_km = fog_top_km.into_iter().chain(rain_top_km).chain(boundaries_km);
        let mut clear = Weather::clear(weather.air);
        clear.rain.model = weather.rain.model;
        let assessment = self.assess(wave, &clear)?;
        let has_noise =
            is_thermal(wave) && assessment.gas.is_some_and(|gas| gas.1 != GasModel::Lowtran7);
        let mut path = Slant {
            emission: has_noise.then(|| Emission::new(wave, &profile, &grid, boundaries_km)),
            assessment,
            grid,
            gas: Integral::default(),
            bands: Default::default(),
            band_count: 0,
            fog_km: Integral::default(),
            rain_km: Integral::default(),
            cloud: Integral::default(),
            cloud_low: None,
            rain_law: None,
        };
        let mut builder = SlantBuilder { models: self, profile, wave, path: &mut path };
        builder.add_gas(&nodes)?;
        fog_top_km.map(|top_km| builder.add_fog(weather, top_km)).transpose()?;
        rain_top_km.map(|top_km| builder.add_rain(weather, top_km)).transpose()?;
        builder.add_clouds(layers)?;
        Ok(path)
    }
}

/// Adds the gases, fog, clouds and rain to a [`Slant`] under construction.
struct SlantBuilder<'a> {
    models: &'a Models<'a>,
    profile: Profile,
    wave: Wave,
    path: &'a mut Slant,
}

impl SlantBuilder<'_> {
    fn add_gas(&mut self, nodes: &[Node; NODES]) -> Result<(), Error> {
        let Self { models, wave, ref mut path, .. } = *self;
        let (caveats, mut db_per_km) = (&mut path.assessment.caveats, [0.0; NODES]);
        caveats.add_if(true, Caveat::StandardProfile);
        let Some((_, model)) = path.assessment.gas else { return Ok(()) };
        let is_high = self.profile.ground_km + path.grid.upper_km > LOWER_ATMOSPHERE_TOP_KM;
        caveats.add_if(
            is_high && !matches!(model, GasModel::P676 | GasModel::Given),
            Caveat::NoOzoneLayer,
        );
        let absorbers =
            models.bands.filter(|_| model == GasModel::Lowtran7).map(|bands| bands.absorbers(wave));
        let in_db = |depth| Attenuation::from_per_km(depth).db_per_km();
        for (index, (node, node_db_per_km)) in
            nodes.iter().zip(&mut db_per_km).enumerate().take(path.grid.count)
        {
            *node_db_per_km = match &absorbers {
                None => models.gas_absorption(model, wave, node.air, caveats)?.over_1km.db_per_km(),
                Some(absorbers) => {
                    let densities = Densities::of(node.air);
                    path.band_count = absorbers.bands().len();
                    for (band, (law, amount)) in absorbers.bands().iter().zip(&mut path.bands) {
                        *law = [in_db(band.scale), band.exponent];
                        amount.add(index, band.amount_per_km(&densities) * node.depth_km);
                    }
                    in_db(absorbers.linear_per_km(&densities))
                }
            };
            path.gas.add(index, *node_db_per_km * node.depth_km);
        }
        path.emission.iter_mut().for_each(|emission| emission.add_gas(&db_per_km));
        Ok(())
    }

    /// Calculates the specific attenuation of a droplet layer, and adds the layer to the emission.
    fn droplets(
        &mut self,
        weather: &Weather,
        layer_km: [f64; 2],
        caveats: &mut Caveats,
    ) -> Result<FogTerm, Error> {
        let middle_km = 0.5 * (layer_km[0] + layer_km[1]);
        let aloft = Weather { air: self.profile.air_at(middle_km), ..*weather };
        let term =
            self.models.fog_term(self.wave, &aloft, false, caveats).map_err(
                |error| match error {
                    Error::OutOfRange { parameter: Parameter::Temperature, value, min, .. }
                        if value < min =>
                    {
                        Error::ColdDroplets {
                            height_km: middle_km,
                            celsius: value,
                            least_celsius: min,
                        }
                    }
                    other => other,
                },
            )?;
        self.path
            .emission
            .iter_mut()
            .for_each(|emission| emission.add_droplets(layer_km, term.attenuation.db_per_km()));
        Ok(term)
    }

    fn add_fog(&mut self, weather: &Weather, top_km: f64) -> Result<(), Error> {
        let mut caveats = self.path.assessment.caveats;
        let term = self.droplets(weather, [0.0, top_km], &mut caveats)?;
        let Slant { assessment, grid, fog_km, .. } = self.path;
        (assessment.fog, assessment.fog_range, assessment.caveats) =
            (term.attenuation, term.range, caveats);
        *fog_km = grid.inside([0.0, top_km]);
        Ok(())
    }

    fn add_clouds(&mut self, layers: &Layers<'_>) -> Result<(), Error> {
        let (mut low, mut caveats) = (Integral::default(), Caveats::default());
        for cloud in layers.clouds {
            let (layer_km, grid) = ([cloud.base.km(), cloud.top.km()], &self.path.grid);
            if layer_km[0] >= grid.upper_km || layer_km[1] <= grid.lower_km {
                continue;
            }
            let length = grid.inside(layer_km);
            let weather = Weather::clear(self.profile.air_at(0.0)).with_medium(cloud.medium());
            let term = self.droplets(&weather, layer_km, &mut caveats)?;
            self.path.cloud.add_scaled(&length, term.attenuation.db_per_km());
            low.add_scaled(
                &length,
                term.range.map_or(term.attenuation, |range| range.low).db_per_km(),
            );
        }
        let has_range = layers.clouds.iter().any(|cloud| cloud.effective_radius_um.is_none());
        self.path.cloud_low = has_range.then_some(low);
        // That caveat recommends a visibility, which cannot be given for a cloud.
        for caveat in caveats.iter().filter(|&caveat| caveat != Caveat::LaserByWater) {
            self.path.assessment.caveats.add_if(true, caveat);
        }
        Ok(())
    }

    fn add_rain(&mut self, weather: &Weather, top_km: f64) -> Result<(), Error> {
        // Rain that reaches ground above 0 °C has melted, so it is no colder than 0 °C.
        let kelvin = self.profile.kelvin_at(0.5 * top_km).max(weather.air.kelvin.min(273.15));
        let aloft = Weather { air: Air { kelvin, ..weather.air }, ..*weather };
        let Slant { assessment, grid, rain_km, rain_law, emission, .. } = self.path;
        assessment.rain = self.models.rain_term(self.wave, &aloft, &mut assessment.caveats)?.0;
        *rain_law = (assessment.rain_model == RainModel::P838)
            .then(|| PowerLaw::new(self.wave, weather.rain));
        *rain_km = grid.inside([0.0, top_km]);
        emission.iter_mut().for_each(|emission| emission.set_rain([0.0, top_km]));
        Ok(())
    }
}

impl Slant {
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
        kernel::dispatch(Trace { path: self, elevation, geometry, budget: &budget }, NO_INPUTS)
    }
}

/// Traces the ray at one elevation and sums the losses along it.
struct Trace<'a> {
    path: &'a Slant,
    elevation: Elevation,
    geometry: Geometry,
    budget: &'a Budget,
}

impl Task for Trace<'_> {
    type Output = Result<Figures, Error>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> Self::Output {
        let Self { path, elevation, geometry, budget } = self;
        let (assessment, passes, ray) =
            (path.assessment, geometry.passes(), path.grid.ray::<L>(elevation)?);
        let distance = Distance::from_km(ray.length_km);
        let [free_space, spreading] = spreading_losses(geometry, assessment.wave, distance)?;
        let rain_per_km =
            path.rain_law.map_or(assessment.rain, |laws| laws.attenuation(ray.cos_elevation));
        let mut gas_db = passes * path.gas.along::<L>(&ray);
        for ([scale, exponent], amount) in path.bands.iter().take(path.band_count) {
            gas_db += scale * scalar_pow(passes * amount.along::<L>(&ray), *exponent);
        }
        let in_fog = Distance::from_km(passes * path.fog_km.along::<L>(&ray));
        let (gas, fog) = (Loss::from_db(gas_db), assessment.fog * in_fog);
        let rain = rain_per_km * Distance::from_km(passes * path.rain_km.along::<L>(&ray));
        let cloud = Loss::from_db(passes * path.cloud.along::<L>(&ray));
        let total = assessment.gas.and(Some(spreading + gas + fog + cloud + rain));
        let mut figures = Figures {
            assessment,
            distance,
            free_space,
            spreading,
            gas: total.and(Some(gas)),
            fog,
            fog_low: assessment.fog_range.map(|range| range.low * in_fog),
            cloud: Some(cloud),
            cloud_low: None,
            rain,
            total,
            received: total.and_then(|total| budget.received(total)),
            margin: total.and_then(|total| budget.margin(total)),
            max_range: None,
            phase_rad: None,
            excess_delay_ps: None,
            noise_temperature_k: None,
        };
        // Closures would not inherit the target features of this function.
        if let Some(low) = &path.cloud_low {
            figures.cloud_low = Some(Loss::from_db(passes * low.along::<L>(&ray)));
        }
        if let Some(emission) = &path.emission {
            figures.noise_temperature_k = Some(emission.kelvin::<L>(&ray, rain_per_km.db_per_km()));
        }
        Ok(figures)
    }
}
