//! Answers one request, from a table or from the integral.

use crate::args::Question;
use crate::failure::Outcome;
use crate::values::{Carrier, OutOfRange};
use crate::{tables, terminal};
use fogtab::internal::{FogLaw, FogShape, Short};
use fogtab::{
    Contrast, Droplets, Fog, Parameter, Quantities, Table, Temperature, Visibility, Wave,
};
use fogtab_generator::input::{Dimension, unknown};
use fogtab_generator::{
    Error, FogModel, RefractiveIndex, Spec, Spectrum, Water, exact, exact_droplets, exact_spectrum,
};
use std::path::Path;

/// How closely a redundant water content or radius must agree, as in output that is read back.
const AGREEMENT: f64 = 1e-3;

/// One point, as given. Visibility is at the user's contrast.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub carrier: Carrier,
    pub visibility_km: Option<f64>,
    /// A place among the engine's fogs.
    pub fog: Option<usize>,
    pub lwc_g_m3: Option<f64>,
    pub effective_radius_um: Option<f64>,
    pub temperature_c: f64,
    pub distance_km: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    /// At 2 % contrast.
    pub visibility: Visibility,
    /// `None` for a point out of range that was left empty.
    pub quantities: Option<Quantities>,
    pub is_out_of_range: bool,
}

#[derive(Clone, Copy)]
enum Medium<'a> {
    Fog(usize, Visibility),
    Droplets(Droplets),
    Spectrum(&'a Spectrum, Visibility),
}

enum Method {
    /// `None` picks a built-in table by the wave.
    Table(Option<Box<Table<'static>>>),
    /// `None` picks the water of that table.
    Exact { water: Option<Water>, models: Vec<FogModel> },
}

pub struct Engine {
    method: Method,
    fogs: Vec<(Fog, String)>,
    spectrum: Option<(Spectrum, Visibility)>,
    table_name: Option<String>,
    pub contrast: Contrast,
    pub out_of_range: OutOfRange,
}

/// A model's name, an index such as `1.5+0.1i`, or a file.
fn water_from(text: &str) -> Result<Water, Error> {
    let named = Water::named(text);
    if named.is_ok() {
        return named;
    }
    let compact = text.replace(' ', "");
    let number = |text: &str| Dimension::NUMBER.parse(text).ok();
    let complex = compact.strip_suffix(['i', 'j']).and_then(|parts| {
        parts
            .match_indices(['+', '-'])
            .find_map(|(at, _)| number(&parts[..at]).zip(number(&parts[at..])))
    });
    match complex.or(number(&compact).map(|n| (n, 0.0))) {
        Some((n, k)) => Ok(Water::constant(RefractiveIndex::new(n, k)?)),
        None if text.contains(['.', '/']) || Path::new(text).exists() => Water::from_csv(text),
        None => named,
    }
}

/// The water that a built-in fog's law is taken with, where the user names none.
fn water_or_default(water: Option<&Water>, wave: Wave) -> Result<Water, Error> {
    water.map_or_else(|| Water::default_for(wave), |water| Ok(water.clone()))
}

impl Engine {
    pub fn new(question: &Question) -> Outcome<Self> {
        let table = question
            .table
            .as_deref()
            .map(tables::open)
            .transpose()?
            .map(|stored| Box::new(stored.into_table()));
        let mut spectrum = None;
        let (method, names): (Method, Vec<String>) = if question.exact
            || question.water.is_some()
            || question.spectrum.is_some()
        {
            let spec = table.as_deref().map(Spec::of_table).transpose()?;
            let water = question
                .water
                .as_deref()
                .map(water_from)
                .transpose()?
                .or(spec.as_ref().map(|spec| spec.water().clone()));
            let mut models =
                FogModel::NAMES.into_iter().map(FogModel::named).collect::<Result<Vec<_>, _>>()?;
            models.extend(
                spec.iter()
                    .flat_map(Spec::fogs)
                    .filter(|fog| !FogModel::NAMES.contains(&fog.name()))
                    .cloned(),
            );
            if let Some(path) = &question.spectrum {
                let droplets = Spectrum::from_csv(path)?;
                terminal::note(&format!("spectrum: {}", droplets.reading()));
                let visibility =
                    droplets.visibility(&water_or_default(water.as_ref(), Wave::from_um(0.55))?)?;
                spectrum = Some((droplets, visibility));
            }
            let names = models.iter().map(|model| model.name().into()).collect();
            (Method::Exact { water, models }, names)
        } else {
            let names =
                table.as_deref().unwrap_or(Table::thz()).fog_names().map(Into::into).collect();
            (Method::Table(table), names)
        };
        Ok(Self {
            method,
            fogs: names.into_iter().map(|name| (Fog::named(&name), name)).collect(),
            spectrum,
            table_name: question.table.as_ref().map(|source| source.display().to_string()),
            contrast: question.contrast,
            out_of_range: question.out_of_range,
        })
    }

