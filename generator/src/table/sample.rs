//! Evaluates the Mie integral on a whole grid. The efficiencies at each wavelength and temperature
//! are calculated once, and shared by every visibility and fog type.

use crate::drops::Distribution;
use crate::fog::concentration_factor;
use crate::integral::{NodeEfficiencies, Precision, Quadrature, Weights};
use crate::sphere::Series;
use crate::{Error, Progress, Spec};
use fogtab::grid::{Axis, Grid, NamedLaw, Outline};
use fogtab::{Quantities, Table, Temperature, Visibility, Wave};
use ndarray::{Array4, s};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The largest number of wavelengths whose efficiencies are cached.
pub(super) const MAX_CACHED_WAVELENGTHS: usize = 8192;

pub(crate) struct Sampler<'a> {
    pub spec: &'a Spec,
    pub laws: Vec<NamedLaw>,
    quadrature: Quadrature,
    progress: &'a (dyn Fn(Progress) + Sync),
    /// Efficiencies by wavelength, where the refractive index does not depend on temperature. That
    /// includes the expensive optical wavelengths, which persist between rounds of refinement.
    cache: Mutex<HashMap<u64, Arc<NodeEfficiencies>>>,
}

/// One fog type at one visibility. A fixed shape has a case only for the first visibility, because
/// its results scale to the others.
pub(crate) struct Case {
    pub fog: usize,
    pub visibility: usize,
    pub is_fixed: bool,
    weights: Weights,
    factor: f64,
}

/// The integrated values of one case at one wavelength and temperature.
pub(crate) struct Sample<'a> {
    pub wave: Wave,
    pub temperature: usize,
    pub case: &'a Case,
    pub optics: Quantities,
}

/// The values on a grid, and the table that interpolates them.
pub(super) struct Candidate {
    pub grid: Grid,
    pub table: Table<'static>,
}

impl Candidate {
    pub fn fit(grid: Grid) -> Result<Self, Error> {
        let table = grid.to_table_by(|count, fit| (0..count).into_par_iter().map(fit).collect());
        let table = table.map_err(|reason| {
            format!(
                "the spec gives a specific attenuation that is zero or too small to store ({reason})"
            )
        })?;
        Ok(Self { grid, table })
    }

    pub fn axes(&self) -> &[Axis; 3] {
        &self.grid.outline().axes
    }
}

pub(crate) fn quadrature(spec: &Spec, precision: Precision) -> Quadrature {
    let at_ends = spec
        .fogs
        .iter()
        .flat_map(|fog| spec.axes[1].ends().map(|km| fog.droplets(Visibility::from_km(km))));
    let mut family: Vec<Distribution> = at_ends.collect();
    family.dedup();
    Quadrature::new(&family, precision)
}

impl<'a> Sampler<'a> {
    pub fn new(
        spec: &'a Spec,
        precision: Precision,
        progress: &'a (dyn Fn(Progress) + Sync),
    ) -> Result<Self, Error> {
        quadrature(spec, Precision::EXACT).panels_for(Wave::from_um(spec.axes[0].ends()[0]))?;
        let laws = collect_in_order(spec.fogs.par_iter().map(|fog| fog.entry(&spec.water)))?;
        Ok(Self {
            spec,
            laws,
            quadrature: quadrature(spec, precision),
            progress,
            cache: Mutex::default(),
        })
    }

    pub fn with_precision(&self, precision: Precision) -> Self {
        Self {
            laws: self.laws.clone(),
            quadrature: quadrature(self.spec, precision),
            cache: Mutex::default(),
            ..*self
        }
    }

    fn cases(&self, visibilities_km: &[f64]) -> Vec<Case> {
        let count = |fog: usize| {
            if self.laws[fog].is_fixed() { 1 } else { visibilities_km.len() }
        };
        let pairs: Vec<(usize, usize)> = (0..self.laws.len())
            .flat_map(|fog| (0..count(fog)).map(move |index| (fog, index)))
            .collect();
        let case = |(fog, index): (usize, usize)| {
            let (law, visibility) = (&self.laws[fog], Visibility::from_km(visibilities_km[index]));
            let weights = self.quadrature.weights(&self.spec.fogs[fog].droplets(visibility));
            Case {
                fog,
                visibility: index,
                is_fixed: law.is_fixed(),
                weights,
                factor: law.law.map_or(1.0, |law| concentration_factor(&law, visibility)),
            }
        };
        pairs.into_par_iter().map(case).collect()
    }

