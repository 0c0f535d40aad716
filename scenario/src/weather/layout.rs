//! Which column of a record holds what, and in which unit.

use super::options::Choice;
use super::provider::{Fall, Known, MAX_SKY_CELLS, PLAIN_FILE, Sign};
use super::providers::PROVIDERS;
use super::role::{PLAIN, Role};
use super::sky::Sky;
use super::source::Source;
use fogtab_input::{Column, Dimension, Error, Heading, Row, header_key, parse_number, quoted};

/// The first providers, whose names for what is measured also serve in a file that mixes them with others.
const LENDERS: [&str; 3] = ["iowa", "dwd", "noaa-lcd"];
/// Pressures near 30 are inches of mercury and those near 1000 hectopascals, so they tell NOAA's files apart.
const SYSTEM_EVIDENCE_KEYS: [&str; 3] =
    ["hourlystationpressure", "hourlyaltimetersetting", "hourlysealevelpressure"];

/// A column that is read.
#[derive(Clone)]
pub(super) struct Taken {
    pub column: Column,
    pub known: Option<Known>,
    /// A time's style, as `--column` gave it.
    pub style: Option<String>,
    /// Of its first numbers, as they are written.
    pub typical: Option<f64>,
}

pub(super) struct Layout {
    taken: [Option<Taken>; Role::COUNT],
    sky_places: [usize; MAX_SKY_CELLS],
    read_sky: fn([&str; MAX_SKY_CELLS]) -> Sky,
    /// The roles that `--column` turned off.
    pub declined: Vec<Role>,
    /// Why a NOAA file was taken as imperial or as metric.
    pub evidence: Option<String>,
}

impl Layout {
    pub fn find(source: &mut Source, choices: &[Choice]) -> Result<Self, Error> {
        let keys: Vec<String> =
            source.heading().names.iter().map(|name| header_key(name)).collect();
        let mut layout = Self {
            taken: Default::default(),
            sky_places: [usize::MAX; MAX_SKY_CELLS],
            read_sky: PLAIN_FILE.sky,
            declined: Vec::new(),
            evidence: None,
        };
        let finder = Finder { source, keys: &keys };
        for choice in choices {
            match choice.find(source.heading())? {
                Some((index, unit)) => {
                    layout.taken[choice.role as usize] =
                        Some(finder.chosen(choice.role, index, unit)?)
                }
                None => layout.declined.push(choice.role),
            }
        }
        for known in source.provider.columns {
            if let Some(index) = finder.place(known.key).filter(|_| layout.lacks(known.role)) {
                layout.taken[known.role as usize] =
                    Some(finder.take(known.role, index, Some(*known), None)?);
            }
        }
        let has_own_sky = layout.lacks(Role::Weather)
            && source.provider.sky_keys.iter().any(|key| finder.place(key).is_some());
        for plain in &PLAIN {
            let is_needless = plain.role == Role::DewPoint && layout.get(Role::Humidity).is_some();
            if layout.lacks(plain.role) && !is_needless {
                layout.taken[plain.role as usize] = finder.by_name(plain.role, &layout)?;
            }
        }
        if has_own_sky {
            layout
                .sky_places
                .iter_mut()
                .zip(source.provider.sky_keys)
                .for_each(|(place, key)| *place = finder.place(key).unwrap_or(usize::MAX));
            let first = layout.sky_places.into_iter().find(|&place| place != usize::MAX);
            layout.taken[Role::Weather as usize] =
                first.map(|index| finder.take(Role::Weather, index, None, None)).transpose()?;
            layout.read_sky = source.provider.sky;
        }
        layout.sky_places[0] =
            if has_own_sky { layout.sky_places[0] } else { layout.place(Role::Weather) };
        layout.taken[Role::ReportType as usize] = finder
            .place("reporttype")
            .map(|index| finder.take(Role::ReportType, index, None, None))
            .transpose()?;
        layout.drop_needless(choices);
        layout.settle_system(source, &keys)?;
        Ok(layout)
    }

    fn lacks(&self, role: Role) -> bool {
        self.get(role).is_none() && !self.declined.contains(&role)
    }

