//! Every optical quantity of a fog, from the surfaces that a table stores.

use crate::format::FogSlot;
use crate::kernel::{self, Lanes, Portable, Task};
use crate::table::over_visibility;
use crate::{Attenuation, Error, Fog, Table, Temperature, Visibility, Wave};

/// A quantity that a table can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// In dB/km.
    Attenuation,
    /// In 1/km.
    Extinction,
    /// In 1/km.
    Scattering,
    /// In 1/km.
    Absorption,
    /// In 1/km/sr.
    Backscatter,
    /// The mean cosine of the scattering angle.
    Asymmetry,
    /// In rad/km.
    Phase,
}

impl Quantity {
    /// Every quantity, in the order of the formats.
    #[doc(hidden)]
    pub const ALL: [Self; 7] = [
        Self::Attenuation,
        Self::Extinction,
        Self::Scattering,
        Self::Absorption,
        Self::Backscatter,
        Self::Asymmetry,
        Self::Phase,
    ];

    /// The name in specs and HDF5 files.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Attenuation => "attenuation",
            Self::Extinction => "extinction",
            Self::Scattering => "scattering",
            Self::Absorption => "absorption",
            Self::Backscatter => "backscatter",
            Self::Asymmetry => "asymmetry",
            Self::Phase => "phase",
        }
    }

    /// The name with its unit: the key in reports, and in C and Python.
    #[doc(hidden)]
    pub const fn key(self) -> &'static str {
        match self {
            Self::Attenuation => "attenuation_db_per_km",
            Self::Extinction => "extinction_per_km",
            Self::Scattering => "scattering_per_km",
            Self::Absorption => "absorption_per_km",
            Self::Backscatter => "backscatter_per_km_sr",
            Self::Asymmetry => "asymmetry",
            Self::Phase => "phase_rad_per_km",
        }
    }

    /// Whether a table that holds this quantity holds `other` too.
    #[doc(hidden)]
    pub fn brings(self, other: Self) -> bool {
        other.surface() == self.surface() || other.surface() == Surface::Attenuation
    }

    pub(crate) const fn surface(self) -> Surface {
        match self {
            Self::Attenuation | Self::Extinction => Surface::Attenuation,
            Self::Scattering | Self::Absorption => Surface::Split,
            Self::Backscatter => Surface::Backscatter,
            Self::Asymmetry => Surface::Asymmetry,
            Self::Phase => Surface::Phase,
        }
    }
}

/// What is interpolated. Each is smoother than its quantity, and none changes with the number
/// of droplets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// log2(attenuation × visibility)
    Attenuation,
    /// log2(scattering / absorption): both stay positive and sum to extinction, however unequal.
    Split,
    /// log2(backscatter / extinction)
    Backscatter,
    /// The asymmetry itself.
    Asymmetry,
    /// asinh(phase / extinction): a logarithm for large values that can still change sign.
    Phase,
}

impl Surface {
    pub const ALL: [Self; 5] =
        [Self::Attenuation, Self::Split, Self::Backscatter, Self::Asymmetry, Self::Phase];

    pub const fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// The split that stands for no absorption at all.
pub(crate) const LOSSLESS_SPLIT: f32 = 100.0;

/// A fog's droplets and all that they do to a wave. `None` marks what the table does not hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quantities {
    /// Liquid water content.
    pub lwc_g_m3: f64,
    /// The droplets' third moment of radius over their second.
    pub effective_radius_um: f64,
    /// The loss from the direct beam.
    pub attenuation: Attenuation,
    /// The part of extinction that is scattered.
    pub scattering_per_km: Option<f64>,
    /// The part of extinction that is absorbed.
    pub absorption_per_km: Option<f64>,
    /// What a lidar or radar gets back.
    pub backscatter_per_km_sr: Option<f64>,
    /// The mean cosine of the scattering angle.
    pub asymmetry: Option<f64>,
    /// The phase shift over that of clear air; positive for a delay.
    pub phase_rad_per_km: Option<f64>,
}

impl Quantities {
    /// One quantity, in the unit that [`Quantity`] gives.
    #[inline]
    pub fn get(&self, quantity: Quantity) -> Option<f64> {
        match quantity {
            Quantity::Attenuation => Some(self.attenuation.db_per_km()),
            Quantity::Extinction => Some(self.attenuation.per_km()),
            Quantity::Scattering => self.scattering_per_km,
            Quantity::Absorption => self.absorption_per_km,
            Quantity::Backscatter => self.backscatter_per_km_sr,
            Quantity::Asymmetry => self.asymmetry,
            Quantity::Phase => self.phase_rad_per_km,
        }
    }

