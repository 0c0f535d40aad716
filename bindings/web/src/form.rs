//! From the calculator's fields to a request. An error puts only its own group of inputs out of use.

use crate::fields::{self, Labels};
use fogtab::link::Cloud;
use fogtab_input::{Message, message, unknown};
use fogtab_scenario::link::{Engine, Request};
use fogtab_scenario::schema::{Group, Setting};
use fogtab_scenario::{Error, ErrorKind, Settings};

/// An input and its text.
pub type Field<'a> = (Setting, &'a str);

#[derive(Default)]
pub struct Form<'a> {
    /// The fields that take part in the answer, or are at fault, group by group.
    pub fields: Vec<Field<'a>>,
    /// It always has an answer: what is at fault has a stand-in.
    pub request: Request,
    pub clouds: Vec<Cloud>,
    /// Each with the flag of its field.
    pub faults: Vec<(&'a str, String)>,
    /// The fields that have no effect, each with the reason.
    pub idle: Vec<(&'a str, String)>,
    /// Notes on how the texts were read.
    pub readings: Vec<String>,
    unusable: Vec<Group>,
}

fn group(input: Setting) -> Group {
    input.declaration().group
}

fn example(input: Setting) -> Field<'static> {
    (input, input.declaration().example)
}

fn settings_of(fields: &[Field<'_>]) -> Result<Settings, Error> {
    let mut settings = Settings::default();
    fields.iter().try_for_each(|&(input, text)| settings.add(input, text).map(drop))?;
    Ok(settings)
}

fn attempt(engine: &Engine<'_>, fields: &[Field<'_>]) -> Result<(Request, Vec<Cloud>), Error> {
    let settings = settings_of(fields)?;
    let (request, clouds) = (settings.request(engine)?, settings.clouds());
    engine.with_clouds(&clouds).answer(&request)?;
    Ok((request, clouds))
}

impl<'a> Form<'a> {
    /// `given` holds flags and their texts.
    pub fn read(engine: &Engine<'_>, given: &[[&'a str; 2]]) -> Self {
        let mut form = Self::default();
        for input in fields::all() {
            let own = given.iter().filter(|field| field[0] == fields::flag(input));
            form.fields.extend(own.map(|field| (input, field[1])));
        }
        let known = || fields::all().map(fields::flag);
        for &[flag, _] in given.iter().filter(|field| known().all(|flag| flag != field[0])) {
            form.faults.push((flag, unknown("setting", flag, known())));
        }
        let has_strays = !form.faults.is_empty();
        form.set_idle_aside(engine);
        for field in form.fields.clone() {
            match settings_of(&[field]).and_then(|own| own.request(engine).map(|_| own)) {
                Ok(own) => form.readings.extend(own.notes().map(|note| note.render(&Labels))),
                Err(error) => form.reject(&error),
            }
        }
        form.solve(engine);
        // An unknown flag may be a misspelt part of the loss.
        form.unusable.extend(has_strays.then_some(Group::Antennas));
        form
    }

    fn gives(&self, input: Setting) -> bool {
        self.fields.iter().any(|field| field.0 == input)
    }

    /// A menu choice, a fog top or a rain top may stay filled in after its fog or rain is removed.
    /// The command would reject it. The calculator checks its value, and then leaves it out.
    fn set_idle_aside(&mut self, engine: &Engine<'_>) {
        for (input, text) in self.fields.clone() {
            let own = input.declaration();
            let is_kept = !own.choices.is_empty() || own.group == Group::Slant;
            let is_idle =
                is_kept && !own.needs.is_empty() && !own.needs.iter().any(|&need| self.gives(need));
            // "Don't know" says nothing where no fog type is needed.
            let is_void = (input, text) == (Setting::Fog, "any")
                && (is_idle || self.gives(Setting::WaterContent) || self.gives(Setting::Measured));
            if !is_idle && !is_void {
                continue;
            }
            self.fields.retain(|field| field.0 != input);
            let path = [
                example(Setting::Frequency),
                example(Setting::Height),
                example(Setting::Elevation),
            ];
            let fog = [example(Setting::Fog), example(Setting::FogTop)];
            let fog = if own.needs[0] == Setting::Visibility { &fog[..] } else { &[] };
            let trial = [&path, fog, &[example(own.needs[0]), (input, text)]].concat();
            match attempt(engine, &trial) {
                Err(error) if error.inputs() == [input] => {
                    self.faults.push((own.flag, error.message().render(&Labels)));
                }
                _ if is_void => self.idle.push((own.flag, String::new())),
                _ => {
                    let shown =
                        own.needs.iter().filter(|need| !need.declaration().label.is_empty());
                    let needs = Message::join(shown.map(|need| need.name()), " or ");
                    self.idle.push((
                        own.flag,
                        message!("This has no effect without {}.", needs).render(&Labels),
                    ));
                }
            }
        }
    }

    /// Marks the error's fields, and puts their groups out of use.
    fn reject(&mut self, error: &Error) {
        let (why, inputs) = (error.message().render(&Labels), error.inputs());
        // What is missing may be missing only because its own field is at fault.
        let is_echo = error.kind() == ErrorKind::Missing
            && inputs.iter().any(|&input| self.gives(input) && !self.has(&[group(input)]));
        for input in fields::all().filter(|input| inputs.contains(input)) {
            self.faults.extend((!is_echo).then(|| (fields::flag(input), why.clone())));
            if !is_echo || self.gives(input) {
                self.unusable.push(group(input));
            }
        }
        // A dew point cannot be checked while the temperature is unknown.
        self.unusable.extend(inputs.contains(&Setting::Temperature).then_some(Group::Air));
    }

    /// Drops one group after another, until what is left has an answer.
    fn solve(&mut self, engine: &Engine<'_>) {
        loop {
            let mut usable = self.fields.clone();
            usable.retain(|field| self.has(&[group(field.0)]));
            let own_count = usable.len();
            let is_slant =
                usable.iter().any(|own| matches!(own.0, Setting::Elevation | Setting::Height));
            let has_distance = usable.iter().any(|own| own.0 == Setting::Distance);
            let lacks_distance =
                !has_distance && !is_slant && !self.has(&[Group::Distance, Group::Slant]);
            usable.extend((!self.has(&[Group::Carrier])).then(|| example(Setting::Frequency)));
            usable.extend(lacks_distance.then(|| example(Setting::Distance)));
            let error = match attempt(engine, &usable) {
                Ok(found) => return (self.request, self.clouds) = found,
                Err(error) => error,
            };
            let is_usable =
                |form: &Self| fields::all().filter(|&own| form.has(&[group(own)])).count();
            let before = is_usable(self);
            self.reject(&error);
            if is_usable(self) == before {
                // No field is to blame, so the last group goes. Without any, the stand-ins fail.
                let Some(&(last, _)) = usable[..own_count].last() else { return };
                let why = error.message().render(&Labels);
                self.faults.extend(self.faults.is_empty().then_some((fields::flag(last), why)));
                self.unusable.push(group(last));
            }
        }
    }

    /// Whether what rests on these groups can be shown.
    pub fn has(&self, groups: &[Group]) -> bool {
        groups.iter().all(|group| !self.unusable.contains(group))
    }
}

/// All that a total rests on, but its distance.
pub const PATH: &[Group] = &[
    Group::Carrier,
    Group::Antennas,
    Group::Temperature,
    Group::Air,
    Group::Fog,
    Group::Rain,
    Group::Slant,
];
