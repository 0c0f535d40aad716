//! The `--column` options that messages suggest. Each must be safe to follow, so none guesses a
//! unit.

use super::names::RoleNames;
use super::role::Role;
use fogtab_input::{Message, message};

/// The option that assigns a role to the column `target`.
pub(crate) fn flag(role: Role, target: &str) -> Message {
    Message::assignment("column", &format!("{}={target}", RoleNames::of(role).name))
}

/// Advice on assigning a column, with the unit that the file states or else a list of valid units.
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

/// Advice for a column that is implausible in every unit.
pub(crate) fn ignoring(role: Role) -> Message {
    match role {
        Role::Visibility => message!("name another column, as in {}", flag(role, "NAME:UNIT")),
        _ => message!("add {} to ignore it", flag(role, "none")),
    }
}
