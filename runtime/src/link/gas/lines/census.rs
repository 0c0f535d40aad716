//! Whether a line list holds the strong lines of water, judged by their sums.

const BIN_PER_CM: f64 = 10.0;
/// Water's line strengths at 296 K, summed over each 10 /cm from zero, to two digits, in cm.
const KNOWN_SUMS: [f32; 33] = [
    7.7e-23, 5.5e-20, 3.5e-20, 4.5e-19, 2.5e-19, 1.2e-18, 4.1e-19, 1.5e-18, 1.7e-18, 2.0e-18,
    2.6e-18, 6.1e-19, 3.4e-18, 2.9e-18, 1.3e-18, 5.0e-18, 3.1e-19, 3.8e-18, 9.3e-19, 8.1e-19,
    5.8e-18, 5.8e-19, 3.3e-18, 2.2e-19, 1.7e-18, 2.9e-18, 2.3e-19, 1.6e-18, 1.3e-18, 7.7e-20,
    2.0e-18, 1.1e-19, 1.1e-18,
];
/// Past those, each 50 /cm up to 15 THz must hold at least this, a small part of what it does.
const LEAST_WIDE_SUM: f64 = 1e-20;
const BINS: usize = 53;

/// A bit for each bin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Census {
    judged: u64,
    lacking: u64,
    surplus: u64,
}

impl Census {
    /// From each water line's wavenumber and strength. A bin that the list ends in is not judged.
    pub fn of(lines: impl Iterator<Item = (f64, f64)>, (first, last): (f64, f64)) -> Self {
        let (mut sums, mut census) = ([0.0; BINS], Self::default());
        for (per_cm, strength) in lines {
            if let Some(sum) = sums.get_mut((per_cm / BIN_PER_CM) as usize) {
                *sum += strength;
            }
        }
        let is_covered = |start: usize, end: usize| {
            first <= start as f64 * BIN_PER_CM && last >= end as f64 * BIN_PER_CM
        };
        for bin in 1..BINS - 2 {
            let (found, expected, is_judged) = match KNOWN_SUMS.get(bin) {
                Some(&known) => (sums[bin], f64::from(known), is_covered(bin, bin + 1)),
                None => (
                    sums[bin - 2..=bin + 2].iter().sum(),
                    2.0 * LEAST_WIDE_SUM,
                    is_covered(bin - 2, bin + 3),
                ),
            };
            census.judged |= u64::from(is_judged) << bin;
            census.lacking |= u64::from(is_judged && found < 0.5 * expected) << bin;
            census.surplus |=
                u64::from(bin < KNOWN_SUMS.len() && bin > 0 && found > 1.6 * expected) << bin;
        }
        census
    }

    /// Where the lack starts, if most of the well known bins lack lines.
    pub fn general_lack_per_cm(self) -> Option<f64> {
        let known = (1 << KNOWN_SUMS.len()) - 1;
        (2 * (self.lacking & known).count_ones() > (self.judged & known).count_ones())
            .then(|| (f64::from(self.lacking.trailing_zeros()) + 0.5) * BIN_PER_CM)
    }

    pub fn lacks_lines_near(self, per_cm: f64) -> bool {
        self.lacking & near(per_cm) != 0
    }

    pub fn has_surplus_near(self, per_cm: f64) -> bool {
        self.surplus & near(per_cm) != 0
    }
}

/// The bin of this wavenumber, and two on either side.
fn near(per_cm: f64) -> u64 {
    0b11111 << (((per_cm / BIN_PER_CM) as u32).clamp(2, BINS as u32) - 2)
}
