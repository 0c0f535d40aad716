//! Kinds of fog: the droplets that each has at a visibility.

mod distribution;
mod spectrum;

pub(crate) use distribution::{Distribution, Mode};
pub use spectrum::Spectrum;

use crate::input::unknown;
use crate::integral::{Precision, integrate};
use crate::water::GREEN;
use crate::{Error, RefractiveIndex, Water};
use fogtab::internal::{FogLaw, FogShape};
use fogtab::{Droplets, Fog, Visibility};
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// The paper's shape, under this law.
    Shrinking(FogLaw),
    /// Droplets whose number alone follows visibility.
    Fixed(Distribution),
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
    #[doc(hidden)]
    pub const NAMES: [&str; 6] = fogtab::internal::BUILT_IN_FOG_NAMES;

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

    /// For a fixed shape, V is ln 50 over the Mie extinction of green light.
    #[doc(hidden)]
    pub fn law(&self, water: &Water) -> Result<FogLaw, Error> {
        let droplets = match &self.kind {
            Kind::Shrinking(law) => return Ok(*law),
            Kind::Fixed(droplets) => droplets,
        };
        let index = water.green_index()?;
        let mut kept = self.law.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, law)) = kept.filter(|(known, _)| *known == index) {
            return Ok(law);
        }
        let nominal_visibility_km =
            50f64.ln() / integrate(droplets, GREEN, index, Precision::EXACT)?.extinction_per_km();
        let law = FogLaw {
            shape: FogShape::Fixed,
            lwc_at_1km_g_m3: droplets.lwc_g_m3() * nominal_visibility_km,
            lwc_exponent: -1.0,
            radius_at_1km_um: droplets.effective_radius_um(),
            radius_exponent: 0.0,
            nominal_visibility_km,
        };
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

    /// The droplets at `visibility`, to be multiplied by [`number_factor`].
    pub(crate) fn droplets(&self, visibility: Visibility) -> Distribution {
        match &self.kind {
            Kind::Shrinking(law) => {
                let (lwc_g_m3, effective_radius_um) = law.lwc_and_radius(visibility);
                Distribution::paper_shape(Droplets::new(lwc_g_m3, effective_radius_um))
            }
            Kind::Fixed(droplets) => droplets.clone(),
        }
    }
}

pub(crate) fn number_factor(law: &FogLaw, visibility: Visibility) -> f64 {
    if law.shape == FogShape::Fixed { law.nominal_visibility_km / visibility.km() } else { 1.0 }
}

impl Kind {
    /// The paper's shape where water content is `lwc_at_1km_g_m3` × V^`lwc_exponent`.
    pub fn with_water_law(lwc_at_1km_g_m3: f64, lwc_exponent: f64) -> Self {
        let radius_at_1km_um = Droplets::with_visibility(lwc_at_1km_g_m3, Visibility::from_km(1.0))
            .effective_radius_um();
        shrinking([lwc_at_1km_g_m3, lwc_exponent, radius_at_1km_um, lwc_exponent + 1.0])
    }
}

/// n(r) = a V^`a_exponent` r² exp(-b V^`b_exponent` r), per m³ and µm.
fn printed_law(a: f64, a_exponent: f64, b: f64, b_exponent: f64) -> Kind {
    shrinking([
        160.0 * PI * a / b.powi(6) * 1e-12,
        a_exponent - 6.0 * b_exponent,
        5.0 / b,
        -b_exponent,
    ])
}

fn shrinking([lwc_at_1km_g_m3, lwc_exponent, radius_at_1km_um, radius_exponent]: [f64; 4]) -> Kind {
    Kind::Shrinking(FogLaw {
        shape: FogShape::Paper,
        lwc_at_1km_g_m3,
        lwc_exponent,
        radius_at_1km_um,
        radius_exponent,
        nominal_visibility_km: 0.0,
    })
}
