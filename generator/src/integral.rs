//! The integral of the spheres' efficiencies over droplet size.
//!
//! Efficiencies depend on the wave and the water, and the weights on the fog, so the two are kept
//! apart. ln r is cut into panels with eight Gauss-Legendre nodes each. The weights are smooth,
//! and are needed only on those nodes. The efficiencies are not: a panel is halved until they
//! converge, and the finer spheres are then folded back onto its own nodes through the
//! interpolating polynomials. Each visibility and fog is thus a short dot product, however many
//! spheres the resonances took.

use crate::fog::Distribution;
use crate::sphere::{Block, LANES, MAX_SIZE_PARAMETER, MIN_SIZE_PARAMETER, PARTS, Part, Series};
use crate::{Error, RefractiveIndex};
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use fogtab::internal::Short;
use fogtab::{Attenuation, Quantities, Wave};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

type Lanes = [f64; LANES];

/// Gauss-Legendre on 0..1 (Abramowitz and Stegun, table 25.4).
const NODES: Lanes = {
    let x = [
        0.960_289_856_497_536_3,
        0.796_666_477_413_626_7,
        0.525_532_409_916_329,
        0.183_434_642_495_649_8,
    ];
    let (mut nodes, mut i) = ([0.0; LANES], 0);
    while i < 4 {
        (nodes[i], nodes[7 - i]) = (0.5 - 0.5 * x[i], 0.5 + 0.5 * x[i]);
        i += 1;
    }
    nodes
};
const WEIGHTS: Lanes = {
    let w = [
        0.101_228_536_290_376_26,
        0.222_381_034_453_374_48,
        0.313_706_645_877_887_3,
        0.362_683_783_378_362,
    ];
    [w[0] / 2.0, w[1] / 2.0, w[2] / 2.0, w[3] / 2.0, w[3] / 2.0, w[2] / 2.0, w[1] / 2.0, w[0] / 2.0]
};

/// For each half of a panel and each of its nodes, what a sphere there adds to the panel's nodes.
static FOLD: LazyLock<[[Lanes; LANES]; 2]> = LazyLock::new(|| {
    let lagrange = |j: usize, at: f64| {
        (0..LANES)
            .filter(|&k| k != j)
            .map(|k| (at - NODES[k]) / (NODES[j] - NODES[k]))
            .product::<f64>()
    };
    from_fn(|half| {
        from_fn(|i| {
            from_fn(|j| 0.5 * WEIGHTS[i] * lagrange(j, 0.5 * (half as f64 + NODES[i])) / WEIGHTS[j])
        })
    })
});

/// π r² with r in µm, times a number per cm³, in 1/km.
const PER_KM_PER_UM2_PER_CM3: f64 = PI * 1e-3;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    /// A panel's width over the narrowest mode's.
    panel: f64,
    /// How far the tails are followed down.
    e_folds: f64,
    /// The relative change on halving a panel below which the halves are kept.
    agreement: f64,
    /// The finest mean step in ln r. Clear water has resonances too narrow for any step; past this
    /// one they are only sampled, which leaves about 1e-4 of noise in extinction.
    finest_step: f64,
}

impl Precision {
    pub const EXACT: Self = Self { panel: 0.8, e_folds: 25.0, agreement: 1e-7, finest_step: 1e-4 };

    /// Leaves a small part of a table's tolerance to the integral.
    pub fn for_tolerance(tolerance: f64) -> Self {
        if tolerance < 3e-4 {
            Self::EXACT
        } else {
            Self { panel: 1.6, e_folds: 16.0, agreement: 1e-4, finest_step: 2e-4 }
        }
    }
}

/// Nodes in radius that serve a family of distributions.
#[derive(Debug)]
pub(crate) struct Quadrature {
    precision: Precision,
    ln_start: f64,
    ln_width: f64,
    panels: usize,
    /// Where the tail of the droplets' area ends. Only small spheres, whose efficiencies grow as
    /// up to r⁶, matter beyond it.
    ln_area_end: f64,
    /// The radii of measured spectra, in blocks that follow the panels.
    lines: Vec<Lanes>,
}

/// A wave's efficiencies on a quadrature's nodes.
pub(crate) struct Spheres(Vec<Block>);

/// A distribution's cross-section per km on a run of a quadrature's nodes.
pub(crate) struct Weights {
    first_block: usize,
    blocks: Vec<Lanes>,
}

fn line_blocks(lines: &[[f64; 2]]) -> Vec<Lanes> {
    lines.chunks(LANES).map(|chunk| from_fn(|lane| chunk[lane.min(chunk.len() - 1)][0])).collect()
}

