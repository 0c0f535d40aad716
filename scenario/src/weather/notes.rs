//! What a record's figures rest on.

use super::counts::{Count, Counts};
use super::losses::Path;
use crate::link::{Engine, Input, Note, Notes, Request};
use fogtab::link::{Caveat, Caveats};
use fogtab_input::{digits, message};
use fogtab_records::Series;

/// Caveats that a count says better.
const COUNTED: [Caveat; 3] =
    [Caveat::VisibilityRaised, Caveat::VisibilityLowered, Caveat::TemperatureClamped];
/// Rows further apart than this miss most fogs.
const SPARSEST_SECONDS: i64 = 6 * 3600;

pub(super) struct Facts<'a> {
    pub series: &'a Series,
    pub request: &'a Request,
    pub counts: &'a Counts,
    pub path: &'a Path<'a>,
    pub caveats: Caveats,
    pub is_site_given: bool,
    pub is_on_site: bool,
    pub engine: &'a Engine<'a>,
    pub snow_percent: f64,
    /// How much more fog takes at a quarter mile by night than by day.
    pub night_factor: f64,
}

impl Facts<'_> {
    /// The notes on the link's own inputs.
    pub fn on_inputs(&self) -> Notes {
        let Self { request, counts, path, .. } = self;
        let (wave, rain) =
            (path.plan.carrier.wave, (counts[Count::Rain] > 0).then_some(path.rain_model));
        let is_recorded = |filled| counts[filled] == 0;
        *request
            .notes(self.engine.held(), wave, path.gas_model, rain)
            .add_if(request.has(Input::Power) && !request.has(Input::Sensitivity), Note::IdlePower)
            .add_if(
                request.has(Input::Temperature) && is_recorded(Count::TemperatureFilled),
                Note::RecordedTemperature,
            )
            .add_if(
                request.has_moisture() && is_recorded(Count::HumidityFilled),
                Note::RecordedHumidity,
            )
            .add_if(
                request.has(Input::Pressure) && is_recorded(Count::PressureFilled),
                Note::RecordedPressure,
            )
            .add_if(
                request.fog.is_some() && counts[Count::Water] == counts[Count::Used],
                Note::RecordedDroplets,
            )
    }

    pub fn notes(&self) -> Vec<String> {
        let syntax = self.engine.syntax();
        let (Self { series, request, counts, path, .. }, origin) = (self, &self.series.origin);
        let (mut notes, has) = (Vec::<String>::new(), |count| counts[count] > 0);
        let mut add = |holds: bool, note: &str| notes.extend(holds.then(|| note.into()));
        add(
            path.plan.budget.tolerated().is_some_and(|budget| path.clear.spreading > budget),
            "the spreading alone is over the budget, so the link fails in any weather",
        );
        add(
            has(Count::Snow) && !path.sees_all(),
            &format!(
                "snow has no model: it was reported {} % of the time, and the figures leave its loss out",
                digits(self.snow_percent, 3)
            ),
        );
        add(
            has(Count::Dry) && !path.is_laser,
            "dust, sand, smoke, ash, haze and drifting snow have no model at this wave, so a low visibility with no droplets costs nothing here",
        );
        add(
            has(Count::RainUncounted),
            "rain is reported with no amount, and is not counted: the true losses are higher",
        );
        add(
            has(Count::Rain) && origin.has_amounts,
            "rain is spread evenly over the time that it fell in; hourly totals miss short peaks, which lose more",
        );
        add(
            path.slant.is_some(),
            &message!("the record's clouds are unknown, and are left out, so the true losses are higher; every fog is taken to reach {--fog-top}").render(syntax),
        );
        add(
            self.is_on_site,
            &message!("the slant path starts at the height in {--site}; {--ground} overrides it")
                .render(syntax),
        );
        add(
            path.sees_all(),
            "for a laser the visibility gives the loss, whatever cut it, so rain and snow are not added again",
        );
        add(
            has(Count::Water) && path.borrows_table,
            &message!("{--table} lacks some sizes of droplet, so the rows with a water content take a built-in table").render(syntax),
        );
        add(
            has(Count::Censored),
            "some visibilities are only upper bounds, so the worst losses may be higher",
        );
        add(
            has(Count::AtCap) && path.is_laser,
            "some visibilities are at the station's cap, and so are only a bound: the air may have been clearer, and the loss in those rows lower",
        );
        add(
            series.step_seconds().is_some_and(|seconds| seconds > SPARSEST_SECONDS),
            "the rows are more than 6 hours apart, which is too seldom to see most fogs",
        );
        add(
            origin.is_airport && !origin.is_us_airport,
            "at night an airport may report the range of lights, which is farther, so night losses may be understated; outside the US there is no formula to convert it",
        );
        add(
            origin.is_us_airport && !origin.has_position,
            &message!(
                "US airports report the range of lights at night, so night losses are understated: fog at a quarter mile takes {} times as much; {--site LAT,LON} converts them",
                digits(self.night_factor, 2)
            ).render(syntax),
        );
        add(
            self.is_site_given && !origin.is_airport,
            &message!("night visibility is left as it is, since the record is not known to be a US airport's; {--provider iowa} says that it is").render(syntax),
        );
        add(
            (origin.is_raw || origin.has("altimeter"))
                && counts[Count::PressureFilled] == counts[Count::Used]
                && origin.pressure_by_elevation_hpa.is_none()
                && !request.has(Input::Pressure),
            &message!("the altimeter setting gives the pressure only with an elevation, as in {--site 39.8,-104.7,1655m}; at that height sea level's makes gas 17 % too high").render(syntax),
        );
        let caveats =
            self.caveats.iter().filter(|caveat| !COUNTED.contains(caveat)).map(Caveat::text);
        notes.extend(caveats.map(Into::into).chain(self.on_inputs().texts(syntax)));
        notes.extend(origin.messages.iter().map(|note| note.render(syntax)));
        notes
    }
}
