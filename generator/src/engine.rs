//! Answers one request, from a table or from the integral, for the command line and for Python.

use crate::input::unknown;
use crate::{Error, FogModel, Spec, Spectrum, Water, exact, exact_droplets, exact_spectrum};
use fogtab::internal::{FogLaw, FogShape, Short};
use fogtab::{
    Contrast, Droplets, Fog, Parameter, Quantities, Table, Temperature, Visibility, Wave,
};

/// A wave that keeps the number it was given as, so that output echoes it to the last digit.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Carrier {
    pub ghz: f64,
    pub wave: Wave,
}

impl Carrier {
    pub fn from_ghz(ghz: f64) -> Self {
        Self { ghz, wave: Wave::from_ghz(ghz) }
    }

    pub fn from_um(um: f64) -> Self {
        Self { ghz: Wave::from_um(um).ghz(), wave: Wave::from_um(um) }
    }
}

/// What becomes of a point outside the table or the model.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutOfRange {
    Error,
    Clamp,
    Empty,
}

/// What an engine answers with.
#[doc(hidden)]
pub struct Setup<'a> {
    /// `None` picks a built-in table, or its water, by the wave.
    pub table: Option<&'a Table<'a>>,
    /// A water or a spectrum implies it.
    pub is_exact: bool,
    pub water: Option<Water>,
    pub spectrum: Option<Spectrum>,
    pub contrast: Contrast,
    pub out_of_range: OutOfRange,
    /// The caller's names for visibility, fog, water content and effective radius, for messages.
    pub names: [&'static str; 4],
}

/// How closely a redundant water content or radius must agree, as in output that is read back.
const AGREEMENT: f64 = 1e-3;

/// One point, as given. Visibility is at the user's contrast.
#[doc(hidden)]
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

#[doc(hidden)]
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

enum Method<'a> {
    /// `None` picks a built-in table by the wave.
    Table(Option<&'a Table<'a>>),
    /// `None` picks the water of that table.
    Exact { water: Option<Water>, models: Vec<FogModel> },
}

#[doc(hidden)]
pub struct Engine<'a> {
    method: Method<'a>,
    fogs: Vec<(Fog, String)>,
    spectrum: Option<(Spectrum, Visibility)>,
    names: [&'static str; 4],
    pub contrast: Contrast,
    pub out_of_range: OutOfRange,
}

fn water_or_default(water: Option<&Water>, wave: Wave) -> Result<Water, Error> {
    water.map_or_else(|| Water::default_for(wave), |water| Ok(water.clone()))
}

fn table_or_default<'a>(table: Option<&'a Table<'a>>, wave: Wave) -> &'a Table<'a> {
    table.unwrap_or_else(|| Table::built_in_for(wave))
}

impl<'a> Engine<'a> {
    pub fn new(setup: Setup<'a>) -> Result<Self, Error> {
        let Setup { table, is_exact, water, spectrum, contrast, out_of_range, names } = setup;
        let mut engine = Self {
            method: Method::Table(table),
            fogs: Vec::new(),
            spectrum: None,
            names,
            contrast,
            out_of_range,
        };
        let fog = |name: &str| (Fog::named(name), name.into());
        if !is_exact && water.is_none() && spectrum.is_none() {
            engine.fogs = table.unwrap_or(Table::thz()).fog_names().map(fog).collect();
            return Ok(engine);
        }
        let spec = table.map(Spec::of_table).transpose()?;
        let water = water.or(spec.as_ref().map(|spec| spec.water().clone()));
        let mut models =
            FogModel::NAMES.into_iter().map(FogModel::named).collect::<Result<Vec<_>, _>>()?;
        models.extend(
            spec.iter()
                .flat_map(|spec| &spec.fogs)
                .filter(|fog| !FogModel::NAMES.contains(&fog.name()))
                .cloned(),
        );
        if let Some(spectrum) = spectrum {
            let visibility =
                spectrum.visibility(&water_or_default(water.as_ref(), crate::water::GREEN)?)?;
            engine.spectrum = Some((spectrum, visibility));
        }
        engine.fogs = models.iter().map(FogModel::name).map(fog).collect();
        engine.method = Method::Exact { water, models };
        Ok(engine)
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

    /// The water of the exact integral at `wave`, or `None` if a table answers.
    pub fn water(&self, wave: Wave) -> Option<Water> {
        match &self.method {
            Method::Exact { water, .. } => water_or_default(water.as_ref(), wave).ok(),
            Method::Table(_) => None,
        }
    }

    /// The visibility as given, or else as it follows from the droplets, at the user's contrast.
    pub fn visibility_km(&self, request: &Request, answer: &Answer) -> f64 {
        request.visibility_km.unwrap_or_else(|| {
            answer.visibility.km() / Visibility::from_km(1.0).reported_at(self.contrast).km()
        })
    }

    fn law(&self, fog: usize, wave: Wave) -> Result<FogLaw, Error> {
        match &self.method {
            Method::Exact { water, models } => {
                models[fog].law(&water_or_default(water.as_ref(), wave)?)
            }
            Method::Table(table) => Ok(table_or_default(*table, wave).fog_law(self.fogs[fog].0)?),
        }
    }

    /// Which droplets the request means.
    fn medium(&self, request: &Request) -> Result<Medium<'_>, Error> {
        let visibility =
            request.visibility_km.map(|km| Visibility::from_km(km).reported_at(self.contrast));
        let law = |fog: usize| self.law(fog, request.carrier.wave);
        let agree = |a: f64, b: f64| (a / b - 1.0).abs() <= AGREEMENT;
        let refuse = |message: String| Err(Error::Input(message));
        let [visibility_name, fog_name, lwc_name, radius_name] = self.names;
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
                    _ => refuse(format!(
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
            (.., Some(_), Some(_)) => refuse(format!(
                "{lwc_name} and {radius_name} set the droplets; leave out {visibility_name} and {fog_name}"
            )),
            (.., None, Some(_)) => {
                refuse(format!("{radius_name} needs a water content, {lwc_name}"))
            }
            (None, None, Some(_), None) => refuse(format!(
                "{lwc_name} needs {radius_name}, {visibility_name} or {fog_name} beside it"
            )),
            (Some(_), None, None, None) => refuse(format!(
                "{fog_name} is needed, and has no default because the choice moves the answer fourfold: try advection (sea) or radiation (inland)"
            )),
            (None, Some(_), None, None) => refuse(format!("{visibility_name} is needed")),
            (None, None, None, None) => refuse(format!(
                "say which droplets: {visibility_name} with {fog_name}, or {lwc_name} with {radius_name}"
            )),
        }
    }

    fn compute(
        &self,
        wave: Wave,
        medium: Medium<'_>,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        match (&self.method, medium) {
            (Method::Table(table), Medium::Fog(fog, visibility)) => Ok(table_or_default(
                *table, wave,
            )
            .quantities(wave, visibility, self.fogs[fog].0, temperature)?),
            (Method::Table(table), Medium::Droplets(droplets)) => Ok(table_or_default(
                *table, wave,
            )
            .droplet_quantities(wave, droplets, temperature)?),
            (Method::Table(_), Medium::Spectrum(..)) => {
                Err(Error::Input("a spectrum has no table".into()))
            }
            (Method::Exact { water, models }, medium) => {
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
