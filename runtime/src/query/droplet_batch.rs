//! Batch queries by liquid water content and effective radius.
//!
//! Each block of points is converted to the equivalent fog types and visibilities, and then takes
//! the same kernel as a batch by visibility. The conversion does the arithmetic of the single query
//! in loops that vectorise. Any point that it does not cover goes to the single query.

use super::batch::{BLOCK, NO_RESULT, Point, run_batch};
use crate::droplets::{EMPTY_G_M3, MAX_LWC_G_M3, TRACE_G_M3};
use crate::kernel::{self, Lanes, NO_INPUTS, Task};
use crate::law::invert_radius;
use crate::{Attenuation, BatchError, Droplets, Fog, FogLaw, Table, Temperature, Visibility, Wave};
use core::hint::select_unpredictable as select;

/// A radius this far outside a range, as a ratio, is outside it in spite of any rounding.
const MARGIN: f64 = 1.0 + 1e-3;

/// The inputs of one query in [`Table::droplet_attenuation_batch`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DropletPoint {
    /// The frequency or wavelength.
    pub wave: Wave,
    /// The liquid water content and the effective radius.
    pub droplets: Droplets,
    /// The temperature of the droplets.
    pub temperature: Temperature,
}

impl DropletPoint {
    /// Creates a point from the arguments that [`Table::droplet_attenuation`] takes.
    #[inline]
    pub const fn new(wave: Wave, droplets: Droplets, temperature: Temperature) -> Self {
        Self { wave, droplets, temperature }
    }
}

impl Table<'_> {
    /// Writes the specific attenuation for each liquid water content and effective radius to `out`.
    ///
    /// The results are identical to those of [`Table::droplet_attenuation`].
    ///
    /// # Errors
    ///
    /// - [`BatchError::Lengths`] if the slices differ in length. Nothing is written.
    /// - [`BatchError::Point`] for the first point that [`Table::droplet_attenuation`] would
    ///   reject. The output of each rejected point is NaN, and the other outputs are valid.
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Attenuation, DropletPoint, Droplets, Table, Temperature, Wave};
    ///
    /// let (frequency, temperature) = (Wave::from_ghz(203.7), Temperature::from_celsius(10.0));
    /// let cells = [Droplets::new(0.563, 3.06), Droplets::new(0.0, 0.0)]; // g/m³ and µm
    /// let points = cells.map(|droplets| DropletPoint::new(frequency, droplets, temperature));
    /// let mut out = [Attenuation::default(); 2];
    ///
    /// Table::thz().droplet_attenuation_batch(&points, &mut out)?;
    /// assert!((out[0].db_per_km() - 5.740).abs() < 0.01 && out[1].db_per_km() == 0.0);
    /// # Ok::<(), fogtab::BatchError>(())
    /// ```
    pub fn droplet_attenuation_batch(
        &self,
        points: &[DropletPoint],
        out: &mut [Attenuation],
    ) -> Result<(), BatchError> {
        let (laws, mut equivalents, mut scratch) = (Laws::of(self), Equivalents::BLANK, None);
        let whole_block = |points: &[DropletPoint], out: &mut [Attenuation]| {
            let Some(laws) = &laws else { return u64::MAX };
            let conversion =
                Conversion { table: self, laws, points, equivalents: &mut equivalents };
            let uncovered = kernel::dispatch(conversion, NO_INPUTS);
            if !self.evaluate_block(
                &equivalents.points[..points.len().min(BLOCK)],
                out,
                &mut scratch,
            ) {
                return u64::MAX;
            }
            for (result, factor) in out.iter_mut().zip(&equivalents.factors) {
                *result = Attenuation::from_db_per_km(result.db_per_km() * factor);
            }
            uncovered
        };
        run_batch(points, out, NO_RESULT, whole_block, |point| {
            self.droplet_attenuation(point.wave, point.droplets, point.temperature)
        })
    }
}

/// The first two fog types that the single query tries. Any others are left to that query.
struct Laws {
    fogs: [Fog; 2],
    /// Their [`FogLaw::numbers`].
    numbers: [[f64; 5]; 2],
    /// The smallest and largest effective radius of the first fog type, and of the whole table.
    first_radii_um: [f64; 2],
    radii_um: [f64; 2],
}

impl Laws {
    fn of(table: &Table<'_>) -> Option<Self> {
        let mut all = table.invertible_fogs();
        let first = all.next()?;
        let first_radii_um = table.radii_um(first.1);
        let (mut second, mut radii_um) = (None, first_radii_um);
        for other in all {
            let [min, max] = table.radii_um(other.1);
            radii_um = [radii_um[0].min(min), radii_um[1].max(max)];
            second = second.or(Some(other));
        }
        let both: [(Fog, FogLaw); 2] = [first, second.unwrap_or(first)];
        // The single query rejects radii far beyond these, whatever the table covers.
        (radii_um[0] > 1e-5 && radii_um[1] < 1e5).then(|| Self {
            fogs: both.map(|fog| fog.0),
            numbers: both.map(|fog| fog.1.numbers()),
            first_radii_um,
            radii_um,
        })
    }
}

