use crate::support::*;
use fogtab::{Droplets, Temperature, Wave};
use fogtab_generator::{Efficiencies, RefractiveIndex, Water, exact_droplets, sphere};
use std::f64::consts::TAU;

fn solve(n: f64, k: f64, x: f64) -> Efficiencies {
    sphere(RefractiveIndex::new(n, k).unwrap(), x).unwrap()
}

#[test]
fn spheres_match_fifty_digit_bessel_functions() {
    for row in reference("spheres") {
        let found = solve(row.number("n"), row.number("k"), row.number("x"));
        for (value, key) in [(found.qext, "qext"), (found.qsca, "qsca"), (found.qback, "qback")] {
            assert_near(value, row.number(key), 1e-9);
        }
        assert!((found.g - row.number("g")).abs() < 1e-9, "{row:?}");
    }
}

#[test]
fn spheres_match_wiscombes_published_cases() {
    // Wiscombe 1979, NCAR/TN-140+STR, cases 5, 8, 11, 12, 16 and 19.
    for (n, k, x, qext, qsca) in [
        (0.75, 0.0, 0.099, 7.417859e-6, 7.417859e-6),
        (0.75, 0.0, 1e3, 1.997908, 1.997908),
        (1.33, 1e-5, 1e4, 2.004089, 1.723857),
        (1.5, 1.0, 0.055, 0.101491, 1.131687e-5),
        (1.5, 1.0, 1e4, 2.004368, 1.236574),
        (10.0, 10.0, 1e4, 2.005914, 1.795393),
    ] {
        assert_near(solve(n, k, x).qext, qext, 1e-6);
        assert_near(solve(n, k, x).qsca, qsca, 1e-6);
    }
}

#[test]
fn huge_spheres_stay_stable_and_reflect_as_a_flat_surface_does() {
    assert_near(solve(1.5, 0.01, 1e4).qext, 2.004288, 1e-6);
    assert_near(solve(1.5, 0.01, 1e5).qext, 2.000924, 1e-6);
    let fresnel = (0.5f64.powi(2) + 1e-4) / (2.5f64.powi(2) + 1e-4);
    assert_near(solve(1.5, 0.01, 1e5).qback, fresnel, 1e-7);
}

#[test]
fn tiny_spheres_follow_rayleighs_law_in_every_quantity() {
    for (n, k) in [(7.3_f64, 2.6_f64), (1.33, 1e-9), (0.5, 0.0)] {
        let (re, im) = (n * n - k * k, 2.0 * n * k);
        let norm = (re + 2.0).powi(2) + im * im;
        let (polarisability_re, polarisability_im) =
            (((re - 1.0) * (re + 2.0) + im * im) / norm, 3.0 * im / norm);
        for x in [1e-12, 1e-7] {
            let (found, squared) =
                (solve(n, k, x), polarisability_re.powi(2) + polarisability_im.powi(2));
            assert_near(found.qabs, 4.0 * x * polarisability_im, 1e-9);
            assert_near(found.qsca, 8.0 / 3.0 * x.powi(4) * squared, 1e-9);
            assert_near(found.qback, 4.0 * x.powi(4) * squared, 1e-9);
            assert_near(found.qphase, 4.0 * x * polarisability_re, 1e-9);
        }
    }
}

#[test]
fn a_sphere_on_a_root_of_a_bessel_function_is_like_its_neighbours() {
    // The first roots of j₁ and j₂, inside and outside the sphere.
    for x in [4.493_409_457_909_064, 5.763_459_196_894_55, 5.763_459_196_894_55 / 2.0, TAU] {
        assert_near(solve(2.0, 0.0, x).qext, solve(2.0, 0.0, x * (1.0 + 1e-12)).qext, 1e-9);
    }
}

#[test]
fn water_models_match_their_formulas_and_refuse_what_they_were_not_fitted_to() {
    for row in reference("water") {
        let found = Water::named(row.text("model")).unwrap().index(row.wave(), row.temperature());
        if row.text("model") == "ellison" && row.number("temperature_c") < 0.0 {
            assert!(found.unwrap_err().to_string().contains("0 to 100 °C"));
        } else {
            assert_near(found.as_ref().unwrap().n(), row.number("n"), 1e-10);
            assert_near(found.unwrap().k(), row.number("k"), 1e-10);
        }
    }
}

#[test]
fn small_droplets_lose_what_p840_says() {
    for row in reference("water").iter().filter(|row| row.text("model") == "p840") {
        let (n, k) = (row.number("n"), row.number("k"));
        let eta = (2.0 + n * n - k * k) / (2.0 * n * k);
        let rayleigh = 0.819 * row.number("frequency_ghz") / (2.0 * n * k * (1.0 + eta * eta));
        let found = exact_droplets(
            &Water::named("p840").unwrap(),
            row.wave(),
            Droplets::new(1.0, 0.1),
            row.temperature(),
        )
        .unwrap();
        assert_near(found.attenuation.db_per_km(), rayleigh, 1e-3);
        assert_near(
            fogtab_generator::comparison::p840_db_per_km_per_g_m3(row.wave(), row.temperature())
                .unwrap(),
            rayleigh,
            1e-9,
        );
    }
}

#[test]
fn a_users_index_is_linear_in_n_and_ln_k_and_ends_at_its_rows() {
    let folder = Folder::new();
    let water = Water::from_csv(
        folder.write("m.csv", "wavelength_um,n,k\n100,2,0.4\n4,1.5,0.1\n1,1.3,0\n").path("m.csv"),
    )
    .unwrap();
    let at = |um| water.index(Wave::from_um(um), Temperature::default());
    for (um, n, k) in [(20.0, 1.75, 0.2), (100.0, 2.0, 0.4), (2.0, 1.4, 0.05), (1.0, 1.3, 0.0)] {
        assert_near(at(um).unwrap().n(), n, 1e-12);
        assert_near(at(um).unwrap().k(), k, 1e-12);
    }
    assert!([0.999, 100.1, f64::NAN].into_iter().all(|um| at(um).is_err()));
}