    fn spheres(
        &self,
        wave: Wave,
        celsius: f64,
        series: &mut Series,
    ) -> Result<Arc<NodeEfficiencies>, Error> {
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        let (key, is_cacheable) =
            (wave.um().to_bits(), !self.spec.water.depends_on_temperature_at(wave));
        if let Some(cached) = is_cacheable.then(|| cache().get(&key).cloned()).flatten() {
            return Ok(cached);
        }
        let index = self.spec.water.index(wave, Temperature::from_celsius(celsius))?;
        let spheres = Arc::new(self.quadrature.spheres(wave, index, series)?);
        if is_cacheable && cache().len() < MAX_CACHED_WAVELENGTHS {
            cache().insert(key, spheres.clone());
        }
        Ok(spheres)
    }

    /// For each wavelength, passes every sample to `accumulate` along with a copy of `initial`.
    /// Returns the copies.
    pub fn sweep<T: Clone + Send + Sync>(
        &self,
        activity: &'static str,
        [wavelengths_um, visibilities_km, temperatures_c]: [&[f64]; 3],
        initial: T,
        accumulate: impl Fn(&mut T, Sample<'_>) -> Result<(), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (cases, done) = (self.cases(visibilities_km), AtomicUsize::new(0));
        let at_wavelength = |series: &mut Series, &um: &f64| {
            let (wave, mut result) = (Wave::from_um(um), initial.clone());
            for (temperature, &celsius) in temperatures_c.iter().enumerate() {
                let spheres = self.spheres(wave, celsius, series)?;
                for case in &cases {
                    accumulate(
                        &mut result,
                        Sample {
                            wave,
                            temperature,
                            case,
                            optics: case.weights.sum(&spheres).optics().scaled(case.factor),
                        },
                    )?;
                }
            }
            (self.progress)(Progress {
                activity,
                done: done.fetch_add(1, Ordering::Relaxed) + 1,
                total: wavelengths_um.len(),
            });
            Ok(result)
        };
        // Short wavelengths cost a hundred times as much as long ones, so each is a separate task.
        collect_in_order(
            wavelengths_um.par_iter().with_max_len(1).map_init(Series::default, at_wavelength),
        )
    }

    pub(super) fn candidate(&self, axes: &[Axis; 3]) -> Result<Candidate, Error> {
        Candidate::fit(self.grid(axes)?)
    }

    /// Computes the values on these axes. The grid's measured errors are not set.
    pub fn grid(&self, axes: &[Axis; 3]) -> Result<Grid, Error> {
        let (spec, nodes) = (self.spec, axes.each_ref().map(|axis| axis.nodes.as_slice()));

        let mut grid = Grid::new(Outline::new(
            axes.clone(),
            self.laws.clone(),
            spec.tolerance,
            spec.resolved_toml.clone(),
        ));
        let shape @ [_, visibilities, fogs, temperatures] = grid.outline().shape();
        let initial =
            Array4::<f32>::zeros((spec.quantities.len(), visibilities, fogs, temperatures));
        let by_wavelength = self.sweep("computing", nodes, initial, |values, sample| {
            let Case { fog, visibility: first, is_fixed, .. } = *sample.case;
            for visibility in first..if is_fixed { visibilities } else { first + 1 } {
                let optics = sample.optics.scaled(nodes[1][first] / nodes[1][visibility]);
                for (index, &quantity) in spec.quantities.iter().enumerate() {
                    values[[index, visibility, fog, sample.temperature]] =
                        optics.get(quantity).unwrap_or(f64::NAN) as f32;
                }
            }
            Ok(())
        })?;
        for (index, &quantity) in spec.quantities.iter().enumerate() {
            let mut values = Array4::zeros(shape);
            for (mut plane, computed) in values.outer_iter_mut().zip(&by_wavelength) {
                plane.assign(&computed.slice(s![index, .., .., ..]));
            }
            grid.insert(quantity, values);
        }
        Ok(grid)
    }
}

/// Collects the results. Returns the first error in input order, so that it does not depend on
/// thread timing.
fn collect_in_order<T: Send>(
    results: impl IndexedParallelIterator<Item = Result<T, Error>>,
) -> Result<Vec<T>, Error> {
    results.collect::<Vec<_>>().into_iter().collect()
}
