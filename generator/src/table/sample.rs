//! The integral over a whole grid. Each wave's spheres are solved once, for every visibility and fog.

use crate::fog::{Distribution, number_factor};
use crate::integral::{Precision, Quadrature, Spheres, Weights};
use crate::sphere::{LANES, Series};
use crate::{Error, Progress, RefractiveIndex, Spec};
use fogtab::internal::{FogLaw, FogShape, Grid, GridAxis, GridFog};
use fogtab::{Quantities, Table, Temperature, Visibility, Wave};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The most wavelengths whose spheres are remembered.
const MEMORY_LIMIT: usize = 8192;

pub(crate) struct Sampler<'a> {
    pub spec: &'a Spec,
    pub laws: Vec<FogLaw>,
    quadrature: Quadrature,
    progress: &'a (dyn Fn(Progress) + Sync),
    /// Spheres by wavelength, for water with no temperature. Those are the costly optical ones,
    /// and their nodes stay from one round of refinement to the next.
    memory: Mutex<HashMap<u64, Arc<Spheres>>>,
}

/// One fog at one visibility. A fixed shape has just the first, which stands for all.
pub(crate) struct Case {
    pub fog: usize,
    pub visibility: usize,
    pub is_fixed: bool,
    weights: Weights,
    factor: f64,
}

/// One case's exact values at one wavelength and temperature.
pub(crate) struct Sample<'a> {
    pub wave: Wave,
    pub temperature: usize,
    pub case: &'a Case,
    pub optics: Quantities,
}

