//! The quadrature nodes in droplet radius, and the weighted sums over them. The parent module
//! describes the method.

use super::panel::{Lanes, NODES, Precision, Refiner, WEIGHTS};
use crate::drops::{Distribution, LARGEST_DROP_UM};
use crate::sphere::{
    Block, COMPONENTS, Component, LANES, MAX_SIZE_PARAMETER, MIN_SIZE_PARAMETER, Series,
    solve_raindrops,
};
use crate::{Error, RefractiveIndex};
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use fogtab::Short;
use fogtab::{Attenuation, Quantities, Wave};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};

/// Converts r² in µm², times a concentration per cm³, to a geometric cross-section π r² N in km⁻¹.
const PER_KM_PER_UM2_PER_CM3: f64 = PI * 1e-3;

/// Quadrature nodes that cover every member of a family of distributions.
#[derive(Debug)]
pub(crate) struct Quadrature {
    precision: Precision,
    ln_start: f64,
    ln_width: f64,
    panels: usize,
    /// The ln r at which the tail of the cross-sectional area distribution ends. Larger droplets
    /// matter only when they are small against the wavelength, where efficiencies grow as fast as
    /// r⁶.
    ln_area_end: f64,
    /// The radii of measured bins. Their blocks come after those of the panels.
    bins: Vec<Lanes>,
    is_rain: bool,
}

/// The Mie efficiencies at a quadrature's nodes, for one wavelength and refractive index.
pub(crate) struct NodeEfficiencies(Vec<Block>);

/// A distribution's geometric cross-section, in km⁻¹, at consecutive nodes of a quadrature.
pub(crate) struct Weights {
    first_block: usize,
    blocks: Vec<Lanes>,
}

pub(super) fn radius_blocks(bins: &[[f64; 2]]) -> Vec<Lanes> {
    bins.chunks(LANES).map(|chunk| from_fn(|lane| chunk[lane.min(chunk.len() - 1)][0])).collect()
}

