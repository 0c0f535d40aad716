//! The flags that a message offers. Each must be safe to follow, so none guesses a unit.

use super::names::Plain;
use super::role::Role;

/// As a shell takes it.
pub(crate) fn flag(role: Role, target: &str) -> String {
    let value = format!("{}={target}", Plain::of(role).name).replace(char::is_control, " ");
    if value.chars().all(|c| c.is_alphanumeric() || "=:_-./%".contains(c)) {
        format!("--column {value}")
    } else {
        format!("--column '{}'", value.replace('\'', r"'\''"))
    }
}

/// How to give a column its role: in the unit that the file states, or else in one of the choices.
pub(crate) fn naming(role: Role, name: &str, stated: Option<&str>) -> String {
    match (stated, role.choices()) {
        (Some(unit), _) => format!("add {}", flag(role, &format!("{name}:{unit}"))),
        (None, []) => format!("add {}", flag(role, name)),
        (None, choices) => format!(
            "look up its unit and add {}, where UNIT is one of {}",
            flag(role, &format!("{name}:UNIT")),
            choices.join(", ")
        ),
    }
}

/// For a column that no unit can mend.
pub(crate) fn leaving_out(role: Role) -> String {
    match role {
        Role::Visibility => format!("name another column, as in {}", flag(role, "NAME:UNIT")),
        _ => format!("{} leaves it out", flag(role, "none")),
    }
}