    pub fn find_fog(&self, name: &str) -> Result<usize, String> {
        let fog = Fog::named(name.trim());
        self.fogs
            .iter()
            .position(|known| known.0 == fog)
            .ok_or_else(|| unknown("fog", name, self.fogs.iter().map(|known| known.1.as_str())))
    }

    pub fn fog_name(&self, place: usize) -> &str {
        &self.fogs[place].1
    }

    pub fn is_exact(&self) -> bool {
        matches!(self.method, Method::Exact { .. })
    }

    /// The table that answers for `wave`, unless the integral does.
    pub fn table(&self, wave: Wave) -> Option<&Table<'static>> {
        match &self.method {
            Method::Table(table) => {
                Some(table.as_deref().unwrap_or_else(|| Table::built_in_for(wave)))
            }
            Method::Exact { .. } => None,
        }
    }

    /// Where the answer for `wave` comes from, in words.
    pub fn source(&self, wave: Wave) -> Result<String, Error> {
        Ok(match (&self.method, &self.table_name) {
            (Method::Exact { water, .. }, _) => format!(
                "the exact integral, water {}",
                water_or_default(water.as_ref(), wave)?.name()
            ),
            (Method::Table(_), Some(name)) => format!("table {name}"),
            _ => format!(
                "table {}",
                if std::ptr::eq(Table::built_in_for(wave), Table::thz()) {
                    "thz"
                } else {
                    "optical"
                }
            ),
        })
    }

    fn law(&self, fog: usize, wave: Wave) -> Result<FogLaw, Error> {
        match &self.method {
            Method::Exact { water, models } => {
                models[fog].law(&water_or_default(water.as_ref(), wave)?)
            }
            Method::Table(_) => {
                Ok(self.table(wave).ok_or(fogtab::Error::UnknownFog)?.fog_law(self.fogs[fog].0)?)
            }
        }
    }

