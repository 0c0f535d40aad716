//! Files as each format version wrote them. They are never regenerated: every later version must
//! open them and give the answers stored beside them.

use crate::support::*;
use fogtab::{RainRate, Table};
use fogtab_generator::{Spec, generate};
use fogtab_scenario::link::rain_model_named;

#[test]
fn the_files_of_format_version_1_give_their_answers() {
    let answers = answers("small-v1");
    for name in ["small-v1.fogtab", "small-v1.h5"] {
        let path = in_repository(&format!("tests/frozen/{name}"));
        let table = Table::open(&path).unwrap();
        answers.iter().for_each(|row| {
            assert_quantities(&all_at(&table, row.point()), row.quantities(), [1e-5; 5])
        });
        Folder::new().ok(&format!("verify '{}' --seed 1", path.display()));
    }
    let rebuilt =
        generate(&Spec::from_path(in_repository("tests/frozen/small.toml")).unwrap(), |_| {})
            .unwrap();
    answers.iter().for_each(|row| {
        assert_quantities(&all_at(rebuilt.table(), row.point()), row.quantities(), TABLE_LIMITS)
    });
}

#[test]
fn uneven_listed_and_temperature_free_axes_of_version_1_give_their_answers() {
    for (stem, extension) in
        ["uneven-v1", "listed-v1"].into_iter().flat_map(|stem| [(stem, "fogtab"), (stem, "h5")])
    {
        let table =
            Table::open(in_repository(&format!("tests/frozen/{stem}.{extension}"))).unwrap();
        for row in answers(stem) {
            assert_near(db_at(&table, row.point()), row.number("attenuation_db_per_km"), 1e-5);
        }
        assert!(Spec::of_table(&table).is_ok());
    }
}

fn answers(stem: &str) -> Vec<Record> {
    records(&std::fs::read_to_string(in_repository(&format!("tests/frozen/{stem}.csv"))).unwrap())
}

/// Each stored form with the tolerance of its answers, and last the table that its spec builds today.
fn stored_and_rebuilt(names: &[&str], spec: &str) -> Vec<(Table<'static>, f64)> {
    let path = |name: &str| in_repository(&format!("tests/frozen/{name}"));
    let rebuilt = generate(&Spec::from_path(path(spec)).unwrap(), |_| {}).unwrap();
    let stored = names.iter().map(|name| {
        Folder::new().ok(&format!("verify '{}' --seed 1", path(name).display()));
        (Table::open(path(name)).unwrap(), 1e-5)
    });
    stored.chain([(rebuilt.table().clone(), 3e-3)]).collect()
}

#[test]
fn the_rain_tables_and_spec_of_version_1_give_their_answers() {
    for (table, tolerance) in stored_and_rebuilt(&["rain-v1.fogtab", "rain-v1.h5"], "rain.toml") {
        for row in answers("rain-v1") {
            let rate = RainRate::from_mm_h(row.number("rain_mm_h"));
            let model = rain_model_named(row.text("rain_model")).unwrap();
            let found = table.rain_attenuation(row.wave(), rate, model, row.temperature()).unwrap();
            assert_near(found.db_per_km(), row.number("rain_db_per_km"), tolerance);
        }
    }
}

#[test]
fn fog_names_of_variable_length_in_version_1_give_their_answers() {
    for (table, tolerance) in stored_and_rebuilt(&["names-v1.h5"], "names.toml") {
        assert_eq!(table.fog_names().map(str::len).collect::<Vec<_>>(), [9, 1, 48]);
        for row in answers("names-v1") {
            assert_near(db_at(&table, row.point()), row.number("attenuation_db_per_km"), tolerance);
        }
    }
}