impl Quadrature {
    pub fn new<'a>(
        family: impl IntoIterator<Item = &'a Distribution>,
        precision: Precision,
    ) -> Self {
        let (mut ln_start, mut ln_area_end, mut ln_end) =
            (f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let (mut narrowest, mut lines) = (0.35_f64, Vec::new());
        for distribution in family {
            match distribution {
                Distribution::Lines(own) => lines.extend(line_blocks(own)),
                Distribution::Modes(modes) => {
                    for mode in modes {
                        let area = mode.ln_limits(2.0, precision.e_folds);
                        (ln_start, ln_area_end) = (ln_start.min(area.0), ln_area_end.max(area.1));
                        ln_end = ln_end.max(mode.ln_limits(8.0, precision.e_folds).1);
                        narrowest = narrowest.min(mode.ln_width());
                    }
                }
            }
        }
        let ln_width = precision.panel * narrowest;
        Self {
            precision,
            ln_start,
            ln_width,
            panels: ((ln_end - ln_start) / ln_width).ceil() as usize,
            ln_area_end,
            lines,
        }
    }

    /// The weights of a distribution that lies within the family.
    pub fn weights(&self, distribution: &Distribution) -> Weights {
        match distribution {
            Distribution::Modes(modes) => {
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
            Distribution::Lines(lines) => {
                let radii = line_blocks(lines);
                let place = self
                    .lines
                    .windows(radii.len())
                    .position(|window| window == radii)
                    .unwrap_or(self.lines.len());
                let weight = |&[radius, number]: &[f64; 2]| {
                    PER_KM_PER_UM2_PER_CM3 * radius * radius * number
                };
                let blocks = lines
                    .chunks(LANES)
                    .map(|chunk| from_fn(|lane| chunk.get(lane).map_or(0.0, weight)))
                    .collect();
                Weights { first_block: self.panels + place, blocks }
            }
        }
    }

    /// The number of panels that this wave needs, if its spheres are within the series's range.
    pub fn panels_for(&self, wave: Wave) -> Result<usize, Error> {
        let ln_end = self.ln_area_end.max((10.0 * wave.um() / TAU).ln());
        let panels = (((ln_end - self.ln_start) / self.ln_width).ceil() as usize).min(self.panels);
        let largest_um = self
            .lines
            .as_flattened()
            .iter()
            .fold(self.ln_area_end.exp(), |largest, &radius| largest.max(radius));
        if TAU * largest_um / wave.um() > MAX_SIZE_PARAMETER {
            let (radius, um) = (Short(largest_um.round()), Short(wave.um()));
            let fault = format!(
                "the droplets reach a radius of {radius} µm, which at {um} µm is beyond the size parameter limit of {MAX_SIZE_PARAMETER:e}"
            );
            return Err(fault.into());
        }
        Ok(panels)
    }

    /// `solve` gives the efficiencies at eight size parameters.
    pub fn spheres_by(
        &self,
        wave: Wave,
        solve: impl FnMut(&Lanes) -> Block,
    ) -> Result<Spheres, Error> {
        let x_per_um = TAU / wave.um();
        let mut refiner = Refiner {
            solve,
            precision: self.precision,
            ln_width: self.ln_width,
            ratios: Vec::new(),
        };
        let mut blocks = Vec::with_capacity(self.panels + self.lines.len());
        for panel in 0..self.panels_for(wave)? {
            let x_start = x_per_um * (self.ln_start + panel as f64 * self.ln_width).exp();
            let coarse = refiner.on_nodes(x_start, 0);
            // Far below the first resonance of any index, the efficiencies are smooth powers of x.
            blocks.push(if x_start < 0.01 { coarse } else { refiner.refine(x_start, 0, &coarse) });
        }
        blocks.resize(self.panels, Block::default());
        blocks.extend(self.lines.iter().map(|radii| {
            (refiner.solve)(&radii.map(|radius| (x_per_um * radius).max(MIN_SIZE_PARAMETER)))
        }));
        Ok(Spheres(blocks))
    }

    pub fn spheres(
        &self,
        wave: Wave,
        index: RefractiveIndex,
        series: &mut Series,
    ) -> Result<Spheres, Error> {
        self.spheres_by(wave, |sizes| series.solve(index, sizes))
    }
}

struct Refiner<F> {
    solve: F,
    precision: Precision,
    ln_width: f64,
    /// For each depth, the radii of a panel's nodes and of its middle over that of its start.
    ratios: Vec<(Lanes, f64)>,
}

impl<F: FnMut(&Lanes) -> Block> Refiner<F> {
    fn width_at(&self, depth: usize) -> f64 {
        self.ln_width / f64::from(1 << depth)
    }

    fn on_nodes(&mut self, x_start: f64, depth: usize) -> Block {
        if self.ratios.len() == depth {
            let width = self.width_at(depth);
            self.ratios.push((NODES.map(|node| (node * width).exp()), (0.5 * width).exp()));
        }
        (self.solve)(&self.ratios[depth].0.map(|ratio| (x_start * ratio).max(MIN_SIZE_PARAMETER)))
    }

    /// Values on a panel's nodes that integrate as its converged spheres do.
    fn refine(&mut self, x_start: f64, depth: usize, coarse: &Block) -> Block {
        let starts = [x_start, x_start * self.ratios[depth].1];
        let mut halves = starts.map(|start| self.on_nodes(start, depth + 1));
        // The ripple of large spheres is weak, so they can be sampled more thinly.
        let finest_width = LANES as f64 * self.precision.finest_step * (1.0 + x_start / 300.0);
        let agrees = |part: Part, leeway: f64| {
            let mean = |block: &Block| {
                block[part as usize]
                    .iter()
                    .zip(WEIGHTS)
                    .map(|(value, weight)| value * weight)
                    .sum::<f64>()
            };
            let fine = 0.5 * (mean(&halves[0]) + mean(&halves[1]));
            (fine - mean(coarse)).abs() <= leeway * self.precision.agreement * fine
        };
        if self.width_at(depth + 1) > finest_width
            && !(agrees(Part::Scattering, 1.0)
                && agrees(Part::Absorption, 1.0)
                && agrees(Part::Backscatter, 10.0))
        {
            halves = [0, 1].map(|half| self.refine(starts[half], depth + 1, &halves[half]));
        }
        let mut folded = Block::default();
        for (half, shares) in halves.iter().zip(&*FOLD) {
            for (sums, values) in folded.iter_mut().zip(half) {
                for (value, share) in values.iter().zip(shares) {
                    *sums = from_fn(|lane| sums[lane] + value * share[lane]);
                }
            }
        }
        folded
    }
}

/// ∫ Q N in 1/km, for each [`Part`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bulk([f64; PARTS]);

impl Weights {
    pub fn sum(&self, spheres: &Spheres) -> Bulk {
        dispatch!(Level::new(), simd => self.sum_on(simd, spheres))
    }

    /// With no fused multiply-add, so that every instruction set gives the same bits.
    #[inline(always)]
    fn sum_on<S: Simd>(&self, simd: S, spheres: &Spheres) -> Bulk {
        let mut sums = [f64x8::splat(simd, 0.0); PARTS];
        for (weights, block) in self.blocks.iter().zip(&spheres.0[self.first_block..]) {
            for (sum, values) in sums.iter_mut().zip(block) {
                *sum += f64x8::load_array_ref(simd, weights) * f64x8::load_array_ref(simd, values);
            }
        }
        let mut totals = [0.0; PARTS];
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = sum.reduce_sum();
        }
        Bulk(totals)
    }
}

