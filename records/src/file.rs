//! The format, columns and metadata that were found in one file.

use crate::columns::layout::Layout;
use crate::columns::role::Role;
use crate::providers::{Detect, Provider, Zone};
use crate::site::Site;
use crate::time::clock::Clock;
use crate::time::timeline::{Step, Timing};
use fogtab_input::{Heading, Message};

pub(crate) struct File {
    pub provider: &'static Provider,
    pub heading: Heading,
    pub layout: Layout,
    pub clock: Option<Clock>,
    pub site: Site,
    pub step: Step,
    /// Whether rain was reported as amounts rather than rates.
    pub has_amounts: bool,
    pub station: Option<String>,
    pub is_us_airport: bool,
    /// Notes on how the file was interpreted.
    pub notes: Vec<Message>,
    /// The list of the columns that are not used.
    pub unused: Option<String>,
}

impl File {
    /// Whether the file holds raw METAR reports.
    #[inline]
    pub fn is_raw(&self) -> bool {
        matches!(self.provider.detect, Detect::Reports)
    }

    pub fn zone(&self) -> Zone {
        self.clock.map_or(self.provider.zone, |clock| clock.zone)
    }

    pub fn timing(&self) -> Timing {
        match (self.clock, self.zone()) {
            (None, _) if !self.is_raw() => Timing::None,
            (_, Zone::Unknown) => Timing::Local,
            _ => Timing::Steady,
        }
    }

    /// The name of a role's column.
    pub fn name(&self, role: Role) -> Option<&str> {
        self.heading.names.get(self.layout.index(role)).map(String::as_str)
    }
}
