//! Decodes present weather from METAR groups, WMO code tables 4677 and 4680, and English words.

use fogtab_input::header_key;
use std::ops::BitOr;

/// The set of weather phenomena in one report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sky(u16);

impl BitOr for Sky {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The WMO code table of a present weather column: 4677 for observers, 4680 for automatic stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codes {
    Observers,
    Automatic,
}

impl Codes {
    /// Recognises the table from a unit in `--column`, or from a column's name or unit in the file.
    pub fn named_by(text: &str) -> Option<Self> {
        let key = header_key(text);
        if ["4680", "wawa", "auto"].iter().any(|piece| key.contains(piece)) {
            Some(Self::Automatic)
        } else {
            (key.contains("4677") || key == "ww").then_some(Self::Observers)
        }
    }

    pub fn symbol(self) -> &'static str {
        if self == Self::Automatic { "wmo4680" } else { "wmo4677" }
    }

    /// The code in a cell, if it holds one.
    pub fn number(cell: &str) -> Option<u8> {
        cell.split_once(['.', ','])
            .filter(|(_, zeros)| zeros.bytes().all(|byte| byte == b'0'))
            .map_or(cell, |parts| parts.0)
            .parse()
            .ok()
    }

    /// Decodes a numeric code, or otherwise METAR groups or words.
    pub fn sky(self, cell: &str) -> Sky {
        match (Self::number(cell), self) {
            (None, _) => Sky::of_text(cell),
            (Some(code), Self::Observers) => Sky::of_wmo4677(code),
            (Some(code), Self::Automatic) => Sky::of_wmo4680(code),
        }
    }
}

impl Sky {
    pub const NONE: Self = Self(0);
    /// Fog or mist.
    pub const FOG: Self = Self(1);
    /// Rain or drizzle.
    pub const RAIN: Self = Self(2);
    /// Snow, ice pellets or ice crystals.
    pub const SNOW: Self = Self(4);
    /// Precipitation of unknown type, which the temperature later classes as rain or snow.
    pub const PRECIP: Self = Self(8);
    /// Weather that does not reduce visibility, such as thunder or a clear sky.
    pub const OTHER: Self = Self(16);
    /// Dust, sand, ash, or snow that drifts below eye level.
    pub const DUST: Self = Self(32);
    /// Haze or smoke.
    pub const HAZE: Self = Self(64);
    /// Snow that is raised by the wind rather than falling.
    pub const BLOWN_SNOW: Self = Self(128);
    pub const HAIL: Self = Self(256);
    /// The phenomena come from a number whose code table is only assumed.
    const GUESSED: Self = Self(512);

    /// Whether any of the phenomena reduces visibility.
    pub fn obscures(self) -> bool {
        self.0 & !Self::OTHER.0 != 0
    }

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    /// Whether snow or hail falls with no rain, so that a gauge's amount is not rain.
    pub fn is_frozen(self) -> bool {
        !self.has(Self::RAIN)
            && (self.has(Self::SNOW) || self.has(Self::HAIL) && !self.has(Self::PRECIP))
    }

    /// Decodes a number from an unknown code table as WMO 4677, for [`Self::doubted`] to check.
    pub fn of_unnamed_code(code: u8) -> Self {
        let sky = Self::of_wmo4677(code);
        (sky | Self::GUESSED).when(sky.obscures())
    }

    /// A guessed code may be the file's own code for fog. So it means dry particles only in dry air,
    /// and does not rule out fog that the other values show.
    pub fn doubted(self, is_dry_air: bool, shows_fog: bool) -> Self {
        let dry = (Self::DUST | Self::HAZE | Self::BLOWN_SNOW).when(!is_dry_air);
        if self.has(Self::GUESSED) {
            Self(self.0 & !dry.0) | Self::FOG.when(shows_fog)
        } else {
            self
        }
    }

    pub fn any_of(skies: impl IntoIterator<Item = Self>) -> Self {
        skies.into_iter().fold(Self::NONE, Self::bitor)
    }

