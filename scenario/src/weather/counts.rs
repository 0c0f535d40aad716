//! Counts of the rows that were used, skipped, repaired or treated specially.

use std::ops::{AddAssign, Index, IndexMut};

macro_rules! counts {
    ($($name:ident: $key:literal, $meaning:literal;)*) => {
        /// A category of rows in weather station data. A row can be in several categories.
        ///
        /// [`Analysis::count`](super::Analysis::count) returns the number of rows in each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Count {
            $(#[doc = concat!("Rows ", $meaning, ". The key is `", $key, "`.")] $name,)*
        }

        impl Count {
            /// All categories, in the order in which reports list them.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Returns the key of this count in JSON and CSV output.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$name => $key,)* }
            }

            /// Returns a description for people, worded to follow both "1 row" and "2 rows".
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$name => $meaning,)* }
            }
        }
    };
}

counts! {
    Used: "rows_used", "used";
    Skipped: "rows_skipped", "skipped";
    Clamped: "rows_clamped", "clamped to the range of a model";
    Summary: "rows_summary", "skipped as daily or monthly summary data";
    WithoutVisibility: "rows_without_visibility", "skipped because the visibility is missing";
    BelowTable: "rows_visibility_below_table", "with visibility below the fog table's range: clamped to it, so fog attenuation is underestimated";
    AboveTable: "rows_visibility_above_table", "with visibility above the fog table's range";
    TemperatureOutside: "rows_temperature_outside_table", "with a temperature outside the fog or rain table's range: clamped to it";
    TemperatureFilled: "rows_temperature_filled", "with no temperature: the previous value is used if there is one, and otherwise the assumed value";
    HumidityFilled: "rows_humidity_filled", "with no humidity: the previous value is used if there is one, and otherwise the assumed value";
    PressureFilled: "rows_pressure_filled", "with no pressure: the previous value is used if there is one, and otherwise the assumed value";
    HumidityCapped: "rows_humidity_capped", "with relative humidity above 100 %: 100 % is used";
    BeyondFog: "rows_beyond_fog", "in mist, haze or clear air (visibility above 766 m at 5 % contrast, or 1 km at 2 %)";
    Censored: "rows_censored", "with visibility reported as zero or \"less than\" a limit: half of the limit is used";
    Suspect: "rows_suspect", "skipped as suspect: zero visibility that no weather code explains, in dry air or clear weather";
    Snow: "rows_snow", "with snow";
    NotFog: "rows_not_fog", "with rain, snow or hail but no fog reported: no fog attenuation is applied";
    Rain: "rows_rain", "with rain attenuation";
    RainUncounted: "rows_rain_uncounted", "with rain reported but no amount: rain attenuation is not included";
    RainCapped: "rows_rain_capped", "with a rain rate above 200 mm/h: clamped to 200 mm/h";
    Impossible: "rows_impossible_value", "with a physically impossible value, which is treated as missing";
    Surface: "rows_surface_visibility", "with surface visibility used in place of control tower visibility";
    Night: "rows_night", "at night: the reported visual range of lights is converted to daytime visibility";
    Altimeter: "rows_altimeter", "with pressure calculated from the altimeter setting and the site's elevation";
    SharedTime: "rows_shared_time", "with the same timestamp as another row: such rows share one time interval equally";
    OtherStation: "rows_other_stations", "ignored as data from another station";
    Water: "rows_lwc", "with fog attenuation calculated from the liquid water content";
    WaterAlone: "rows_lwc_alone", "with a liquid water content but no matching visibility: the high end of the attenuation range is used";
    NoWaterInFog: "rows_lwc_zero_in_fog", "with zero liquid water content although the visibility indicates fog: no fog attenuation is applied";
    Dry: "rows_dry", "with dust, sand, smoke, ash, haze or drifting snow, or with low visibility in air too dry for fog";
    RainAlone: "rows_rain_alone", "with no visibility, but kept for the rain data";
    AtCap: "rows_visibility_at_cap", "at the station's maximum reportable visibility";
    Corrected: "rows_corrected", "skipped because a corrected report exists";
    Hail: "rows_hail", "with hail";
    RainSkipped: "rows_rain_skipped", "with rain that is skipped, because the visibility is missing for more than three time steps, or the amount's period is unknown";
    LargeParticles: "rows_large_particles", "in precipitation or blown dust, which attenuates the FSO link as much as visible light";
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Counts([usize; Count::ALL.len()]);

impl Default for Counts {
    fn default() -> Self {
        Self([0; Count::ALL.len()])
    }
}

impl Counts {
    /// Starts from the counts that were made while the files were read.
    pub fn of(read: &fogtab_records::Counts) -> Self {
        let mut counts = Self::default();
        for (count, rows) in [
            (Count::Used, read.used),
            (
                Count::Skipped,
                read.summaries + read.without_visibility + read.suspect + read.corrected,
            ),
            (Count::Summary, read.summaries),
            (Count::WithoutVisibility, read.without_visibility),
            (Count::Suspect, read.suspect),
            (Count::Corrected, read.corrected),
            (Count::OtherStation, read.other_stations),
            (Count::Impossible, read.impossible),
            (Count::Surface, read.surface),
            (Count::TemperatureFilled, read.temperature_filled),
            (Count::HumidityFilled, read.humidity_filled),
            (Count::PressureFilled, read.pressure_filled),
            (Count::HumidityCapped, read.humidity_capped),
            (Count::Altimeter, read.altimeter),
            (Count::SharedTime, read.shared_time),
            (Count::RainSkipped, read.rain_skipped),
        ] {
            counts[count] = rows;
        }
        counts
    }

    #[inline]
    pub fn add_if(&mut self, holds: bool, count: Count) {
        self[count] += usize::from(holds);
    }
}

impl Index<Count> for Counts {
    type Output = usize;

    fn index(&self, count: Count) -> &usize {
        &self.0[count as usize]
    }
}

impl IndexMut<Count> for Counts {
    fn index_mut(&mut self, count: Count) -> &mut usize {
        &mut self.0[count as usize]
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, other)| *sum += other);
    }
}
