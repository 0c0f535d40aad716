//! Tables that are no larger than their tolerance needs, and tables by effective radius.

use crate::support::*;
use fogtab::grid::Outline;
use fogtab::{Attenuation, BatchError, DropletPoint, Droplets, Table, Temperature, Wave};
use fogtab_generator::{Spec, Water, error_map, exact_droplets, generate, verify};

/// The D band, with more keys for each axis.
fn d_band(tolerance: f64, [wavelength, visibility, temperature]: [String; 3]) -> String {
    format!(
        "tolerance = {tolerance}\nfogs = ['advection']\nquantities = ['attenuation']
        frequency = {{ from = '130 GHz', to = '175 GHz'{wavelength} }}
        visibility = {{ from = '20 m', to = '10 km'{visibility} }}
        temperature = {{ from = '-20 C', to = '40 C'{temperature} }}"
    )
}

fn largest_error(table: &Table<'_>) -> f64 {
    let on_a_grid = error_map(table, |_| {}).unwrap().errors.into_iter();
    let at_random = (0..3).map(|seed| verify(table, seed, |_| {}).unwrap().findings[0].error);
    on_a_grid.chain(at_random).fold(0.0, f64::max)
}

#[test]
fn a_looser_tolerance_gives_a_smaller_table_in_which_every_node_is_needed() {
    let mut sizes = Vec::new();
    for tolerance in [0.2, 0.05, 0.01, 1e-3] {
        let stored = built(&d_band(tolerance, Default::default()));
        assert!(largest_error(stored.table()) <= tolerance);
        sizes.push(stored.table().as_bytes().len());

        let counts = Outline::of(stored.table()).axes.map(|axis| axis.nodes.len());
        for axis in (0..3).filter(|&axis| counts[axis] > 2) {
            let points = std::array::from_fn(|other| {
                format!(", points = {}", counts[other] - usize::from(other == axis))
            });
            // The generator keeps 15 % of the tolerance for the points that it does not check.
            let smaller = Spec::from_toml(&d_band(0.8 * tolerance, points)).unwrap();
            assert!(generate(&smaller, |_| {}).is_err(), "{counts:?} at {tolerance}");
        }
    }
    // Four nodes on each axis take 1410 bytes, and have an error of 0.68 %.
    assert!(sizes.is_sorted_by(|a, b| a < b) && sizes[2] < 1410, "{sizes:?}");
}

#[test]
fn a_coarse_grid_does_not_step_over_a_feature() {
    let narrow =
        "fogs = 'a'\n[fog.a]\nkind = 'log-normal'\nmedian_radius = '20 um'\ngeometric_sd = 1.05";
    for spec in [
        "frequency = { from = '10 GHz', to = '15 THz' }\nfogs = 'sea'".into(),
        "frequency = '1.2 THz'\nfogs = 'inland'".into(),
        format!(
            "water = {{ n = 1.5, k = 0.01 }}\nwavelength = {{ from = '8 um', to = '60 um' }}\n{narrow}"
        ),
        "water = 'segelstein'\nwavelength = { from = '2.7 um', to = '14 um' }\nfogs = 'inland'"
            .into(),
    ] {
        for tolerance in [0.3, 0.03] {
            let stored =
                built(&format!("tolerance = {tolerance}\nquantities = 'attenuation'\n{spec}"));
            assert!(largest_error(stored.table()) <= tolerance, "{spec} at {tolerance}");
        }
    }
}

#[test]
fn the_rows_of_a_tabulated_index_lose_their_nodes_where_the_tolerance_allows() {
    let wavelengths = |tolerance: f64| {
        let stored = built(&format!(
            "water = 'segelstein'\ntolerance = {tolerance}\nfogs = 'inland'\nwavelength = {{ from = '7 um', to = '14 um' }}"
        ));
        let findings = verify(stored.table(), 1, |_| {}).unwrap().findings;
        // The goal for absorption is twice the tolerance.
        assert!(
            findings[0].error <= tolerance && findings[3].error <= 2.0 * tolerance,
            "{findings:?}"
        );
        Outline::of(stored.table()).shape()[0]
    };
    assert!(4 * wavelengths(0.05) < wavelengths(1e-3));
}

