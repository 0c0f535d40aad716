//! The droplets behind a measured loss.
//!
//! At a fixed visibility the water content is in proportion to the effective radius, so a search
//! over the radius finds both.

use crate::Error;
use crate::schema::inputs::Setting;
use fogtab::{Attenuation, Droplets, Parameter, Visibility, Wave};
use fogtab_input::{Dimension, digits, quoted};
use std::str::FromStr;

/// From the edge of haze to the densest fog of the built-in tables.
const RADII_UM: [f64; 2] = [1.0, 43.0];
const STEPS: usize = 40;
/// A loss fixes the droplets if an error of this part in it leaves their radius within that factor.
const LOSS_ERROR: f64 = 0.05;
const RADIUS_DOUBT: f64 = 1.5;
/// Shorter waves see each droplet's area, which the visibility has already told.
const SHORTEST_UM: f64 = 2.5;

/// The droplets' own loss at one wave, with no gas in it. As text it is `3.2dB/km@300GHz` or `90dB/km@10.6um`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeasuredLoss {
    /// What was lost.
    pub attenuation: Attenuation,
    /// What it was measured at.
    pub wave: Wave,
}

impl FromStr for MeasuredLoss {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let example = "as in 3.2dB/km@300GHz or 90dB/km@10.6um";
        let (loss, wave) = text.split_once('@').ok_or_else(|| {
            format!("{} needs the wave that it was measured at, {example}", quoted(text))
        })?;
        let by_frequency = Dimension::FREQUENCY_GHZ.parse(wave).map(Wave::from_ghz);
        let wave = by_frequency
            .or_else(|_| Dimension::WAVELENGTH_UM.parse(wave).map(Wave::from_um))
            .map_err(|_| {
                format!("{} is no frequency or wavelength; write it {example}", quoted(wave))
            })?;
        let db_per_km = Dimension::ATTENUATION_DB_PER_KM.parse(loss)?;
        Ok(Self::new(Attenuation::from_db_per_km(db_per_km), wave))
    }
}

/// The logarithms of radius and loss, at one visibility.
struct Curve(Vec<[f64; 2]>);

impl Curve {
    /// The ln r at which it has this loss, each with the step that it lies in.
    fn crossings(&self, ln_loss: f64) -> impl Iterator<Item = (f64, [[f64; 2]; 2])> {
        let steps = self.0.windows(2).map(|pair| [pair[0], pair[1]]);
        steps
            .filter(move |[from, to]| (from[1] <= ln_loss) != (to[1] <= ln_loss))
            .map(move |step| (crossing(step, ln_loss), step))
    }

    /// The least and the greatest ln r whose loss is within the error of this one.
    fn doubt(&self, ln_loss: f64) -> [f64; 2] {
        let error = LOSS_ERROR.ln_1p();
        let inside = self.0.iter().filter(|node| (node[1] - ln_loss).abs() <= error);
        let edges = [-error, error].into_iter().flat_map(|off| self.crossings(ln_loss + off));
        span(inside.map(|node| node[0]).chain(edges.map(|edge| edge.0)))
    }

    /// The step that holds the one radius of this loss, or else why there is none.
    fn step_of(&self, ln_loss: f64) -> Result<[[f64; 2]; 2], String> {
        let um = |ln_radius: f64| digits(ln_radius.exp(), 2);
        let mut crossings = self.crossings(ln_loss);
        match (crossings.next(), crossings.next(), self.doubt(ln_loss)) {
            (None, ..) => Err(format!(
                "no droplets with an effective radius of {} to {} µm lose so {}",
                RADII_UM[0],
                RADII_UM[1],
                if ln_loss > self.0[0][1] {
                    "much (a link's figure must have its gas taken off)"
                } else {
                    "little"
                }
            )),
            (Some(one), Some(other), _) => {
                Err(format!("effective radii of {} and {} µm both give it", um(one.0), um(other.0)))
            }
            (Some((found, step)), None, [least, most])
                if (found - least).max(most - found) <= RADIUS_DOUBT.ln() =>
            {
                Ok(step)
            }
            (.., [least, most]) => Err(format!(
                "an error of {} % in it leaves the effective radius anywhere from {} to {} µm",
                100.0 * LOSS_ERROR,
                um(least),
                um(most)
            )),
        }
    }

