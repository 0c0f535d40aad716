//! What must hold for every input. The cases are seeded, so each run tries the same ones.

use crate::fuzz_targets;
use crate::support::*;
use fogtab::link::{Air, Humidity, Link, Pressure, free_space_loss, gas_attenuation};
use fogtab::{Attenuation, BatchError, Distance, Droplets, Loss, Point, Table, Temperature, Wave};
use fogtab_generator::{FogModel, RefractiveIndex, Water, exact_droplets, sphere};

/// Draws the cases of one property.
struct Cases(fastrand::Rng);

impl Cases {
    fn check(property: impl Fn(&mut Self)) {
        let mut cases = Self(fastrand::Rng::with_seed(1));
        (0..3000).for_each(|_| property(&mut cases));
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.f64())
    }

    fn point(&mut self, shortest_um: f64) -> Point {
        let (um, km) = (self.between(shortest_um, 29_979.0), self.between(0.01, 9.0));
        point(Wave::from_um(um), km, FogModel::NAMES[self.0.usize(..6)], 80.0 * self.0.f64() - 30.0)
    }

    fn points(&mut self, shortest_um: f64, most: usize) -> Vec<Point> {
        (0..self.0.usize(..most)).map(|_| self.point(shortest_um)).collect()
    }

    /// Often in range, and else anything at all.
    fn wild(&mut self, sensible: f64) -> f64 {
        let odd =
            [0.0, -0.0, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -sensible];
        match self.0.u8(..5) {
            0 => odd[self.0.usize(..odd.len())],
            1 => f64::from_bits(self.0.u64(..)),
            _ => self.between(0.5, 2.0) * sensible,
        }
    }
}

#[test]
fn extinction_is_absorption_plus_scattering_and_neither_is_negative() {
    Cases::check(|cases| {
        let at = cases.point(0.35);
        let found = all_at(Table::built_in_for(at.wave), at);
        let (absorption, scattering) =
            (found.absorption_per_km.unwrap(), found.scattering_per_km.unwrap());
        assert!(absorption > 0.0 && scattering > 0.0 && found.backscatter_per_km_sr > Some(0.0));
        assert_near(absorption + scattering, found.attenuation.per_km(), 1e-14);
        assert_eq!(found.attenuation.db_per_km(), db_at(Table::built_in_for(at.wave), at));
    });
}

#[test]
fn terahertz_loss_falls_as_visibility_rises() {
    Cases::check(|cases| {
        let (at, factor) = (cases.point(20.0), cases.between(1.0001, 10.0));
        let mut clearer = at;
        clearer.visibility = fogtab::Visibility::from_km(at.visibility.km() * factor);
        assert!(db_at(Table::thz(), clearer) < db_at(Table::thz(), at));
    });
}

#[test]
fn frequency_and_wavelength_agree() {
    Cases::check(|cases| {
        let at = cases.point(0.351);
        let (table, mut by_frequency) = (Table::built_in_for(at.wave), at);
        by_frequency.wave = Wave::from_hz(299_792_458e6 / at.wave.um());
        assert_near(db_at(table, by_frequency), db_at(table, at), 1e-6);
    });
}

#[test]
fn a_batch_equals_its_single_queries() {
    Cases::check(|cases| {
        let (mut points, flawed) = (cases.points(19.0, 150), cases.0.bool());
        points.retain(|point| flawed || point.wave.um() > 20.0);
        for table in [Table::thz(), Table::optical()] {
            let mut out = vec![Attenuation::default(); points.len()];
            let (outcome, mut first_fault) = (table.attenuation_batch(&points, &mut out), Ok(()));
            for (index, (at, found)) in points.iter().zip(out).enumerate() {
                let single = table.attenuation(at.wave, at.visibility, at.fog, at.temperature);
                assert_eq!(single.ok(), Some(found).filter(|found| !found.db_per_km().is_nan()));
                first_fault = first_fault
                    .and(single.map(drop).map_err(|error| BatchError::Point { index, error }));
            }
            assert_eq!(outcome, first_fault);
            assert!(table.attenuation_batch(&points, &mut [Attenuation::default(); 150]).is_err());
        }
    });
}

#[test]
fn a_channel_agrees_with_its_table() {
    Cases::check(|cases| {
        let (at, others) = (cases.point(0.35), cases.points(20.0, 80));
        let table = Table::built_in_for(at.wave);
        let channel = table.channel(at.wave, at.fog, at.temperature).unwrap();
        let (visibilities, mut out): (Vec<_>, Vec<_>) =
            others.iter().map(|other| (other.visibility, Attenuation::default())).unzip();
        channel.attenuation_batch(&visibilities, &mut out).unwrap();
        for (&visibility, found) in visibilities.iter().zip(out) {
            assert_eq!(channel.attenuation(visibility), Ok(found));
            assert_near(
                found.db_per_km(),
                db_at(table, Point::new(at.wave, visibility, at.fog, at.temperature)),
                1e-5,
            );
        }
    });
}