    pub fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }

    /// Decodes METAR weather groups or English words.
    pub fn of_text(text: &str) -> Self {
        let words = text.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 1);
        let mut before = "";
        let sky = Self::any_of(words.map(|word| {
            let sky = Self::of_group(word).unwrap_or_else(|| Self::of_word(word));
            let before = std::mem::replace(&mut before, word);
            let is =
                |known: [&str; 2]| known.iter().any(|known| known.eq_ignore_ascii_case(before));
            match sky {
                Self::SNOW if is(["blowing", "BL"]) => Self::BLOWN_SNOW,
                Self::SNOW if is(["drifting", "DR"]) => Self::DUST,
                _ => sky,
            }
        }));
        // In "snow showers", the showers are not also rain.
        Self(sky.0 & !Self::PRECIP.when(sky.has(Self::RAIN | Self::SNOW | Self::HAIL)).0)
    }

    /// Decodes one METAR weather group without its intensity sign, such as `SHRA`.
    pub fn of_group(group: &str) -> Option<Self> {
        let (pairs, []) = group.as_bytes().as_chunks::<2>() else { return None };
        let mut sky = Self::NONE;
        for pair in pairs {
            sky = sky
                | match pair {
                    b"FG" | b"BR" => Self::FOG,
                    b"RA" | b"DZ" => Self::RAIN,
                    b"SN" | b"SG" | b"PL" | b"IC" => Self::SNOW,
                    b"GR" | b"GS" => Self::HAIL,
                    b"UP" => Self::PRECIP,
                    b"DU" | b"SA" | b"VA" | b"SS" | b"DS" | b"PO" => Self::DUST,
                    b"HZ" | b"FU" => Self::HAZE,
                    b"PY" | b"SQ" | b"FC" | b"TS" | b"SH" => Self::OTHER,
                    b"MI" | b"BC" | b"PR" | b"DR" | b"BL" | b"FZ" | b"VC" | b"RE" => Self::NONE,
                    _ => return None,
                };
        }
        Some(match (pairs.first()?, sky) {
            // Weather in the vicinity (VC) or recent weather (RE) is not on the link, but nearby
            // fog may be.
            (b"VC", _) if sky.has(Self::FOG) => sky,
            (b"VC" | b"RE", _) => Self::OTHER,
            (b"BL", Self::SNOW) => Self::BLOWN_SNOW,
            (b"DR", Self::SNOW) => Self::DUST,
            _ => sky,
        })
    }

    fn of_word(word: &str) -> Self {
        let starts = |stems: &[&str]| {
            stems.iter().any(|stem| {
                word.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem))
            })
        };
        Self::FOG.when(starts(&["fog", "mist"]))
            | Self::RAIN.when(starts(&["rain", "drizzl"]))
            | Self::SNOW.when(starts(&["snow", "sleet", "pellet", "crystal", "flurr", "blizzard"]))
            | Self::HAIL.when(starts(&["hail"]))
            | Self::PRECIP.when(starts(&["shower", "precip"]))
            | Self::DUST.when(starts(&["dust", "sand", "ash", "volcanic"]))
            | Self::HAZE.when(starts(&["haz", "smok"]))
            | Self::OTHER.when(starts(&["clear", "cloud", "overcast", "sun", "fair", "thunder"]))
    }

    /// WMO code table 4677. As in BUFR, a code of an automatic station may have 100 added.
    pub fn of_wmo4677(code: u8) -> Self {
        match code {
            0..=3 => Self::NONE,
            100.. => Self::of_wmo4680(code - 100),
            10..=12 | 40..=49 => Self::FOG,
            50..=67 | 80..=82 | 91 | 92 => Self::RAIN,
            68 | 69 | 83 | 84 => Self::RAIN | Self::SNOW,
            4 | 5 => Self::HAZE,
            6..=9 | 30..=37 | 98 => Self::DUST,
            38 | 39 => Self::BLOWN_SNOW,
            70..=79 | 85 | 86 | 93 | 94 => Self::SNOW,
            87..=90 => Self::HAIL,
            96 | 99 => Self::HAIL | Self::PRECIP,
            95 | 97 => Self::PRECIP,
            _ => Self::OTHER,
        }
    }

    /// WMO code table 4680.
    pub fn of_wmo4680(code: u8) -> Self {
        match code {
            0..=3 | 200.. => Self::NONE,
            100.. => Self::of_wmo4680(code - 100),
            4 | 5 => Self::HAZE,
            27..=29 => Self::BLOWN_SNOW,
            10 | 30..=35 => Self::FOG,
            43 | 44 | 47 | 48 | 50..=66 | 81..=84 => Self::RAIN,
            67 | 68 => Self::RAIN | Self::SNOW,
            11 | 45 | 46 | 70..=78 | 85..=88 => Self::SNOW,
            89 => Self::HAIL,
            93 | 96 => Self::HAIL | Self::PRECIP,
            40..=42 | 80 | 92 | 95 => Self::PRECIP,
            _ => Self::OTHER,
        }
    }
}
