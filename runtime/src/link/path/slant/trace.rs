//! A path at any elevation through any atmosphere, summed over the cells that the ray crosses.
//!
//! A cell is a shell, split at the boundaries of fog, cloud and rain. Its specific attenuation is
//! integrated over every level of the profile inside it, and stored as a mean and a slope. A thin
//! inversion or dry layer is thus counted in full, yet a new elevation costs one step per cell.

use super::aim::Aim;
use super::atmosphere::Atmosphere;
use super::contents::{Contents, Sampler, Sums};
use super::emission::{COSMIC_K, NEAR_EDGE_WEIGHT};
use super::layers::Layers;
use super::ray::{ELEVATIONS_DEG, Elevation, sine_of};
use super::refractivity::{Refractivity, TOP_OF_AIR_KM};
use super::shells::{Edge, Launch, MAX_EDGES, Shells};
use crate::kernel::double::{scalar_exp, sqrt};
use crate::link::budget::Budget;
use crate::link::caveat::Caveat;
use crate::link::gas::bands::MAX_BANDS;
use crate::link::models::Models;
use crate::link::path::figures::Figures;
use crate::link::path::geometry::Geometry;
use crate::link::path::horizontal::MAX_DISTANCE_KM;
use crate::link::path::noise::{brightness_k, is_thermal};
use crate::link::weather::Weather;
use crate::{Error, Parameter, Wave};
use core::f64::consts::LN_10;

/// Room to split the shells at the boundaries of fog, rain and seven clouds. Any further layer is
/// averaged over the cells that it overlaps.
const SPLITS: usize = 16;
const CELLS: usize = MAX_EDGES + SPLITS;
/// The nodes of the two-point Gauss-Legendre rule, as fractions of the interval.
const GAUSS_NODES: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];
/// A profile that ends below this altitude leaves out much of the water vapour or cloud.
const LOW_TOP_KM: f64 = 10.0;
/// The longest ray below 1° that has been compared with an independent program.
const LONGEST_CHECKED_KM: f64 = 90.0;
/// A ducting layer hardly affects a ray that is steeper than this.
const DUCTED_BELOW_DEG: f64 = 2.0;

/// A specific attenuation in dB/km that is linear in the height within a cell.
#[derive(Clone, Copy, Debug, Default)]
struct Linear {
    mean: f32,
    /// The increase from the base of the cell to its top.
    slope: f32,
}

impl Linear {
    /// Adds a sample that stands for `weight` of the cell, at `offset` from its middle.
    fn add(&mut self, db_per_km: f64, weight: f64, offset: f64) {
        self.mean += (weight * db_per_km) as f32;
        self.slope += (12.0 * offset * weight * db_per_km) as f32;
    }

    #[inline]
    fn at(self, offset: f64) -> f64 {
        (f64::from(self.mean) + f64::from(self.slope) * offset).max(0.0)
    }
}

/// The air between the top of the previous cell and `top`.
#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    top: Edge,
    gas: Linear,
    cloud: Linear,
    cloud_low: Linear,
    band_amounts_per_km: [f32; MAX_BANDS],
    fog_fraction: f32,
    rain_fraction: f32,
    /// The brightness temperature at the top.
    top_k: f32,
    /// The mean brightness temperature, weighted by attenuation.
    mean_k: f32,
}