impl Quadrature {
    pub fn new<'a>(
        family: impl IntoIterator<Item = &'a Distribution>,
        mut precision: Precision,
    ) -> Self {
        let (mut ln_start, mut ln_area_end, mut ln_end) =
            (f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let (mut narrowest, mut bins, mut is_rain) = (0.35_f64, Vec::new(), false);
        for distribution in family {
            if let Distribution::Bins(measured) = distribution {
                bins.extend(radius_blocks(measured));
            }
            is_rain |= matches!(distribution, Distribution::Rain(_));
            for mode in distribution.modes() {
                let area = mode.ln_limits(2.0, precision.e_folds);
                (ln_start, ln_area_end) = (ln_start.min(area.0), ln_area_end.max(area.1));
                ln_end = ln_end.max(mode.ln_limits(8.0, precision.e_folds).1);
                narrowest = narrowest.min(mode.ln_width());
            }
        }
        let ln_width = precision.relative_panel_width * narrowest;
        let mut panels = ((ln_end - ln_start) / ln_width).ceil();
        if is_rain {
            // End the last panel at the largest drop. Raindrop distributions are so broad that
            // single resonances do not matter.
            ln_area_end = LARGEST_DROP_UM.ln();
            panels = ((ln_area_end - ln_start) / ln_width).ceil();
            ln_start = ln_area_end - panels * ln_width;
            precision.finest_step *= 10.0;
        }
        Self { precision, ln_start, ln_width, panels: panels as usize, ln_area_end, bins, is_rain }
    }

    /// The weights of a distribution, which must lie within the family.
    pub fn weights(&self, distribution: &Distribution) -> Weights {
        match distribution {
            Distribution::Modes(_) | Distribution::Rain(_) => {
                let modes = distribution.modes();
                let panel_of = |ln_r: f64| {
                    (((ln_r - self.ln_start) / self.ln_width) as usize).min(self.panels)
                };
                let limit = |power: f64| {
                    modes.iter().map(move |mode| mode.ln_limits(power, self.precision.e_folds))
                };
                let first_block = limit(2.0).map(|limits| panel_of(limits.0)).min().unwrap_or(0);
                let end =
                    limit(8.0).map(|limits| panel_of(limits.1 + self.ln_width)).max().unwrap_or(0);
                let ln_radii: Vec<Lanes> = (first_block..end)
                    .map(|panel| {
                        NODES.map(|node| self.ln_start + (panel as f64 + node) * self.ln_width)
                    })
                    .collect();
                let mut blocks = vec![[0.0; LANES]; ln_radii.len()];
                modes.iter().for_each(|mode| {
                    mode.add_area_density(ln_radii.as_flattened(), blocks.as_flattened_mut())
                });
                for block in &mut blocks {
                    *block = from_fn(|lane| {
                        block[lane] * WEIGHTS[lane] * self.ln_width * PER_KM_PER_UM2_PER_CM3
                    });
                }
                Weights { first_block, blocks }
            }
            Distribution::Bins(bins) => {
                let radii = radius_blocks(bins);
                let block_index = self
                    .bins
                    .windows(radii.len())
                    .position(|window| window == radii)
                    .unwrap_or(self.bins.len());
                self.weights_of_bins(bins, block_index)
            }
        }
    }

    /// The weights of measured bins whose radii start at block `block_index` of `self.bins`.
    pub fn weights_of_bins(&self, bins: &[[f64; 2]], block_index: usize) -> Weights {
        let weight =
            |&[radius, number]: &[f64; 2]| PER_KM_PER_UM2_PER_CM3 * radius * radius * number;
        let blocks = bins
            .chunks(LANES)
            .map(|chunk| from_fn(|lane| chunk.get(lane).map_or(0.0, weight)))
            .collect();
        Weights { first_block: self.panels + block_index, blocks }
    }

    /// The number of panels needed at this wavelength. Fails if the largest droplets exceed the
    /// size parameter limit.
    pub fn panels_for(&self, wave: Wave) -> Result<usize, Error> {
        let ln_end = self.ln_area_end.max((10.0 * wave.um() / TAU).ln());
        let panels = (((ln_end - self.ln_start) / self.ln_width).ceil() as usize).min(self.panels);
        let largest_um = self
            .bins
            .as_flattened()
            .iter()
            .fold(self.ln_area_end.exp(), |largest, &radius| largest.max(radius));
        if TAU * largest_um / wave.um() > MAX_SIZE_PARAMETER {
            let (radius, um) = (Short(largest_um.round()), Short(wave.um()));
            let message = format!(
                "the droplets reach a radius of {radius} µm, which at a wavelength of {um} µm exceeds the size parameter limit of {MAX_SIZE_PARAMETER:e}"
            );
            return Err(message.into());
        }
        Ok(panels)
    }

    /// The size parameter at the start of each panel that this wavelength needs.
    pub(super) fn panel_starts(&self, wave: Wave) -> Result<impl Iterator<Item = f64>, Error> {
        let start =
            move |panel| TAU / wave.um() * (self.ln_start + panel as f64 * self.ln_width).exp();
        Ok((0..self.panels_for(wave)?).map(start))
    }

    pub(super) fn refiner<F>(&self, solve: F) -> Refiner<F> {
        let Self { precision, ln_width, .. } = *self;
        Refiner { solve, precision, ln_width, ratios: Vec::new(), intervals: None }
    }

    /// The efficiencies at every node, from a function that solves eight size parameters at once.
    pub fn spheres_with_solver(
        &self,
        wave: Wave,
        solve: impl FnMut(&Lanes) -> Block,
    ) -> Result<NodeEfficiencies, Error> {
        let x_per_um = TAU / wave.um();
        let mut refiner = self.refiner(solve);
        let mut blocks = Vec::with_capacity(self.panels + self.bins.len());
        blocks.extend(self.panel_starts(wave)?.map(|x_start| refiner.panel(x_start)));
        blocks.resize(self.panels, Block::default());
        blocks.extend(self.bins.iter().map(|radii| {
            (refiner.solve)(&radii.map(|radius| (x_per_um * radius).max(MIN_SIZE_PARAMETER)))
        }));
        Ok(NodeEfficiencies(blocks))
    }

    pub fn spheres(
        &self,
        wave: Wave,
        index: RefractiveIndex,
        series: &mut Series,
    ) -> Result<NodeEfficiencies, Error> {
        self.spheres_with_solver(wave, |sizes| self.solve(series, index, sizes))
    }

    /// Solves eight spheres by the cheapest method that meets this quadrature's precision.
    fn solve(&self, series: &mut Series, index: RefractiveIndex, sizes: &Lanes) -> Block {
        if self.is_rain {
            solve_raindrops(series, index, sizes)
        } else if self.precision.convergence_tolerance >= 1e-4 {
            series.solve_mixed_precision(index, sizes)
        } else {
            series.solve(index, sizes)
        }
    }
}

/// ∫ Q π r² n(r) dr in km⁻¹, for each [`Component`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct BulkCoefficients([f64; COMPONENTS]);

