//! Answers one request after another, and deals with those out of range.

use super::method::{Integral, Method, MethodAt, Place, Tabulated};
use super::request::{Answer, FogChoice, FogRange, OutOfRange, Request};
use crate::droplets::{Given, Model, any_needs_a_visibility};
use crate::schema::inputs::Setting;
use crate::{Error, ErrorKind, defaults};
use fogtab::Error::{NotListed, OutOfRange as Outside};
use fogtab::{
    Attenuation, Contrast, Droplets, Fog, Medium, Parameter, Quantities, Short, Table, Temperature,
    Visibility, Wave,
};
use fogtab_generator::{Spectrum, Water};
use fogtab_input::{message, unknown};

/// What an engine answers with.
#[derive(Default)]
#[non_exhaustive]
pub struct Setup<'a> {
    /// `None` picks a built-in table, or its water, by the wave.
    pub table: Option<&'a Table<'a>>,
    /// Runs the integral. A water or a spectrum implies it.
    pub is_exact: bool,
    /// In place of the table's.
    pub water: Option<Water>,
    /// In place of each request's droplets.
    pub spectrum: Option<Spectrum>,
    /// Of the requests' visibilities.
    pub contrast: Contrast,
    /// For a point that the table or the model does not cover.
    pub out_of_range: OutOfRange,
}

/// Answers requests. Threads can share one.
pub struct Engine<'a> {
    method: Method<'a>,
    fogs: Vec<(Fog, String)>,
    /// That of the spectrum, where there is one.
    spectrum: Option<Visibility>,
    pub(super) contrast: Contrast,
    out_of_range: OutOfRange,
}

impl<'a> Engine<'a> {
    /// Checks the setup, and does the work that all requests share.
    pub fn new(setup: Setup<'a>) -> Result<Self, Error> {
        let Setup { table, is_exact, water, spectrum, contrast, out_of_range } = setup;
        if table.is_some_and(Table::is_rain) {
            let message = message!(
                "this is a table of rain, and a query needs one of fog; a link takes it, as {--rain-table}"
            );
            return Err(Error::of(ErrorKind::Unreadable, &[Setting::Table], message));
        }
        let named = |name: &str| (Fog::named(name), name.into());
        if !is_exact && water.is_none() && spectrum.is_none() {
            let fogs = table.unwrap_or(Table::thz()).fog_names().map(named).collect();
            let method = Method::Table(Tabulated { table, is_loss_alone: false });
            return Ok(Self { method, fogs, spectrum: None, contrast, out_of_range });
        }
        let integral = Integral::new(table, water, spectrum)?;
        let spectrum = match &integral.spectrum {
            Some(spectrum) => Some(spectrum.visibility(&integral.water(Wave::from_um(0.55))?)?),
            None => None,
        };
        let fogs = integral.fogs.iter().map(|fog| named(fog.name())).collect();
        Ok(Self { method: Method::Exact(integral), fogs, spectrum, contrast, out_of_range })
    }

    /// The fog of this name, or a message that lists the choices.
    #[inline]
    pub fn find_fog(&self, name: &str) -> Result<FogChoice, String> {
        let fog = Fog::named(name.trim());
        let place = self.fogs.iter().position(|known| known.0 == fog);
        let names = || self.fog_names().chain(["any"]);
        place
            .map(FogChoice)
            .or((fog == Fog::ANY).then_some(FogChoice::ANY))
            .ok_or_else(|| unknown("fog", name, names()))
    }

    /// The names of its fogs.
    pub fn fog_names(&self) -> impl Iterator<Item = &str> {
        self.fogs.iter().map(|known| known.1.as_str())
    }

    /// A fog's own name, whichever it was found by.
    pub fn fog_name(&self, fog: FogChoice) -> &str {
        self.fogs.get(fog.0).map_or("any", |known| &known.1)
    }

    /// That of the requests' visibilities.
    pub fn contrast(&self) -> Contrast {
        self.contrast
    }

    /// Whether the integral answers, and not a table.
    pub fn is_exact(&self) -> bool {
        matches!(self.method, Method::Exact(_))
    }

    /// Whether the name is that of a fog which a table defines, or `any` where there are such fogs.
    pub(crate) fn is_own_fog(&self, name: &str) -> bool {
        let built_in = Fog::BUILT_IN_NAMES.len();
        self.find_fog(name).is_ok_and(|fog| fog.0 >= built_in && self.fogs.len() > built_in)
    }

    /// Whether its refractive index is the same at every temperature.
    pub(crate) fn ignores_temperature(&self) -> bool {
        match &self.method {
            Method::Table(Tabulated { table, .. }) => table.is_some_and(|table| {
                fogtab::grid::Outline::of(table).axes[2].spacing == fogtab::grid::Spacing::Any
            }),
            Method::Exact(integral) => integral.ignores_temperature(),
        }
    }

