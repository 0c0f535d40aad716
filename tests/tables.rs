//! The built-in tables against the reference and the integral.

use crate::support::*;
use fogtab::grid::{Grid, Outline};
use fogtab::{Error, Fog, Parameter, Quantity, Table, Temperature, Visibility, Wave};
use fogtab_generator::{FogModel, Spec, generate};

#[test]
fn the_integral_and_the_thz_table_match_the_reference() {
    for row in reference("thz") {
        for (found, limits) in [
            (row.exact("ellison-tkc"), [1e-8; 5]),
            (all_at(Table::thz(), row.point()), TABLE_LIMITS),
        ] {
            assert_quantities(&found, row.quantities(), limits);
            assert_near(found.lwc_g_m3, row.number("lwc_g_m3"), 1e-10);
            assert_near(found.effective_radius_um, row.number("effective_radius_um"), 1e-10);
        }
    }
}

#[test]
fn the_thz_table_holds_everywhere_and_its_stored_error_is_honest() {
    let (mut random, table) = (fastrand::Rng::with_seed(7), Table::thz());
    for _ in 0..4000 {
        // Half of the coordinates fall in the outer hundredths of their axis.
        let mut part = || {
            [random.f64(), random.f64(), 0.03 * random.f64(), 1.0 - 0.03 * random.f64()]
                [random.usize(..4)]
        };
        let (wave, km, celsius) = (
            Wave::from_ghz(10.0 * 1500f64.powf(part())),
            0.01 * 1e4f64.powf(part()),
            80.0 * part() - 30.0,
        );
        let fog = FogModel::NAMES[random.usize(..6)];
        let (found, exact) = (
            all_at(table, point(wave, km, fog, celsius)),
            exact_at("ellison-tkc", point(wave, km, fog, celsius), fog),
        );
        assert_quantities(&found, |quantity| exact.get(quantity).unwrap(), TABLE_LIMITS);
        assert_near(
            found.attenuation.db_per_km(),
            exact.attenuation.db_per_km(),
            1.1 * table.measured_error(Quantity::Attenuation).unwrap(),
        );
    }
}

#[test]
fn the_shipped_thz_table_is_what_a_fresh_build_gives() {
    let fresh = generate(&Spec::preset("thz").unwrap(), |_| {}).unwrap();
    let (fresh, shipped) = (Grid::of(fresh.table()).unwrap(), Grid::of(Table::thz()).unwrap());
    assert_eq!(
        (fresh.outline().shape(), &fresh.outline().spec),
        (shipped.outline().shape(), &shipped.outline().spec)
    );
    for quantity in Quantity::ALL {
        for (node, fresh) in fresh.values(quantity).unwrap().indexed_iter() {
            let old = shipped.values(quantity).unwrap()[node];
            let floor = match quantity {
                Quantity::Asymmetry => 1.0,
                Quantity::Phase => shipped.values(Quantity::Extinction).unwrap()[node],
                _ => 0.0,
            };
            assert!(
                (fresh - old).abs() <= 5e-5 * old.abs().max(floor),
                "{quantity:?}: {fresh} and {old}"
            );
        }
    }
}

#[test]
fn the_shipped_tables_are_small_whole_and_built_from_their_specs() {
    for (name, table) in [("thz", Table::thz()), ("optical", Table::optical())] {
        assert!(Table::from_bytes(table.as_bytes()).is_ok() && table.as_bytes().len() <= 3 << 20);
        assert_eq!(
            format!("{:?}", Spec::of_table(table).unwrap()),
            format!("{:?}", Spec::preset(name).unwrap())
        );
    }
}

#[test]
fn the_integral_and_the_optical_table_match_the_reference() {
    for row in reference("optical") {
        assert_near(
            row.exact("segelstein").attenuation.db_per_km(),
            row.number("attenuation_db_per_km"),
            1e-3,
        );
        assert_near(
            db_at(Table::optical(), row.point()),
            row.number("attenuation_db_per_km"),
            2e-3,
        );
    }
}

#[test]
fn the_optical_table_holds_at_laser_lines_and_across_waters_edge() {
    let mut random = fastrand::Rng::with_seed(8);
    let edge = (0..40).map(|step| 2.6 + 0.0077 * f64::from(step));
    for um in edge.chain([0.35, 0.85, 1.31, 1.55, 10.6, 20.0].repeat(6)) {
        let fog = FogModel::NAMES[random.usize(..6)];
        let at = point(Wave::from_um(um), 0.01 * 1e3f64.powf(random.f64()), fog, -70.0);
        assert_near(
            db_at(Table::optical(), at),
            exact_at("segelstein", at, fog).attenuation.db_per_km(),
            2e-3,
        );
    }
}