impl Weights {
    pub fn sum(&self, spheres: &NodeEfficiencies) -> BulkCoefficients {
        dispatch!(Level::new(), simd => self.sum_on(simd, spheres))
    }

    /// Avoids fused multiply-add, so that every instruction set gives the same bits.
    #[inline(always)]
    fn sum_on<S: Simd>(&self, simd: S, spheres: &NodeEfficiencies) -> BulkCoefficients {
        let mut sums = [f64x8::splat(simd, 0.0); COMPONENTS];
        for (weights, block) in self.blocks.iter().zip(&spheres.0[self.first_block..]) {
            for (sum, values) in sums.iter_mut().zip(block) {
                *sum += f64x8::load_array_ref(simd, weights) * f64x8::load_array_ref(simd, values);
            }
        }
        let mut totals = [0.0; COMPONENTS];
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = sum.reduce_sum();
        }
        BulkCoefficients(totals)
    }
}

impl BulkCoefficients {
    pub fn extinction_per_km(&self) -> f64 {
        self.0[Component::Scattering as usize] + self.0[Component::Absorption as usize]
    }

    /// Every quantity except the liquid water content and the effective radius.
    pub fn optics(&self) -> Quantities {
        let component = |component: Component| self.0[component as usize];
        let mut optics = Quantities::default();
        optics.attenuation = Attenuation::from_per_km(self.extinction_per_km());
        optics.scattering_per_km = Some(component(Component::Scattering));
        optics.absorption_per_km = Some(component(Component::Absorption));
        optics.backscatter_per_km_sr = Some(component(Component::Backscatter) / (4.0 * PI));
        optics.asymmetry = Some(if component(Component::Scattering) > 0.0 {
            component(Component::WeightedAsymmetry) / component(Component::Scattering)
        } else {
            0.0
        });
        optics.phase_rad_per_km = Some(0.5 * component(Component::Phase));
        optics
    }
}

/// Integrates over one distribution at one wavelength.
pub(crate) fn integrate(
    distribution: &Distribution,
    wave: Wave,
    index: RefractiveIndex,
    precision: Precision,
) -> Result<BulkCoefficients, Error> {
    let quadrature = Quadrature::new([distribution], precision);
    let spheres = quadrature.spheres(wave, index, &mut Series::default())?;
    Ok(quadrature.weights(distribution).sum(&spheres))
}

#[cfg(test)]
mod tests {
    use super::*;
    use fogtab::{Droplets, Quantity};

    #[test]
    fn the_vector_sum_is_the_portable_one() {
        let droplets = Distribution::zhang_wang_ma(Droplets::new(0.1, 20.0));
        let quadrature = Quadrature::new([&droplets], Precision::EXACT);
        let spheres = quadrature
            .spheres(
                Wave::from_um(100.0),
                RefractiveIndex::new(2.0, 0.5).unwrap(),
                &mut Series::default(),
            )
            .unwrap();
        let weights = quadrature.weights(&droplets);
        assert_eq!(
            weights.sum(&spheres).0,
            dispatch!(Level::baseline(), simd => weights.sum_on(simd, &spheres)).0
        );
    }

    #[test]
    fn refining_the_quadrature_changes_nothing() {
        let finer = Precision {
            relative_panel_width: 0.3,
            e_folds: 35.0,
            convergence_tolerance: 1e-10,
            finest_step: 1e-5,
        };
        for (um, n, k, radius_um) in [
            (20.0, 1.48, 0.39, 43.0),
            (300.0, 2.1, 0.5, 43.0),
            (3e4, 7.3, 2.6, 0.1),
            (10.0, 1.2, 0.05, 100.0),
        ] {
            let droplets = Distribution::zhang_wang_ma(Droplets::new(0.1, radius_um));
            let with = |precision| {
                integrate(
                    &droplets,
                    Wave::from_um(um),
                    RefractiveIndex::new(n, k).unwrap(),
                    precision,
                )
                .unwrap()
                .optics()
            };
            for (precision, limit) in
                [(Precision::EXACT, 1e-8), (Precision::for_tolerance(1e-3), 2e-5)]
            {
                for quantity in Quantity::ALL {
                    let ratio =
                        with(precision).get(quantity).unwrap() / with(finer).get(quantity).unwrap();
                    // Backscatter oscillates most, so refinement allows it ten times the error of
                    // the others.
                    let tolerance_factor =
                        if quantity == Quantity::Backscatter { 10.0 } else { 1.0 };
                    assert!(
                        (ratio - 1.0).abs() < tolerance_factor * limit,
                        "{quantity:?} at {um} µm: {ratio}"
                    );
                }
            }
        }
    }
}
