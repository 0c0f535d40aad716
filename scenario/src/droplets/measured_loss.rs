//! Retrieves the liquid water content and the effective radius from a visibility and a measured
//! specific attenuation.
//!
//! With an extinction efficiency of 2 in the visible, a visibility V fixes the ratio of the liquid
//! water content W to the effective radius r:
//!
//! ```text
//! ln 50 / V = 3 W / (2 ρ r)
//! ```
//!
//! The attenuation is therefore a function of r alone. It is sampled on log-log axes, where it is
//! nearly straight, and the crossing is refined by false position. The whole curve is sampled
//! because it need not be monotonic: a measurement that two radii explain must be rejected.

use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::{Attenuation, Droplets, Parameter, Visibility, Wave};
use fogtab_input::{Dimension, digits, quoted};
use std::str::FromStr;

/// The effective radii that are searched, from haze to the densest fog of the built-in tables.
const RADII_UM: [f64; 2] = [1.0, 43.0];
const STEPS: usize = 40;
/// A measurement is accepted if this relative error in it changes the effective radius by no more
/// than `MAX_RADIUS_FACTOR`.
const RELATIVE_ERROR: f64 = 0.05;
const MAX_RADIUS_FACTOR: f64 = 1.5;
/// At shorter wavelengths, attenuation depends on the droplets' area, which the visibility already
/// gives.
const MIN_WAVELENGTH_UM: f64 = 2.5;

/// The specific attenuation of fog at one frequency, without gaseous absorption.
///
/// Together with a visibility, it determines the liquid water content and the effective radius. The
/// search covers effective radii of 1 to 43 µm, and the wavelength must be at least 2.5 µm.
///
/// # Examples
///
/// ```
/// use fogtab_scenario::MeasuredLoss;
///
/// let measured: MeasuredLoss = "90dB/km@10.6um".parse()?;
/// assert!((measured.attenuation.db_per_km() - 90.0).abs() < 1e-9);
/// assert!((measured.wave.um() - 10.6).abs() < 1e-9);
/// # Ok::<(), String>(())
/// ```
#[doc(alias = "measured attenuation")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeasuredLoss {
    /// The measured specific attenuation.
    pub attenuation: Attenuation,
    /// The frequency or wavelength of the measurement.
    pub wave: Wave,
}

impl FromStr for MeasuredLoss {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let example = "as in 3.2dB/km@300GHz or 90dB/km@10.6um";
        let (loss, wave) = text.split_once('@').ok_or_else(|| {
            format!(
                "{} needs the frequency or wavelength of the measurement, {example}",
                quoted(text)
            )
        })?;
        let by_frequency = Dimension::FREQUENCY_GHZ.parse(wave).map(Wave::from_ghz);
        let wave = by_frequency
            .or_else(|_| Dimension::WAVELENGTH_UM.parse(wave).map(Wave::from_um))
            .map_err(|_| {
                format!("{} is not a frequency or a wavelength; write it {example}", quoted(wave))
            })?;
        let db_per_km = Dimension::ATTENUATION_DB_PER_KM.parse(loss)?;
        Ok(Self::new(Attenuation::from_db_per_km(db_per_km), wave))
    }
}

/// Nodes of `[ln(effective radius), ln(attenuation)]` at one visibility.
struct Curve(Vec<[f64; 2]>);

impl Curve {
    /// Each ln r at which the curve has this attenuation, with the segment that contains it.
    fn crossings(&self, ln_loss: f64) -> impl Iterator<Item = (f64, [[f64; 2]; 2])> {
        let segments = self.0.windows(2).map(|pair| [pair[0], pair[1]]);
        segments
            .filter(move |[from, to]| (from[1] <= ln_loss) != (to[1] <= ln_loss))
            .map(move |segment| (crossing(segment, ln_loss), segment))
    }

    /// The lowest and highest ln r whose attenuation is within `RELATIVE_ERROR` of this one.
    fn ln_radius_bounds(&self, ln_loss: f64) -> [f64; 2] {
        let error = RELATIVE_ERROR.ln_1p();
        let inside = self.0.iter().filter(|node| (node[1] - ln_loss).abs() <= error);
        let edges = [-error, error].into_iter().flat_map(|offset| self.crossings(ln_loss + offset));
        min_max(inside.map(|node| node[0]).chain(edges.map(|edge| edge.0)))
    }

    /// The segment that contains the only radius with this attenuation, or the reason why there is
    /// none.
    fn unique_segment(&self, ln_loss: f64) -> Result<[[f64; 2]; 2], String> {
        let um = |ln_radius: f64| digits(ln_radius.exp(), 2);
        let is_high = ln_loss > self.0[0][1];
        let mut crossings = self.crossings(ln_loss);
        match (crossings.next(), crossings.next(), self.ln_radius_bounds(ln_loss)) {
            (None, ..) => Err(format!(
                "it is too {} for any effective radius from {} to {} µm{}",
                if is_high { "high" } else { "low" },
                RADII_UM[0],
                RADII_UM[1],
                if is_high { " (subtract gaseous absorption from a link measurement)" } else { "" }
            )),
            (Some(one), Some(other), _) => Err(format!(
                "effective radii of {} and {} µm both give this attenuation",
                um(one.0),
                um(other.0)
            )),
            (Some((ln_radius, segment)), None, [lowest, highest])
                if (ln_radius - lowest).max(highest - ln_radius) <= MAX_RADIUS_FACTOR.ln() =>
            {
                Ok(segment)
            }
            (.., [lowest, highest]) => Err(format!(
                "a measurement error of {} % allows any effective radius from {} to {} µm",
                100.0 * RELATIVE_ERROR,
                um(lowest),
                um(highest)
            )),
        }
    }

