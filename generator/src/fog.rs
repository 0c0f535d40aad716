//! Kinds of fog: the droplets that each has at a visibility.

use crate::drops::{Distribution, Mode};
use crate::integral::{Precision, integrate};
use crate::water::GREEN;
use crate::{Error, RefractiveIndex, Spectrum, Water};
use fogtab::grid::NamedLaw;
use fogtab::{Droplets, Fog, FogLaw, RainModel, Visibility};
use fogtab_input::unknown;
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// The paper's shape, under this law.
    Shrinking(FogLaw),
    /// Droplets whose number alone follows visibility.
    Fixed(Distribution),
    /// In a rain table, where a rate in mm/h stands for each visibility in km.
    Rain(RainModel),
}

/// A named kind of fog.
#[derive(Clone, Debug)]
pub struct FogModel {
    name: String,
    pub(crate) kind: Kind,
    /// A fixed shape's law costs an optical integral, so the last one is kept.
    law: Arc<Mutex<Option<(RefractiveIndex, FogLaw)>>>,
}

impl FogModel {
    /// The names of the built-in fogs.
    pub const NAMES: [&str; 6] = Fog::BUILT_IN_NAMES;

    /// `advection`, `radiation`, or `shettle-fenn-1` to `-4`. For others, see [`Spec::fog`](crate::Spec::fog).
    pub fn named(name: &str) -> Result<Self, Error> {
        // Shared, so that each law is worked out once.
        static ALL: LazyLock<[FogModel; 6]> = LazyLock::new(|| {
            let shettle_fenn = |alpha, b, number_per_cm3| {
                Kind::Fixed(Distribution::Modes(vec![Mode::Gamma {
                    number_per_cm3,
                    alpha,
                    b,
                    gamma: 1.0,
                }]))
            };
            let kinds = [
                // The paper's equations 5 and 6, with their constants as printed.
                printed_law(1.059e7, 1.15, 0.8359, 0.43),
                printed_law(3.104e10, 1.7, 4.122, 0.54),
                // Shettle and Fenn 1979.
                shettle_fenn(3.0, 0.3, 20.0),
                shettle_fenn(3.0, 0.375, 20.0),
                shettle_fenn(6.0, 1.5, 100.0),
                shettle_fenn(6.0, 3.0, 200.0),
            ];
            std::array::from_fn(|place| FogModel::new(FogModel::NAMES[place], kinds[place].clone()))
        });
        let found = ALL.iter().find(|fog| Fog::named(&fog.name) == Fog::named(name.trim()));
        found.cloned().ok_or_else(|| unknown("fog", name, Self::NAMES).into())
    }

    pub(crate) fn new(name: &str, kind: Kind) -> Self {
        Self { name: name.into(), kind, law: Arc::default() }
    }

    /// The name that queries use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its droplets at each visibility. For a fixed shape, V is ln 50 over the Mie extinction of green light.
    pub fn law(&self, water: &Water) -> Result<FogLaw, Error> {
        let droplets = match &self.kind {
            Kind::Shrinking(law) => return Ok(*law),
            Kind::Fixed(droplets) => droplets,
            Kind::Rain(_) => {
                return Err(format!("{} is rain, and has no visibility", self.name).into());
            }
        };
        let index = water.green_index()?;
        let mut kept = self.law.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, law)) = kept.filter(|(known, _)| *known == index) {
            return Ok(law);
        }
        let nominal_visibility_km =
            50f64.ln() / integrate(droplets, GREEN, index, Precision::EXACT)?.extinction_per_km();
        let nominal = Droplets::new(droplets.lwc_g_m3(), droplets.effective_radius_um());
        let law = FogLaw::fixed(nominal, Visibility::from_km(nominal_visibility_km));
        if !nominal_visibility_km.is_finite() {
            return Err(format!(
                "the fog {} is invisible at 0.55 µm, so it has no visibility",
                self.name
            )
            .into());
        }
        *kept = Some((index, law));
        Ok(law)
    }

    /// Its entry in a table.
    pub(crate) fn entry(&self, water: &Water) -> Result<NamedLaw, Error> {
        let law = if matches!(self.kind, Kind::Rain(_)) { None } else { Some(self.law(water)?) };
        Ok(NamedLaw::new(&self.name, law))
    }

    /// The droplets at `visibility`, to be multiplied by [`number_factor`].
    pub(crate) fn droplets(&self, visibility: Visibility) -> Distribution {
        match &self.kind {
            Kind::Shrinking(law) => Distribution::paper_shape(law.droplets(visibility)),
            Kind::Fixed(droplets) => droplets.clone(),
            Kind::Rain(model) => Distribution::rain(*model, visibility.km()),
        }
    }
}

pub(crate) fn number_factor(law: &FogLaw, visibility: Visibility) -> f64 {
    law.nominal_visibility().map_or(1.0, |nominal| nominal.km() / visibility.km())
}

impl Kind {
    /// The paper's shape where water content is `lwc_at_1km_g_m3` × V^`lwc_exponent`.
    pub fn with_water_law(lwc_at_1km_g_m3: f64, lwc_exponent: f64) -> Self {
        let at_1km = Droplets::with_visibility(lwc_at_1km_g_m3, Visibility::from_km(1.0));
        Self::Shrinking(FogLaw::shrinking(at_1km, lwc_exponent, lwc_exponent + 1.0))
    }
}

/// n(r) = a V^`a_exponent` r² exp(-b V^`b_exponent` r), per m³ and µm.
fn printed_law(a: f64, a_exponent: f64, b: f64, b_exponent: f64) -> Kind {
    let at_1km = Droplets::new(160.0 * PI * a / b.powi(6) * 1e-12, 5.0 / b);
    Kind::Shrinking(FogLaw::shrinking(at_1km, a_exponent - 6.0 * b_exponent, -b_exponent))
}

impl Spectrum {
    /// ln 50 over the spectrum's Mie extinction at 0.55 µm.
    pub fn visibility(&self, water: &Water) -> Result<Visibility, Error> {
        let law = FogModel::new("spectrum", Kind::Fixed(self.distribution())).law(water)?;
        Ok(law.nominal_visibility().unwrap_or_default())
    }
}