#[test]
fn writing_a_table_reports_its_size() {
    let folder = Folder::new();
    folder.write("s.toml", d_band(0.05, Default::default()));
    for command in ["generate s.toml -o t.fogtab", "generate s.toml -o t.h5", "export t.h5 -o t.h"]
    {
        let said = folder.run(command).2;
        for name in ["t.fogtab", command.rsplit(' ').next().unwrap()] {
            assert!(said.contains(&format!("{} bytes", folder.read(name).len())), "{said}");
        }
    }
}

#[test]
fn a_table_by_effective_radius_meets_its_tolerance_to_both_ends_and_no_further() {
    let (water, mut random) = (Water::named("ellison-tkc").unwrap(), fastrand::Rng::with_seed(4));
    for (from_um, to_um) in [(0.01, 1000.0), (5.0, 5.5), (0.5, 200.0_f64)] {
        let stored = built(&format!(
            "effective_radius = {{ from = '{from_um} um', to = '{to_um} um' }}\nquantities = 'attenuation'
            frequency = {{ from = '100 GHz', to = '1 THz' }}"
        ));
        let table = stored.table();
        for fraction in [0.0, 1.0, 0.37, 0.91].repeat(10) {
            let droplets = Droplets::new(0.3, from_um * (to_um / from_um).powf(fraction));
            let wave = Wave::from_ghz(100.0 + 900.0 * random.f64());
            let temperature = Temperature::from_celsius(80.0 * random.f64() - 30.0);
            assert_near(
                table.droplet_attenuation(wave, droplets, temperature).unwrap().db_per_km(),
                exact_droplets(&water, wave, droplets, temperature)
                    .unwrap()
                    .attenuation
                    .db_per_km(),
                1e-3,
            );
        }
        for um in [0.999 * from_um, 1.001 * to_um] {
            let found = table.droplet_attenuation(
                Wave::from_ghz(300.0),
                Droplets::new(0.3, um),
                Temperature::default(),
            );
            assert!(found.is_err());
        }
        assert!(verify(table, 1, |_| {}).unwrap().findings[0].error <= 1e-3);
    }
}

#[test]
fn a_table_by_effective_radius_matches_the_reference_in_both_formats() {
    let folder = Folder::new();
    folder.write(
        "s.toml",
        "effective_radius = { from = '0.1 um', to = '50 um' }\nquantities = 'attenuation'",
    );
    folder.ok("generate s.toml -o t.h5");
    folder.ok("export t.h5 -o t.fogtab");
    let points = in_repository("tests/reference/microphysics.csv");
    for table in ["t.h5", "t.fogtab"] {
        let radii = &folder.json(&format!("info {table}"))["effective_radius_um"];
        assert_near(number(radii, "min"), 0.1, 1e-9);
        assert_near(number(radii, "max"), 50.0, 1e-9);
        let found =
            records(&folder.ok(&format!("query --table {table} --input '{}'", points.display())));
        for (found, row) in found.iter().zip(reference("microphysics")) {
            assert_near(
                found.number("attenuation_db_per_km"),
                row.number("attenuation_db_per_km"),
                1e-3,
            );
        }
    }
    let thin = "query --table t.h5 --frequency 300GHz --lwc 0.01 --effective-radius";
    assert!(!folder.ok(&format!("{thin} 40um")).contains("extrapolated"));
    folder.fails(&format!("{thin} 1um..40um"), 2, "is a range, but this input takes one value");
    let range = "effective_radius = { from = '1 um', to = '9 um' }";
    for (spec, words) in [
        (
            format!("{range}\nvisibility = '1 km'"),
            "key `visibility`: a table by `effective_radius`",
        ),
        (format!("{range}\nfogs = 'sea'"), "key `fogs`"),
        (format!("{range}\nrain = '1 mm/h'"), "only for fog tables"),
        ("effective_radius = ['1 um', '2 um']".into(), "give a range"),
        ("effective_radius = { from = 1, to = 9 }".into(), "no unit"),
        ("effective_radius = { from = '1 um', to = '2 mm' }".into(), "0.01 to 1000"),
    ] {
        folder.write("s.toml", spec).fails("generate s.toml -o bad.h5", 2, words);
    }
}

