//! From the page's fields to a request. A fault puts only its own topic out of use.

use fogtab::link::Cloud;
use fogtab_input::{Dimension, unknown};
use fogtab_scenario::defaults;
use fogtab_scenario::link::{
    Engine, Input, Request, parse_cloud, polarisation_named, rain_model_named,
};

/// Fields that stand or fall together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Wave,
    Distance,
    Geometry,
    Temperature,
    Gas,
    Fog,
    Rain,
    Budget,
    Climb,
}

const CLIMB: &[&str] = &["elevation", "height", "ground", "fog-top", "rain-top", "cloud"];

/// In the order that they are tried.
const TOPICS: [(Topic, &[&str]); 9] = [
    (Topic::Wave, &["frequency", "wavelength"]),
    (Topic::Distance, &["distance"]),
    (Topic::Geometry, &["divergence", "aperture", "target"]),
    (Topic::Temperature, &["temperature"]),
    (Topic::Gas, &["humidity", "dew-point", "vapour", "pressure", "gas"]),
    (Topic::Fog, &["visibility", "lwc", "effective-radius", "fog", "contrast"]),
    (Topic::Rain, &["rain", "rain-model", "polarisation"]),
    (Topic::Budget, &["budget", "power", "tx-gain", "rx-gain", "sensitivity"]),
    (Topic::Climb, CLIMB),
];

/// A flag and its text.
pub type Field<'a> = [&'a str; 2];

pub struct Form<'a> {
    /// The fields that have a known flag, topic by topic.
    pub fields: Vec<Field<'a>>,
    /// It always has an answer: what is at fault has a stand-in.
    pub request: Request,
    pub clouds: Vec<Cloud>,
    /// Each with the flag of its field.
    pub faults: Vec<(&'a str, String)>,
    unusable: Vec<Topic>,
}

pub fn input_of(flag: &str) -> Option<Input> {
    Input::ALL.iter().copied().find(|input| input.flag() == flag)
}

fn set(engine: &Engine<'_>, request: &mut Request, [flag, text]: Field<'_>) -> Result<(), String> {
    match (input_of(flag), flag) {
        (Some(input), _) => _ = request.set(input, input.parse(text)?),
        (_, "fog") => request.fog = Some(engine.find_fog(text)?),
        (_, "rain-model") => request.rain_model = Some(rain_model_named(text)?),
        (_, "polarisation") => request.polarisation = Some(polarisation_named(text)?),
        _ => request.contrast = Some(defaults::contrast(Dimension::PERCENT.parse(text)?)?),
    }
    Ok(())
}

impl<'a> Form<'a> {
    pub fn read(engine: &Engine<'_>, given: &[Field<'a>]) -> Self {
        let mut request = Request::default();
        request.set(Input::Frequency, 300.0).set(Input::Distance, 1.0);
        let mut form =
            Self { fields: vec![], request, clouds: vec![], faults: vec![], unusable: vec![] };
        for (topic, flags) in TOPICS {
            let named = |flag| given.iter().copied().filter(move |field| field[0] == flag);
            let fields: Vec<_> = flags.iter().copied().flat_map(named).collect();
            form.fields.extend(&fields);
            // A path that climbs may do without a distance, so until then it keeps the stand-in.
            let waits = topic == Topic::Distance
                && fields.is_empty()
                && given.iter().any(|field| CLIMB[..2].contains(&field[0]));
            if !waits && !form.take(engine, topic, flags[0], &fields) {
                form.unusable.push(topic);
            }
        }
        let known = || TOPICS.iter().flat_map(|topic| topic.1).copied();
        for &[flag, _] in given.iter().filter(|field| known().all(|flag| flag != field[0])) {
            form.faults.push((flag, unknown("setting", flag, known())));
            // It may be a misspelt part of the loss.
            form.unusable.push(Topic::Geometry);
        }
        form
    }

    /// Adds one more topic to the request, unless that is at fault.
    fn take(
        &mut self,
        engine: &Engine<'_>,
        topic: Topic,
        first_flag: &'a str,
        fields: &[Field<'a>],
    ) -> bool {
        let (mut request, mut clouds, faults_before) = (self.request, vec![], self.faults.len());
        let has_distance = self.fields.iter().any(|field| field[0] == "distance");
        match topic {
            Topic::Wave => _ = request.set(Input::Frequency, None),
            Topic::Distance => _ = request.set(Input::Distance, None),
            Topic::Climb if fields.is_empty() => return true,
            // Their stand-ins would be refused on it, for no fault of its own.
            Topic::Climb if !self.has(&[Topic::Distance, Topic::Fog, Topic::Rain]) => return false,
            Topic::Climb if !has_distance => _ = request.set(Input::Distance, None),
            _ => {}
        }
        for &field in fields {
            let outcome = match field {
                ["cloud", text] => parse_cloud(text).map(|cloud| clouds.push(cloud)),
                _ => set(engine, &mut request, field),
            };
            self.faults.extend(outcome.err().map(|why| (field[0], why)));
        }
        if self.faults.len() > faults_before {
            return false;
        }
        if let Err(error) = engine.with_clouds(&clouds).answer(&request) {
            let why = error.to_string();
            let own = fields.first().map_or(first_flag, |field| field[0]);
            self.faults.push((self.flag_named_in(&why, topic).unwrap_or(own), why));
            return false;
        }
        (self.request, self.clouds) = (request, clouds);
        true
    }

    /// A message starts with what is at fault, which may be a field of an earlier topic.
    fn flag_named_in(&self, why: &str, topic: Topic) -> Option<&'a str> {
        if topic == Topic::Climb && why.contains("--fog-top") {
            return Some("fog-top");
        }
        let flags = self.fields.iter().map(|field| field[0]);
        let named = flags.filter_map(|flag| Some((why.find(flag)?, usize::MAX - flag.len(), flag)));
        named.min().map(|found| found.2)
    }

    /// Whether what rests on these topics can be shown.
    pub fn has(&self, topics: &[Topic]) -> bool {
        topics.iter().all(|topic| !self.unusable.contains(topic))
    }
}

/// All that a total rests on, but its distance.
pub const PATH: &[Topic] = &[
    Topic::Wave,
    Topic::Geometry,
    Topic::Temperature,
    Topic::Gas,
    Topic::Fog,
    Topic::Rain,
    Topic::Climb,
];
