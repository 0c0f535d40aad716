//! Notes on unused columns that could supply a missing quantity.

use super::advice::{flag, naming};
use super::finder::unit_beside;
use super::layout::Layout;
use super::names::{ROLE_NAMES, RoleNames, is_at_sea_level};
use super::role::Role;
use crate::cell;
use crate::sky::Codes;
use crate::source::Source;
use fogtab_input::{Message, header_key, message, quoted};

fn has_values(source: &Source, index: usize) -> bool {
    let is_code =
        |text| cell::number(text).is_ok_and(|number| number.abs() > 900.0 && cell::is_code(number));
    source.sample(index).any(|text| !cell::is_missing(text) && !is_code(text))
}

/// Advice on using a column, with a unit only if the file states one.
fn advice(source: &Source, role: Role, index: usize) -> Message {
    let (heading, plain) = (source.heading(), RoleNames::of(role));
    let name = &heading.names[index];
    let is_total =
        ["total", "cum", "count", "since"].iter().any(|word| header_key(name).contains(word));
    let beside = || Some(role.unit(unit_beside(heading, role, index)?).ok()?.1.symbol);
    match role {
        Role::Weather if source.typical(index).is_none() => message!("add {}", flag(role, name)),
        Role::Weather => naming(role, name, Codes::named_by(name).map(Codes::symbol)),
        Role::Rain if is_total => naming(role, name, None),
        _ => naming(role, name, plain.unit_ending(name).or_else(beside)),
    }
}

/// A suggestion for each unused column that may hold the role.
pub(crate) fn candidates(source: &Source, layout: &Layout, role: Role) -> Vec<Message> {
    let heading = source.heading();
    let indices =
        layout.unused(heading, role).into_iter().filter(|&index| has_values(source, index));
    let say = |index: usize| {
        let (name, what) = (quoted(&heading.names[index]), RoleNames::of(role).name);
        let advice = advice(source, role, index);
        message!("{} is not used; if it is the {} column, {}", name, what, advice)
    };
    indices.map(say).collect()
}

/// Notes on the unused columns for each role that this file lacks.
pub(crate) fn notes(source: &Source, layout: &Layout) -> Vec<(Role, Message)> {
    let of_role = |plain: &RoleNames| {
        let role = plain.role;
        candidates(source, layout, role).into_iter().map(move |note| (role, note))
    };
    let names = source.heading().names.iter().enumerate();
    let reduced = names
        .filter(|&(index, name)| is_at_sea_level(name) && has_values(source, index))
        .find(|&(index, _)| !layout.uses(index))
        .map(|(_, name)| {
            let why = "is not used, because it is reduced to sea level and is not station pressure";
            (Role::Pressure, message!("{} {}", quoted(name), why))
        });
    ROLE_NAMES.iter().flat_map(of_role).chain(reduced).collect()
}
