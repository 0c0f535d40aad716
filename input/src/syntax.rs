//! Messages that refer to the user's inputs, so that each front end can use its own names for them.

use std::fmt::{Debug, Display};
use std::panic::RefUnwindSafe;

/// How a front end writes inputs. An input is identified by its flag, without the dashes.
pub trait Syntax: Debug + Sync + RefUnwindSafe {
    /// Returns the name of an input, such as `--fog` on the command line.
    fn name(&self, flag: &str) -> String;

    /// Returns the text that sets an input to a value. `value` is written as on the command line.
    fn assignment(&self, flag: &str, value: &str) -> String;

    /// Returns the name of one of fogtab's commands, such as `fit`.
    fn command(&self, name: &str) -> String {
        format!("`fogtab {name}`")
    }

    /// Returns the text that goes between two adjacent assignments.
    fn separator(&self) -> &'static str {
        ", "
    }
}

/// The syntax of the `fogtab` command, quoted for a POSIX shell.
#[derive(Clone, Copy, Debug)]
pub struct CommandLine;

impl Syntax for CommandLine {
    fn name(&self, flag: &str) -> String {
        format!("--{flag}")
    }

    fn assignment(&self, flag: &str, value: &str) -> String {
        if value.chars().all(|c| c.is_alphanumeric() || "+-=:_.,/%@".contains(c)) {
            format!("--{flag} {value}")
        } else {
            format!("--{flag} '{}'", value.replace('\'', r"'\''"))
        }
    }

    fn separator(&self) -> &'static str {
        " "
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Piece {
    Text(String),
    Name(&'static str),
    Assignment(&'static str, String),
    Command(&'static str),
}

/// Text in which references to inputs stay data until [`Message::render`] is called.
///
/// It does not implement `Display`, so that `format!` cannot fix its syntax by accident.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message(Vec<Piece>);

/// Builds a [`Message`] from a template and the values of its `{}`.
///
/// In the template, `{--fog}` is the name of an input, `{--fog sea}` is an assignment, and
/// `{fogtab fit}` is a command. A value is another `Message`, or anything that implements `Display`.
/// Values are never interpreted, so text that the user typed stays as it is.
///
/// ```
/// use fogtab_input::{CommandLine, message};
///
/// let message = message!("{} is unknown; try {--fog sea}", "{--soup}");
/// assert_eq!(message.render(&CommandLine), "{--soup} is unknown; try --fog sea");
/// ```
#[macro_export]
macro_rules! message {
    ($template:literal $(, $value:expr)* $(,)?) => {{
        let values: [$crate::Message; const { $crate::Message::count_values($template) }] =
            [$($crate::ToMessage::to_message(&$value)),*];
        $crate::Message::new($template, &values)
    }};
}

/// A value that [`message!`] can insert.
pub trait ToMessage {
    /// Converts the value to a message.
    fn to_message(&self) -> Message;
}

impl<T: Display> ToMessage for T {
    fn to_message(&self) -> Message {
        self.to_string().into()
    }
}

impl ToMessage for Message {
    fn to_message(&self) -> Message {
        self.clone()
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Piece::Text(text)])
    }
}

impl Message {
    /// Counts the `{}` in a template. It lets [`message!`] reject a wrong count, or a
    /// `format!`-style `{name}`, at compile time.
    ///
    /// # Panics
    ///
    /// Panics if a `{` does not start `{}`, `{--flag}` or `{fogtab command}`.
    pub const fn count_values(template: &str) -> usize {
        let (mut rest, mut count) = (template.as_bytes(), 0);
        while let [first, others @ ..] = rest {
            match (first, others) {
                (b'{', [b'}', ..]) => count += 1,
                (b'{', [b'-', b'-', ..] | [b'f', b'o', b'g', b't', b'a', b'b', b' ', ..]) => {}
                (b'{', _) => panic!("a template takes its values in order, and not by name"),
                _ => {}
            }
            rest = others;
        }
        count
    }

    /// Builds a message as [`message!`] does, from a template that is not a literal. The number of
    /// values is not checked.
    pub fn new(mut template: &'static str, values: &[Self]) -> Self {
        let (mut pieces, mut values) = (Vec::new(), values.iter());
        while let Some((text, rest)) = template.split_once('{')
            && let Some((inside, rest)) = rest.split_once('}')
        {
            pieces.extend((!text.is_empty()).then(|| Piece::Text(text.into())));
            match (inside.strip_prefix("--"), inside.strip_prefix("fogtab ")) {
                (Some(input), _) => pieces.push(match input.split_once(' ') {
                    Some((flag, value)) => Piece::Assignment(flag, value.into()),
                    None => Piece::Name(input),
                }),
                (_, Some(command)) => pieces.push(Piece::Command(command)),
                _ => pieces.extend(values.next().into_iter().flat_map(|value| value.0.clone())),
            }
            template = rest;
        }
        pieces.extend((!template.is_empty()).then(|| Piece::Text(template.into())));
        Self(pieces)
    }

    /// Creates a message that is the name of the input with this flag.
    pub fn name(flag: &'static str) -> Self {
        Self(vec![Piece::Name(flag)])
    }

    /// Creates an assignment whose value is not known until run time.
    pub fn assignment(flag: &'static str, value: &str) -> Self {
        Self(vec![Piece::Assignment(flag, value.replace(char::is_control, " "))])
    }

    /// Joins messages, with `separator` between them.
    pub fn join(messages: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let joined =
            messages.into_iter().reduce(|all, next| message!("{}{}{}", all, separator, next));
        joined.unwrap_or_default()
    }

    /// Writes the message in a front end's syntax.
    pub fn render(&self, syntax: &dyn Syntax) -> String {
        let (mut text, mut follows_assignment) = (String::new(), false);
        for piece in &self.0 {
            match piece {
                Piece::Text(words) if words.is_empty() => continue,
                Piece::Text(words) => text += words,
                Piece::Name(flag) => text += &syntax.name(flag),
                Piece::Command(name) => text += &syntax.command(name),
                Piece::Assignment(flag, value) => {
                    text += if follows_assignment { syntax.separator() } else { "" };
                    text += &syntax.assignment(flag, value);
                }
            }
            follows_assignment = matches!(piece, Piece::Assignment(..));
        }
        text
    }
}