#[test]
fn a_batch_by_effective_radius_equals_the_single_queries() {
    let band = "frequency = { from = '10 GHz', to = '1 THz' }\nquantities = 'attenuation'\ntolerance = 0.05";
    let own = |name, lwc| {
        format!("[fog.{name}]\nkind = 'paper'\nlwc_at_1km = '{lwc} g/m3'\nlwc_exponent = -1.3\n")
    };
    let tables = [
        format!("{band}\neffective_radius = {{ from = '1 um', to = '30 um' }}"),
        // The radii of these three fog types have gaps between them.
        format!("{band}\nvisibility = {{ from = '100 m', to = '200 m' }}\nfogs = ['shettle-fenn-1', 'inland']\n{}{}", own("a", 0.03), own("b", 0.002)),
        format!("{band}\ntemperature = 10"),
        format!("{band}\nfogs = 'shettle-fenn-1'"),
    ]
    .map(|spec| built(&spec));
    let mut random = fastrand::Rng::with_seed(5);
    for table in tables.iter().map(|stored| stored.table()).chain([
        Table::thz(),
        Table::optical(),
        Table::rain(),
    ]) {
        let [min_um, max_um] = [1e-9, 1e9]
            .map(|um| table.clamp_droplets(Droplets::new(1.0, um)).effective_radius_um());
        let odd_radii = [
            min_um,
            max_um,
            min_um * (1.0 - 2e-6),
            max_um * 1.0005,
            0.0,
            -1.0,
            1e4,
            f64::INFINITY,
            f64::NAN,
        ];
        let odd_waters = [0.0, -1e-4, -1.0, 1e-12, 1.0001e-12, 5e-4, 1e-3, 100.0, 101.0, f64::NAN];
        for round in 0..200 {
            let points: Vec<DropletPoint> = (0..random.usize(..150))
                .map(|_| {
                    let mut either = |usual: f64, odd: &[f64], odds: f64| {
                        if random.f64() < odds { odd[random.usize(..odd.len())] } else { usual }
                    };
                    let odds = [0.0, 0.02, 0.5][round % 3];
                    let fraction = either(0.0, &[0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 0.97], 1.0)
                        + 1e-4 * round as f64;
                    let um = either(min_um * (max_um / min_um).powf(fraction), &odd_radii, odds);
                    let droplets = Droplets::new(either(0.3, &odd_waters, odds), um);
                    let celsius = either(10.0, &[-60.0, 200.0, f64::NAN], odds / 20.0);
                    let wave = Wave::from_um(either(
                        1.7 * table.wave_range().start().um(),
                        &[1e-5],
                        odds / 50.0,
                    ));
                    DropletPoint::new(wave, droplets, Temperature::from_celsius(celsius))
                })
                .collect();
            let mut out = vec![Attenuation::default(); points.len()];
            let outcome = table.droplet_attenuation_batch(&points, &mut out);
            let singles: Vec<_> = points
                .iter()
                .map(|at| table.droplet_attenuation(at.wave, at.droplets, at.temperature))
                .collect();
            for ((point, single), found) in points.iter().zip(&singles).zip(out) {
                assert_eq!(
                    single.ok(),
                    Some(found).filter(|found| !found.db_per_km().is_nan()),
                    "{point:?}"
                );
            }
            let first = outcome.err().map(|error| match error {
                BatchError::Point { index, .. } => index,
                other => panic!("{other}"),
            });
            assert_eq!(first, singles.iter().position(Result::is_err));
        }
    }
}
