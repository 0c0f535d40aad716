//! A site's law, how far it can be trusted, and how the built-in fogs compare.

use super::law::{BLOCKS, Law, Spread, left_out_ratios};
use super::measurements::{Measurement, Measurements, Skip};
use super::options::Options;
use super::spec;
use crate::Error;
use fogtab::{Contrast, Droplets, Fog, Table};
use fogtab_input::{CommandLine, Lines, Message, Syntax, digits, message};
use fogtab_records::Progress;

/// With fewer, a 5th percentile is less than one row.
const FEWEST_ROWS: usize = 20;
/// The least ratio of the 95th percentile of visibility to the 5th that shows a slope.
const NARROWEST_SPAN: f64 = 2.0;
/// A typical effective radius outside these comes from a wrong unit.
const TYPICAL_RADII_UM: std::ops::Range<f64> = 0.3..100.0;

/// A site's own fog: W = `lwc_at_1km_g_m3` × V^`lwc_exponent`, with V in km at 2 % contrast.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// Of the fog in the spec.
    pub name: String,
    /// The law's water content at 1 km of visibility.
    pub lwc_at_1km_g_m3: f64,
    /// Its power of the visibility.
    pub lwc_exponent: f64,
    /// The same water content for `NAME-low` and `NAME-high`, which hold nine rows in ten between them.
    pub range_at_1km_g_m3: [f64; 2],
    /// The visibility in km and the water content of each row that was used, in order of time.
    pub points: Vec<[f64; 2]>,
    /// The least and the greatest of those visibilities.
    pub extent_km: [f64; 2],
    /// How they are spread.
    pub visibility_km: Spread,
    /// The number of rows that were not used, for each cause.
    pub skipped: Vec<(usize, &'static str)>,
    /// Of the file's visibilities.
    pub contrast: Contrast,
    /// Whether the water contents were found from losses.
    pub is_from_loss: bool,
    /// Each built-in fog's water content over the rows'; or its loss, where that was measured.
    pub fogs: Vec<(&'static str, Spread)>,
    /// The law's water content over that of the rows that it was fitted to, which flatters it.
    pub on_own_rows: Spread,
    /// The same for rows that it had not seen.
    pub on_rows_left_out: Spread,
    /// The TOML for `generate`.
    pub spec: String,
    /// What to say beside the figures.
    pub notes: Vec<String>,
}

fn metres(km: f64) -> String {
    digits(1e3 * km, 3)
}

impl Fit {
    /// From a delimited file. It refuses too few rows of fog, and too narrow a span of visibility.
    pub fn of(lines: Lines, options: &Options) -> Result<Self, Error> {
        Self::watched(lines, options, &CommandLine, &mut |_| true)
    }

    /// The same, with notes in a front end's syntax. It stops once `watch` returns false.
    pub fn watched(
        lines: Lines,
        options: &Options,
        syntax: &dyn Syntax,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        let name = options.name.as_deref().unwrap_or("site");
        spec::check_name(name)?;
        let measured = Measurements::read(lines, options, watch)?;
        let in_file = |fault: String| format!("{}: {fault}", measured.file);
        let points: Vec<_> =
            measured.rows.iter().map(|row| [row.visibility.km(), row.lwc_g_m3]).collect();
        let kms = || points.iter().map(|point| point[0]);
        let visibility_km = Spread::of(kms());
        check(&measured, visibility_km).map_err(in_file)?;

        let law = Law::through(points.iter());
        let rows_over_law = Spread::of(points.iter().map(|point| 1.0 / law.over(point)));
        let range_at_1km_g_m3 =
            [rows_over_law.low, rows_over_law.high].map(|ratio| ratio * law.lwc_at_1km_g_m3);
        let extent_km = [kms().fold(f64::INFINITY, f64::min), kms().fold(0.0, f64::max)];
        let [from, to] = extent_km.map(metres);
        let basis =
            format!("{} rows at visibilities of {from} to {to} m, at 2 % contrast", points.len());
        Ok(Self {
            name: name.into(),
            lwc_at_1km_g_m3: law.lwc_at_1km_g_m3,
            lwc_exponent: law.exponent,
            range_at_1km_g_m3,
            extent_km,
            visibility_km,
            skipped: skipped(&measured).collect(),
            contrast: options.contrast.unwrap_or_default(),
            is_from_loss: measured.rows[0].loss.is_some(),
            fogs: Fog::BUILT_IN_NAMES
                .map(|name| (name, compared(Fog::named(name), &measured.rows)))
                .into(),
            on_own_rows: Spread::of(points.iter().map(|point| law.over(point))),
            on_rows_left_out: Spread::of(left_out_ratios(&points)),
            spec: spec::text(name, law, range_at_1km_g_m3, &basis).map_err(in_file)?,
            notes: notes(&measured, options, [from, to])
                .iter()
                .map(|note| note.render(syntax))
                .collect(),
            points,
        })
    }
}

fn skipped(measured: &Measurements) -> impl Iterator<Item = (usize, &'static str)> {
    let causes =
        Skip::ALL.into_iter().map(|cause| (measured.skipped[cause as usize], cause.meaning()));
    causes.filter(|cause| cause.0 > 0)
}

fn check(measured: &Measurements, visibility_km: Spread) -> Result<(), String> {
    let (used, count) = (measured.rows.len(), |cause| measured.skipped[cause as usize]);
    let radius_um = |row: &Measurement| {
        Droplets::with_visibility(row.lwc_g_m3, row.visibility).effective_radius_um()
    };
    let typical_um = Spread::of(measured.rows.iter().map(radius_um)).median;
    if let Some(first) = measured.first_unfixed.as_ref().filter(|_| count(Skip::Unfixed) > used) {
        Err(format!("most of its losses do not fix the droplets; {first}"))
    } else if count(Skip::NotFog) > used || (used > 0 && !TYPICAL_RADII_UM.contains(&typical_um)) {
        Err("with these visibilities, most of its water contents would need droplets that no fog has; check the units of both columns".into())
    } else if used < FEWEST_ROWS {
        let causes: String =
            skipped(measured).map(|(count, cause)| format!("; {count} {cause}")).collect();
        Err(format!("too few rows: {used} have fog, and a fit needs {FEWEST_ROWS}{causes}"))
    } else if visibility_km.high < NARROWEST_SPAN * visibility_km.low {
        Err(format!(
            "too narrow a span of visibility: nine rows in ten lie from {} to {} m, and a fit needs a factor of {NARROWEST_SPAN}",
            metres(visibility_km.low),
            metres(visibility_km.high)
        ))
    } else {
        Ok(())
    }
}

/// A loss below the tables' 10 m of visibility has nothing to be compared with.
fn compared(fog: Fog, rows: &[Measurement]) -> Spread {
    Spread::of(rows.iter().filter_map(|row| match row.loss {
        None => {
            Some(Table::thz().fog_law(fog).ok()?.droplets(row.visibility).lwc_g_m3() / row.lwc_g_m3)
        }
        Some((loss, temperature)) => {
            let own = Table::built_in_for(loss.wave).attenuation(
                loss.wave,
                row.visibility,
                fog,
                temperature,
            );
            Some(own.ok()?.db_per_km() / loss.attenuation.db_per_km())
        }
    }))
}

fn notes(measured: &Measurements, options: &Options, [from, to]: [String; 2]) -> Vec<Message> {
    let own: [Option<String>; _] = [
        measured.rows[0].loss.map(|_| "the loss is taken as the droplets' alone, with no gas in it".into()),
        measured.first_unfixed.as_ref().map(|first| {
            format!("the rows whose loss does not fix the droplets are left out, which narrows the range; {first}")
        }),
        Some(format!("outside {from} to {to} m of visibility the law is an extrapolation")),
        Some(format!(
            "each of {BLOCKS} blocks of time is left out in turn, and judged by the law of the rest; another season may differ by more"
        )),
    ];
    let contrast = options.contrast.is_none().then(|| {
        message!("the visibility is taken at 2 % contrast; a visibility sensor reports it at 5 %, and needs {--contrast 5%}")
    });
    let own = own.into_iter().flatten().map(Message::from);
    measured.notes.iter().cloned().chain(contrast).chain(own).collect()
}
