//! What holds for every input of the schema, whichever is added next.

use crate::support::{Folder, link};
use fogtab_input::CommandLine;
use fogtab_scenario::link::{Answer, Engine, Output};
use fogtab_scenario::schema::{Group, Kind, Python, Setting, Task};
use fogtab_scenario::{Error, ErrorKind, Settings};

pub type Inputs = Vec<(Setting, &'static str)>;

pub fn inputs(flags: &'static str) -> Inputs {
    let words: Vec<_> = flags.split_whitespace().collect();
    words.chunks(2).map(|pair| (Setting::with_flag(&pair[0][2..]).unwrap(), pair[1])).collect()
}

pub fn answer(inputs: &[(Setting, &str)]) -> Result<Answer, Error> {
    let mut settings = Settings::default();
    for (input, text) in inputs {
        settings.add(*input, text)?;
    }
    let (engine, clouds) = (Engine::default(), settings.clouds());
    engine.with_clouds(&clouds).answer(&settings.request(&engine)?)
}

/// The inputs of a link that can be typed, and need no file.
pub fn typed() -> Inputs {
    let all = Setting::of_tasks(&[Task::Link]).filter(|own| !own.declaration().flag.is_empty());
    all.map(|own| (own, own.declaration().example)).filter(|own| !own.1.is_empty()).collect()
}

/// Does what each error says, with the examples as values: adds what is missing, and leaves out
/// one side of a conflict. `kept` is not left out.
pub fn following_advice(mut given: Inputs, kept: Setting) -> Inputs {
    for _ in 0..10 {
        let Err(error) = answer(&given) else { return given };
        let has = |input: &Setting| given.iter().any(|own| own.0 == *input);
        let added = match error.kind() {
            ErrorKind::Missing => error.inputs().iter().copied().find(|input| !has(input)),
            _ => None,
        };
        match (error.kind(), added) {
            (ErrorKind::Missing, Some(input)) => given.push((input, input.declaration().example)),
            (ErrorKind::Missing, None) => {
                assert_eq!(error.inputs()[0].declaration().group, Group::Slant, "{error}");
                given.push((Setting::Elevation, "90deg"));
            }
            (ErrorKind::Conflicting, _) => {
                let mut others =
                    error.inputs().iter().filter(|&input| *input != kept && has(input));
                let left_out = others.next_back().copied().unwrap_or(kept);
                given.retain(|own| own.0 != left_out);
            }
            _ => panic!("{given:?}: {error}"),
        }
    }
    panic!("the advice goes in a circle: {given:?}");
}

#[test]
fn each_input_has_its_own_names_and_help() {
    for &input in Setting::ALL {
        let own = input.declaration();
        assert!(own.flag.is_empty() || Setting::with_flag(own.flag) == Some(input));
        assert!(own.key.is_empty() || Setting::with_key(own.key) == Some(input));
        assert!(
            !own.help.is_empty() && (own.label.is_empty() || !own.example.is_empty()),
            "{input:?}"
        );
    }
}

#[test]
fn following_the_advice_for_any_two_inputs_ends_in_a_result() {
    for first in typed() {
        for second in typed().into_iter().filter(|second| second.0 != first.0) {
            following_advice(vec![first, second], first.0);
        }
    }
}

#[test]
fn a_value_that_is_unreadable_or_out_of_range_blames_its_own_input() {
    for (input, example) in typed() {
        let with = |text| {
            let mut given = following_advice(vec![(input, example)], input);
            given.iter_mut().find(|own| own.0 == input).unwrap().1 = text;
            answer(&given).map(drop).unwrap_err()
        };
        let error = with("--soup");
        assert_eq!((error.kind(), error.inputs()), (ErrorKind::Unreadable, &[input][..]));
        assert!(error.render(&Python).starts_with(input.declaration().key), "{error}");

        let Kind::Number(_) = input.declaration().kind else { continue };
        let unit = example.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c));
        for number in ["-4000", "4e13"] {
            let error = with(format!("{number}{unit}").leak());
            assert_eq!(error.inputs(), [input], "{number}{unit}: {error}");
            // A distance is checked as it is read.
            assert!(error.kind() == ErrorKind::OutOfRange || input == Setting::Distance, "{error}");
            assert!(
                error.render(&CommandLine).starts_with(&format!("--{}", input.declaration().flag))
            );
            assert!(!error.render(&Python).contains("--"), "{error}");
        }
    }
}

