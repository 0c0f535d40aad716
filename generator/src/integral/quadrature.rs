//! Nodes in radius, and the sum over them.

use super::panel::{Lanes, NODES, Precision, Refiner, WEIGHTS};
use crate::drops::{Distribution, LARGEST_DROP_UM};
use crate::sphere::{
    Block, LANES, MAX_SIZE_PARAMETER, MIN_SIZE_PARAMETER, PARTS, Part, Series, solve_raindrops,
};
use crate::{Error, RefractiveIndex};
use fearless_simd::{Level, dispatch, f64x8, prelude::*};
use fogtab::Short;
use fogtab::{Attenuation, Quantities, Wave};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};

/// π r² with r in µm, times a number per cm³, in 1/km.
const PER_KM_PER_UM2_PER_CM3: f64 = PI * 1e-3;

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
    is_rain: bool,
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
        mut precision: Precision,
    ) -> Self {
        let (mut ln_start, mut ln_area_end, mut ln_end) =
            (f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let (mut narrowest, mut lines, mut is_rain) = (0.35_f64, Vec::new(), false);
        for distribution in family {
            if let Distribution::Lines(own) = distribution {
                lines.extend(line_blocks(own));
            }
            is_rain |= matches!(distribution, Distribution::Rain(_));
            for mode in distribution.modes() {
                let area = mode.ln_limits(2.0, precision.e_folds);
                (ln_start, ln_area_end) = (ln_start.min(area.0), ln_area_end.max(area.1));
                ln_end = ln_end.max(mode.ln_limits(8.0, precision.e_folds).1);
                narrowest = narrowest.min(mode.ln_width());
            }
        }
        let ln_width = precision.panel * narrowest;
        let mut panels = ((ln_end - ln_start) / ln_width).ceil();
        if is_rain {
            // The last panel ends on the largest drop. Rain's spectra are too broad to feel a resonance.
            ln_area_end = LARGEST_DROP_UM.ln();
            panels = ((ln_area_end - ln_start) / ln_width).ceil();
            ln_start = ln_area_end - panels * ln_width;
            precision.finest_step *= 10.0;
        }
        Self { precision, ln_start, ln_width, panels: panels as usize, ln_area_end, lines, is_rain }
    }

    /// The weights of a distribution that lies within the family.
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
            Distribution::Lines(lines) => {
                let radii = line_blocks(lines);
                let place = self
                    .lines
                    .windows(radii.len())
                    .position(|window| window == radii)
                    .unwrap_or(self.lines.len());
                self.weights_of_lines(lines, place)
            }
        }
    }

    /// Of a spectrum whose radii start at this block of the family's lines.
    pub fn weights_of_lines(&self, lines: &[[f64; 2]], place: usize) -> Weights {
        let weight =
            |&[radius, number]: &[f64; 2]| PER_KM_PER_UM2_PER_CM3 * radius * radius * number;
        let blocks = lines
            .chunks(LANES)
            .map(|chunk| from_fn(|lane| chunk.get(lane).map_or(0.0, weight)))
            .collect();
        Weights { first_block: self.panels + place, blocks }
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
        self.spheres_by(wave, |sizes| self.solve(series, index, sizes))
    }

    /// Eight spheres, as precisely as this quadrature needs them.
    fn solve(&self, series: &mut Series, index: RefractiveIndex, sizes: &Lanes) -> Block {
        if self.is_rain {
            solve_raindrops(series, index, sizes)
        } else if self.precision.agreement >= 1e-4 {
            series.solve_roughly(index, sizes)
        } else {
            series.solve(index, sizes)
        }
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
            dispatch!(Level::baseline(), simd => weights.sum_on(simd, &spheres)).0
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
