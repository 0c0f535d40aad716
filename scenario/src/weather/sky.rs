//! Present weather, from each of the codes that stations use.

use std::ops::BitOr;

/// What a report says is in the air.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Sky(u8);

impl BitOr for Sky {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sky {
    pub const SILENT: Self = Self(0);
    /// Or mist.
    pub const FOG: Self = Self(1);
    /// Or drizzle.
    pub const RAIN: Self = Self(2);
    /// Or anything else frozen.
    pub const SNOW: Self = Self(4);
    /// Rain or snow, as the temperature says.
    pub const FALLING: Self = Self(8);
    /// Haze, thunder, a clear sky and the like.
    pub const OTHER: Self = Self(16);

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    pub fn any_of(skies: impl IntoIterator<Item = Self>) -> Self {
        skies.into_iter().fold(Self::SILENT, Self::bitor)
    }

    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::SILENT }
    }

    /// METAR's groups or English words; a number alone is a code of WMO 4677.
    pub fn of_text(text: &str) -> Self {
        if let Ok(code) = text.strip_suffix(".0").unwrap_or(text).parse() {
            return Self::of_observer(code);
        }
        let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 1);
        let sky = Self::any_of(
            words.map(|word| Self::of_group(word).unwrap_or_else(|| Self::of_word(word))),
        );
        // Snow showers are not rain too.
        if sky.has(Self::RAIN | Self::SNOW) { Self(sky.0 & !Self::FALLING.0) } else { sky }
    }

    /// One of METAR's weather groups without its sign, such as `SHRA`.
    pub fn of_group(group: &str) -> Option<Self> {
        let (pairs, []) = group.as_bytes().as_chunks::<2>() else { return None };
        let mut sky = Self::SILENT;
        for pair in pairs {
            sky = sky
                | match pair {
                    b"FG" | b"BR" => Self::FOG,
                    b"RA" | b"DZ" => Self::RAIN,
                    b"SN" | b"SG" | b"PL" | b"GS" | b"GR" | b"IC" => Self::SNOW,
                    b"UP" => Self::FALLING,
                    b"HZ" | b"FU" | b"DU" | b"SA" | b"VA" | b"PY" | b"PO" | b"SQ" | b"FC"
                    | b"SS" | b"DS" | b"TS" | b"SH" => Self::OTHER,
                    b"MI" | b"BC" | b"PR" | b"DR" | b"BL" | b"FZ" | b"VC" | b"RE" => Self::SILENT,
                    _ => return None,
                };
        }
        // What is nearby, over, or drifting below the eye is not falling on the link.
        let is_elsewhere = matches!(pairs.first()?, b"VC" | b"RE" | b"DR") && !sky.has(Self::FOG);
        Some(if is_elsewhere { Self::OTHER } else { sky })
    }

    fn of_word(word: &str) -> Self {
        let starts = |stems: &[&str]| {
            stems.iter().any(|stem| {
                word.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
            })
        };
        Self::FOG.when(starts(&["fog", "mist"]))
            | Self::RAIN.when(starts(&["rain", "drizzl"]))
            | Self::SNOW
                .when(starts(&["snow", "sleet", "hail", "pellet", "crystal", "flurr", "blizzard"]))
            | Self::FALLING.when(starts(&["shower", "precip"]))
            | Self::OTHER.when(starts(&[
                "clear", "cloud", "overcast", "sun", "fair", "haz", "smok", "dust", "sand",
                "thunder",
            ]))
    }

    /// WMO code table 4677.
    pub fn of_observer(code: u8) -> Self {
        match code {
            0..=3 | 100.. => Self::SILENT,
            10..=12 | 40..=49 => Self::FOG,
            50..=67 | 80..=82 | 91 | 92 => Self::RAIN,
            68 | 69 | 83 | 84 => Self::RAIN | Self::SNOW,
            38 | 39 | 70..=79 | 85..=90 | 93 | 94 => Self::SNOW,
            95..=97 | 99 => Self::FALLING,
            _ => Self::OTHER,
        }
    }

    /// WMO code table 4680.
    pub fn of_automaton(code: u8) -> Self {
        match code {
            0..=3 | 100.. => Self::SILENT,
            10 | 30..=35 => Self::FOG,
            43 | 44 | 47 | 48 | 50..=66 | 81..=84 => Self::RAIN,
            67 | 68 => Self::RAIN | Self::SNOW,
            11 | 27..=29 | 45 | 46 | 70..=78 | 85..=89 => Self::SNOW,
            40..=42 | 80 | 92 | 93 | 95 | 96 => Self::FALLING,
            _ => Self::OTHER,
        }
    }
}
