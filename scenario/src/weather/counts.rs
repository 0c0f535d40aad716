//! What is counted about a record's rows.

use std::ops::{AddAssign, Index, IndexMut};

macro_rules! counts {
    ($($name:ident: $key:literal, $meaning:literal;)*) => {
        /// A kind of row.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Count {
            $(#[doc = concat!("`", $key, "`: ", $meaning)] $name,)*
        }

        impl Count {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// Its key in reports.
            pub const fn key(self) -> &'static str {
                match self { $(Self::$name => $key,)* }
            }

            /// The words that follow the number of such rows.
            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$name => $meaning,)* }
            }
        }
    };
}

counts! {
    Used: "rows_used", "used";
    Skipped: "rows_skipped", "skipped";
    Clamped: "rows_clamped", "clamped";
    Summary: "rows_summary", "skipped as daily or monthly summaries";
    WithoutVisibility: "rows_without_visibility", "skipped for want of a visibility";
    BelowTable: "rows_visibility_below_table", "clamped up to the table's lowest visibility, which understates their loss";
    AboveTable: "rows_visibility_above_table", "are past the table's highest visibility";
    TemperatureOutside: "rows_temperature_outside_table", "clamped to a table's temperatures, for the fog or the rain";
    TemperatureFilled: "rows_temperature_filled", "took the last temperature seen, or the flag's";
    HumidityFilled: "rows_humidity_filled", "took the last humidity seen, or the flag's";
    PressureFilled: "rows_pressure_filled", "took the last pressure seen, or the flag's";
    HumidityCapped: "rows_humidity_capped", "had their humidity capped at 100 %";
    BeyondFog: "rows_beyond_fog", "are beyond fog (over 1 km)";
    Censored: "rows_censored", "say \"less than\" or zero, and count as half their bound";
    Suspect: "rows_suspect", "skipped as suspect: a visibility of zero that no code explains, in dry air or beside clear weather";
    Snow: "rows_snow", "have snow";
    NotFog: "rows_not_fog", "owe their visibility to rain or snow, and have no loss to fog";
    Rain: "rows_rain", "have a loss to rain";
    RainUncounted: "rows_rain_uncounted", "report rain with no amount, which is not counted";
    RainCapped: "rows_rain_capped", "clamped down to 200 mm/h of rain";
    Impossible: "rows_impossible_value", "hold a value that cannot be weather, which was taken as a gap";
    Surface: "rows_surface_visibility", "took the surface's visibility in place of the tower's";
    Night: "rows_night", "are at night, and their range of lights was converted to visibility";
    Altimeter: "rows_altimeter", "took their pressure from the altimeter setting and the elevation";
    SharedTime: "rows_shared_time", "share their time, and so their weight, with another";
    OtherStation: "rows_other_stations", "are of other stations";
    Water: "rows_lwc", "took their droplets from the water content";
    WaterAlone: "rows_lwc_alone", "of those have no visibility that fits it, and take the top of its range";
    NoWaterInFog: "rows_lwc_zero_in_fog", "have no water content, and so no loss to fog, though their visibility is a fog's";
    Dry: "rows_dry", "have a low visibility and no droplets: dust, sand, smoke, ash, haze, drifting snow or dry air";
    RainAlone: "rows_rain_alone", "have no visibility of their own, and count for their rain";
    AtCap: "rows_visibility_at_cap", "are at the most visibility that the station reports";
    Corrected: "rows_corrected", "skipped, as a corrected report replaced them";
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Counts([usize; Count::ALL.len()]);

impl Default for Counts {
    fn default() -> Self {
        Self([0; Count::ALL.len()])
    }
}

impl Counts {
    /// What reading has counted.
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
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own += other);
    }
}
