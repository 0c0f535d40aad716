//! Maps the columns of a file to their roles and units.

use super::choice::Choice;
use super::finder::{Finder, Mapped};
use super::names::ROLE_NAMES;
use super::role::Role;
use crate::providers::{MAX_SKY_CELLS, Provider, RainPeriod, ghcnh};
use crate::sky::{Codes, Sky};
use crate::source::Source;
use fogtab_input::{Error, Row, header_key, parse_number};

/// Pressure tells NOAA's imperial files (about 30 inHg) from its metric files (about 1000 hPa).
const SYSTEM_EVIDENCE_KEYS: [&str; 3] =
    ["hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure"];

#[derive(Default)]
pub(crate) struct Layout {
    mapped: [Option<Mapped>; Role::COUNT],
    /// A provider's further rain columns, which may hold totals over other periods.
    pub more_rain: Vec<Mapped>,
    /// The indices of each column's quality code and source code. Only GHCNh has them.
    pub flag_indices: Vec<[usize; 2]>,
    sky_indices: [usize; MAX_SKY_CELLS],
    /// The decoder for a provider that has special present weather columns.
    read_sky: Option<fn([&str; MAX_SKY_CELLS]) -> Sky>,
    unnamed_codes_index: Option<usize>,
    /// The roles that `--column` turned off.
    pub declined: Vec<Role>,
    /// The reason why a NOAA file was read as imperial or as metric.
    pub evidence: Option<String>,
}

impl Layout {
    pub fn find(source: &mut Source, choices: &[Choice]) -> Result<Self, Error> {
        let keys: Vec<String> =
            source.heading().names.iter().map(|name| header_key(name)).collect();
        let mut layout = Self { sky_indices: [usize::MAX; MAX_SKY_CELLS], ..Self::default() };
        let finder = Finder { source, keys: &keys };
        let index_of = |key: &str| finder.index(key).unwrap_or(usize::MAX);
        if source.provider.name == ghcnh::NAME {
            let flags =
                |key| ["qualitycode", "sourcecode"].map(|end| index_of(&format!("{key}{end}")));
            layout.flag_indices = keys.iter().map(flags).collect();
        }
        for choice in choices {
            match choice.find(source.heading())? {
                Some((index, unit)) => {
                    layout.mapped[choice.role as usize] =
                        Some(finder.chosen(choice.role, index, unit)?)
                }
                None => layout.declined.push(choice.role),
            }
        }
        let is_rain_open = layout.lacks(Role::Rain);
        for spec in source.provider.columns {
            let Some(index) = finder.index(spec.key) else { continue };
            let take = || finder.take(spec.role, index, Some(*spec), None);
            if layout.lacks(spec.role) {
                layout.mapped[spec.role as usize] = Some(take()?);
            } else if spec.role == Role::Rain && is_rain_open {
                layout.more_rain.push(take()?);
            }
        }
        let has_own_sky = layout.lacks(Role::Weather)
            && source.provider.sky_keys.iter().any(|key| finder.index(key).is_some());
        for names in &ROLE_NAMES {
            let is_needless = names.role == Role::DewPoint && layout.get(Role::Humidity).is_some();
            if layout.lacks(names.role) && !is_needless {
                layout.mapped[names.role as usize] =
                    finder.by_name(names.role, |index| !layout.uses(index))?;
            }
        }
        if has_own_sky {
            let own = layout.sky_indices.iter_mut().zip(source.provider.sky_keys);
            own.for_each(|(index, key)| *index = index_of(key));
            let first = layout.sky_indices.into_iter().find(|&index| index != usize::MAX);
            layout.mapped[Role::Weather as usize] =
                first.map(|index| finder.take(Role::Weather, index, None, None)).transpose()?;
            layout.read_sky = Some(source.provider.sky);
        }
        if let Some(index) = finder.index("reporttype") {
            layout.mapped[Role::ReportType as usize] =
                Some(finder.take(Role::ReportType, index, None, None)?);
        }
        // Open-Meteo documents its numbers as WMO codes.
        let is_defined = has_own_sky || source.provider.name == "open-meteo";
        let is_unnamed = |mapped: &&Mapped| !is_defined && mapped.codes.is_none();
        layout.unnamed_codes_index =
            layout.get(Role::Weather).filter(is_unnamed).map(|mapped| mapped.column.index);
        layout.drop_needless(choices);
        layout.resolve_units(source, &keys)?;
        Ok(layout)
    }

    /// Whether the file has no visibility or liquid water content, and so can only supplement
    /// another.
    pub fn is_auxiliary(&self) -> bool {
        [Role::Visibility, Role::Lwc, Role::Report].iter().all(|&role| self.get(role).is_none())
    }

    fn lacks(&self, role: Role) -> bool {
        self.get(role).is_none() && !self.declined.contains(&role)
    }

    /// Keeps only one of relative humidity and dew point, preferring the one that the user chose.
    fn drop_needless(&mut self, choices: &[Choice]) {
        let is_chosen = |role| choices.iter().any(|choice| choice.role == role);
        if self.get(Role::Humidity).is_some() && self.get(Role::DewPoint).is_some() {
            let needless = if is_chosen(Role::DewPoint) && !is_chosen(Role::Humidity) {
                Role::Humidity
            } else {
                Role::DewPoint
            };
            self.drop(needless);
        }
    }

