//! Compares the Mie solver and table generation with scatrs.

use crate::Outcome;
use crate::timing::{against_fastest, case, compare, median, seconds};
use fogtab::grid::Outline;
use fogtab::{Table, Temperature, Visibility, Wave};
use fogtab_generator::{RefractiveIndex, Spec, Workload, generate};
use num_complex::Complex64;
use scatrs::ensemble::{self, EnsembleOptions, SizeDistribution};
use scatrs::mie::{Mie, MieOptions};
use std::hint::black_box;

fn complex(index: RefractiveIndex) -> Complex64 {
    Complex64::new(index.n(), index.k())
}

/// Both libraries solve the spheres that a table's nodes need. For `optical`, every 40th wavelength is used.
pub fn spheres() -> Outcome {
    for (name, table, stride, rounds) in
        [("thz", Table::thz(), 1, 9), ("optical", Table::optical(), 40, 3)]
    {
        let workload = Workload::of(table, stride)?;
        let spheres: Vec<_> = workload.spheres().collect();
        let (mut mie, options) =
            (Mie::<f64>::new(), MieOptions::new().with_allow_unvalidated(true));
        let (mut our_sum, mut their_sum) = (0.0, 0.0);
        let ours = case(format!("a sphere of the {name} table"), || {
            our_sum += black_box(&workload).solve()
        });
        let theirs = case("scatrs", || {
            for &(ref index, x) in black_box(&spheres) {
                their_sum += mie
                    .compute(x, complex(*index), &options)
                    .map_or(f64::NAN, |sphere| black_box(sphere.efficiencies()).q_sca);
            }
        });
        against_fastest(vec![ours, theirs], rounds, spheres.len(), 4.0);
        assert!((our_sum / their_sum - 1.0_f64).abs() < 1e-9, "fogtab and scatrs disagree");
    }
    Ok(())
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Outcome<(f64, T)> {
    let (pool, mut result) = (rayon::ThreadPoolBuilder::new().num_threads(threads).build()?, None);
    let time = seconds(|| result = Some(pool.install(work)));
    Ok((time, result.ok_or("the work did not run")?))
}

/// Estimates scatrs's time for the distinct nodes of the `thz` table from a random sample of them.
fn ensemble_seconds() -> Outcome<f64> {
    const SAMPLE: usize = 3000;
    let (grid, spec) = (Outline::of(Table::thz()), Spec::preset("thz")?);
    let mut distributions = Vec::new();
    for fog in &grid.fogs {
        // A fixed droplet size distribution needs one integral for all visibilities, so scatrs is charged for only one.
        let (count, alpha) = match (fog.is_fixed(), fog.name.as_str()) {
            (false, _) => (grid.axes[1].nodes.len(), 2.0),
            (_, "shettle-fenn-1" | "shettle-fenn-2") => (1, 3.0),
            _ => (1, 6.0),
        };
        let law = fog.law.ok_or("not a fog")?;
        let radius_um = |&km: &f64| law.droplets(Visibility::from_km(km)).effective_radius_um();
        distributions.extend(grid.axes[1].nodes[..count].iter().map(|km| {
            SizeDistribution::ModifiedGamma { alpha, b: (alpha + 3.0) / radius_um(km), gamma: 1.0 }
        }));
    }
    let (mut random, mut nodes) = (fastrand::Rng::with_seed(2), Vec::new());
    for _ in 0..SAMPLE {
        let [um, celsius] =
            [0, 2].map(|axis| grid.axes[axis].nodes[random.usize(..grid.axes[axis].nodes.len())]);
        nodes.push((
            &distributions[random.usize(..distributions.len())],
            um,
            complex(spec.water().index(Wave::from_um(um), Temperature::from_celsius(celsius))?),
        ));
    }
    // The tolerance is no tighter than a table accurate to 0.1 % needs.
    let options = EnsembleOptions::new().with_rtol(1e-4).with_allow_unvalidated(true);
    let (time, results) = on_threads(1, || {
        nodes.iter().try_for_each(|&(distribution, um, m)| {
            ensemble::compute(distribution, &[um], &[m], &options)
                .map(|found| drop(black_box(found)))
        })
    })?;
    results?;
    Ok(time / SAMPLE as f64
        * (distributions.len() * grid.axes[0].nodes.len() * grid.axes[2].nodes.len()) as f64)
}

pub fn tables() -> Outcome {
    let (mut nodes, mut builds, mut peers) = (Vec::new(), Vec::new(), Vec::new());
    let workload = Workload::of(Table::thz(), usize::MAX)?;
    for _ in 0..5 {
        let (time, grid) = on_threads(1, || workload.resample())?;
        nodes.push(grid.map(|_| time)?);
        let (time, table) = on_threads(1, || generate(&Spec::preset("thz")?, |_| {}))?;
        builds.push(table.map(|_| time)?);
        peers.push(ensemble_seconds()?);
    }
    let peer = median(peers);
    compare("every node of thz, one thread", median(nodes), "scatrs", peer, 100.0);
    let build = median(builds);
    println!(
        "  {:44} {:>10}  {:7.2}× scatrs",
        "with grid refinement and verification",
        crate::timing::duration(build),
        peer / build
    );

    let (one, first) = on_threads(1, || generate(&Spec::preset("optical")?, |_| {}))?;
    let (two, second) = on_threads(2, || generate(&Spec::preset("optical")?, |_| {}))?;
    assert!(
        first?.table().as_bytes() == second?.table().as_bytes(),
        "the thread count changed the table"
    );
    compare("generating optical on two threads", two, "one thread", one, 1.8);
    Ok(())
}