    /// Humidity and the dew point say the same, and the one that was chosen wins.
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
        self.taken[role as usize] = None;
    }

    #[inline]
    pub fn get(&self, role: Role) -> Option<&Taken> {
        self.taken[role as usize].as_ref()
    }

    /// Past every row's end, if the role has no column.
    #[inline]
    pub fn place(&self, role: Role) -> usize {
        self.get(role).map_or(usize::MAX, |taken| taken.column.index)
    }

    pub fn uses(&self, index: usize) -> bool {
        self.taken.iter().flatten().any(|taken| taken.column.index == index)
            || self.sky_places.contains(&index)
    }

    #[inline]
    pub fn sky(&self, row: &Row) -> Sky {
        if self.get(Role::Weather).is_some() {
            (self.read_sky)(self.sky_places.map(|place| row.cell(place)))
        } else {
            Sky::SILENT
        }
    }

    /// `None` for rates.
    pub fn fall(&self, source: &Source) -> Option<Fall> {
        match self.get(Role::Rain) {
            Some(taken) if taken.column.unit.is_some_and(|unit| unit.symbol.ends_with("/h")) => {
                None
            }
            Some(Taken { known: None, .. }) => Some(Fall::SincePreviousRow),
            _ => Some(source.provider.fall),
        }
    }

    /// Gives their units to the columns that NOAA writes in two systems.
    fn settle_system(&mut self, source: &mut Source, keys: &[String]) -> Result<(), Error> {
        let is_open = |taken: &Taken| {
            taken.column.unit.is_none()
                && taken.known.is_some_and(|known| known.metric_unit.is_some())
        };
        if !self.taken.iter().flatten().any(is_open) {
            return Ok(());
        }
        let places: Vec<usize> = (0..keys.len())
            .filter(|&place| SYSTEM_EVIDENCE_KEYS.contains(&keys[place].as_str()))
            .collect();
        let by_pressure = source.first(|heading, row| {
            let pressures = places.iter().filter_map(|&place| {
                parse_number(row.cell(place).trim_end_matches('s'), heading.mark).ok()
            });
            let pressure = pressures.into_iter().find(|pressure| {
                (15.0..33.0).contains(pressure) || (500.0..1100.0).contains(pressure)
            })?;
            Some((pressure > 100.0, format!("the pressure on line {} is {pressure}", row.line)))
        });
        let given = self
            .get(Role::Visibility)
            .and_then(|taken| taken.column.unit)
            .filter(|unit| ["mi", "km"].contains(&unit.symbol));
        let (is_metric, because) = by_pressure.or(given.map(|unit| (unit.symbol == "km", "--column gives the visibility's unit".into()))).ok_or_else(|| {
            source.heading().error(
                "NOAA uses these names for miles and °F and for kilometres and °C, and no pressure here tells which; \
                 add --column visibility=HourlyVisibility:mi or --column visibility=HourlyVisibility:km",
            )
        })?;
        for taken in self.taken.iter_mut().flatten().filter(|taken| is_open(taken)) {
            let spelling = taken
                .known
                .map_or("", |known| known.metric_unit.filter(|_| is_metric).unwrap_or(known.unit));
            taken.column.unit = Some(taken.column.dimension.unit(spelling)?);
        }
        self.evidence = Some(format!(
            "NOAA's {} units, because {because}",
            if is_metric { "metric" } else { "imperial" }
        ));
        Ok(())
    }

    /// The columns that look as if they held a role which has none.
    pub fn unused(&self, heading: &Heading, role: Role) -> Vec<usize> {
        let is_hinted = |&place: &usize| {
            !self.uses(place) && PLAIN[role as usize].is_hinted_by(&heading.names[place])
        };
        (0..heading.names.len()).filter(is_hinted).filter(|_| self.lacks(role)).collect()
    }
}

struct Finder<'a> {
    source: &'a Source,
    keys: &'a [String],
}