fn quadrature(spec: &Spec, precision: Precision) -> Quadrature {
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
        let laws = in_order(spec.fogs.par_iter().map(|fog| fog.law(&spec.water)))?;
        Ok(Self {
            spec,
            laws,
            quadrature: quadrature(spec, precision),
            progress,
            memory: Mutex::default(),
        })
    }

    pub fn with_precision(&self, precision: Precision) -> Self {
        Self {
            laws: self.laws.clone(),
            quadrature: quadrature(self.spec, precision),
            memory: Mutex::default(),
            ..*self
        }
    }

    fn cases(&self, visibilities_km: &[f64]) -> Vec<Case> {
        let count = |fog: usize| {
            if self.laws[fog].shape == FogShape::Fixed { 1 } else { visibilities_km.len() }
        };
        let pairs: Vec<(usize, usize)> = (0..self.laws.len())
            .flat_map(|fog| (0..count(fog)).map(move |place| (fog, place)))
            .collect();
        let case = |(fog, place): (usize, usize)| {
            let (law, visibility) = (&self.laws[fog], Visibility::from_km(visibilities_km[place]));
            let weights = self.quadrature.weights(&self.spec.fogs[fog].droplets(visibility));
            Case {
                fog,
                visibility: place,
                is_fixed: law.shape == FogShape::Fixed,
                weights,
                factor: number_factor(law, visibility),
            }
        };
        pairs.into_par_iter().map(case).collect()
    }

    fn spheres(
        &self,
        wave: Wave,
        celsius: f64,
        series: &mut Series,
    ) -> Result<Arc<Spheres>, Error> {
        let memory = || self.memory.lock().unwrap_or_else(PoisonError::into_inner);
        let (key, remembers) = (wave.um().to_bits(), self.spec.water.range_celsius().is_none());
        if let Some(known) = remembers.then(|| memory().get(&key).cloned()).flatten() {
            return Ok(known);
        }
        let index = self.spec.water.index(wave, Temperature::from_celsius(celsius))?;
        let spheres = Arc::new(self.quadrature.spheres(wave, index, series)?);
        if remembers && memory().len() < MEMORY_LIMIT {
            memory().insert(key, spheres.clone());
        }
        Ok(spheres)
    }

    /// For each wavelength, a copy of `blank` that `take` has shown every sample at that wavelength.
    pub fn sweep<T: Clone + Send + Sync>(
        &self,
        activity: &'static str,
        [wavelengths_um, visibilities_km, temperatures_c]: [&[f64]; 3],
        blank: T,
        take: impl Fn(&mut T, Sample<'_>) -> Result<(), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let (cases, done) = (self.cases(visibilities_km), AtomicUsize::new(0));
        let at_wavelength = |series: &mut Series, &um: &f64| {
            let (wave, mut result) = (Wave::from_um(um), blank.clone());
            for (temperature, &celsius) in temperatures_c.iter().enumerate() {
                let spheres = self.spheres(wave, celsius, series)?;
                for case in &cases {
                    take(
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
        // The short waves cost a hundred times the long ones, so each is a task of its own.
        in_order(wavelengths_um.par_iter().with_max_len(1).map_init(Series::default, at_wavelength))
    }

    /// The values on these axes, with no errors measured yet.
    pub fn grid(&self, axes: &[GridAxis; 3]) -> Result<Grid, Error> {
        let (spec, [_, visibilities_km, temperatures_c]) =
            (self.spec, axes.each_ref().map(|axis| axis.nodes.as_slice()));
        let slab_length = visibilities_km.len() * spec.fogs.len() * temperatures_c.len();
        let blank = vec![vec![0.0_f32; slab_length]; spec.quantities.len()];
        let slabs = self.sweep(
            "computing",
            axes.each_ref().map(|axis| axis.nodes.as_slice()),
            blank,
            |slabs, sample| {
                let first = sample.case.visibility;
                for visibility in
                    first..if sample.case.is_fixed { visibilities_km.len() } else { first + 1 }
                {
                    let optics =
                        sample.optics.scaled(visibilities_km[first] / visibilities_km[visibility]);
                    let node = (visibility * spec.fogs.len() + sample.case.fog)
                        * temperatures_c.len()
                        + sample.temperature;
                    for (slab, &quantity) in slabs.iter_mut().zip(&spec.quantities) {
                        slab[node] = optics.get(quantity).unwrap_or(f64::NAN) as f32;
                    }
                }
                Ok(())
            },
        )?;
        let mut values: [Vec<f32>; 7] = Default::default();
        for (place, &quantity) in spec.quantities.iter().enumerate() {
            values[quantity as usize] =
                slabs.iter().map(|slabs| slabs[place].as_slice()).collect::<Vec<_>>().concat();
        }
        Ok(Grid {
            axes: axes.clone(),
            fogs: spec
                .fogs
                .iter()
                .zip(&self.laws)
                .map(|(fog, &law)| GridFog { name: fog.name().into(), law })
                .collect(),
            values,
            measured_errors: [0.0; 7],
            tolerance: spec.tolerance,
            spec: spec.whole_toml.clone(),
            generator_version: env!("CARGO_PKG_VERSION").into(),
        })
    }
}

/// Fails with the first error by place, whichever thread met it.
fn in_order<T: Send>(
    results: impl IndexedParallelIterator<Item = Result<T, Error>>,
) -> Result<Vec<T>, Error> {
    results.collect::<Vec<_>>().into_iter().collect()
}

/// The values of `spec`, computed afresh on a table's nodes, for the benchmark.
pub fn resample(table: &Table<'_>, spec: &Spec) -> Result<Grid, Error> {
    Sampler::new(spec, Precision::for_tolerance(spec.tolerance), &|_| {})?
        .grid(&Grid::outline_of(table).axes)
}

/// The spheres that a table's nodes take, at every `stride`th wavelength, for the benchmark.
pub fn spheres_of(
    table: &Table<'_>,
    stride: usize,
) -> Result<Vec<(RefractiveIndex, [f64; LANES])>, Error> {
    let (spec, axes) = (Spec::of_table(table)?, Grid::outline_of(table).axes);
    let quadrature = quadrature(&spec, Precision::for_tolerance(spec.tolerance));
    let (mut series, mut all) = (Series::default(), Vec::new());
    for wave in axes[0].nodes.iter().step_by(stride).copied().map(Wave::from_um) {
        for &celsius in &axes[2].nodes {
            let index = spec.water.index(wave, Temperature::from_celsius(celsius))?;
            quadrature.spheres_by(wave, |sizes| {
                all.push((index, *sizes));
                series.solve(index, sizes)
            })?;
        }
    }
    Ok(all)
}
