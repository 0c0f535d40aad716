//! Exposes the generator's inner steps, so that `make bench` can time them against another Mie
//! code.

use crate::integral::Precision;
use crate::sphere::{LANES, Series};
use crate::table::sample::{Sampler, quadrature};
use crate::{Error, RefractiveIndex, Spec};
use fogtab::grid::Outline;
use fogtab::{Table, Temperature, Wave};

/// The Mie calculations that are needed to build a table.
pub struct Workload {
    spec: Spec,
    outline: Outline,
    batches: Vec<(RefractiveIndex, [f64; LANES])>,
}

impl Workload {
    /// Collects the spheres that `table` needs at every `stride`th wavelength.
    ///
    /// # Errors
    ///
    /// Fails if the spec stored in the table is invalid, or does not cover the table's nodes.
    pub fn of(table: &Table<'_>, stride: usize) -> Result<Self, Error> {
        let (spec, outline) = (Spec::of_table(table)?, Outline::of(table));
        let quadrature = quadrature(&spec, Precision::for_tolerance(spec.tolerance));
        let (mut series, mut batches) = (Series::default(), Vec::new());
        for wave in outline.axes[0].nodes.iter().step_by(stride).copied().map(Wave::from_um) {
            for &celsius in &outline.axes[2].nodes {
                let index = spec.water.index(wave, Temperature::from_celsius(celsius))?;
                quadrature.spheres_with_solver(wave, |sizes| {
                    batches.push((index, *sizes));
                    series.solve(index, sizes)
                })?;
            }
        }
        Ok(Self { spec, outline, batches })
    }

    /// Returns the refractive index and size parameter of each sphere.
    pub fn spheres(&self) -> impl Iterator<Item = (RefractiveIndex, f64)> {
        self.batches.iter().flat_map(|(index, sizes)| sizes.map(|x| (*index, x)))
    }

    /// Solves every sphere, and returns the sum of their scattering efficiencies.
    pub fn solve(&self) -> f64 {
        let mut series = Series::default();
        let solved = self
            .batches
            .iter()
            .map(|(index, sizes)| std::hint::black_box(series.solve(*index, sizes)));
        solved.map(|block| block[0].iter().sum::<f64>()).sum()
    }

    /// Recomputes every node of the table, and discards the result.
    ///
    /// # Errors
    ///
    /// Fails if the water model does not cover a node, or the droplets exceed the size parameter
    /// limit.
    pub fn resample(&self) -> Result<(), Error> {
        let precision = Precision::for_tolerance(self.spec.tolerance);
        Sampler::new(&self.spec, precision, &|_| {})?.grid(&self.outline.axes).map(drop)
    }
}
