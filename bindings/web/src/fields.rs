//! The inputs that have a field in the web calculator, and how messages name them.

use fogtab_input::Syntax;
use fogtab_scenario::schema::{Setting, Task};
use serde_json::{Value, json};

/// Returns the inputs that have a field, ordered by group.
pub fn all() -> impl Iterator<Item = Setting> {
    Setting::of_tasks(&[Task::Link]).filter(|input| !input.declaration().label.is_empty())
}

pub fn flag(input: Setting) -> &'static str {
    input.declaration().flag
}

/// Describes each field as JSON. Its TypeScript type is `Declaration` in `page/engine.ts`.
pub fn declarations() -> Value {
    let describe = |input: Setting| {
        let declaration = input.declaration();
        // The default choice has an empty value, so that selecting it sets no flag.
        let value = |name| if input.default_text().as_deref() == Some(name) { "" } else { name };
        let choices: Vec<_> =
            declaration.choices.iter().map(|&(name, label)| [value(name), label]).collect();
        json!({
            "flag": declaration.flag,
            "label": declaration.label,
            "group": format!("{:?}", declaration.group),
            "hint": input.default_text().unwrap_or_else(|| format!("e.g. {}", declaration.example)),
            "choices": choices,
            "repeats": declaration.repeats,
        })
    };
    all().map(describe).collect()
}

/// Refers to an input by the label of its field.
#[derive(Debug)]
pub struct Labels;

impl Syntax for Labels {
    fn name(&self, flag: &str) -> String {
        match Setting::with_flag(flag).map_or("", |input| input.declaration().label) {
            "" => format!("a {flag} file"),
            label => format!("“{label}”"),
        }
    }

    fn assignment(&self, flag: &str, value: &str) -> String {
        format!("{value} in {}", self.name(flag))
    }

    fn separator(&self) -> &'static str {
        " and "
    }
}
