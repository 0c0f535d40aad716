//! Times benchmark cases and prints the results. The cases of a comparison run in turn in each
//! round, so that other load on the machine affects them all alike.

use std::time::Instant;

pub struct Case<'a> {
    pub name: String,
    pub work: Box<dyn FnMut() + 'a>,
}

pub fn case<'a>(name: impl Into<String>, work: impl FnMut() + 'a) -> Case<'a> {
    Case { name: name.into(), work: Box::new(work) }
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// The time per item in seconds, over several rounds.
#[derive(Clone, Copy)]
pub struct Times {
    /// The round that other work on the processor disturbed least.
    pub fastest: f64,
    pub median: f64,
}

pub fn time_interleaved(cases: &mut [Case<'_>], rounds: usize, items: usize) -> Vec<Times> {
    let mut times = vec![Vec::new(); cases.len()];
    for _ in 0..rounds {
        for (case, times) in cases.iter_mut().zip(&mut times) {
            times.push(seconds(&mut case.work) / items as f64);
        }
    }
    times
        .into_iter()
        .map(|times| Times {
            fastest: times.iter().copied().fold(f64::INFINITY, f64::min),
            median: median(times),
        })
        .collect()
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{:.2} {unit}", seconds / scale)
}

pub fn show(work: &str, seconds: f64) {
    println!("  {work:44} {:>10}", duration(seconds));
}

pub fn time_and_show(cases: &mut [Case<'_>], rounds: usize, items: usize) {
    let times = time_interleaved(cases, rounds, items);
    cases.iter().zip(times).for_each(|(case, time)| show(&case.name, time.fastest));
}

pub const NO_TARGET: f64 = 0.0;

/// Prints the speed-up over a peer, and whether it meets `target`.
pub fn compare(work: &str, ours: f64, peer: &str, theirs: f64, target: f64) {
    let (ratio, verdict) = (theirs / ours, if theirs / ours >= target { "met" } else { "MISSED" });
    let goal =
        if target > NO_TARGET { format!(" (target {target}×: {verdict})") } else { String::new() };
    println!(
        "  {work:44} {:>10}  {ratio:7.2}× {peer} at {}{goal}",
        duration(ours),
        duration(theirs)
    );
}

/// Compares the first case with the fastest of the others, by best round and by median round.
pub fn against_fastest(mut cases: Vec<Case<'_>>, rounds: usize, items: usize, target: f64) {
    let times = time_interleaved(&mut cases, rounds, items);
    let fastest: fn(&Times) -> f64 = |times| times.fastest;
    for (work, time) in
        [(cases[0].name.as_str(), fastest), ("    by the median round", |times| times.median)]
    {
        if let Some(best) =
            (1..times.len()).min_by(|&a, &b| time(&times[a]).total_cmp(&time(&times[b])))
        {
            compare(work, time(&times[0]), &cases[best].name, time(&times[best]), target);
        }
    }
}

/// Compares each of `ours` with the fastest peer. Each comes with its target speed-up.
pub fn each_against_fastest<'a>(
    ours: Vec<(Case<'a>, f64)>,
    peers: Vec<Case<'a>>,
    rounds: usize,
    items: usize,
) {
    let (mut cases, targets): (Vec<_>, Vec<_>) = ours.into_iter().unzip();
    cases.extend(peers);
    let times = time_interleaved(&mut cases, rounds, items);
    let peers = targets.len()..times.len();
    let Some(best) = peers.min_by(|&a, &b| times[a].fastest.total_cmp(&times[b].fastest)) else {
        return;
    };
    for (index, target) in targets.into_iter().enumerate() {
        let (our_times, peer) = (times[index], times[best]);
        compare(&cases[index].name, our_times.fastest, &cases[best].name, peer.fastest, target);
        println!(
            "  {:44} {:>10}  {:7.2}×",
            "    by the median round",
            duration(our_times.median),
            peer.median / our_times.median
        );
    }
}
