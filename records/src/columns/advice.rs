//! The assignments that a message offers. Each must be safe to follow, so none guesses a unit.

use super::names::Plain;
use super::role::Role;
use fogtab_input::{Message, message};

/// Gives a role to the column that `target` names.
pub(crate) fn flag(role: Role, target: &str) -> Message {
    Message::assignment("column", &format!("{}={target}", Plain::of(role).name))
}

/// How to give a column its role: in the unit that the file states, or else in one of the choices.
pub(crate) fn naming(role: Role, name: &str, stated: Option<&str>) -> Message {
    match (stated, role.choices()) {
        (Some(unit), _) => message!("add {}", flag(role, &format!("{name}:{unit}"))),
        (None, []) => message!("add {}", flag(role, name)),
        (None, choices) => message!(
            "look up its unit and add {}, where UNIT is one of {}",
            flag(role, &format!("{name}:UNIT")),
            choices.join(", ")
        ),
    }
}

/// For a column that no unit can mend.
pub(crate) fn leaving_out(role: Role) -> Message {
    match role {
        Role::Visibility => message!("name another column, as in {}", flag(role, "NAME:UNIT")),
        _ => message!("{} leaves it out", flag(role, "none")),
    }
}
