//! Zhang, Wang and Ma's figures and conclusions, from a table that went through HDF5.

use crate::support::*;
use fogtab::{Quantities, Table, Wave};
use std::sync::LazyLock;

const WAVELENGTHS_UM: [f64; 4] = [30.0, 100.0, 300.0, 500.0];

static TABLE: LazyLock<Table<'static>> = LazyLock::new(|| {
    let folder = Folder::new();
    folder.ok("generate paper -o paper.h5");
    Table::open(folder.path("paper.h5")).unwrap()
});

fn at(um: f64, km: f64, fog: &str) -> Quantities {
    all_at(&TABLE, point(Wave::from_um(um), km, fog, 10.0))
}

fn visibilities_km(from: f64) -> impl Iterator<Item = f64> {
    (0..=40).map(move |step| from * from.powf(-f64::from(step) / 40.0))
}

#[test]
fn the_four_published_figures_hold_within_a_tenth_of_a_decibel() {
    for (um, published) in WAVELENGTHS_UM.into_iter().zip([214.9, 149.3, 23.2, 12.4]) {
        assert!((at(um, 0.1, "advection").attenuation.db_per_km() - published).abs() < 0.1);
    }
    assert!(fogtab::grid::Outline::of(&TABLE).axes[1].nodes.contains(&0.1));
}

#[test]
fn the_papers_model_matches_the_reference() {
    for row in reference("paper") {
        assert_quantities(&row.exact("paper"), row.quantities(), [1e-8; 5]);
        assert_quantities(&all_at(&TABLE, row.point()), row.quantities(), TABLE_LIMITS);
    }
}

#[test]
fn loss_falls_with_visibility_and_wavelength_and_is_greater_in_advection_fog() {
    for (km, um) in visibilities_km(0.05).flat_map(|km| WAVELENGTHS_UM.map(|um| (km, um))) {
        assert!(at(um, km, "advection").attenuation > at(um, km, "radiation").attenuation);
        for fog in ["advection", "radiation"] {
            assert!(at(um, km, fog).attenuation > at(um, 1.05 * km, fog).attenuation);
            assert!(
                WAVELENGTHS_UM
                    .iter()
                    .filter(|&&longer| longer > um)
                    .all(|&longer| at(um, km, fog).attenuation > at(longer, km, fog).attenuation)
            );
        }
    }
}

#[test]
fn absorption_dominates_at_300_and_500_um() {
    for found in
        visibilities_km(0.05).flat_map(|km| [300.0, 500.0].map(|um| at(um, km, "advection")))
    {
        assert!(found.absorption_per_km > found.scattering_per_km);
    }
}

#[test]
fn the_two_fogs_grow_steadily_apart_only_at_30_um() {
    let grows = |um| {
        visibilities_km(0.02)
            .map(|km| {
                at(um, km, "advection").attenuation.per_km()
                    / at(um, km, "radiation").attenuation.per_km()
            })
            .is_sorted()
    };
    assert_eq!(WAVELENGTHS_UM.map(grows), [true, false, false, false]);
}

#[test]
fn the_command_prints_the_figures_and_draws_three() {
    let folder = Folder::new();
    assert!(folder.ok("paper -o figures").contains("214.9   214.96"));
    for (number, curves) in [(1, 12), (2, 8), (3, 8)] {
        let svg = folder.text(&format!("figures/figure{number}.svg"));
        assert!(
            svg.contains("Visibility (km)")
                && svg.matches("<polyline").count() + svg.matches("<path").count() >= curves
        );
    }
}
