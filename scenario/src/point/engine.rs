//! Evaluates point queries.

use super::method::{Conditions, Integral, Method, MethodAt, Tabulated};
use super::request::{Answer, FogChoice, FogRange, OutOfRange, Request};
use crate::droplets::{DropletInputs, Model, any_fog_conflict};
use crate::schema::inputs::Setting;
use crate::{Error, ErrorKind, defaults};
use fogtab::Error::OutOfRange as Outside;
use fogtab::{
    Contrast, Droplets, Fog, Medium, Parameter, Quantities, Table, Temperature, Visibility, Wave,
};
use fogtab_generator::{Spectrum, Water};
use fogtab_input::{message, unknown};

/// The configuration of an [`Engine`]. The default uses the built-in tables.
#[derive(Default)]
#[non_exhaustive]
pub struct Setup<'a> {
    /// The fog attenuation table. With `None`, the wavelength selects a built-in table, or that
    /// table's refractive index model for the Mie integral.
    pub table: Option<&'a Table<'a>>,
    /// Whether to run the Mie integral in place of the table. Setting `water` or `spectrum` implies
    /// it.
    pub is_exact: bool,
    /// A refractive index model, in place of the table's.
    pub water: Option<Water>,
    /// A droplet size distribution, in place of the droplets of each request.
    pub spectrum: Option<Spectrum>,
    /// The contrast threshold that defines the visibilities in the requests.
    pub contrast: Contrast,
    /// What to do with a point that the table or the model does not cover.
    pub out_of_range: OutOfRange,
}

/// Evaluates point queries. Several threads can share one engine.
///
/// The [module documentation](super) has an example.
pub struct Engine<'a> {
    pub(super) method: Method<'a>,
    fogs: Vec<(Fog, String)>,
    pub(super) contrast: Contrast,
    pub(super) out_of_range: OutOfRange,
}