struct Equivalents {
    points: [Point; BLOCK],
    /// The ratio of each query's liquid water content to that of its equivalent point.
    factors: [f64; BLOCK],
}

impl Equivalents {
    const BLANK: Self = {
        let (wave, visibility) = (Wave::from_um(0.0), Visibility::from_km(0.0));
        let point = Point::new(wave, visibility, Fog::ADVECTION, Temperature::from_celsius(0.0));
        Self { points: [point; BLOCK], factors: [0.0; BLOCK] }
    };
}

/// Converts at most [`BLOCK`] points, and returns a bit for each one that it does not cover.
struct Conversion<'a> {
    table: &'a Table<'a>,
    laws: &'a Laws,
    points: &'a [DropletPoint],
    equivalents: &'a mut Equivalents,
}

impl Task for Conversion<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, _: [f32; 3]) -> u64 {
        let Self { table, laws, points, equivalents } = self;
        let Laws { fogs, numbers: [first, second], first_radii_um, radii_um: [min_um, max_um] } =
            *laws;
        let count = points.len().min(BLOCK);
        let (mut lwc_g_m3, mut ratios, mut is_first) = ([0.0; BLOCK], [0.0; BLOCK], [0_u32; BLOCK]);
        for i in 0..count {
            let droplets = points[i].droplets;
            let um = droplets.effective_radius_um();
            let is_outside = (um < min_um / MARGIN) | (um > max_um * MARGIN);
            let is_moved = (droplets.lwc_g_m3() < TRACE_G_M3) & (um >= 0.0) & is_outside;
            let um = select(is_moved, select(um < min_um, min_um, max_um), um);
            let in_first = (um >= first_radii_um[0] / MARGIN) & (um <= first_radii_um[1] * MARGIN);
            lwc_g_m3[i] = droplets.lwc_g_m3();
            ratios[i] = (um / select(in_first, first[2], second[2])) as f32;
            is_first[i] = u32::from(in_first);
        }
        let (mut km, mut lwc_ratios) = ([0.0; BLOCK], [0.0; BLOCK]);
        for i in 0..count {
            let exponent = |n: usize| select(is_first[i] != 0, first[n] as f32, second[n] as f32);
            let [visibility, lwc_ratio] = invert_radius(ratios[i], [exponent(3), exponent(1)]);
            // The fast logarithm gives some number even for a ratio that is negative or NaN.
            km[i] = select(ratios[i] > 0.0, visibility, 0.0);
            lwc_ratios[i] = lwc_ratio;
        }
        let mut irregular = 0_u64;
        for i in 0..count {
            let modelled_g_m3 =
                select(is_first[i] != 0, first[0], second[0]) * f64::from(lwc_ratios[i]);
            equivalents.factors[i] = lwc_g_m3[i] / modelled_g_m3;
            let is_regular = table.layout.axes[1].covers(km[i].into())
                & (lwc_g_m3[i] > MARGIN * EMPTY_G_M3[1])
                & (lwc_g_m3[i] <= MAX_LWC_G_M3);
            irregular |= u64::from(!is_regular) << i;
        }
        for i in 0..count {
            L::prefetch(points.as_ptr().wrapping_add(BLOCK + i).cast());
            let (visibility, fog) =
                (Visibility::from_km(km[i].into()), fogs[usize::from(is_first[i] == 0)]);
            equivalents.points[i] =
                Point::new(points[i].wave, visibility, fog, points[i].temperature);
        }
        equivalents.settle(table, points, irregular)
    }
}

impl Equivalents {
    /// Deals with the points that have a bit in `irregular`: those without droplets, those on the
    /// edge of the table, and invalid ones. Returns the bits of the invalid ones.
    #[inline(always)]
    fn settle(&mut self, table: &Table<'_>, points: &[DropletPoint], mut irregular: u64) -> u64 {
        let [_, visibilities, temperatures] = &table.layout.axes;
        let mut uncovered = 0;
        while irregular != 0 {
            let i = irregular.trailing_zeros() as usize % BLOCK;
            irregular &= irregular - 1;
            let Some(DropletPoint { droplets, .. }) = points.get(i) else { break };
            let equivalent = &mut self.points[i];
            let mut km = visibilities.min;
            if droplets.is_empty() {
                self.factors[i] = 0.0;
                // Air without droplets may be colder than the table.
                if equivalent.temperature.is_of_air() {
                    equivalent.temperature = Temperature::from_celsius(temperatures.min);
                }
            } else if table.covers_inverted(equivalent.visibility)
                && (0.0..=MAX_LWC_G_M3).contains(&droplets.lwc_g_m3())
            {
                km = visibilities.clamp(equivalent.visibility.km());
            } else {
                uncovered |= 1 << i;
            }
            equivalent.visibility = Visibility::from_km(km);
        }
        uncovered
    }
}