impl Finder<'_> {
    fn place(&self, key: &str) -> Option<usize> {
        self.keys.iter().position(|own| own == key)
    }

    /// The descriptions of a role's columns that hold in this file.
    fn descriptions(&self, role: Role) -> impl Iterator<Item = Known> {
        let is_lent = role != Role::Time
            && role as usize <= Role::Pressure as usize
            && !matches!(self.source.provider.sign, Sign::FirstLine(_));
        let lenders =
            PROVIDERS.iter().filter(move |provider| is_lent && LENDERS.contains(&provider.name));
        [self.source.provider]
            .into_iter()
            .chain(lenders)
            .flat_map(|provider| provider.columns)
            .copied()
            .filter(move |known| known.role == role)
    }

    fn take(
        &self,
        role: Role,
        index: usize,
        known: Option<Known>,
        named_unit: Option<&str>,
    ) -> Result<Taken, Error> {
        let heading = self.source.heading();
        let mut taken = Taken {
            column: Column { index, unit: None, dimension: &Dimension::NUMBER },
            known,
            style: None,
            typical: None,
        };
        if let Some(&dimension) = role.dimensions().first() {
            let spelling = named_unit
                .or(known.filter(|known| known.metric_unit.is_none()).map(|known| known.unit));
            let fault =
                |fault| heading.error(format!("column {}: {fault}", quoted(&heading.names[index])));
            let found = spelling
                .or(heading.unit_below(index))
                .map(|spelling| role.unit(spelling))
                .transpose()
                .map_err(fault)?;
            taken.column = Column::under(
                heading,
                index,
                found.map(|found| found.1),
                found.map_or(dimension, |found| found.0),
            )?;
            taken.typical = self.source.typical(index);
        }
        Ok(taken)
    }

    fn chosen(&self, role: Role, index: usize, unit: Option<&str>) -> Result<Taken, Error> {
        let (known, name) = (
            self.descriptions(role).find(|known| known.key == self.keys[index]),
            &self.source.heading().names[index],
        );
        match unit {
            Some(style) if role == Role::Time => {
                Ok(Taken { style: Some(style.into()), ..self.take(role, index, known, None)? })
            }
            Some(spelling) => {
                let (dimension, unit) = role
                    .unit(spelling)
                    .map_err(|fault| format!("--column {}: {fault}", role.name()))?;
                Ok(Taken {
                    column: Column { index, unit: Some(unit), dimension },
                    known,
                    style: None,
                    typical: self.source.typical(index),
                })
            }
            None => {
                let plain_unit = PLAIN[role as usize].matches(name).and_then(|found| found.unit);
                self.take(
                    role,
                    index,
                    known,
                    plain_unit.as_deref().or(role.unit_ending(name)).filter(|_| known.is_none()),
                )
            }
        }
    }

    fn by_name(&self, role: Role, layout: &Layout) -> Result<Option<Taken>, Error> {
        let heading = self.source.heading();
        let is_free = |&index: &usize| !layout.uses(index);
        if let Some((index, known)) = self
            .descriptions(role)
            .find_map(|known| Some((self.place(known.key).filter(is_free)?, known)))
        {
            return self.take(role, index, Some(known), None).map(Some);
        }
        let matches = (0..self.keys.len()).filter(is_free).filter_map(|index| {
            Some((index, PLAIN[role as usize].matches(&heading.names[index])?))
        });
        let mut matches: Vec<_> = matches.collect();
        if let [(first, _), (second, _), ..] = matches[..]
            && ((1..=Role::Pressure as usize).contains(&(role as usize)) || role == Role::Water)
        {
            let [first, second] = [first, second].map(|index| quoted(&heading.names[index]));
            return Err(heading.error(format!("the columns {first} and {second} give the same thing; pick one with --column {}=NAME", role.name())));
        }
        matches.sort_by_key(|(_, found)| found.rank);
        let mut taken = matches
            .iter()
            .map(|(index, found)| self.take(role, *index, None, found.unit.as_deref()));
        match role {
            // A record needs none of them, so one with no clear unit is left, and named.
            Role::Rain | Role::Altimeter | Role::Water => {
                Ok(taken.flatten().find(|taken| taken.column.unit.is_some()))
            }
            _ => taken.next().transpose(),
        }
    }
}