    /// The losses in dB/km that do fix the droplets, from the least up to the first that does not.
    fn usable_db_per_km(&self) -> Option<[f64; 2]> {
        const TRIES: u32 = 400;
        let [least, most] = span(self.0.iter().map(|node| node[1]));
        let tries =
            (1..TRIES).map(|step| least + (most - least) * f64::from(step) / f64::from(TRIES));
        let is_usable = |ln_loss: &f64| self.step_of(*ln_loss).is_ok();
        let [from, to] =
            span(tries.skip_while(|ln_loss| !is_usable(ln_loss)).take_while(is_usable));
        // They are shown in three digits, and what is shown must be taken.
        Some([1.005 * from.exp(), 0.995 * to.exp()]).filter(|[from, to]| from < to)
    }
}

fn span(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], value| {
        [least.min(value), most.max(value)]
    })
}

fn crossing([from, to]: [[f64; 2]; 2], ln_loss: f64) -> f64 {
    from[0] + (to[0] - from[0]) * (ln_loss - from[1]) / (to[1] - from[1])
}

impl MeasuredLoss {
    /// This loss, at this wave.
    pub fn new(attenuation: Attenuation, wave: Wave) -> Self {
        Self { attenuation, wave }
    }

    /// `loss` gives that of any droplets at its wave.
    pub(crate) fn droplets(
        self,
        visibility: Visibility,
        loss: impl Fn(Droplets) -> Result<Attenuation, Error>,
    ) -> Result<Droplets, Error> {
        Parameter::Visibility.check(visibility.km(), 1e-3, 1e3)?;
        let um_per_g_m3 = Droplets::with_visibility(1.0, visibility).effective_radius_um();
        let droplets =
            |ln_radius: f64| Droplets::new(ln_radius.exp() / um_per_g_m3, ln_radius.exp());
        // The loss is in proportion to the water, so an ordinary amount serves at any visibility.
        let node = |ln_radius: f64| {
            let each = loss(Droplets::new(1.0, ln_radius.exp())).map_err(|error| {
                let error = error.advising("that is in the search for the measured droplets");
                match error.inputs() {
                    [Setting::Temperature] => error,
                    _ => error.blaming(&[Setting::Measured]),
                }
            })?;
            Ok::<_, Error>([ln_radius, (each.db_per_km() * droplets(ln_radius).lwc_g_m3()).ln()])
        };
        if (1e-3..SHORTEST_UM).contains(&self.wave.um()) {
            let cause =
                "in the visible and the near infrared the loss hardly changes with their size";
            return Err(self.refusal(cause, None));
        }
        let [first, last] = RADII_UM.map(f64::ln);
        let nodes =
            (0..=STEPS).map(|step| node(first + (last - first) * step as f64 / STEPS as f64));
        let (curve, ln_loss) =
            (Curve(nodes.collect::<Result<_, _>>()?), self.attenuation.db_per_km().ln());
        let mut step = curve
            .step_of(ln_loss)
            .map_err(|cause| self.refusal(&cause, curve.usable_db_per_km()))?;
        // A step is nearly straight, so each round of false position gains two digits.
        for _ in 0..4 {
            let between = node(crossing(step, ln_loss))?;
            step[usize::from((between[1] <= ln_loss) != (step[0][1] <= ln_loss))] = between;
        }
        Ok(droplets(crossing(step, ln_loss)))
    }

    fn refusal(self, cause: &str, usable_db_per_km: Option<[f64; 2]>) -> Error {
        let db_per_km = self.attenuation.db_per_km();
        let wave = if self.wave.um() < 20.0 {
            format!("{} µm", digits(self.wave.um(), 6))
        } else {
            format!("{} GHz", digits(self.wave.ghz(), 6))
        };
        let advice = match usable_db_per_km {
            Some([from, to]) => format!(
                "at this wave and visibility, a loss of {} to {} dB/km could",
                digits(from, 3),
                digits(to, 3)
            ),
            None => "a loss at 10 GHz to 15 THz, or at 10.6 µm, could".into(),
        };
        let [min, max] = usable_db_per_km.unwrap_or([f64::NAN; 2]);
        let parameter = Parameter::Attenuation;
        let message = format!(
            "{} dB/km at {wave} cannot fix the droplets: {cause}; {advice}",
            digits(db_per_km, 6)
        );
        Error::from(fogtab::Error::OutOfRange { parameter, value: db_per_km, min, max })
            .worded(message.into())
            .blaming(&[Setting::Measured])
    }
}
