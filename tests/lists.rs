//! Lists of values, wherever a range is taken.

use crate::support::{Folder, link};
use fogtab_scenario::schema::Setting;

#[test]
fn a_list_gives_the_results_of_its_items_in_their_order() {
    let cases = [
        ("--frequency", ["0.3THz", "140GHz"], "--distance 1km"),
        ("--wavelength", ["1550nm", "10.6um"], "--distance 1km"),
        ("--distance", ["2km", "500m"], "--frequency 300GHz"),
        ("--visibility", ["0.25mi", "50m"], "--frequency 300GHz --distance 1km --fog sea"),
        ("--elevation", ["30deg", "0.1rad"], "--frequency 300GHz --height 1km"),
        ("--height", ["100m", "2km"], "--frequency 300GHz --elevation 30deg"),
        ("--tx-height", ["30m", "5ft"], "--frequency 300GHz --distance 1km --rx-height 10m"),
        ("--rx-height", ["1.5m", "0.2km"], "--frequency 300GHz --distance 1km --tx-height 10m"),
    ];
    assert_eq!(cases.len(), Setting::ALL.iter().filter(|own| own.declaration().sweeps).count());
    for (flag, items, rest) in cases {
        let each = items.map(|item| link(&format!("{rest} {flag} {item}")));
        assert_eq!(
            link(&format!("{rest} {flag} '{}'", items.join(", "))).as_array().unwrap(),
            &each
        );
    }
}

#[test]
fn a_query_and_a_plot_take_lists_beside_ranges() {
    let folder = Folder::new();
    let query = "query --frequency 100GHz..1THz --points 2 --visibility 500m,50m,100m --fog sea";
    assert_eq!(
        folder.ok(&format!("{query} --keys frequency_ghz,visibility_km")),
        "frequency_ghz,visibility_km\n100,0.5\n100,0.05\n100,0.1\n1000,0.5\n1000,0.05\n1000,0.1\n"
    );
    for link in ["", "--link"] {
        let plot = |name, list| {
            folder.ok(&format!(
                "plot {link} --frequency 300GHz --fog sea --visibility {list} -o {name}"
            ));
            folder.read(name)
        };
        assert_eq!(plot("a.svg", "500m,50m,100m"), plot("b.svg", "50m,100m,500m"));
    }
}

#[test]
fn a_comma_between_digits_stays_a_decimal_mark_and_says_so() {
    let (folder, flags) =
        (Folder::new(), "link --frequency 300GHz --height 1km --keys elevation_deg");
    let (code, out, notes) = folder.run(&format!("{flags} --elevation 10,20deg"));
    assert_eq!((code, out.as_str()), (Some(0), "elevation_deg\n10.2\n"));
    assert!(notes.contains("`10,20deg` is read as one value, 10.2deg"), "{notes}");
    let (.., notes) = folder.run("link --frequency 300GHz --distance 100,200,500m");
    assert!(notes.contains("one value, 100200500m"), "{notes}");
}

#[test]
fn a_list_that_would_need_a_guess_is_an_error_and_prints_nothing() {
    let folder = Folder::new();
    for (flags, words) in [
        ("--visibility 50m,100", "`100` has no unit"),
        ("--visibility 50,100m,500m", "`50` has no unit"),
        ("--visibility 50,100m", "each item needs its own unit"),
        ("--visibility 0,5km,1km", "`0` has no unit"),
        ("--visibility 50m,", "--visibility"),
        ("--visibility 50m,100m..1km", "either a range or a list"),
        ("--visibility 50m,1m,100m", "0.001 km"),
        ("--visibility 50m,100m --points 5", "--points needs"),
        ("--visibility 50m --temperature 0C,10C", "takes one value"),
    ] {
        for command in ["query", "link"] {
            folder.fails(
                &format!("{command} --frequency 300GHz --distance 1km --fog sea {flags}"),
                2,
                words,
            );
        }
    }
}
