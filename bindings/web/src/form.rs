//! Converts the calculator's fields to a link request. An error invalidates only the group of
//! inputs that it belongs to, so results that do not depend on that group can still be shown.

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
    /// The fields that affect the result or have an error, ordered by group.
    pub fields: Vec<Field<'a>>,
    /// A request that can be evaluated. Invalid inputs are omitted or replaced by example values.
    pub request: Request,
    pub clouds: Vec<Cloud>,
    /// The error messages, each with the flag of its field.
    pub errors: Vec<(&'a str, String)>,
    /// The fields that have no effect, each with the reason.
    pub ignored: Vec<(&'a str, String)>,
    /// Notes on how the entered values were interpreted.
    pub input_notes: Vec<String>,
    invalid_groups: Vec<Group>,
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

fn try_request(engine: &Engine<'_>, fields: &[Field<'_>]) -> Result<(Request, Vec<Cloud>), Error> {
    let settings = settings_of(fields)?;
    let (request, clouds) = (settings.request(engine)?, settings.clouds());
    engine.with_clouds(&clouds).answer(&request)?;
    Ok((request, clouds))
}

impl<'a> Form<'a> {
    /// Parses and validates `given`, which holds pairs of a flag and its value.
    pub fn read(engine: &Engine<'_>, given: &[[&'a str; 2]]) -> Self {
        let mut form = Self::default();
        for input in fields::all() {
            let matching = given.iter().filter(|field| field[0] == fields::flag(input));
            form.fields.extend(matching.map(|field| (input, field[1])));
        }
        let known = || fields::all().map(fields::flag);
        for &[flag, _] in given.iter().filter(|field| known().all(|flag| flag != field[0])) {
            form.errors.push((flag, unknown("setting", flag, known())));
        }
        let has_unknown_flags = !form.errors.is_empty();
        form.ignore_unused_fields(engine);
        for field in form.fields.clone() {
            match settings_of(&[field])
                .and_then(|settings| settings.request(engine).map(|_| settings))
            {
                Ok(settings) => {
                    form.input_notes.extend(settings.notes().map(|note| note.render(&Labels)))
                }
                Err(error) => form.reject(&error),
            }
        }
        form.build_request(engine);
        // An unknown flag may be a misspelt input that affects the path loss, so no total is shown.
        form.invalid_groups.extend(has_unknown_flags.then_some(Group::Antennas));
        form
    }

    fn is_given(&self, input: Setting) -> bool {
        self.fields.iter().any(|field| field.0 == input)
    }

    /// A menu choice, fog top height or rain height may stay filled in after its fog or rain is removed.
    /// The command would reject it. The calculator validates the value and then ignores it.
    fn ignore_unused_fields(&mut self, engine: &Engine<'_>) {
        for (input, text) in self.fields.clone() {
            let declaration = input.declaration();
            let may_stay_filled = !declaration.choices.is_empty()
                || matches!(input, Setting::FogTop | Setting::RainTop);
            let is_unused = may_stay_filled
                && !declaration.needs.is_empty()
                && !declaration.needs.iter().any(|&need| self.is_given(need));
            // The default fog type, `any`, is ignored without a remark when no fog type is needed.
            let is_unneeded_default = (input, text) == (Setting::Fog, "any")
                && (is_unused
                    || self.is_given(Setting::WaterContent)
                    || self.is_given(Setting::Measured));
            if !is_unused && !is_unneeded_default {
                continue;
            }
            self.fields.retain(|field| field.0 != input);
            let path = [
                example(Setting::Frequency),
                example(Setting::Height),
                example(Setting::Elevation),
            ];
            let fog = [example(Setting::Fog), example(Setting::FogTop)];
            let fog = if declaration.needs[0] == Setting::Visibility { &fog[..] } else { &[] };
            let trial = [&path, fog, &[example(declaration.needs[0]), (input, text)]].concat();
            match try_request(engine, &trial) {
                Err(error) if error.inputs() == [input] => {
                    self.errors.push((declaration.flag, error.message().render(&Labels)));
                }
                _ if is_unneeded_default => self.ignored.push((declaration.flag, String::new())),
                _ => {
                    let shown = declaration
                        .needs
                        .iter()
                        .filter(|need| !need.declaration().label.is_empty());
                    let needs = Message::join(shown.map(|need| need.name()), " or ");
                    self.ignored.push((
                        declaration.flag,
                        message!("This has no effect without {}.", needs).render(&Labels),
                    ));
                }
            }
        }
    }

    /// Attaches the error to its fields and marks their groups as invalid.
    fn reject(&mut self, error: &Error) {
        let (text, inputs) = (error.message().render(&Labels), error.inputs());
        // An input may be reported as missing only because an earlier error invalidated its field.
        let is_follow_on_error = error.kind() == ErrorKind::Missing
            && inputs.iter().any(|&input| self.is_given(input) && !self.are_valid(&[group(input)]));
        for input in fields::all().filter(|input| inputs.contains(input)) {
            self.errors.extend((!is_follow_on_error).then(|| (fields::flag(input), text.clone())));
            if !is_follow_on_error || self.is_given(input) {
                self.invalid_groups.push(group(input));
            }
        }
        // A dew point cannot be checked while the temperature is unknown.
        self.invalid_groups.extend(inputs.contains(&Setting::Temperature).then_some(Group::Air));
    }

    /// Drops invalid groups one at a time until the remaining inputs can be evaluated.
    fn build_request(&mut self, engine: &Engine<'_>) {
        loop {
            let mut usable = self.fields.clone();
            usable.retain(|field| self.are_valid(&[group(field.0)]));
            let given_count = usable.len();
            let is_slant =
                usable.iter().any(|field| matches!(field.0, Setting::Elevation | Setting::Height));
            let has_distance = usable.iter().any(|field| field.0 == Setting::Distance);
            let lacks_distance =
                !has_distance && !is_slant && !self.are_valid(&[Group::Distance, Group::Slant]);
            usable
                .extend((!self.are_valid(&[Group::Carrier])).then(|| example(Setting::Frequency)));
            usable.extend(lacks_distance.then(|| example(Setting::Distance)));
            let error = match try_request(engine, &usable) {
                Ok(built) => return (self.request, self.clouds) = built,
                Err(error) => error,
            };
            let count_valid = |form: &Self| {
                fields::all().filter(|&input| form.are_valid(&[group(input)])).count()
            };
            let before = count_valid(self);
            self.reject(&error);
            if count_valid(self) == before {
                // The error names no valid field, so drop the last group. If none is left, the example values failed.
                let Some(&(last, _)) = usable[..given_count].last() else { return };
                let text = error.message().render(&Labels);
                self.errors.extend(self.errors.is_empty().then_some((fields::flag(last), text)));
                self.invalid_groups.push(group(last));
            }
        }
    }

    /// Whether all these groups are valid, so that results that depend on them can be shown.
    pub fn are_valid(&self, groups: &[Group]) -> bool {
        groups.iter().all(|group| !self.invalid_groups.contains(group))
    }
}

/// The groups that the total path loss depends on, apart from the distance.
pub const PATH_GROUPS: &[Group] = &[
    Group::Carrier,
    Group::Antennas,
    Group::Temperature,
    Group::Air,
    Group::Fog,
    Group::Rain,
    Group::Slant,
];