    pub(super) fn set_loss_alone(&mut self, is_loss_alone: bool) {
        if let Method::Table(tabulated) = &mut self.method {
            tabulated.is_loss_alone = is_loss_alone;
        }
    }

    pub(super) fn has_spectrum(&self) -> bool {
        self.spectrum.is_some()
    }

    /// The water of the integral at `wave`, or `None` if a table answers.
    pub fn water(&self, wave: Wave) -> Option<Water> {
        match &self.method {
            Method::Exact(integral) => integral.water(wave).ok(),
            Method::Table(_) => None,
        }
    }

    /// The same, where the integral must answer.
    pub(super) fn exact_water(&self, wave: Wave) -> Result<Water, Error> {
        match &self.method {
            Method::Exact(integral) => integral.water(wave),
            Method::Table(_) => Err("a spectrum has no table, and needs an exact engine".into()),
        }
    }

    /// What the request's droplets do to its wave.
    #[inline(always)]
    pub fn answer(&self, request: &Request) -> Result<Answer, Error> {
        if let Some(answer) = self.answer_loss_in_fog(request) {
            Ok(answer)
        } else if request.fog == Some(FogChoice::ANY) {
            self.answer_any(request)
        } else {
            self.answer_one(request)
        }
    }

    /// The commonest row of a file, where only its loss is wanted. `None` sends it the long way, which names any fault.
    #[inline(always)]
    fn answer_loss_in_fog(&self, request: &Request) -> Option<Answer> {
        let Method::Table(tabulated @ Tabulated { is_loss_alone: true, .. }) = &self.method else {
            return None;
        };
        let Request {
            visibility_km: Some(visibility_km),
            lwc_g_m3: None,
            effective_radius_um: None,
            measured: None,
            ..
        } = *request
        else {
            return None;
        };
        let (wave, fog, mut found) =
            (request.carrier.wave, self.fogs.get(request.fog?.0)?.0, Quantities::default());
        let visibility = Visibility::from_km(visibility_km).reported_at(self.contrast);
        let temperature = Temperature::from_celsius(request.temperature_c);
        found.attenuation =
            tabulated.table(wave).attenuation(wave, visibility, fog, temperature).ok()?;
        Some(Answer {
            visibility,
            visibility_km,
            quantities: Some(found),
            is_out_of_range: false,
            range: None,
        })
    }

    fn answer_any(&self, request: &Request) -> Result<Answer, Error> {
        if request.visibility_km.is_none()
            || request.lwc_g_m3.or(request.effective_radius_um).is_some()
            || request.measured.is_some()
        {
            return Err(any_needs_a_visibility());
        }
        let answer = |fog| Ok((fog, self.answer_one(&Request { fog: Some(fog), ..*request })?));
        let mut answers =
            (0..self.fogs.len()).map(FogChoice).map(answer).collect::<Result<Vec<_>, Error>>()?;
        let loss =
            |answer: &Answer| answer.quantities.map_or(0.0, |found| found.attenuation.db_per_km());
        answers.sort_by(|a, b| loss(&a.1).total_cmp(&loss(&b.1)));
        let ((low_fog, lowest), (high_fog, highest)) = (answers[0], answers[answers.len() - 1]);
        Ok(Answer {
            range: lowest.quantities.map(|found| FogRange {
                low: found.attenuation,
                low_fog,
                high_fog,
            }),
            ..highest
        })
    }