    pub fn drop(&mut self, role: Role) {
        self.mapped[role as usize] = None;
    }

    #[inline]
    pub fn get(&self, role: Role) -> Option<&Mapped> {
        self.mapped[role as usize].as_ref()
    }

    /// The index of a role's column, or `usize::MAX` if it has none.
    #[inline]
    pub fn index(&self, role: Role) -> usize {
        self.get(role).map_or(usize::MAX, |mapped| mapped.column.index)
    }

    pub fn uses(&self, index: usize) -> bool {
        let mapped = self.mapped.iter().flatten().chain(&self.more_rain);
        mapped.map(|mapped| mapped.column.index).chain(self.sky_indices).any(|used| {
            used == index || self.flag_indices.get(used).is_some_and(|flags| flags.contains(&index))
        })
    }

    /// The quality code and the source code of a cell, or empty text if it has none.
    #[inline]
    pub fn flags<'r>(&self, row: &'r Row, index: usize) -> [&'r str; 2] {
        self.flag_indices.get(index).map_or([""; 2], |indices| indices.map(|index| row.cell(index)))
    }

    #[inline]
    pub fn sky(&self, row: &Row) -> Sky {
        let cell = |index| match row.cell(index) {
            "" => "",
            _ if ghcnh::is_rejected(Role::Weather, self.flags(row, index)) => "",
            text => text,
        };
        match (self.read_sky, self.get(Role::Weather), self.unnamed_code(row)) {
            (Some(read), ..) => read(self.sky_indices.map(cell)),
            (_, _, Some(code)) => Sky::of_unnamed_code(code),
            (_, Some(Mapped { codes, column, .. }), _) => {
                codes.unwrap_or(Codes::Observers).sky(cell(column.index))
            }
            _ => Sky::NONE,
        }
    }

    /// The row's present weather code, if it is a number from an unspecified code table.
    #[inline]
    pub fn unnamed_code(&self, row: &Row) -> Option<u8> {
        Codes::number(row.cell(self.unnamed_codes_index?))
    }

    /// The accumulation period of the rain amounts, or `None` if the column holds rates.
    pub fn rain_period(&self, provider: &Provider) -> Option<RainPeriod> {
        match self.get(Role::Rain) {
            Some(mapped) if mapped.column.unit.is_some_and(|unit| unit.symbol.ends_with("/h")) => {
                None
            }
            Some(Mapped { is_total: true, .. }) => Some(RainPeriod::Counter),
            Some(Mapped { spec: None, .. }) => Some(RainPeriod::SincePreviousRow),
            _ => Some(provider.rain_period),
        }
    }

    /// Sets the units of the columns that NOAA publishes in both imperial and metric units.
    fn resolve_units(&mut self, source: &mut Source, keys: &[String]) -> Result<(), Error> {
        let is_open = |mapped: &Mapped| {
            mapped.column.unit.is_none()
                && mapped.spec.is_some_and(|spec| spec.metric_unit.is_some())
        };
        if !self.mapped.iter().flatten().any(is_open) {
            return Ok(());
        }
        let indices: Vec<usize> = (0..keys.len())
            .filter(|&index| SYSTEM_EVIDENCE_KEYS.contains(&keys[index].as_str()))
            .collect();
        let by_pressure = source.first(|heading, row| {
            let pressures = indices.iter().filter_map(|&index| {
                parse_number(row.cell(index).trim_end_matches('s'), heading.mark).ok()
            });
            let pressure = pressures.into_iter().find(|pressure| {
                (15.0..33.0).contains(pressure) || (500.0..1100.0).contains(pressure)
            })?;
            Some((pressure > 100.0, format!("the pressure on line {} is {pressure}", row.line)))
        });
        let given = self
            .get(Role::Visibility)
            .and_then(|mapped| mapped.column.unit)
            .filter(|unit| ["mi", "km"].contains(&unit.symbol));
        let (is_metric, because) = by_pressure.or(given.map(|unit| (unit.symbol == "km", "the visibility's unit was given".into()))).ok_or_else(|| {
            source.heading().error("").then(fogtab_input::message!(
                "NOAA uses these column names for both imperial (miles, °F) and metric (km, °C) data, and the file has no pressure to tell them apart; \
                 look up the unit and add {--column visibility=HourlyVisibility:UNIT}, where UNIT is mi or km",
            ))
        })?;
        for mapped in self.mapped.iter_mut().flatten().filter(|mapped| is_open(mapped)) {
            let spelling = mapped
                .spec
                .map_or("", |spec| spec.metric_unit.filter(|_| is_metric).unwrap_or(spec.unit));
            mapped.column.unit = Some(mapped.column.dimension.unit(spelling)?);
        }
        self.evidence = Some(format!(
            "units: NOAA {}, because {because}",
            if is_metric { "metric" } else { "imperial" }
        ));
        Ok(())
    }
}
