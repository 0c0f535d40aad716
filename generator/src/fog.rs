//! Fog types, and the droplet size distribution that each has at a given visibility V.
//!
//! Advection and radiation fog are equations 5 and 6 of Zhang, Wang and Ma, "On The Extinction
//! Characteristics of Terahertz Wave in Fog": n(r) = a r² exp(-b r), where a and b are powers of V.
//! They are stored as power laws of liquid water content and effective radius, which the runtime
//! can evaluate without the distribution.
//!
//! The four models of Shettle and Fenn (1979) have a fixed shape, n(r) ∝ r^α exp(-b r). Their
//! number concentration is scaled until the Mie extinction at 0.55 µm is ln 50 / V.

use crate::drops::{Distribution, Mode};
use crate::integral::{Precision, integrate};
use crate::water::VISIBILITY_WAVELENGTH;
use crate::{Error, RefractiveIndex, Spectrum, Water};
use fogtab::grid::NamedLaw;
use fogtab::{Droplets, Fog, FogLaw, RainModel, Visibility};
use fogtab_input::unknown;
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// n(r) ∝ r² exp(-b r), with liquid water content and effective radius as powers of visibility.
    PowerLaw(FogLaw),
    /// A fixed shape, in which only the number concentration changes with visibility.
    FixedShape(Distribution),
    /// A raindrop size distribution. The visibility axis, in km, then holds rain rates in mm/h.
    Rain(RainModel),
}

/// A fog type: a name, and a droplet size distribution for each visibility.
///
/// [`FogModel::named`] returns a built-in type, and [`Spec::fog`](crate::Spec::fog) returns one
/// that a spec defines. Pass it to [`exact`](crate::exact) to calculate its specific attenuation.
#[doc(alias = "fog type")]
#[derive(Clone, Debug)]
pub struct FogModel {
    name: String,
    pub(crate) kind: Kind,
    /// The last law and the refractive index that gave it. For a fixed shape, the law costs a Mie
    /// integral at 0.55 µm.
    law: Arc<Mutex<Option<(RefractiveIndex, FogLaw)>>>,
}

impl FogModel {
    /// The names of the built-in fog types.
    pub const NAMES: [&str; 6] = Fog::BUILT_IN_NAMES;