/// A path between two antennas, or through a measured [`Profile`](crate::link::Profile), at one
/// frequency and in one state of the weather.
///
/// [`Models::trace`] calculates the absorption at every height once. The value has about 10 kB, and
/// uses no heap.
///
/// # Examples
///
/// A 470 m link from a mast down to a handset:
///
/// ```
/// use fogtab::link::{Air, Budget, Geometry, Humidity, Layers, Models, Pressure, Weather};
/// use fogtab::{Distance, Temperature, Wave};
///
/// let air = Air::new(
///     Temperature::from_celsius(15.0),
///     Humidity::from_percent(58.0),
///     Pressure::from_hpa(1013.25),
/// )?;
/// let (wave, layers) = (Wave::from_ghz(297.4), Layers::default());
/// let heights = [Distance::from_m(27.8), Distance::from_m(1.5)];
/// let aim = layers.aim_between(wave, air, heights, Distance::from_m(470.0))?;
/// let path = Models::built_in().trace(wave, &Weather::clear(air), &layers, aim)?;
/// let result = path.figures(Geometry::default(), Budget::default())?;
/// assert!((result.gas.unwrap().db() - 2.321).abs() < 0.002);
/// # Ok::<(), fogtab::Error>(())
/// ```
///
/// A satellite pass through a measured profile:
///
/// ```
/// use fogtab::link::{
///     Budget, Elevation, Geometry, Humidity, Layers, Level, Models, Pressure, Profile, Weather,
/// };
/// use fogtab::{Distance, Temperature, Wave};
///
/// let level = |metres, celsius, percent, hpa| {
///     let (temperature, humidity) = (Temperature::from_celsius(celsius), Humidity::from_percent(percent));
///     Level::new(Distance::from_m(metres), temperature, humidity, Pressure::from_hpa(hpa))
/// };
/// let levels = [
///     level(100.0, 12.0, 90.0, 1000.0)?,
///     level(1450.0, 6.0, 100.0, 850.0)?.with_cloud(0.2, Some(10.0))?,
///     level(3000.0, -2.0, 40.0, 700.0)?,
///     level(11800.0, -56.0, 20.0, 200.0)?,
/// ];
/// let profile = Profile::new(&levels)?;
/// let mut layers = Layers::default();
/// layers.profile = Some(profile);
///
/// let (wave, air) = (Wave::from_ghz(140.0), profile.ground().air());
/// let aim = layers.aim_at(wave, air, Some(Elevation::from_deg(90.0)), Some(Distance::from_km(550.0)), None)?;
/// let mut path = Models::built_in().trace(wave, &Weather::clear(air), &layers, aim)?;
/// let zenith = path.figures(Geometry::default(), Budget::default())?;
/// path.set_elevation(Elevation::from_deg(30.0))?;
/// let lower = path.figures(Geometry::default(), Budget::default())?;
/// assert!((lower.cloud.unwrap().db() / zenith.cloud.unwrap().db() - 2.0).abs() < 0.01);
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[doc(alias("line of sight", "two antennas", "ray tracing"))]
#[derive(Clone, Debug)]
pub struct Trace {
    contents: Contents,
    /// The first has no thickness, and marks the lowest point of the ray.
    cells: [Cell; CELLS],
    count: usize,
    /// The index of the cell whose top is the lower end of the path.
    start: usize,
    elevation: Elevation,
    launch: Launch,
    has_duct: bool,
}

impl Models<'_> {
    /// Prepares the path that [`Layers::aim_between`] or [`Layers::aim_at`] found.
    ///
    /// `weather` is the weather at the ground. If there is a [`Layers::profile`], it replaces
    /// [`Weather::air`]. Otherwise the atmosphere is that of [`Models::slant`], which is faster
    /// where both apply.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`Models::slant`], except that the ends may be at the same height. It
    /// also returns [`Error::InvalidPath`] if the ray meets the ground.
    pub fn trace(
        &self,
        wave: Wave,
        weather: &Weather,
        layers: &Layers<'_>,
        aim: Aim,
    ) -> Result<Trace, Error> {
        self.check_slant(weather, layers)?;
        let lower_km = Parameter::Height.check(aim.lower_end.km(), 0.0, MAX_DISTANCE_KM)?;
        let upper_km = Parameter::Height.check(aim.height.km(), lower_km, MAX_DISTANCE_KM)?;
        let sine = sine_of(Parameter::Elevation.check(aim.elevation.deg(), -90.0, 90.0)?);
        let air = layers.profile.map_or(weather.air, |profile| profile.ground().air());
        let atmosphere = Atmosphere::new(layers, air);

        let launch_from = |radius_km| Launch { radius_km, radial_km: radius_km * sine };
        let shells = Shells::new(
            &atmosphere,
            Refractivity::at(wave),
            [lower_km, upper_km],
            &|radius_km, edge| edge.rise_km <= launch_from(radius_km).tangent_rise_km(),
        );
        let launch = launch_from(shells.radius_km);
        if launch.tangent_rise_km() < shells.lowest().rise_km * (1.0 + 1e-9) - 1e-20 {
            return Err(Error::InvalidPath("the ray meets the ground; increase its elevation"));
        }
        let lowest = shells.crossed_by(launch).next().unwrap_or_default()[0];

        let air_at = |km| atmosphere.air_at(km);
        let heights_km = [(lower_km + lowest.km).max(0.0), upper_km];
        let weather = Weather { air, ..*weather };
        let mut sampler = Sampler::new(self, wave, (&weather, layers), &air_at, heights_km)?;
        let mut path = Trace {
            contents: sampler.contents,
            cells: [Cell { top: lowest, ..Cell::default() }; _],
            count: 1,
            start: 0,
            elevation: aim.elevation,
            launch,
            has_duct: shells.has_duct,
        };
        path.divide(&shells, sampler.contents.boundaries_km(layers).map(|km| km - lower_km));
        path.add_layers(&mut sampler, layers, lower_km)?;
        path.add_atmosphere(&mut sampler, &atmosphere, lower_km)?;
        path.contents = sampler.contents;
        let top_km = layers.profile.map_or(f64::INFINITY, |profile| profile.top().altitude().km());
        let is_above = top_km < LOW_TOP_KM && atmosphere.ground_km + upper_km > top_km;
        path.contents.assessment.caveats.add_if(is_above, Caveat::AboveProfile);
        Ok(path)
    }
}