impl Bulk {
    pub fn extinction_per_km(&self) -> f64 {
        self.0[Part::Scattering as usize] + self.0[Part::Absorption as usize]
    }

    /// Everything but the water content and the effective radius.
    pub fn optics(&self) -> Quantities {
        let part = |part: Part| self.0[part as usize];
        let mut optics = Quantities::default();
        optics.attenuation = Attenuation::from_per_km(self.extinction_per_km());
        optics.scattering_per_km = Some(part(Part::Scattering));
        optics.absorption_per_km = Some(part(Part::Absorption));
        optics.backscatter_per_km_sr = Some(part(Part::Backscatter) / (4.0 * PI));
        optics.asymmetry = Some(if part(Part::Scattering) > 0.0 {
            part(Part::Forward) / part(Part::Scattering)
        } else {
            0.0
        });
        optics.phase_rad_per_km = Some(0.5 * part(Part::Phase));
        optics
    }
}

/// One distribution at one wave.
pub(crate) fn integrate(
    distribution: &Distribution,
    wave: Wave,
    index: RefractiveIndex,
    precision: Precision,
) -> Result<Bulk, Error> {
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
        let droplets = Distribution::paper_shape(Droplets::new(0.1, 20.0));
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
            dispatch!(Level::fallback(), simd => weights.sum_on(simd, &spheres)).0
        );
    }

    #[test]
    fn refining_the_quadrature_changes_nothing() {
        let finer = Precision { panel: 0.3, e_folds: 35.0, agreement: 1e-10, finest_step: 1e-5 };
        for (um, n, k, radius_um) in [
            (20.0, 1.48, 0.39, 43.0),
            (300.0, 2.1, 0.5, 43.0),
            (3e4, 7.3, 2.6, 0.1),
            (10.0, 1.2, 0.05, 100.0),
        ] {
            let droplets = Distribution::paper_shape(Droplets::new(0.1, radius_um));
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
                    // Refinement allows backscatter, which oscillates most, ten times the rest.
                    let leeway = if quantity == Quantity::Backscatter { 10.0 } else { 1.0 };
                    assert!(
                        (ratio - 1.0).abs() < leeway * limit,
                        "{quantity:?} at {um} µm: {ratio}"
                    );
                }
            }
        }
    }
}