    fn answer_one(&self, request: &Request) -> Result<Answer, Error> {
        match self.medium(request) {
            Ok(Medium::Water { lwc_g_m3 }) => self.answer_water(request, lwc_g_m3),
            Ok(medium) => self.answer_in(medium, request),
            // A measured loss that fixes no droplets has no nearest point to be clamped to.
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
    fn medium(&self, request: &Request) -> Result<Medium, Error> {
        if self.has_spectrum() {
            return Ok(Medium::Spectrum);
        }
        let given = Given {
            visibility: request
                .visibility_km
                .map(|km| Visibility::from_km(km).reported_at(self.contrast)),
            fog: request.fog.map(|fog| self.fogs[fog.0].0),
            lwc_g_m3: request.lwc_g_m3,
            effective_radius_um: request.effective_radius_um,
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
                "say which droplets: {--visibility} with {--fog}, or what was measured: {--lwc}, {--measured} or {--spectrum}"
            ))),
        }
    }

    #[inline]
    fn answer_in(&self, medium: Medium, request: &Request) -> Result<Answer, Error> {
        let temperature = Temperature::from_celsius(request.temperature_c);
        let place = Place { wave: request.carrier.wave, medium, temperature };
        let (quantities, is_out_of_range) = match self.method.quantities(place) {
            Ok(quantities) => (Some(quantities), false),
            Err(error) => (self.out_of_range(error, place, request)?, true),
        };
        let visibility = medium.visibility().or(self.spectrum).unwrap_or_default();
        let as_reported = || defaults::as_reported_km(visibility, self.contrast);
        Ok(Answer {
            visibility,
            visibility_km: request.visibility_km.unwrap_or_else(as_reported),
            quantities,
            is_out_of_range,
            range: None,
        })
    }

    /// The quantities are those of the droplets that lose most.
    fn answer_water(&self, request: &Request, lwc_g_m3: f64) -> Result<Answer, Error> {
        // No water still needs a wave and a temperature in range.
        let (searched_g_m3, factor) = if lwc_g_m3 == 0.0 { (1.0, 0.0) } else { (lwc_g_m3, 1.0) };
        let at = |droplets| self.answer_in(Medium::Droplets(droplets), request);
        // A search that meets an empty answer ends with it.
        let ends = Droplets::extremes(searched_g_m3, |droplets| match at(droplets) {
            Ok(Answer { quantities: Some(found), .. }) => Ok(found.attenuation),
            other => Err(Box::new(other)),
        });
        let (mut answer, low) = match ends {
            Ok([(_, low), (worst, _)]) => (at(worst)?, Some(low.db_per_km() * factor)),
            Err(other) => ((*other)?, None),
        };
        answer.visibility_km = if lwc_g_m3 == 0.0 { f64::INFINITY } else { f64::NAN };
        answer.visibility = Visibility::from_km(answer.visibility_km);
        if let Some(found) = answer.quantities.as_mut().filter(|_| lwc_g_m3 == 0.0) {
            *found = found.scaled(0.0);
            (found.effective_radius_um, found.asymmetry) = (f64::NAN, None);
        }
        answer.range = low.map(Attenuation::from_db_per_km).map(|low| FogRange {
            low,
            low_fog: FogChoice::ANY,
            high_fog: FogChoice::ANY,
        });
        Ok(answer)
    }

    fn out_of_range(
        &self,
        error: Error,
        place: Place,
        request: &Request,
    ) -> Result<Option<Quantities>, Error> {
        // Impossible values are faults, and no choice of action lets them through.
        let um = place.wave.um();
        let is_possible = um > 0.0
            && um.is_finite()
            && place.medium.visibility().is_none_or(|visibility| visibility.km() >= 0.0)
            && place.temperature.kelvin() >= 0.0;
        match (self.out_of_range, error.query_error()) {
            _ if !is_possible => Err(error),
            (OutOfRange::Empty, Some(Outside { .. } | NotListed { .. })) => Ok(None),
            (OutOfRange::Clamp, Some(Outside { .. })) => self.clamped(error, place).map(Some),
            (_, Some(Outside { parameter, .. } | NotListed { parameter, .. })) => {
                Err(self.offering_exact(self.with_origin(error, parameter, request), place))
            }
            _ => Err(error),
        }
    }

    /// Each fault names one parameter and its limits, so this moves one at a time.
    fn clamped(&self, mut error: Error, mut place: Place) -> Result<Quantities, Error> {
        for _ in 0..4 {
            let Some(Outside { parameter, value, min, max }) = error.query_error() else { break };
            match (parameter, &mut place.medium, value.max(min).min(max)) {
                (Parameter::Wavelength, _, um) => place.wave = Wave::from_um(um),
                (Parameter::Temperature, _, celsius) => {
                    place.temperature = Temperature::from_celsius(celsius)
                }
                (Parameter::Visibility, Medium::Fog(visibility, _), km) => {
                    *visibility = Visibility::from_km(km)
                }
                (Parameter::EffectiveRadius, Medium::Droplets(droplets), um) => {
                    *droplets = Droplets::new(droplets.lwc_g_m3(), um)
                }
                _ => break,
            }
            match self.method.quantities(place) {
                Ok(quantities) => return Ok(quantities),
                Err(next) => error = next,
            }
        }
        Err(error)
    }

    /// Says where a value that the user did not type came from.
    fn with_origin(&self, error: Error, parameter: Parameter, request: &Request) -> Error {
        match (parameter, request.visibility_km) {
            (Parameter::Visibility, Some(km)) if self.contrast != Contrast::TwoPercent => error
                .advising(format_args!("that is {} km at 5 % contrast, taken to 2 %", Short(km))),
            (Parameter::Visibility, None) => {
                error.advising("it follows from the fog's water content")
            }
            (Parameter::EffectiveRadius, None) if request.effective_radius_um.is_none() => {
                error.advising("a water content alone spans 3 to 20 µm")
            }
            (Parameter::EffectiveRadius, _) if request.effective_radius_um.is_none() => {
                error.advising("it follows from the water content and the visibility")
            }
            _ => error,
        }
    }

    fn offering_exact(&self, error: Error, place: Place) -> Error {
        let Method::Table(Tabulated { table, .. }) = self.method else { return error };
        let is_covered =
            Integral::new(table, None, None).is_ok_and(|integral| integral.covers(place));
        if is_covered { error.advising(message!("{--exact} can answer it")) } else { error }
    }
}
