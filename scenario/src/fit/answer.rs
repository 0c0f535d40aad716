//! The result of a fit: the fog model, its error, and a comparison with the built-in fog types.

use super::law::{BLOCKS, PowerLaw, Spread, cross_validation_ratios};
use super::measurements::{Measurement, Measurements, Skip};
use super::options::Options;
use super::spec;
use crate::Error;
use fogtab::{Contrast, Droplets, Fog, Table};
use fogtab_input::{CommandLine, Lines, Message, Syntax, digits, message};
use fogtab_records::Progress;

/// With fewer rows, 5 % of the data is less than one row.
const MIN_ROWS: usize = 20;
/// The lowest ratio of the 95th to the 5th percentile of visibility that determines a slope.
const MIN_VISIBILITY_RATIO: f64 = 2.0;
/// A median effective radius outside this range indicates a wrong unit.
const TYPICAL_RADII_UM: std::ops::Range<f64> = 0.3..100.0;

/// A fog model fitted to the measurements of one site.
///
/// The model is W = `lwc_at_1km_g_m3` × V^`lwc_exponent`, where W is the liquid water content in
/// g/m³ and V is the visibility in km at 2 % contrast. The [module documentation](super) has an
/// example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The name of the fog type in [`Fit::spec`].
    pub name: String,
    /// The liquid water content at 1 km visibility, in g/m³.
    pub lwc_at_1km_g_m3: f64,
    /// The exponent of the visibility.
    pub lwc_exponent: f64,
    /// The liquid water content at 1 km visibility, in g/m³, of the fog types `NAME-low` and
    /// `NAME-high`. 90 % of the measurements lie between these two models.
    pub range_at_1km_g_m3: [f64; 2],
    /// The visibility in km and the liquid water content in g/m³ of each row that was used, in time
    /// order.
    pub points: Vec<[f64; 2]>,
    /// The lowest and highest visibility that was used, in km at 2 % contrast.
    pub extent_km: [f64; 2],
    /// The percentiles of the visibilities that were used, in km at 2 % contrast.
    pub visibility_km: Spread,
    /// The number of rows that were skipped for each reason, with words that follow the number.
    pub skipped: Vec<(usize, &'static str)>,
    /// The contrast threshold that defines the visibilities in the file.
    pub contrast: Contrast,
    /// Whether the liquid water contents were retrieved from measured attenuation.
    pub is_from_loss: bool,
    /// Whether the visibilities were derived from liquid water content and effective radius.
    pub is_visibility_derived: bool,
    /// For each built-in fog type, the ratio of its prediction to the measurement. The quantity
    /// compared is the one that was measured: liquid water content or specific attenuation.
    pub fogs: Vec<(&'static str, Spread)>,
    /// The ratio of predicted to measured liquid water content on the fitted rows. It understates
    /// the error on new data.
    pub on_own_rows: Spread,
    /// The ratio of predicted to measured liquid water content in cross-validation, where each of
    /// four blocks of time is predicted from the other three.
    #[doc(alias = "cross-validation")]
    pub on_rows_left_out: Spread,
    /// The table specification, as TOML for `fogtab generate`.
    pub spec: String,
    /// Notes on the assumptions and limits of the fit.
    pub notes: Vec<String>,
}

fn metres(km: f64) -> String {
    digits(1e3 * km, 3)
}

impl Fit {
    /// Fits a fog model to the rows of a delimited file that have a visibility below 1 km.
    ///
    /// The file needs a visibility column, and `lwc_g_m3` or `attenuation_db_per_km`. Without a
    /// visibility, it needs `lwc_g_m3` and `effective_radius_um`, from which the visibility is
    /// derived with an extinction efficiency of 2.
    ///
    /// # Errors
    ///
    /// Fails if:
    ///
    /// - the name in `options` is invalid or is that of a built-in fog type
    /// - the file is unreadable, lacks a column or a unit, or has an invalid cell
    /// - an attenuation has no frequency, or its frequency or temperature is outside the built-in
    ///   tables
    /// - fewer than 20 rows are usable, or the 5th and 95th percentiles of visibility differ by
    ///   less than a factor of 2
    /// - most rows imply an implausible droplet size or do not determine one
    /// - the fitted power law is not a valid fog model
    pub fn of(lines: Lines, options: &Options) -> Result<Self, Error> {
        Self::watched(lines, options, &CommandLine, &mut |_| true)
    }

    /// Like [`Fit::of`], but writes the notes in `syntax` and reports progress to `watch`.
    ///
    /// # Errors
    ///
    /// Fails as [`Fit::of`] does, and also as soon as `watch` returns `false`.
    pub fn watched(
        lines: Lines,
        options: &Options,
        syntax: &dyn Syntax,
        watch: &mut dyn FnMut(Progress) -> bool,
    ) -> Result<Self, Error> {
        let name = options.name.as_deref().unwrap_or("site");
        spec::check_name(name)?;
        let measured = Measurements::read(lines, options, watch)?;
        let in_file = |reason: String| format!("{}: {reason}", measured.file);
        let points: Vec<_> =
            measured.rows.iter().map(|row| [row.visibility.km(), row.lwc_g_m3]).collect();
        let visibilities_km = || points.iter().map(|point| point[0]);
        let visibility_km = Spread::of(visibilities_km());
        check(&measured, visibility_km).map_err(in_file)?;

        let law = PowerLaw::fit(points.iter());
        let measured_over_predicted =
            Spread::of(points.iter().map(|point| 1.0 / law.predicted_over_measured(point)));
        let range_at_1km_g_m3 = [measured_over_predicted.low, measured_over_predicted.high]
            .map(|ratio| ratio * law.lwc_at_1km_g_m3);
        let extent_km = [
            visibilities_km().fold(f64::INFINITY, f64::min),
            visibilities_km().fold(0.0, f64::max),
        ];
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
            contrast: options
                .contrast
                .filter(|_| !measured.is_visibility_derived)
                .unwrap_or_default(),
            is_visibility_derived: measured.is_visibility_derived,
            is_from_loss: measured.rows[0].loss.is_some(),
            fogs: Fog::BUILT_IN_NAMES
                .map(|name| (name, prediction_ratios(Fog::named(name), &measured.rows)))
                .into(),
            on_own_rows: Spread::of(points.iter().map(|point| law.predicted_over_measured(point))),
            on_rows_left_out: Spread::of(cross_validation_ratios(&points)),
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
    if let Some(first) =
        measured.first_undetermined.as_ref().filter(|_| count(Skip::Undetermined) > used)
    {
        Err(format!("most of the attenuation values do not determine the droplet size; {first}"))
    } else if count(Skip::NotFog) > used || (used > 0 && !TYPICAL_RADII_UM.contains(&typical_um)) {
        Err(match measured.is_visibility_derived {
            true => "most of the effective radii are implausible for fog; check the unit of that column",
            false => "most of the liquid water contents and visibilities imply a droplet size that is implausible for fog; check the units of both columns",
        }.into())
    } else if used < MIN_ROWS {
        let causes: String =
            skipped(measured).map(|(count, cause)| format!("; {count} {cause}")).collect();
        Err(format!("too few rows: {used} have fog, and a fit needs at least {MIN_ROWS}{causes}"))
    } else if visibility_km.high < MIN_VISIBILITY_RATIO * visibility_km.low {
        Err(format!(
            "the range of visibility is too narrow: 90 % of the rows lie between {} and {} m, and a fit needs a factor of at least {MIN_VISIBILITY_RATIO}",
            metres(visibility_km.low),
            metres(visibility_km.high)
        ))
    } else {
        Ok(())
    }
}

/// The ratios of a fog type's predictions to the measurements. An attenuation at a visibility below
/// the tables' 10 m is skipped.
fn prediction_ratios(fog: Fog, rows: &[Measurement]) -> Spread {
    Spread::of(rows.iter().filter_map(|row| match row.loss {
        None => {
            Some(Table::thz().fog_law(fog).ok()?.droplets(row.visibility).lwc_g_m3() / row.lwc_g_m3)
        }
        Some((loss, temperature)) => {
            let predicted = Table::built_in_for(loss.wave).attenuation(
                loss.wave,
                row.visibility,
                fog,
                temperature,
            );
            Some(predicted.ok()?.db_per_km() / loss.attenuation.db_per_km())
        }
    }))
}

fn notes(measured: &Measurements, options: &Options, [from, to]: [String; 2]) -> Vec<Message> {
    let plain_notes: [Option<String>; _] = [
        measured.is_visibility_derived.then(|| "the visibility is not measured, but derived from the liquid water content and the effective radius, with an extinction efficiency of 2; droplets that the instrument misses make it too high".into()),
        measured.rows[0].loss.map(|_| "the measured attenuation is assumed to be due to fog alone, without gaseous absorption".into()),
        measured.first_undetermined.as_ref().map(|first| {
            format!("rows whose attenuation does not determine the droplet size are skipped, which narrows the fitted range; {first}")
        }),
        Some(format!("the fitted model is an extrapolation at visibilities outside {from} to {to} m")),
        Some(format!(
            "the error is cross-validated by predicting each of {BLOCKS} blocks of time from the others; it may be larger in another season"
        )),
    ];
    let contrast = match (measured.is_visibility_derived, options.contrast) {
        (false, None) => Some(message!(
            "the visibility is assumed to be at 2 % contrast; for a visibility sensor, which reports at 5 %, add {--contrast 5%}"
        )),
        (true, Some(_)) => {
            Some(message!("{--contrast} has no effect, because the file has no visibility"))
        }
        _ => None,
    };
    let plain_notes = plain_notes.into_iter().flatten().map(Message::from);
    measured.notes.iter().cloned().chain(contrast).chain(plain_notes).collect()
}
