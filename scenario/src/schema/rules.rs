//! Checks a set of given inputs against the declared conflicts and needs. A set is a bit mask,
//! because a sweep checks every one of its points.

use super::inputs::{Declaration, Setting};
use super::kinds::Group;
use crate::error::{Error, ErrorKind};
use fogtab_input::{Message, message};

pub(crate) const fn set_of(settings: &[Setting]) -> u64 {
    match settings {
        [] => 0,
        [first, rest @ ..] => first.bit() | set_of(rest),
    }
}

pub(crate) const fn set_of_group(group: Group) -> u64 {
    let (mut set, mut rest) = (0, Setting::ALL);
    while let [first, others @ ..] = rest {
        set |= if first.declaration().group as u8 == group as u8 { first.bit() } else { 0 };
        rest = others;
    }
    set
}

/// The inputs that describe the fog and the rain, which weather station data can supply.
pub(crate) const WEATHER: u64 = set_of_group(Group::Fog) | set_of_group(Group::Rain);

struct Masks {
    conflicts: [u64; 64],
    needs: [u64; 64],
    /// The inputs that declare a conflict or a need.
    with_rules: u64,
}

static MASKS: Masks = {
    let mut masks = Masks { conflicts: [0; 64], needs: [0; 64], with_rules: 0 };
    let mut rest = Setting::ALL;
    while let [first, others @ ..] = rest {
        let Declaration { conflicts, needs, .. } = *first.declaration();
        masks.conflicts[*first as usize] = set_of(conflicts);
        masks.needs[*first as usize] = set_of(needs);
        masks.with_rules |= if conflicts.len() + needs.len() > 0 { first.bit() } else { 0 };
        rest = others;
    }
    masks
};

pub(crate) fn members(set: u64) -> impl Iterator<Item = Setting> {
    Setting::ALL.iter().copied().filter(move |setting| set & setting.bit() != 0)
}

/// Checks every conflict, and those needs that ask for an input in `scope`.
#[inline]
pub(crate) fn check(given: u64, scope: u64) -> Result<(), Error> {
    // A cloud water mixing ratio meets the need for a liquid water content.
    let available = given | Setting::WaterContent.bit_if(given & Setting::CloudWater.bit() != 0);
    let mut rest = given & MASKS.with_rules;
    while rest != 0 {
        let index = rest.trailing_zeros() as usize % 64;
        let (conflicts, needs) = (MASKS.conflicts[index], MASKS.needs[index]);
        if conflicts & given != 0 || (needs & scope != 0 && needs & available == 0) {
            return Err(violation(Setting::ALL[index], given));
        }
        rest &= rest - 1;
    }
    Ok(())
}

/// The first given input that `setting` cannot be used with.
fn first_conflict(setting: Setting, given: u64) -> Option<Setting> {
    let excludes = |a: Setting, b: Setting| a.declaration().conflicts.contains(&b);
    members(given).find(|&other| excludes(setting, other) || excludes(other, setting))
}

/// The error for an input that breaks a rule. A conflict comes first, wherever it is declared.
#[cold]
pub(crate) fn violation(setting: Setting, given: u64) -> Error {
    for input in members(given) {
        if let Some(other) = members(given & MASKS.conflicts[input as usize]).next() {
            let message =
                Message::new(input.declaration().on_conflict, &[other.name(), input.name()]);
            return Error::of(ErrorKind::Conflicting, &[other, input], message);
        }
    }
    let needs = setting.declaration().needs;
    let name = setting.name();
    let alternatives = Message::join(needs.iter().map(|need| need.name()), " or ");
    // Do not advise adding an input that conflicts with one that was given.
    if let [needed] = *needs
        && let Some(conflict) = first_conflict(needed, given)
    {
        let message = message!(
            "{} needs {}, which cannot be used with {}; leave out {}, or give {} in place of {}",
            name,
            alternatives,
            conflict.name(),
            name,
            alternatives,
            conflict.name()
        );
        return Error::of(ErrorKind::Conflicting, &[setting, conflict], message);
    }
    let message = Message::new(setting.declaration().on_need, &[name, alternatives]);
    Error::of(ErrorKind::Missing, &[needs, &[setting]].concat(), message)
}

/// The error for a request that has no frequency and no wavelength.
pub(crate) fn missing_carrier_error() -> Error {
    let message = message!("{--frequency} or {--wavelength} is needed, as in {--frequency 300GHz}");
    Error::of(ErrorKind::Missing, &[Setting::Frequency, Setting::Wavelength], message)
}

/// The error for a number of points when no input has a range.
pub(crate) fn points_need_a_range() -> Error {
    let message =
        message!("{--points} needs a sweep over a range, as in {--frequency 100GHz..1THz}");
    Error::of(ErrorKind::Missing, &[Setting::Points], message)
}
