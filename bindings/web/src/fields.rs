//! The inputs that the web calculator has a field for, and its names for them.

use fogtab_input::Syntax;
use fogtab_scenario::schema::{Setting, Task};
use serde_json::{Value, json};

/// Group by group.
pub fn all() -> impl Iterator<Item = Setting> {
    Setting::of_tasks(&[Task::Link]).filter(|input| !input.declaration().label.is_empty())
}

pub fn flag(input: Setting) -> &'static str {
    input.declaration().flag
}

/// What the web calculator builds its fields from. `page/engine.ts` has its type.
pub fn declarations() -> Value {
    let describe = |input: Setting| {
        let own = input.declaration();
        // Choosing the default is the same as giving nothing.
        let value = |name| if input.default_text().as_deref() == Some(name) { "" } else { name };
        let choices: Vec<_> =
            own.choices.iter().map(|&(name, label)| [value(name), label]).collect();
        json!({
            "flag": own.flag,
            "label": own.label,
            "group": format!("{:?}", own.group),
            "hint": input.default_text().unwrap_or_else(|| format!("e.g. {}", own.example)),
            "choices": choices,
            "repeats": own.repeats,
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
