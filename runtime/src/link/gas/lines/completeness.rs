//! Checks that a line list contains the strong lines of water vapour.
//!
//! An incomplete list would underestimate absorption without any other sign. The line strengths are
//! therefore summed in bins of 10 cm⁻¹ and compared with known sums. A bin with less than half of
//! the known sum lacks lines, and a bin with more than 1.6 times that sum has a surplus.

const BIN_PER_CM: f64 = 10.0;
/// The sums of water vapour line strengths at 296 K, in cm/molecule, for each 10 cm⁻¹ from zero.
const KNOWN_SUMS: [f32; 33] = [
    7.7e-23, 5.5e-20, 3.5e-20, 4.5e-19, 2.5e-19, 1.2e-18, 4.1e-19, 1.5e-18, 1.7e-18, 2.0e-18,
    2.6e-18, 6.1e-19, 3.4e-18, 2.9e-18, 1.3e-18, 5.0e-18, 3.1e-19, 3.8e-18, 9.3e-19, 8.1e-19,
    5.8e-18, 5.8e-19, 3.3e-18, 2.2e-19, 1.7e-18, 2.9e-18, 2.3e-19, 1.6e-18, 1.3e-18, 7.7e-20,
    2.0e-18, 1.1e-19, 1.1e-18,
];
/// Above those bins and up to 15 THz, the lowest acceptable sum over 50 cm⁻¹. It is far below the
/// true sums.
const MIN_WIDE_SUM: f64 = 1e-20;
const BINS: usize = 53;

/// The result of the check, with one bit per bin in each mask.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Completeness {
    checked: u64,
    lacking: u64,
    surplus: u64,
}

impl Completeness {
    /// Checks `(wavenumber, strength)` pairs. A bin counts as lacking lines only if it lies wholly
    /// between the first and last wavenumber.
    pub fn of(lines: impl Iterator<Item = (f64, f64)>, (first, last): (f64, f64)) -> Self {
        let (mut sums, mut completeness) = ([0.0; BINS], Self::default());
        for (per_cm, strength) in lines {
            if let Some(sum) = sums.get_mut((per_cm / BIN_PER_CM) as usize) {
                *sum += strength;
            }
        }
        let is_covered = |start: usize, end: usize| {
            first <= start as f64 * BIN_PER_CM && last >= end as f64 * BIN_PER_CM
        };
        for bin in 1..BINS - 2 {
            let (found, expected, is_checked) = match KNOWN_SUMS.get(bin) {
                Some(&known) => (sums[bin], f64::from(known), is_covered(bin, bin + 1)),
                None => (
                    sums[bin - 2..=bin + 2].iter().sum(),
                    2.0 * MIN_WIDE_SUM,
                    is_covered(bin - 2, bin + 3),
                ),
            };
            completeness.checked |= u64::from(is_checked) << bin;
            completeness.lacking |= u64::from(is_checked && found < 0.5 * expected) << bin;
            completeness.surplus |=
                u64::from(bin < KNOWN_SUMS.len() && bin > 0 && found > 1.6 * expected) << bin;
        }
        completeness
    }

    /// If most of the checked bins with known sums lack lines, the centre of the first that does.
    pub fn general_lack_per_cm(self) -> Option<f64> {
        let known = (1 << KNOWN_SUMS.len()) - 1;
        (2 * (self.lacking & known).count_ones() > (self.checked & known).count_ones())
            .then(|| (f64::from(self.lacking.trailing_zeros()) + 0.5) * BIN_PER_CM)
    }

    pub fn lacks_lines_near(self, per_cm: f64) -> bool {
        self.lacking & bins_near(per_cm) != 0
    }

    pub fn has_surplus_near(self, per_cm: f64) -> bool {
        self.surplus & bins_near(per_cm) != 0
    }
}

/// A mask of the bin that contains this wavenumber and two bins on each side.
fn bins_near(per_cm: f64) -> u64 {
    0b11111 << (((per_cm / BIN_PER_CM) as u32).clamp(2, BINS as u32) - 2)
}
