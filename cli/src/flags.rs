//! Builds clap arguments from the inputs that the schema in `fogtab-scenario` declares.

use crate::failure::Outcome;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use fogtab_scenario::Settings;
use fogtab_scenario::schema::{Kind, Setting, Task};
use std::ffi::{OsStr, OsString};

/// The tasks whose inputs each command accepts as flags, indexed by the constants below.
const TASKS: [&[Task]; 6] = [
    &[Task::Query, Task::Rows, Task::PhaseFunction],
    &[Task::Link, Task::Record],
    &[Task::Query, Task::Link, Task::PhaseFunction],
    &[Task::Fit],
    &[Task::PhaseFunction],
    &[Task::Generate],
];
pub const QUERY: usize = 0;
pub const LINK: usize = 1;
pub const PLOT: usize = 2;
pub const FIT: usize = 3;
pub const MIE: usize = 4;
pub const GENERATE: usize = 5;

/// The unparsed values that one command was given for the schema's inputs.
pub struct Flags<const COMMAND: usize>(Vec<(Setting, OsString)>);

impl<const COMMAND: usize> Flags<COMMAND> {
    pub fn settings(&self) -> Outcome<Settings> {
        let mut settings = Settings::default();
        for (setting, text) in &self.0 {
            settings.add(*setting, text)?;
        }
        Ok(settings)
    }
}

fn inputs_of(command: usize) -> impl Iterator<Item = Setting> {
    Setting::of_tasks(TASKS[command]).filter(|setting| !setting.declaration().flag.is_empty())
}

/// Passes a value on unparsed, for the schema to parse, and lists its choices for help and shell completion.
#[derive(Clone)]
struct Verbatim(Setting);

impl TypedValueParser for Verbatim {
    type Value = OsString;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        text: &OsStr,
    ) -> clap::error::Result<OsString> {
        Ok(text.into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let declaration = self.0.declaration();
        let names =
            declaration.choices.iter().map(|choice| choice.0).filter(|name| !name.is_empty());
        matches!(declaration.kind, Kind::Name).then(|| Box::new(names.map(PossibleValue::new)) as _)
    }
}

fn argument(setting: Setting, command: usize) -> Arg {
    let declaration = setting.declaration();
    let is_fog_list = setting == Setting::Fog && command != LINK;
    let sweeps =
        declaration.sweeps && command != FIT && (setting, command) != (Setting::Distance, QUERY);
    let mut help = declaration.help.to_string();
    for (applies, parts) in [
        (sweeps, [". Accepts a range or a list", ""]),
        (is_fog_list, [". Accepts a list", ""]),
        (declaration.repeats, [". May be repeated", ""]),
        (
            !declaration.example.is_empty() && declaration.choices.is_empty(),
            [". Example: ", declaration.example],
        ),
    ] {
        help.extend(parts.into_iter().filter(|_| applies));
    }
    help.extend(setting.default_text().map(|text| format!(" [default: {text}]")));
    let named = Arg::new(declaration.flag)
        .long(declaration.flag)
        .aliases(Some(declaration.alias).filter(|alias| !alias.is_empty()))
        .help(help)
        .help_heading(declaration.group.title());
    if let Kind::Switch = declaration.kind {
        return named.action(ArgAction::SetTrue);
    }
    let value_name = match declaration.form {
        "" => declaration.flag.to_uppercase().replace('-', "_"),
        form => form.into(),
    };
    named
        .value_name(value_name)
        .value_parser(Verbatim(setting))
        .value_hint(if let Kind::File = declaration.kind {
            clap::ValueHint::AnyPath
        } else {
            clap::ValueHint::Unknown
        })
        .value_delimiter(is_fog_list.then_some(','))
        .allow_hyphen_values(matches!(declaration.kind, Kind::Number(_) | Kind::Compound))
        .allow_negative_numbers(true)
        .action(if declaration.repeats || is_fog_list { ArgAction::Append } else { ArgAction::Set })
}

impl<const COMMAND: usize> Args for Flags<COMMAND> {
    fn augment_args(command: Command) -> Command {
        command.args(inputs_of(COMMAND).map(|setting| argument(setting, COMMAND)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const COMMAND: usize> FromArgMatches for Flags<COMMAND> {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<Self> {
        let mut texts = Vec::new();
        for setting in inputs_of(COMMAND) {
            let declaration = setting.declaration();
            if let Kind::Switch = declaration.kind {
                texts
                    .extend(matches.get_flag(declaration.flag).then(|| (setting, OsString::new())));
            } else {
                let given = matches.get_raw(declaration.flag).into_iter().flatten();
                texts.extend(given.map(|text| (setting, text.into())));
            }
        }
        Ok(Self(texts))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