#[test]
fn any_number_at_all_gives_a_value_or_an_error() {
    Cases::check(|cases| {
        let [a, b, c, d] = [300.0, 0.1, 10.0, 50.0].map(|sensible| cases.wild(sensible));
        let (at, droplets, mut out) = (
            point(Wave::from_ghz(a), b, "sea", c),
            Droplets::new(b, d / 5.0),
            [Attenuation::default(); 2],
        );
        let mut values = Vec::new();
        for table in [Table::thz(), Table::optical()] {
            let (wave, temperature) =
                (table.clamp_wave(at.wave), table.clamp_temperature(at.temperature));
            let channel = table.channel(wave, at.fog, temperature);
            values.extend(
                [
                    table.attenuation(at.wave, at.visibility, at.fog, at.temperature).ok(),
                    table
                        .quantities(
                            wave,
                            table.clamp_visibility(at.visibility),
                            at.fog,
                            temperature,
                        )
                        .ok()
                        .map(|found| found.attenuation),
                    table.attenuation_batch(&[at], &mut out[..1]).ok().map(|()| out[0]),
                    table
                        .droplet_attenuation(wave, table.clamp_droplets(droplets), temperature)
                        .ok(),
                    channel
                        .ok()
                        .and_then(|channel| {
                            channel.attenuation_batch(&[at.visibility], &mut out[1..]).ok()
                        })
                        .map(|()| out[1]),
                ]
                .map(|found| found.map(Attenuation::db_per_km)),
            );
        }
        let air = Air::new(
            Temperature::from_celsius(c),
            Humidity::from_percent(d),
            Pressure::from_hpa(2.0 * a),
        );
        let link =
            Link::new(at.wave, Attenuation::from_db_per_km(b), Attenuation::from_db_per_km(c));
        values.extend([
            air.and_then(|air| gas_attenuation(at.wave, air)).ok().map(Attenuation::db_per_km),
            free_space_loss(at.wave, Distance::from_km(b)).ok().map(Loss::db),
            link.and_then(|link| link.max_range(Loss::from_db(d))).ok().map(Distance::km),
            RefractiveIndex::new(c / 5.0, b)
                .and_then(|index| sphere(index, d))
                .ok()
                .map(|found| found.qext),
            exact_droplets(&Water::named("ellison").unwrap(), at.wave, droplets, at.temperature)
                .ok()
                .map(|found| found.attenuation.db_per_km()),
        ]);
        assert!(
            values.iter().flatten().all(|value| value.is_finite() && *value >= 0.0),
            "{values:?}"
        );
    });
}

#[test]
fn the_fuzz_targets_survive_seeded_mutations() {
    let targets = [
        ("tests/frozen/small-v1.fogtab", fuzz_targets::compact as fn(&[u8])),
        ("tests/fuzz/seeds/quantity", fuzz_targets::quantity),
        ("tests/frozen/small.toml", fuzz_targets::spec),
        ("tests/fuzz/seeds/delimited", fuzz_targets::delimited),
        ("tests/reference/lines.par", fuzz_targets::line_list),
        ("tests/fuzz/seeds/profile", fuzz_targets::profile),
        ("tests/fuzz/seeds/series", fuzz_targets::series),
        ("tests/fuzz/seeds/measurements", fuzz_targets::measurements),
        ("tests/fuzz/seeds/weather-airport", fuzz_targets::weather),
        ("tests/fuzz/seeds/weather-raw", fuzz_targets::weather),
        ("tests/fuzz/seeds/files", fuzz_targets::files),
        ("tests/fuzz/seeds/files.zip", fuzz_targets::files),
        ("tests/fuzz/seeds/files.gz", fuzz_targets::files),
    ];
    let mut random = fastrand::Rng::with_seed(5);
    for (seed, target) in targets {
        let seed = std::fs::read(in_repository(seed)).unwrap();
        for _ in 0..10_000 {
            let mut bytes = seed.clone();
            for _ in 0..random.usize(1..4) {
                let (at, other) =
                    (random.usize(..bytes.len().min(500)), seed[random.usize(..seed.len())]);
                match random.u8(..8) {
                    0 => bytes.insert(at, other),
                    1 => drop(bytes.remove(at)),
                    2..5 => bytes[at] = other,
                    _ => bytes[at] = random.u8(..),
                }
            }
            target(&bytes);
        }
    }
}