    /// Which droplets the request means.
    fn medium(&self, request: &Request) -> Result<Medium<'_>, Error> {
        let visibility =
            request.visibility_km.map(|km| Visibility::from_km(km).reported_at(self.contrast));
        let law = |fog: usize| self.law(fog, request.carrier.wave);
        let agree = |a: f64, b: f64| (a / b - 1.0).abs() <= AGREEMENT;
        let refuse = |message: &str| Err(Error::Input(message.into()));
        if let Some((spectrum, visibility)) = &self.spectrum {
            return Ok(Medium::Spectrum(spectrum, *visibility));
        }
        if let Some(lwc_g_m3) = request.lwc_g_m3 {
            Droplets::new(lwc_g_m3, 1.0).checked_lwc_g_m3()?;
        }
        match (visibility, request.fog, request.lwc_g_m3, request.effective_radius_um) {
            (Some(visibility), Some(fog), None, None) => Ok(Medium::Fog(fog, visibility)),
            (None, None, Some(lwc), Some(radius)) => {
                Ok(Medium::Droplets(Droplets::new(lwc, radius)))
            }
            (Some(visibility), None, Some(lwc), None) => {
                Ok(Medium::Droplets(Droplets::with_visibility(lwc, visibility)))
            }
            (None, Some(fog), Some(lwc), None) => {
                Ok(Medium::Fog(fog, law(fog)?.visibility_at(lwc)))
            }
            (None, Some(fog), None, None) if law(fog)?.shape == FogShape::Fixed => {
                Ok(Medium::Fog(fog, Visibility::from_km(law(fog)?.nominal_visibility_km)))
            }
            // The measured water content takes the place of the fog's own law.
            (Some(visibility), Some(fog), Some(lwc), None)
                if law(fog)?.shape == FogShape::Paper =>
            {
                Ok(Medium::Droplets(Droplets::with_visibility(lwc, visibility)))
            }
            (Some(visibility), Some(fog), Some(lwc), radius) => {
                let (own_lwc, own_radius) = law(fog)?.lwc_and_radius(visibility);
                match radius {
                    _ if agree(lwc, own_lwc)
                        && radius.is_none_or(|radius| agree(radius, own_radius)) =>
                    {
                        Ok(Medium::Fog(fog, visibility))
                    }
                    Some(radius)
                        if law(fog)?.shape == FogShape::Paper
                            && agree(
                                Droplets::new(lwc, radius).visibility().km(),
                                visibility.km(),
                            ) =>
                    {
                        Ok(Medium::Droplets(Droplets::new(lwc, radius)))
                    }
                    _ => refuse(&format!(
                        "the fog and its visibility already set the water content ({} g/m³) and effective radius ({} µm); leave one pair out",
                        Short(own_lwc),
                        Short(own_radius)
                    )),
                }
            }
            (Some(visibility), None, Some(lwc), Some(radius))
                if agree(Droplets::new(lwc, radius).visibility().km(), visibility.km()) =>
            {
                Ok(Medium::Droplets(Droplets::new(lwc, radius)))
            }
            (.., Some(_), Some(_)) => refuse(
                "a water content and an effective radius set the droplets; leave out the visibility and the fog",
            ),
            (.., None, Some(_)) => refuse("an effective radius needs a water content (--lwc)"),
            (None, None, Some(_), None) => {
                refuse("a water content needs --effective-radius, --visibility or --fog beside it")
            }
            (Some(_), None, None, None) => refuse(
                "--fog is needed, and has no default because the choice moves the answer fourfold: try advection (sea) or radiation (inland)",
            ),
            (None, Some(_), None, None) => {
                refuse("--visibility is needed, as in --visibility 100m")
            }
            (None, None, None, None) => refuse(
                "say which droplets: --visibility with --fog, --lwc with --effective-radius, or --spectrum",
            ),
        }
    }

    fn compute(
        &self,
        wave: Wave,
        medium: Medium<'_>,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        match (&self.method, self.table(wave), medium) {
            (_, Some(table), Medium::Fog(fog, visibility)) => {
                Ok(table.quantities(wave, visibility, self.fogs[fog].0, temperature)?)
            }
            (_, Some(table), Medium::Droplets(droplets)) => {
                Ok(table.droplet_quantities(wave, droplets, temperature)?)
            }
            (Method::Exact { water, models }, _, medium) => {
                let water = water_or_default(water.as_ref(), wave)?;
                match medium {
                    Medium::Fog(fog, visibility) => {
                        exact(&water, wave, visibility, &models[fog], temperature)
                    }
                    Medium::Droplets(droplets) => {
                        exact_droplets(&water, wave, droplets, temperature)
                    }
                    Medium::Spectrum(spectrum, _) => {
                        exact_spectrum(&water, wave, spectrum, temperature)
                    }
                }
            }
            (Method::Table(_), ..) => Err(Error::Input("a spectrum has no table".into())),
        }
    }

    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        let (mut wave, mut medium, mut temperature) = (
            request.carrier.wave,
            self.medium(request)?,
            Temperature::from_celsius(request.temperature_c),
        );
        let visibility = match medium {
            Medium::Fog(_, visibility) | Medium::Spectrum(_, visibility) => visibility,
            Medium::Droplets(droplets) => droplets.visibility(),
        };
        // Impossible values are faults, and no choice of action lets them through.
        let is_possible = wave.um() > 0.0
            && wave.um().is_finite()
            && visibility.km() >= 0.0
            && temperature.kelvin() >= 0.0;
        let mut clamps = 0;
        loop {
            let error = match self.compute(wave, medium, temperature) {
                Ok(quantities) => {
                    return Ok(Answer {
                        visibility,
                        quantities: Some(quantities),
                        is_out_of_range: clamps > 0,
                    });
                }
                Err(error) if !is_possible || clamps > 3 => return Err(error),
                Err(error) => error,
            };
            match (self.out_of_range, error.query_error()) {
                (
                    OutOfRange::Empty,
                    Some(fogtab::Error::OutOfRange { .. } | fogtab::Error::NotListed { .. }),
                ) => {
                    return Ok(Answer { visibility, quantities: None, is_out_of_range: true });
                }
                (
                    OutOfRange::Clamp,
                    Some(fogtab::Error::OutOfRange { parameter, value, min, max }),
                ) => match (parameter, &mut medium, value.max(min).min(max)) {
                    (Parameter::Wavelength, _, um) => wave = Wave::from_um(um),
                    (Parameter::Temperature, _, celsius) => {
                        temperature = Temperature::from_celsius(celsius)
                    }
                    (Parameter::Visibility, Medium::Fog(_, visibility), km) => {
                        *visibility = Visibility::from_km(km)
                    }
                    (Parameter::EffectiveRadius, Medium::Droplets(droplets), um) => {
                        *droplets = Droplets::new(droplets.lwc_g_m3(), um)
                    }
                    _ => return Err(error),
                },
                _ => return Err(self.with_context(error, request)),
            }
            clamps += 1;
        }
    }

    /// Says where a value that the user did not type came from.
    fn with_context(&self, error: Error, request: &Request) -> Error {
        let Some(fogtab::Error::OutOfRange { parameter, .. }) = error.query_error() else {
            return error;
        };
        match (parameter, request.visibility_km) {
            (Parameter::Visibility, Some(km)) if self.contrast != Contrast::TwoPercent => {
                format!("{error}; that is {} km at 5 % contrast, taken to 2 %", Short(km)).into()
            }
            (Parameter::Visibility, None) => {
                format!("{error}; it follows from the fog's water content").into()
            }
            (Parameter::EffectiveRadius, _) if request.effective_radius_um.is_none() => {
                format!("{error}; it follows from the water content and the visibility").into()
            }
            _ => error,
        }
    }
}