    /// The same droplets, `factor` times as many.
    #[doc(hidden)]
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let scale = |value: Option<f64>| value.map(|value| value * factor);
        Self {
            lwc_g_m3: self.lwc_g_m3 * factor,
            attenuation: Attenuation::from_db_per_km(self.attenuation.db_per_km() * factor),
            scattering_per_km: scale(self.scattering_per_km),
            absorption_per_km: scale(self.absorption_per_km),
            backscatter_per_km_sr: scale(self.backscatter_per_km_sr),
            phase_rad_per_km: scale(self.phase_rad_per_km),
            ..self
        }
    }
}

impl Table<'_> {
    /// Everything that the table holds for one point. Its attenuation is that of
    /// [`Table::attenuation`], and scattering and absorption sum to its extinction.
    pub fn quantities(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        let optics = self.optics(wave, visibility, fog, temperature)?;
        let (lwc_g_m3, effective_radius_um) = self.fog_law(fog)?.lwc_and_radius(visibility);
        Ok(Quantities { lwc_g_m3, effective_radius_um, ..optics })
    }

    /// [`Table::quantities`] without the water content and effective radius.
    #[doc(hidden)]
    pub fn optics(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        if let Some(slot) = self.even_slot(at, fog) {
            return Ok(kernel::dispatch(
                EvenOptics { table: self, slot, visibility },
                self.kernel_inputs(at),
            ));
        }
        let (slot, stencils) = self.locate(at, fog)?;
        let surfaces = Surface::ALL.map(|surface| {
            Some(self.weighted_sum(slot, self.layout.surface_shift(surface)?, &stencils))
        });
        Ok(decode::<Portable>(surfaces, visibility))
    }
}

struct EvenOptics<'a> {
    table: &'a Table<'a>,
    slot: FogSlot,
    visibility: Visibility,
}

impl Task for EvenOptics<'_> {
    type Output = Quantities;

    #[inline(always)]
    fn run<L: Lanes>(self, inputs: [f32; 3]) -> Quantities {
        let Self { table, slot, visibility } = self;
        let (cells, offsets) = table.locate_even::<L>(inputs);
        let weights = kernel::all_weights::<L>(offsets);
        // Together the surfaces outgrow the nearer caches, so all their reads are started at once.
        for surface in Surface::ALL {
            slot.cube(table.layout.surface_shift(surface).unwrap_or(0), cells)
                .prefetch::<L>(table.bytes());
        }
        let mut surfaces = [None; Surface::ALL.len()];
        for (value, surface) in surfaces.iter_mut().zip(Surface::ALL) {
            if let Some(shift) = table.layout.surface_shift(surface) {
                *value =
                    Some(kernel::tricubic::<L>(table.bytes(), slot.cube(shift, cells), weights));
            }
        }
        decode::<L>(surfaces, visibility)
    }
}

#[inline(always)]
fn decode<L: Lanes>(surfaces: [Option<f32>; 5], visibility: Visibility) -> Quantities {
    let [level, split, backscatter, asymmetry, phase] = surfaces;
    let attenuation = over_visibility(kernel::exp2::<L>(level.unwrap_or(f32::NAN)), visibility);
    let extinction = attenuation.per_km();
    let mut found = Quantities { attenuation, ..Quantities::default() };
    // No closures here: they would not inherit the instruction set.
    if let Some(split) = split {
        let ratio = f64::from(kernel::exp2::<L>(split));
        let absorption = extinction / (1.0 + ratio);
        found.scattering_per_km = Some(absorption * ratio);
        found.absorption_per_km = Some(if split > LOSSLESS_SPLIT - 1.0 { 0.0 } else { absorption });
    }
    if let Some(backscatter) = backscatter {
        found.backscatter_per_km_sr = Some(extinction * f64::from(kernel::exp2::<L>(backscatter)));
    }
    if let Some(asymmetry) = asymmetry {
        found.asymmetry = Some(f64::from(asymmetry).clamp(-1.0, 1.0));
    }
    if let Some(phase) = phase {
        let growth = f64::from(kernel::exp2::<L>(phase * core::f32::consts::LOG2_E));
        found.phase_rad_per_km = Some(extinction * 0.5 * (growth - 1.0 / growth));
    }
    found
}