impl<'a> Engine<'a> {
    /// Creates an engine, and does the work that all requests share.
    ///
    /// # Errors
    ///
    /// Fails if the table is a rain table. For the Mie integral, it also fails if the table's
    /// specification cannot be read.
    pub fn new(setup: Setup<'a>) -> Result<Self, Error> {
        let Setup { table, is_exact, water, spectrum, contrast, out_of_range } = setup;
        if table.is_some_and(Table::is_rain) {
            let message = message!(
                "this is a rain table, but a query needs a fog table; a link accepts it as {--rain-table}"
            );
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::Table], message));
        }
        let named = |name: &str| (Fog::named(name), name.into());
        if !is_exact && water.is_none() && spectrum.is_none() {
            let fogs = table.unwrap_or(Table::thz()).fog_names().map(named).collect();
            let method = Method::Table(Tabulated { table, is_attenuation_only: false });
            return Ok(Self { method, fogs, contrast, out_of_range });
        }
        let integral = Integral::new(table, water, spectrum)?;
        let fogs = integral.fogs.iter().map(|fog| named(fog.name())).collect();
        Ok(Self { method: Method::Exact(integral), fogs, contrast, out_of_range })
    }

    /// Finds a fog type by name, ignoring case. `sea` means advection, `inland` means radiation,
    /// and `any` gives [`FogChoice::ANY`].
    ///
    /// # Errors
    ///
    /// Returns a message that suggests valid names if the engine has no such fog type.
    #[inline]
    pub fn find_fog(&self, name: &str) -> Result<FogChoice, String> {
        let fog = Fog::named(name.trim());
        let index = self.fogs.iter().position(|known| known.0 == fog);
        let names = || self.fog_names().chain(["any"]);
        index
            .map(FogChoice)
            .or((fog == Fog::ANY).then_some(FogChoice::ANY))
            .ok_or_else(|| unknown("fog", name, names()))
    }

    /// Returns the names of the engine's fog types.
    pub fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.fogs.iter().map(|known| known.1.as_str())
    }

    /// Returns the canonical name of a fog type, such as `advection` for `sea`.
    pub fn fog_name(&self, fog: FogChoice) -> &str {
        self.fogs.get(fog.0).map_or("any", |known| &known.1)
    }

    /// Returns the contrast threshold that defines the visibilities in the requests.
    pub fn contrast(&self) -> Contrast {
        self.contrast
    }

    /// Returns whether the engine runs the Mie integral in place of a table.
    pub fn is_exact(&self) -> bool {
        matches!(self.method, Method::Exact(_))
    }

    /// Whether the name is a custom fog type of the table, or is `any` and the table has such
    /// types.
    pub(crate) fn is_custom_fog(&self, name: &str) -> bool {
        let built_in = Fog::BUILT_IN_NAMES.len();
        self.find_fog(name).is_ok_and(|fog| fog.0 >= built_in && self.fogs.len() > built_in)
    }

    /// Whether the refractive index is the same at every temperature.
    pub(crate) fn ignores_temperature(&self) -> bool {
        match &self.method {
            Method::Table(Tabulated { table, .. }) => table.is_some_and(|table| {
                fogtab::grid::Outline::of(table).axes[2].spacing == fogtab::grid::Spacing::Any
            }),
            Method::Exact(integral) => integral.ignores_temperature(),
        }
    }

    pub(super) fn set_attenuation_only(&mut self, is_attenuation_only: bool) {
        if let Method::Table(tabulated) = &mut self.method {
            tabulated.is_attenuation_only = is_attenuation_only;
        }
    }

    pub(super) fn has_spectrum(&self) -> bool {
        self.method.integral().is_some_and(|integral| integral.spectrum.is_some())
    }

    /// Returns the refractive index model that the Mie integral uses at this frequency, or `None`
    /// if the engine uses a table.
    pub fn water(&self, wave: Wave) -> Option<Water> {
        self.method.integral()?.water(wave).ok()
    }

    /// Returns a note for the user if a result so far has assumed that the particles have the
    /// refractive index of water at 550 nm.
    pub fn note(&self) -> Option<&'static str> {
        self.method.integral()?.note.get().copied()
    }

    /// The Mie integral. An engine that uses a table is an error.
    pub(super) fn integral(&self) -> Result<&Integral, Error> {
        let reason = "a droplet size distribution or a phase function needs an engine that runs the Mie integral";
        self.method.integral().ok_or_else(|| reason.into())
    }

    /// Calculates the specific attenuation and the other optical properties for one request.
    ///
    /// # Errors
    ///
    /// Fails if the description of the droplets is incomplete or conflicting (see [`Request`]), if
    /// a measured attenuation does not determine the droplet size, or if a value is outside the
    /// range of the table or the model. [`Setup::out_of_range`] can turn a range error into a
    /// result, except for an impossible value such as a negative visibility.
    #[inline(always)]
    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        if let Some(answer) = self.answer_attenuation_only(request) {
            Ok(answer)
        } else if request.fog == Some(FogChoice::ANY) {
            self.answer_any(request)
        } else {
            self.answer_one(request)
        }
    }

    /// The fast path for a visibility and a fog type when only the attenuation is wanted. On `None`
    /// the caller takes the general path, which also reports any error.
    #[inline(always)]
    fn answer_attenuation_only(&self, request: &Request) -> Option<Answer> {
        let Method::Table(tabulated @ Tabulated { is_attenuation_only: true, .. }) = &self.method
        else {
            return None;
        };
        let Request {
            visibility_km: Some(visibility_km),
            lwc_g_m3: None,
            effective_radius_um: None,
            droplets_per_cm3: None,
            measured: None,
            ..
        } = *request
        else {
            return None;
        };
        let (wave, fog, mut quantities) =
            (request.carrier.wave, self.fogs.get(request.fog?.0)?.0, Quantities::default());
        let visibility = Visibility::from_km(visibility_km).reported_at(self.contrast);
        let temperature = Temperature::from_celsius(request.temperature_c);
        quantities.attenuation =
            tabulated.table(wave).attenuation(wave, visibility, fog, temperature).ok()?;
        Some(Answer {
            visibility,
            visibility_km,
            quantities: Some(quantities),
            is_out_of_range: false,
            range: None,
        })
    }

    fn answer_any(&self, request: &Request) -> Result<Answer, Error> {
        if request.visibility_km.is_none()
            || request
                .lwc_g_m3
                .or(request.effective_radius_um)
                .or(request.droplets_per_cm3)
                .is_some()
            || request.measured.is_some()
        {
            return Err(any_fog_conflict());
        }
        let answer = |fog| Ok((fog, self.answer_one(&Request { fog: Some(fog), ..*request })?));
        let mut answers =
            (0..self.fogs.len()).map(FogChoice).map(answer).collect::<Result<Vec<_>, Error>>()?;
        let loss = |answer: &Answer| {
            answer.quantities.map_or(0.0, |quantities| quantities.attenuation.db_per_km())
        };
        answers.sort_by(|a, b| loss(&a.1).total_cmp(&loss(&b.1)));
        let ((low_fog, lowest), (high_fog, highest)) = (answers[0], answers[answers.len() - 1]);
        Ok(Answer {
            range: lowest.quantities.map(|quantities| FogRange {
                low: quantities.attenuation,
                low_fog,
                high_fog,
            }),
            ..highest
        })
    }

    fn answer_one(&self, request: &Request) -> Result<Answer, Error> {
        match self.medium(request) {
            Ok(Medium::Water { lwc_g_m3 }) => self.answer_lwc_only(request, lwc_g_m3),
            Ok(medium) => self.answer_medium(medium, request),
            // A rejected measurement has no nearest point to clamp to, so it can only be left
            // empty.
            Err(error)
                if self.out_of_range == OutOfRange::Empty
                    && matches!(
                        error.query_error(),
                        Some(Outside { parameter: Parameter::Attenuation, .. })
                    ) =>
            {
                let visibility_km = request.visibility_km.unwrap_or(f64::NAN);
                let visibility = Visibility::from_km(visibility_km).reported_at(self.contrast);
                Ok(Answer {
                    visibility,
                    visibility_km,
                    quantities: None,
                    is_out_of_range: true,
                    range: None,
                })
            }
            Err(error) => Err(error),
        }
    }

    #[inline]
    pub(super) fn medium(&self, request: &Request) -> Result<Medium, Error> {
        if self.has_spectrum() {
            return Ok(Medium::Spectrum);
        }
        let given = DropletInputs {
            visibility: request
                .visibility_km
                .map(|km| Visibility::from_km(km).reported_at(self.contrast)),
            fog: request.fog.map(|fog| self.fogs[fog.0].0),
            lwc_g_m3: request.lwc_g_m3,
            effective_radius_um: request.effective_radius_um,
            droplets_per_cm3: request.droplets_per_cm3,
            measured: request.measured,
        };
        let temperature = Temperature::from_celsius(request.temperature_c);
        let model = MethodAt { method: &self.method, wave: request.carrier.wave, temperature };
        let missing = |message| Error::of(ErrorKind::Missing, &[Setting::Visibility], message);
        match (given.medium(&model)?, given.fog) {
            (Some(medium), _) => Ok(medium),
            (None, Some(fog)) => {
                let nominal = model.law(fog)?.nominal_visibility();
                let lacking = || missing(message!("{--visibility} is needed"));
                Ok(Medium::Fog(nominal.ok_or_else(lacking)?, fog))
            }
            (None, None) => Err(missing(message!(
                "the fog is not described; give {--visibility} with {--fog}, or a measurement in {--lwc}, {--measured} or {--spectrum}"
            ))),
        }
    }

    #[inline]
    fn answer_medium(&self, medium: Medium, request: &Request) -> Result<Answer, Error> {
        let temperature = Temperature::from_celsius(request.temperature_c);
        let conditions = Conditions { wave: request.carrier.wave, medium, temperature };
        let found = self.method.quantities(conditions);
        let (quantities, is_out_of_range) =
            match found.or_else(|error| self.by_effective_radius(error, conditions, request)) {
                Ok(quantities) => (Some(quantities), false),
                Err(error) => (self.out_of_range(error, conditions, request)?, true),
            };
        let visibility = match medium.visibility() {
            Some(visibility) => visibility,
            None => self.integral()?.spectrum_visibility(conditions.wave)?.unwrap_or_default(),
        };
        let as_reported = || defaults::as_reported_km(visibility, self.contrast);
        Ok(Answer {
            visibility,
            visibility_km: request.visibility_km.unwrap_or_else(as_reported),
            quantities,
            is_out_of_range,
            range: None,
        })
    }

    /// Evaluates a liquid water content alone, at the effective radius with the highest
    /// attenuation.
    fn answer_lwc_only(&self, request: &Request, lwc_g_m3: f64) -> Result<Answer, Error> {
        let at = |droplets| self.answer_medium(Medium::Droplets(droplets), request);
        // The search stops at the first empty result, and returns it.
        let search = || {
            Droplets::extremes(lwc_g_m3, |droplets| match at(droplets) {
                Ok(Answer { quantities: Some(quantities), .. }) => Ok(quantities.attenuation),
                other => Err(Box::new(other)),
            })
        };
        let (mut answer, low) = match (lwc_g_m3 != 0.0).then(search) {
            Some(Ok([(_, low), (worst, _)])) => (at(worst)?, Some(low)),
            Some(Err(other)) => ((*other)?, None),
            None => {
                let answer = at(Droplets::new(0.0, 0.0))?;
                (answer, answer.quantities.map(|quantities| quantities.attenuation))
            }
        };
        answer.visibility_km = if lwc_g_m3 == 0.0 { f64::INFINITY } else { f64::NAN };
        answer.visibility = Visibility::from_km(answer.visibility_km);
        answer.range =
            low.map(|low| FogRange { low, low_fog: FogChoice::ANY, high_fog: FogChoice::ANY });
        Ok(answer)
    }
}
