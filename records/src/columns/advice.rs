//! The `--column` options that messages suggest. None guesses a column or a unit.

use super::names::RoleNames;
use super::role::Role;
use fogtab_input::{Message, message};

/// The option that assigns a role to the column `target`.
pub(crate) fn flag(role: Role, target: &str) -> Message {
    Message::assignment("column", &format!("{}={target}", RoleNames::of(role).name))
}

/// Advice on giving the unit of a column, with a list of the valid units.
pub(crate) fn naming(role: Role, name: &str) -> Message {
    let (flag, units) = (flag(role, &format!("{name}:UNIT")), role.choices().join(", "));
    message!("look up its unit and add {}, where UNIT is one of {}", flag, units)
}

/// Ends an error with the list of a file's unused columns, if it has any.
pub(crate) fn with_unused(fault: Message, list: Option<&String>) -> Message {
    list.map_or(fault.clone(), |list| message!("{}; the unused columns are {}", fault, list))
}

/// Advice for a column that is implausible in every unit.
pub(crate) fn ignoring(role: Role) -> Message {
    match role {
        Role::Visibility => message!("name another column, as in {}", flag(role, "NAME:UNIT")),
        _ => message!("add {} to ignore it", flag(role, "none")),
    }
}
