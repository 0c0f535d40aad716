//! Files as each format version wrote them. They are never regenerated: every later version must
//! open them and give the answers stored beside them.

use crate::support::*;
use fogtab::Table;
use fogtab_generator::{Spec, generate};

#[test]
fn the_files_of_format_version_1_give_their_answers() {
    let answers =
        records(&std::fs::read_to_string(in_repository("tests/frozen/small-v1.csv")).unwrap());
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
        for row in records(
            &std::fs::read_to_string(in_repository(&format!("tests/frozen/{stem}.csv"))).unwrap(),
        ) {
            assert_near(db_at(&table, row.point()), row.number("attenuation_db_per_km"), 1e-5);
        }
        assert!(Spec::of_table(&table).is_ok());
    }
}