    /// The lowest continuous range of attenuations, in dB/km, that determine the radius.
    fn usable_db_per_km(&self) -> Option<[f64; 2]> {
        const TRIES: u32 = 400;
        let [lowest, highest] = min_max(self.0.iter().map(|node| node[1]));
        let tries =
            (1..TRIES).map(|step| lowest + (highest - lowest) * f64::from(step) / f64::from(TRIES));
        let is_usable = |ln_loss: &f64| self.unique_segment(*ln_loss).is_ok();
        let [from, to] =
            min_max(tries.skip_while(|ln_loss| !is_usable(ln_loss)).take_while(is_usable));
        // Narrow the range, so that its ends are still accepted after rounding to three digits.
        Some([1.005 * from.exp(), 0.995 * to.exp()]).filter(|[from, to]| from < to)
    }
}

fn min_max(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[lowest, highest], value| {
        [lowest.min(value), highest.max(value)]
    })
}

fn crossing([from, to]: [[f64; 2]; 2], ln_loss: f64) -> f64 {
    from[0] + (to[0] - from[0]) * (ln_loss - from[1]) / (to[1] - from[1])
}

impl MeasuredLoss {
    /// Creates a measurement from a specific attenuation and its frequency or wavelength.
    pub fn new(attenuation: Attenuation, wave: Wave) -> Self {
        Self { attenuation, wave }
    }

    /// Finds the droplets. `loss` returns the specific attenuation of any droplets at the measured
    /// frequency.
    pub(crate) fn droplets(
        self,
        visibility: Visibility,
        loss: impl Fn(Droplets) -> Result<Attenuation, Error>,
    ) -> Result<Droplets, Error> {
        Parameter::Visibility.check(visibility.km(), 1e-3, 1e3)?;
        let um_per_g_m3 = Droplets::with_visibility(1.0, visibility).effective_radius_um();
        let droplets =
            |ln_radius: f64| Droplets::new(ln_radius.exp() / um_per_g_m3, ln_radius.exp());
        // Attenuation is proportional to liquid water content, so evaluate it at 1 g/m³ and scale.
        let node = |ln_radius: f64| {
            let per_g_m3 = loss(Droplets::new(1.0, ln_radius.exp())).map_err(|error| {
                let error = error.advising(
                    "this value is needed to find the droplet size from the measured attenuation",
                );
                match error.inputs() {
                    [Setting::Temperature] => error,
                    _ => error.blaming(&[Setting::Measured]),
                }
            })?;
            Ok::<_, Error>([
                ln_radius,
                (per_g_m3.db_per_km() * droplets(ln_radius).lwc_g_m3()).ln(),
            ])
        };
        if (1e-3..MIN_WAVELENGTH_UM).contains(&self.wave.um()) {
            let cause = "in the visible and near infrared, attenuation at a given visibility hardly depends on droplet size";
            return Err(self.rejection(cause, None));
        }
        let [first, last] = RADII_UM.map(f64::ln);
        let nodes =
            (0..=STEPS).map(|step| node(first + (last - first) * step as f64 / STEPS as f64));
        let (curve, ln_loss) =
            (Curve(nodes.collect::<Result<_, _>>()?), self.attenuation.db_per_km().ln());
        let mut segment = curve
            .unique_segment(ln_loss)
            .map_err(|cause| self.rejection(&cause, curve.usable_db_per_km()))?;
        // A segment is nearly straight, so each round of false position gains two digits.
        for _ in 0..4 {
            let between = node(crossing(segment, ln_loss))?;
            segment[usize::from((between[1] <= ln_loss) != (segment[0][1] <= ln_loss))] = between;
        }
        Ok(droplets(crossing(segment, ln_loss)))
    }

    fn rejection(self, cause: &str, usable_db_per_km: Option<[f64; 2]>) -> Error {
        let db_per_km = self.attenuation.db_per_km();
        let wave = if self.wave.um() < 20.0 {
            format!("{} µm", digits(self.wave.um(), 6))
        } else {
            format!("{} GHz", digits(self.wave.ghz(), 6))
        };
        let advice = match usable_db_per_km {
            Some([from, to]) => format!(
                "at this frequency and visibility, the usable range is {} to {} dB/km",
                digits(from, 3),
                digits(to, 3)
            ),
            None => "use a measurement at 10 GHz to 15 THz, or at 10.6 µm".into(),
        };
        let [min, max] = usable_db_per_km.unwrap_or([f64::NAN; 2]);
        let parameter = Parameter::Attenuation;
        let message = format!(
            "{} dB/km at {wave} does not determine the droplet size: {cause}; {advice}",
            digits(db_per_km, 6)
        );
        Error::from(fogtab::Error::OutOfRange { parameter, value: db_per_km, min, max })
            .worded(message.into())
            .blaming(&[Setting::Measured])
    }
}
