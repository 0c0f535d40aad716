//! Notes on the assumptions and limits of results from weather station data.

use super::counts::{Count, Counts};
use super::losses::Path;
use crate::link::{Engine, Input, Note, Notes, Request};
use fogtab::link::{Caveat, Caveats};
use fogtab_input::{digits, message};
use fogtab_records::Series;

/// Caveats that are reported as row counts instead of notes.
const COUNTED: [Caveat; 3] =
    [Caveat::VisibilityRaised, Caveat::VisibilityLowered, Caveat::TemperatureClamped];
/// Observations further apart than this miss most fog events.
const MAX_STEP_SECONDS: i64 = 6 * 3600;

pub(super) struct NoteContext<'a> {
    pub series: &'a Series,
    pub request: &'a Request,
    pub counts: &'a Counts,
    pub path: &'a Path<'a>,
    pub caveats: Caveats,
    pub is_site_given: bool,
    pub ground_is_from_site: bool,
    pub engine: &'a Engine<'a>,
    pub snow_percent: f64,
    /// The ratio of fog attenuation at night to that by day, for a reported visibility of 1/4 mile.
    pub night_factor: f64,
}

impl NoteContext<'_> {
    /// Notes on the inputs of the request, such as those that have no effect.
    pub fn on_inputs(&self) -> Notes {
        let Self { request, counts, path, .. } = self;
        let (wave, rain) =
            (path.plan.carrier.wave, (counts[Count::Rain] > 0).then_some(path.rain_model));
        let is_recorded = |filled| counts[filled] == 0;
        *request
            .notes(self.engine.given_inputs(), wave, path.gas_model, rain)
            .add_if(
                request.has(Input::Power) && !request.has(Input::Sensitivity),
                Note::UnusedPower,
            )
            .add_if(
                request.has(Input::Temperature) && is_recorded(Count::TemperatureFilled),
                Note::RecordedTemperature,
            )
            .add_if(
                request.has_humidity() && is_recorded(Count::HumidityFilled),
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

    /// One line for each role that the data do not fill, saying what is assumed in its place.
    pub fn assumptions(&self, has_rain: bool) -> Vec<String> {
        let (Self { series, request, counts, path, .. }, origin) = (self, &self.series.origin);
        let is_always_filled = |count| counts[count] == counts[Count::Used];
        let assumed = |number, unit: &str, detail: Option<&str>| {
            format!("{} {unit} is assumed{}", digits(number, 6), detail.unwrap_or_default())
        };
        let by_elevation = origin.pressure_by_elevation_hpa;
        let temperature = assumed(
            request.number(Input::Temperature),
            "°C",
            origin.has("dew-point").then_some(", or the dew point where that is higher"),
        );
        let pressure = assumed(
            by_elevation.unwrap_or(request.number(Input::Pressure)),
            "hPa",
            by_elevation.map(|_| " from the site's elevation"),
        );
        let warning =
            origin.unused_columns.as_ref().map(|_| " (do not use a pressure reduced to sea level)");
        // Airport data may have their weather codes in raw reports.
        let needs_codes = !origin.is_airport && origin.has("visibility");
        let roles = [
            ("time", series.step_seconds().is_none(), "all rows have equal weight".into()),
            ("temperature", is_always_filled(Count::TemperatureFilled), temperature),
            (
                "humidity",
                is_always_filled(Count::HumidityFilled),
                assumed(request.number(Input::Humidity), "%", None),
            ),
            (
                "pressure",
                is_always_filled(Count::PressureFilled),
                pressure + warning.unwrap_or_default(),
            ),
            (
                "rain",
                !has_rain && !path.visibility_covers_all_loss(),
                "rain attenuation is not included".into(),
            ),
            (
                "weather",
                needs_codes && !origin.has("weather"),
                "low visibility in humid air counts as fog".into(),
            ),
        ];
        let unfilled = roles.into_iter().filter(|role| role.1);
        unfilled.map(|(role, _, outcome)| format!("{role}: not read, so {outcome}")).collect()
    }

    /// Lists the unused columns. A known provider's are listed only if a role is unfilled.
    pub fn unused_columns(&self, has_assumptions: bool) -> Option<String> {
        let origin = &self.series.origin;
        let is_wanted = has_assumptions || origin.provider.contains("plain");
        let list = origin.unused_columns.as_ref().filter(|_| is_wanted)?;
        let note = message!("unused columns: {}; to use one, add {--column ROLE=NAME:UNIT}", list);
        Some(note.render(self.engine.syntax()))
    }

    pub fn notes(&self) -> Vec<String> {
        let syntax = self.engine.syntax();
        let (Self { series, request, counts, path, .. }, origin) = (self, &self.series.origin);
        let (mut notes, has) = (Vec::<String>::new(), |count| counts[count] > 0);
        let mut add = |holds: bool, note: &str| notes.extend(holds.then(|| note.into()));
        add(
            path.plan.budget.tolerated().is_some_and(|budget| path.clear.spreading > budget),
            "the link is unavailable in any weather, because the free-space path loss or geometric loss alone exceeds the link budget",
        );
        add(
            has(Count::Snow) && !path.visibility_covers_all_loss(),
            &format!(
                "snow occurred for {} % of the time, but snow attenuation is not modelled and is not included in the results",
                digits(self.snow_percent, 3)
            ),
        );
        add(
            has(Count::Hail) && !path.visibility_covers_all_loss(),
            "hail was reported, but hail attenuation is not modelled and is not included in the results",
        );
        add(has(Count::RainSkipped), "some rain was skipped, so the true path loss may be higher");
        add(
            has(Count::Dry) && !path.is_fso,
            "dust, sand, smoke, ash, haze and drifting snow are not modelled at this frequency, so low visibility without fog droplets adds no attenuation",
        );
        add(
            has(Count::RainUncounted),
            "some rows report rain but no amount, so their rain attenuation is not included and the true path loss is higher",
        );
        add(
            has(Count::Rain) && origin.has_amounts,
            "each rain amount is spread evenly over its accumulation period; hourly totals hide short peaks, which cause higher attenuation",
        );
        add(
            path.slant.is_some(),
            &message!("cloud attenuation is not included, because the clouds at each observation are unknown, so the true path loss is higher; fog is always assumed to reach {--fog-top}").render(syntax),
        );
        add(
            self.ground_is_from_site,
            &message!("the slant path starts at the height in {--site}; {--ground} overrides it")
                .render(syntax),
        );
        add(
            path.visibility_covers_all_loss(),
            "on an FSO link the visibility gives the attenuation whatever its cause, so rain and snow attenuation are not added separately",
        );
        add(
            has(Count::Water) && path.needs_built_in_table,
            &message!("{--table} does not cover all effective radii, so a built-in table is used for rows with a liquid water content").render(syntax),
        );
        add(
            has(Count::Censored),
            "some visibilities are only upper limits, so the worst-case attenuation may be higher",
        );
        add(
            has(Count::AtCap) && path.is_fso,
            "some rows are at the station's maximum reportable visibility, so their true visibility may be higher and their attenuation lower",
        );
        add(
            series.step_seconds().is_some_and(|seconds| seconds > MAX_STEP_SECONDS),
            "the observations are more than 6 hours apart, so they miss most fog events",
        );
        add(
            origin.is_airport && !origin.is_us_airport,
            "at night, airports may report the visual range of lights, which exceeds the daytime visibility, so attenuation at night may be underestimated; there is no conversion formula for airports outside the US",
        );
        add(
            origin.is_us_airport && !origin.has_position,
            &message!(
                "at night, US airports report the visual range of lights, so attenuation at night is underestimated: at a reported 1/4 mile, the true fog attenuation is {} times as high; add {--site LAT,LON} to correct this",
                digits(self.night_factor, 2)
            ).render(syntax),
        );
        add(
            self.is_site_given && !origin.is_airport,
            &message!("visibility at night is not converted from the visual range of lights, because the data are not known to come from a US airport; if they do, add {--provider iowa}").render(syntax),
        );
        add(
            (origin.is_raw || origin.has("altimeter"))
                && counts[Count::PressureFilled] == counts[Count::Used]
                && origin.pressure_by_elevation_hpa.is_none()
                && !request.has(Input::Pressure),
            &message!("the altimeter setting is not used, because converting it to pressure needs the site's elevation, as in {--site 39.8,-104.7,1655m}; sea-level pressure is assumed instead, which typically overestimates gaseous absorption by 1 % for every 100 m of elevation").render(syntax),
        );
        let caveats =
            self.caveats.iter().filter(|caveat| !COUNTED.contains(caveat)).map(Caveat::text);
        notes.extend(caveats.map(Into::into).chain(self.on_inputs().texts(syntax)));
        notes.extend(origin.messages.iter().map(|note| note.render(syntax)));
        notes
    }
}