    /// Returns a built-in fog type: `advection`, `radiation`, or `shettle-fenn-1` to
    /// `shettle-fenn-4`.
    ///
    /// Names are matched as [`Fog::named`] matches them. For a custom fog type, see
    /// [`Spec::fog`](crate::Spec::fog).
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`], with the list of choices, if the name is unknown.
    pub fn named(name: &str) -> Result<Self, Error> {
        // Clones share one cache, so each law is calculated once.
        static ALL: LazyLock<[FogModel; 6]> = LazyLock::new(|| {
            let shettle_fenn = |alpha, b, number_per_cm3| {
                Kind::FixedShape(Distribution::Modes(vec![Mode::Gamma {
                    number_per_cm3,
                    alpha,
                    b,
                    gamma: 1.0,
                }]))
            };
            let kinds = [
                // Equations 5 and 6 of Zhang, Wang and Ma, with the constants as printed.
                from_published_constants(1.059e7, 1.15, 0.8359, 0.43),
                from_published_constants(3.104e10, 1.7, 4.122, 0.54),
                // Shettle and Fenn 1979.
                shettle_fenn(3.0, 0.3, 20.0),
                shettle_fenn(3.0, 0.375, 20.0),
                shettle_fenn(6.0, 1.5, 100.0),
                shettle_fenn(6.0, 3.0, 200.0),
            ];
            std::array::from_fn(|index| FogModel::new(FogModel::NAMES[index], kinds[index].clone()))
        });
        let found = ALL.iter().find(|fog| Fog::named(&fog.name) == Fog::named(name.trim()));
        found.cloned().ok_or_else(|| unknown("fog type", name, Self::NAMES).into())
    }

    pub(crate) fn new(name: &str, kind: Kind) -> Self {
        Self { name: name.into(), kind, law: Arc::default() }
    }

    /// Returns the name by which queries select this fog type.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the fog model, which gives liquid water content and effective radius as functions of
    /// visibility.
    ///
    /// For a distribution of fixed shape, the visibility is ln 50 divided by the Mie extinction
    /// coefficient at 0.55 µm, where the refractive index is [`Water::visible_index`].
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if this is a rain model, or if a fixed shape has no extinction at
    /// 0.55 µm or exceeds a size parameter of 2e5 there.
    pub fn law(&self, water: &Water) -> Result<FogLaw, Error> {
        let droplets = match &self.kind {
            Kind::PowerLaw(law) => return Ok(*law),
            Kind::FixedShape(droplets) => droplets,
            Kind::Rain(_) => {
                return Err(
                    format!("{} is a rain model, so it has no visibility", self.name).into()
                );
            }
        };
        let index = water.visible_index()?;
        let mut cached = self.law.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, law)) = cached.filter(|(cached_index, _)| *cached_index == index) {
            return Ok(law);
        }
        let nominal_visibility_km = 50f64.ln()
            / integrate(droplets, VISIBILITY_WAVELENGTH, index, Precision::EXACT)?
                .extinction_per_km();
        let nominal = Droplets::new(droplets.lwc_g_m3(), droplets.effective_radius_um());
        let law = FogLaw::fixed(nominal, Visibility::from_km(nominal_visibility_km));
        if !nominal_visibility_km.is_finite() {
            return Err(format!(
                "the droplets of `{}` have no extinction at 0.55 µm, so their visibility is undefined",
                self.name
            )
            .into());
        }
        *cached = Some((index, law));
        Ok(law)
    }

    /// The name and fog model that a table stores for this fog type.
    pub(crate) fn entry(&self, water: &Water) -> Result<NamedLaw, Error> {
        let law = if matches!(self.kind, Kind::Rain(_)) { None } else { Some(self.law(water)?) };
        Ok(NamedLaw::new(&self.name, law))
    }

    /// The distribution at `visibility`, before scaling by [`concentration_factor`].
    pub(crate) fn droplets(&self, visibility: Visibility) -> Distribution {
        match &self.kind {
            Kind::PowerLaw(law) => Distribution::zhang_wang_ma(law.droplets(visibility)),
            Kind::FixedShape(droplets) => droplets.clone(),
            Kind::Rain(model) => Distribution::rain(*model, visibility.km()),
        }
    }
}

/// The factor that scales a fixed shape's number concentration to `visibility`. It is 1 for a power
/// law.
pub(crate) fn concentration_factor(law: &FogLaw, visibility: Visibility) -> f64 {
    law.nominal_visibility().map_or(1.0, |nominal| nominal.km() / visibility.km())
}

impl Kind {
    /// n(r) ∝ r² exp(-b r), with a liquid water content of `lwc_at_1km_g_m3` × V^`lwc_exponent`.
    pub fn from_lwc_power_law(lwc_at_1km_g_m3: f64, lwc_exponent: f64) -> Self {
        let at_1km = Droplets::with_visibility(lwc_at_1km_g_m3, Visibility::from_km(1.0));
        Self::PowerLaw(FogLaw::shrinking(at_1km, lwc_exponent, lwc_exponent + 1.0))
    }
}

/// n(r) = a V^`a_exponent` r² exp(-b V^`b_exponent` r), per m³ and µm of radius, with V in km.
fn from_published_constants(a: f64, a_exponent: f64, b: f64, b_exponent: f64) -> Kind {
    let at_1km = Droplets::new(160.0 * PI * a / b.powi(6) * 1e-12, 5.0 / b);
    Kind::PowerLaw(FogLaw::shrinking(at_1km, a_exponent - 6.0 * b_exponent, -b_exponent))
}

impl Spectrum {
    /// Returns the visibility at 2 % contrast, which is ln 50 divided by the Mie extinction
    /// coefficient at 0.55 µm.
    ///
    /// The refractive index is [`Water::visible_index`].
    ///
    /// # Errors
    ///
    /// Returns [`Error::Input`] if the droplets have no extinction at 0.55 µm, which happens with a
    /// refractive index of exactly 1.
    pub fn visibility(&self, water: &Water) -> Result<Visibility, Error> {
        let law = FogModel::new("spectrum", Kind::FixedShape(self.distribution())).law(water)?;
        Ok(law.nominal_visibility().unwrap_or_default())
    }
}