#[test]
fn the_two_tables_meet_within_five_percent() {
    for (step, fog) in (0..=30).flat_map(|step| FogModel::NAMES.map(|fog| (step, fog))) {
        let at = point(Wave::from_um(20.0), 0.01 * 10f64.powf(f64::from(step) / 10.0), fog, 10.0);
        assert_near(db_at(Table::optical(), at), db_at(Table::thz(), at), 0.05);
    }
}

#[test]
fn edges_are_inside_in_every_unit_and_beyond_them_is_an_error() {
    let query = |wave, visibility, temperature| {
        Table::thz().attenuation(wave, visibility, Fog::ADVECTION, temperature)
    };
    for wave in [
        Wave::from_hz(1e10),
        Wave::from_thz(0.01),
        Wave::from_um(29_979.245_8),
        Wave::from_hz(1.5e13),
        Wave::from_nm(299_792_458.0 / 15e3),
    ] {
        for visibility in
            [Visibility::from_m(10.0), Visibility::from_km(0.01f32.into()), Visibility::from_m(1e5)]
        {
            assert!(
                [243.15, 323.15].into_iter().all(|kelvin| query(
                    wave,
                    visibility,
                    Temperature::from_kelvin(kelvin)
                )
                .is_ok())
            );
        }
    }
    let beyond = query(Wave::from_ghz(300.0), Visibility::from_km(100.001), Temperature::default());
    assert_eq!(
        beyond,
        Err(Error::OutOfRange {
            parameter: Parameter::Visibility,
            value: 100.001,
            min: 0.01,
            max: 100.0
        })
    );
}

#[test]
fn the_slope_has_no_step_at_a_node() {
    let channel =
        Table::thz().channel(Wave::from_thz(2.0), Fog::ADVECTION, Temperature::default()).unwrap();
    let ln_loss = |km: f64| channel.attenuation(Visibility::from_km(km)).unwrap().db_per_km().ln();
    for km in
        Outline::of(Table::thz()).axes[1].nodes.iter().filter(|km| (0.011..99.0).contains(*km))
    {
        // Straight lines between the nodes would bend by up to 1e-3 here.
        assert!((ln_loss(km * 1.01) - 2.0 * ln_loss(*km) + ln_loss(km / 1.01)).abs() < 5e-5);
    }
}

#[test]
fn threads_share_a_table_read_at_any_alignment() {
    let at = point(Wave::from_ghz(300.0), 0.1, "sea", 10.0);
    let shifted = [&[0], Table::thz().as_bytes(), &[0xff; 9]].concat();
    let table = Table::from_bytes(&shifted[1..]).unwrap();
    std::thread::scope(|scope| {
        (0..2).for_each(|_| {
            drop(scope.spawn(|| assert_eq!(db_at(&table, at), db_at(Table::thz(), at))))
        })
    });
}

#[test]
fn arrays_broadcast_to_the_single_queries_whatever_their_strides() {
    use fogtab::{Attenuation, BatchError};
    use ndarray::{Array1, Array3, arr0, array, s};
    let waves =
        Array3::from_shape_fn((70, 1, 1), |(step, ..)| Wave::from_ghz(100.0 + 9.0 * step as f64));
    let visibilities = array![[0.05], [500.0], [2.0]].mapv(Visibility::from_km);
    let (fogs, cool) =
        (Array1::from(vec![Fog::ADVECTION, Fog::SHETTLE_FENN_4]), arr0(Temperature::default()));
    let mut out = Array3::<Attenuation>::default((2, 3, 70)).reversed_axes();
    let backwards = waves.slice(s![..;-1, .., ..]);
    let outcome = Table::thz().attenuation_array(&backwards, &visibilities, &fogs, &cool, &mut out);
    assert!(matches!(outcome, Err(BatchError::Point { index: 2, .. })));
    for ((w, v, fog), found) in out.indexed_iter() {
        let single = Table::thz().attenuation(
            backwards[[w, 0, 0]],
            visibilities[[v, 0]],
            fogs[fog],
            cool[()],
        );
        assert_eq!(single.ok(), Some(*found).filter(|found| !found.db_per_km().is_nan()));
    }
    let misfit = Table::thz().attenuation_array(&waves, &visibilities.t(), &fogs, &cool, &mut out);
    assert_eq!(misfit, Err(BatchError::Shapes));
}