impl Trace {
    /// Makes a cell of each shell that the ray crosses, split at `boundaries_km` above the lower end.
    fn divide(&mut self, shells: &Shells, boundaries_km: impl Iterator<Item = f64> + Clone) {
        let next_boundary_km = |km: f64| {
            boundaries_km.clone().filter(|&boundary| boundary > km).fold(f64::INFINITY, f64::min)
        };
        let mut spare = SPLITS;
        for [low, high] in shells.crossed_by(self.launch) {
            let mut boundary_km = next_boundary_km(low.km);
            while boundary_km < high.km && spare > 0 {
                self.push(low.towards(high, boundary_km));
                (boundary_km, spare) = (next_boundary_km(boundary_km), spare - 1);
            }
            self.push(high);
        }
    }

    fn push(&mut self, top: Edge) {
        self.cells[self.count % CELLS].top = top;
        self.start = if top.km <= 0.0 { self.count } else { self.start };
        self.count += 1;
    }

    /// Calls `each` with every cell, and the fraction of it that lies inside a layer.
    fn overlap(&mut self, layer_km: [f64; 2], lower_km: f64, mut each: impl FnMut(&mut Cell, f64)) {
        let [base_km, top_km] = layer_km.map(|km| km - lower_km);
        let mut low_km = self.cells[0].top.km;
        for cell in self.cells.iter_mut().take(self.count).skip(1) {
            let inside_km = cell.top.km.min(top_km) - low_km.max(base_km);
            if inside_km > 0.0 {
                each(cell, inside_km / (cell.top.km - low_km));
            }
            low_km = cell.top.km;
        }
    }

    fn add_layers(
        &mut self,
        sampler: &mut Sampler<'_>,
        layers: &Layers<'_>,
        lower_km: f64,
    ) -> Result<(), Error> {
        let below = |top_km| [f64::NEG_INFINITY, top_km];
        if let Some(top_km) = sampler.contents.fog_top_km {
            self.overlap(below(top_km), lower_km, |cell, part| cell.fog_fraction = part as f32);
        }
        if let Some(top_km) = sampler.contents.rain_top_km {
            self.overlap(below(top_km), lower_km, |cell, part| cell.rain_fraction = part as f32);
        }
        sampler.cloud_layers(layers, |layer_km, [high, low]| {
            self.overlap(layer_km, lower_km, |cell, part| {
                cell.cloud.add(high, part, 0.0);
                cell.cloud_low.add(low, part, 0.0);
            });
        })
    }

    /// Adds the gases, the cloud of the profile, and the temperatures.
    fn add_atmosphere(
        &mut self,
        sampler: &mut Sampler<'_>,
        atmosphere: &Atmosphere<'_>,
        lower_km: f64,
    ) -> Result<(), Error> {
        let space_km = TOP_OF_AIR_KM - atmosphere.ground_km - lower_km;
        let (wave, mut base) = (self.contents.assessment.wave, None::<Edge>);
        for cell in self.cells.iter_mut().take(self.count) {
            let top_km = lower_km + cell.top.km;
            if let Some(base) = base.replace(cell.top).filter(|base| base.km < space_km) {
                cell.integrate(sampler, atmosphere, [lower_km + base.km, top_km])?;
            }
            let kelvin = atmosphere.kelvin_at(top_km.clamp(0.0, TOP_OF_AIR_KM));
            cell.top_k = brightness_k(wave, kelvin) as f32;
        }
        Ok(())
    }

    /// Turns the path to another apparent elevation, with the same upper height. This reuses the
    /// absorption at every height, as for the points of a satellite pass.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the elevation is outside 1 to 90°.
    pub fn set_elevation(&mut self, elevation: Elevation) -> Result<(), Error> {
        let deg =
            Parameter::Elevation.check(elevation.deg(), ELEVATIONS_DEG[0], ELEVATIONS_DEG[1])?;
        self.launch.radial_km = self.launch.radius_km * sine_of(deg);
        self.elevation = elevation;
        Ok(())
    }