#[test]
fn a_derived_value_blames_the_input_that_it_came_from() {
    use Setting::*;
    let level = inputs("--frequency 300GHz --distance 1km");
    let slant = inputs("--frequency 300GHz --elevation 30deg --height 12km");
    for (path, flags, blamed, words) in [
        (&level, "--visibility 100m --lwc 50", &[WaterContent][..], "effective radius"),
        (&level, "--visibility 50km --lwc 0.2", &[Visibility], "effective radius"),
        (&level, "--visibility 100m --measured 900dB/km@300GHz", &[Measured], "does not determine"),
        (&level, "--visibility 100m --measured 1dB/km@2GHz", &[Measured], "frequency 2 GHz"),
        (&level, "--dew-point 20C", &[DewPoint], "humidity"),
        (&level, "--power 0dBm --tx-gain 50 --rx-gain 4000", &[RxGain], "4000"),
        (&level, "--budget 150 --sensitivity -50dBm", &[Sensitivity, Budget], "in place of"),
        (&slant, "--cloud 1km..2km:300g/m3", &[Cloud], "cloud from 1 to 2 km"),
        (&slant, "--cloud 3km..4km:0.3 --cloud 1km..2km:0.3:900um", &[Cloud], "from 1 to 2 km"),
        (&slant, "--lwc 0.2 --fog-top 100m --cloud 1km..2km:0.3:900um", &[Cloud], "900"),
        (&slant, "--cloud 9km..10km:0.3", &[Cloud], "colder"),
        (&slant, "--lwc 0.2 --fog-top 0m", &[FogTop], "above the ground"),
        (&slant, "--lwc 0.2 --fog-top 2km --cloud 1km..3km:0.3", &[Cloud, FogTop], "overlap"),
        (&slant, "--lwc 200 --fog-top 100m --cloud 1km..2km:0.3", &[WaterContent], "200"),
        (&slant, "--rain 1mm/h --rain-top 0m", &[RainTop], "above the ground"),
    ] {
        let error = answer(&[&path[..], &inputs(flags)].concat()).map(drop).unwrap_err();
        assert_eq!(error.inputs(), blamed, "{flags}: {error}");
        assert!(error.to_string().contains(words), "{flags}: {error}");
    }
}

#[test]
fn every_input_changes_a_result_or_brings_a_note() {
    let figures = |found: &Answer| {
        let echoed = [Output::Distance, Output::Elevation, Output::Height, Output::RainTop];
        let outputs = Output::ALL.iter().filter(|output| !echoed.contains(output));
        (outputs.map(|&output| found.get(output)).collect::<Vec<_>>(), found.visibility_km())
    };
    let mut compared = 0;
    for carrier in
        ["--frequency 140GHz", "--frequency 3THz", "--wavelength 10.6um", "--wavelength 1550nm"]
    {
        for rest in [
            "--distance 500m",
            "--distance 500m --gas 1dB/km",
            "--distance 500m --lwc 0.2",
            "--distance 500m --lwc 0.2 --visibility 100m",
            "--distance 500m --visibility 100m --fog radiation --power 0dBm",
            "--distance 500m --rain 0",
            "--distance 500m --rain 5mm/h --rain-model marshall-palmer",
            "--elevation 30deg --height 500m",
            "--elevation 30deg --height 500m --rain 0",
            "--elevation 30deg --height 5km --rain 5mm/h --gas 0",
        ] {
            let base = [inputs(carrier), inputs(rest)].concat();
            let before = answer(&base).unwrap();
            for added in typed().into_iter().filter(|added| base.iter().all(|own| own.0 != added.0))
            {
                let Ok(after) = answer(&[&base[..], &[added]].concat()) else { continue };
                let has_new_note = after.notes().any(|note| before.notes().all(|own| own != note));
                // Above 1 THz the default rain model is the example.
                let is_default = added.0 == Setting::RainModel
                    && before.figures.assessment.rain_model.name() == added.1;
                assert!(
                    figures(&before) != figures(&after) || has_new_note || is_default,
                    "{added:?} has no effect on {carrier} {rest}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 400, "{compared}");
}

#[test]
fn a_gain_of_zero_is_accepted_beside_a_beam() {
    let beam = "--wavelength 1550nm --distance 1km --divergence 1mrad --aperture 10cm";
    for radios in ["", "--power 10dBm"] {
        let plain = link(&format!("{beam} {radios}"));
        assert_eq!(link(&format!("{beam} {radios} --tx-gain 0dBi --rx-gain 0")), plain);
    }
    Folder::new().fails(&format!("link {beam} --power 0dBm --tx-gain 1dBi"), 2, "both account for");
    Folder::new().fails("link --frequency 1THz --distance 1km --tx-gain 0dBi", 2, "needs --power");
}

#[test]
fn every_declared_conflict_and_need_is_an_error_of_the_command() {
    let folder = Folder::new();
    let flag = |input: Setting| {
        let own = input.declaration();
        format!("--{} {}", own.flag, if own.example.is_empty() { "2" } else { own.example })
    };
    for &input in Setting::ALL.iter().filter(|own| !own.declaration().flag.is_empty()) {
        let own = input.declaration();
        let command = if own.tasks.contains(&Task::Rows) { "query" } else { "link" };
        let name = format!("--{}", own.flag);
        for &other in own.conflicts.iter().filter(|&&other| other != Setting::OutOfRange) {
            let (code, _, errors) =
                folder.run(&format!("{command} {} {}", flag(input), flag(other)));
            assert!(
                code == Some(2) && errors.contains(&name) && errors.contains("leave"),
                "{errors}"
            );
        }
        if !own.needs.is_empty() {
            let is_antenna = own.conflicts.contains(&Setting::Elevation);
            let elevation = if is_antenna { "" } else { "--elevation 30deg" };
            let path = format!("--frequency 300GHz --distance 1km {elevation}");
            folder.fails(&format!("link {path} {}", flag(input)), 2, &format!("{name} needs"));
        }
    }
}
