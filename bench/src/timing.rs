//! Timing and its report. Rivals take turns, so that a busy moment falls on them all.

use std::time::Instant;

pub struct Entrant<'a> {
    pub name: String,
    pub work: Box<dyn FnMut() + 'a>,
}

pub fn entrant<'a>(name: impl Into<String>, work: impl FnMut() + 'a) -> Entrant<'a> {
    Entrant { name: name.into(), work: Box::new(work) }
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// The time for one item, over several rounds.
#[derive(Clone, Copy)]
pub struct Times {
    /// The round that other work on the processor disturbed least.
    pub fastest: f64,
    pub median: f64,
}

pub fn race(entrants: &mut [Entrant<'_>], rounds: usize, items: usize) -> Vec<Times> {
    let mut times = vec![Vec::new(); entrants.len()];
    for _ in 0..rounds {
        for (entrant, times) in entrants.iter_mut().zip(&mut times) {
            times.push(seconds(&mut entrant.work) / items as f64);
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

pub fn show_race(entrants: &mut [Entrant<'_>], rounds: usize, items: usize) {
    let times = race(entrants, rounds, items);
    entrants.iter().zip(times).for_each(|(entrant, time)| show(&entrant.name, time.fastest));
}

/// A target of zero is none.
pub fn compare(work: &str, ours: f64, peer: &str, theirs: f64, target: f64) {
    let (ratio, verdict) = (theirs / ours, if theirs / ours >= target { "met" } else { "MISSED" });
    let goal =
        if target > 0.0 { format!(" (target {target}×: {verdict})") } else { String::new() };
    println!(
        "  {work:44} {:>10}  {ratio:7.2}× {peer} at {}{goal}",
        duration(ours),
        duration(theirs)
    );
}

/// The first entrant against the fastest of the others, by their best rounds and by their medians.
pub fn against_fastest(mut entrants: Vec<Entrant<'_>>, rounds: usize, items: usize, target: f64) {
    let times = race(&mut entrants, rounds, items);
    let fastest: fn(&Times) -> f64 = |times| times.fastest;
    for (work, time) in
        [(entrants[0].name.as_str(), fastest), ("    by the median round", |times| times.median)]
    {
        if let Some(best) =
            (1..times.len()).min_by(|&a, &b| time(&times[a]).total_cmp(&time(&times[b])))
        {
            compare(work, time(&times[0]), &entrants[best].name, time(&times[best]), target);
        }
    }
}

/// Each of `ours`, with its target, against the fastest of the peers.
pub fn each_against_fastest<'a>(
    ours: Vec<(Entrant<'a>, f64)>,
    peers: Vec<Entrant<'a>>,
    rounds: usize,
    items: usize,
) {
    let (mut entrants, targets): (Vec<_>, Vec<_>) = ours.into_iter().unzip();
    entrants.extend(peers);
    let times = race(&mut entrants, rounds, items);
    let peers = targets.len()..times.len();
    let Some(best) = peers.min_by(|&a, &b| times[a].fastest.total_cmp(&times[b].fastest)) else {
        return;
    };
    for (place, target) in targets.into_iter().enumerate() {
        let (own, peer) = (times[place], times[best]);
        compare(&entrants[place].name, own.fastest, &entrants[best].name, peer.fastest, target);
        println!(
            "  {:44} {:>10}  {:7.2}×",
            "    by the median round",
            duration(own.median),
            peer.median / own.median
        );
    }
}