    /// Calculates the complete result for the link, as [`Slant::figures`](crate::link::Slant::figures)
    /// does.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the path length is one that
    /// [`Link::losses`](crate::link::Link::losses) rejects.
    pub fn figures(&self, geometry: Geometry, budget: Budget) -> Result<Figures, Error> {
        let (contents, launch) = (&self.contents, self.launch);
        let sine = launch.radial_km / launch.radius_km;
        let rain = contents.rain(sqrt((1.0 - sine * sine).max(0.0)));
        let (mut sums, mut transmittance) = (Sums::default(), 1.0);
        let mut cross = |index: usize, is_rising: bool| {
            let (below, cell) = (&self.cells[(index - 1) % CELLS], &self.cells[index % CELLS]);
            let near_k = if is_rising { below.top_k } else { cell.top_k };
            let chord = launch.cross(below.top, cell.top);
            let (km, offset) = (chord.length_km, chord.offset);
            let [gas_db, cloud_db] = [cell.gas, cell.cloud].map(|linear| km * linear.at(offset));
            let [fog_km, rain_km] =
                [cell.fog_fraction, cell.rain_fraction].map(|part| km * f64::from(part));
            sums.length_km += km;
            sums.gas_db += gas_db;
            sums.cloud_db += cloud_db;
            sums.cloud_low_db += km * cell.cloud_low.at(offset);
            sums.fog_km += fog_km;
            sums.rain_km += rain_km;
            let amounts = sums.band_amounts.iter_mut().zip(cell.band_amounts_per_km);
            amounts.for_each(|(sum, per_km)| *sum += km * f64::from(per_km));
            if contents.has_noise && transmittance > 1e-12 {
                let fog_db = fog_km * contents.assessment.fog.db_per_km();
                let depth = 0.1 * LN_10 * (gas_db + cloud_db + fog_db + rain_km * rain.db_per_km());
                let step_k = f64::from(cell.mean_k - near_k) / (1.0 + NEAR_EDGE_WEIGHT * depth);
                let beyond = transmittance * scalar_exp(-depth);
                sums.noise_k += (transmittance - beyond) * (f64::from(near_k) + step_k);
                transmittance = beyond;
            }
        };
        let lowest = if sine < 0.0 { 0 } else { self.start };
        (lowest + 1..=self.start).rev().for_each(|index| cross(index, false));
        (lowest + 1..self.count).for_each(|index| cross(index, true));
        let wave = contents.assessment.wave;
        sums.noise_k += transmittance * brightness_k(wave, COSMIC_K);

        let mut figures = contents.figures(&sums, rain, geometry, &budget)?;
        let (caveats, deg) = (&mut figures.assessment.caveats, self.elevation.deg());
        caveats.add_if(self.has_duct && deg < DUCTED_BELOW_DEG, Caveat::DuctingLayer);
        let is_unchecked = !is_thermal(wave) || sums.length_km > LONGEST_CHECKED_KM * (1.0 + 1e-6);
        caveats.add_if(is_unchecked && deg < ELEVATIONS_DEG[0], Caveat::GrazingRay);
        Ok(figures)
    }
}

impl Cell {
    /// Integrates between two heights above the ground. The layers must have been added.
    fn integrate(
        &mut self,
        sampler: &mut Sampler<'_>,
        atmosphere: &Atmosphere<'_>,
        [base_km, top_km]: [f64; 2],
    ) -> Result<(), Error> {
        let (depth_km, assessment) = (top_km - base_km, &sampler.contents.assessment);
        let (wave, mut weighted_k, mut total_db_per_km) = (assessment.wave, 0.0, 0.0);
        // The last term keeps the mean temperature defined in transparent air.
        let layers_db_per_km = f64::from(self.cloud.mean)
            + f64::from(self.fog_fraction) * assessment.fog.db_per_km()
            + f64::from(self.rain_fraction) * assessment.rain.db_per_km()
            + 1e-30;
        let breaks_km = atmosphere.breaks_above(base_km).take_while(|&km| km < top_km);
        let mut start = 0.0;
        for end in breaks_km.map(|km| ((km - base_km) / depth_km).max(0.0)).chain([1.0]) {
            let width = end.min(1.0) - start;
            let weight = 0.5 * width;
            for fraction in GAUSS_NODES.map(|node| start + node * width) {
                let (km, offset) = (base_km + fraction * depth_km, fraction - 0.5);
                let (air, cloud) = atmosphere.sample(km);
                let mut db_per_km = sampler.gas(air, |band, amount| {
                    self.band_amounts_per_km[band % MAX_BANDS] += (weight * amount) as f32;
                })?;
                self.gas.add(db_per_km, weight, offset);
                for (part, medium) in cloud {
                    let [high, low] = sampler.cloud_of_profile(medium, km, air)?;
                    self.cloud.add(high, part * weight, offset);
                    self.cloud_low.add(low, part * weight, offset);
                    db_per_km += part * high;
                }
                let emitting = weight * (db_per_km + layers_db_per_km);
                weighted_k += emitting * brightness_k(wave, air.kelvin);
                total_db_per_km += emitting;
            }
            start += width;
        }
        self.mean_k = (weighted_k / total_db_per_km) as f32;
        Ok(())
    }
}
