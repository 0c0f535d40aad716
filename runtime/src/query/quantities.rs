//! Every optical quantity of a fog, from the surfaces that a table stores.

use super::table::over_visibility;
use crate::format::layout::{FogSlot, Shape};
use crate::format::record::FogRecord;
use crate::kernel::{self, Lanes, Portable, Task};
use crate::quantity::{LOSSLESS_SPLIT, Surface};
use crate::{Attenuation, Error, Fog, Quantities, Quantity, Table, Temperature, Visibility, Wave};

const ALL: u32 = u32::MAX;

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
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let mut values = Values::default();
        let record_at = self.read::<ALL>(at, fog, &mut values)?;
        if self.is_rain() {
            return Err(Error::UnknownFog);
        }
        let droplets = FogRecord::at(self.bytes(), record_at as usize).law().droplets(visibility);
        Ok(Quantities {
            lwc_g_m3: droplets.lwc_g_m3(),
            effective_radius_um: droplets.effective_radius_um(),
            absorption_is_rough: self.is_absorption_rough(wave),
            ..self.decode::<ALL>(values, visibility)
        })
    }

    /// [`Table::quantities`] without the water content and effective radius, which would be a
    /// fifth of the cost of measuring a table.
    #[doc(hidden)]
    pub fn optics(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<Quantities, Error> {
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let mut values = Values::default();
        self.read::<ALL>(at, fog, &mut values)?;
        Ok(self.decode::<ALL>(values, visibility))
    }

    /// Reads only the surfaces whose bits are in `WANTED`, and gives the place of the fog's record.
    /// They are written in place, as a copy would stall the next query.
    #[inline(always)]
    fn read<const WANTED: u32>(
        &self,
        at: [f64; 3],
        fog: Fog,
        out: &mut Values,
    ) -> Result<u32, Error> {
        let Some(slot) = self.kernel_slot(Shape::Cubes, at, fog) else {
            return self.read_other(at, fog, out);
        };
        let task = EvenSurfaces::<WANTED> { table: self, slot: &slot, out };
        kernel::dispatch(task, self.kernel_inputs(at));
        Ok(slot.record_at)
    }

    #[inline(never)]
    fn read_other(&self, at: [f64; 3], fog: Fog, out: &mut Values) -> Result<u32, Error> {
        if let Some(slot) = self.kernel_slot(Shape::Sheets, at, fog) {
            let task = SheetSurfaces { table: self, slot: &slot, um: at[0], out };
            kernel::dispatch(task, self.kernel_inputs(at));
            return Ok(slot.record_at);
        }
        let (slot, stencils) = self.locate(at, fog)?;
        *out = Values::of::<Portable>(
            self.layout.shifts.map(|shift| self.weighted_sum(slot, shift, &stencils)),
        );
        Ok(slot.record_at)
    }

    #[inline(always)]
    fn decode<const WANTED: u32>(&self, values: Values, visibility: Visibility) -> Quantities {
        let has = |surface: Surface| surface.bit() & WANTED != 0 && self.layout.has(surface);
        let attenuation = over_visibility(values.powers[0], visibility);
        let [_, ratio, backscatter, growth] = values.powers.map(f64::from);
        let extinction = attenuation.per_km();
        let absorption = extinction / (1.0 + ratio);
        let is_lossless = values.split > LOSSLESS_SPLIT - 1.0;
        Quantities {
            attenuation,
            scattering_per_km: has(Surface::Split).then_some(absorption * ratio),
            absorption_per_km: has(Surface::Split).then_some(if is_lossless {
                0.0
            } else {
                absorption
            }),
            backscatter_per_km_sr: has(Surface::Backscatter).then_some(extinction * backscatter),
            asymmetry: has(Surface::Asymmetry)
                .then_some(f64::from(values.asymmetry).clamp(-1.0, 1.0)),
            phase_rad_per_km: has(Surface::Phase)
                .then_some(extinction * 0.5 * (growth - 1.0 / growth)),
            ..Quantities::default()
        }
    }

    /// Whether the absorption at this wave is only a rough figure. Below 1.4 µm water is so clear
    /// that narrow resonances do much of the absorbing, and a table only samples them.
    #[inline]
    pub fn is_absorption_rough(&self, wave: Wave) -> bool {
        const CLEAR_BELOW_UM: f64 = 1.4;
        // A table that errs without reaching those waves has a clear medium of the user's own.
        (wave.um() < CLEAR_BELOW_UM || self.layout.axes[0].min >= CLEAR_BELOW_UM)
            && self.measured_error(Quantity::Absorption).is_some_and(|error| error > 0.1)
    }

    /// The attenuation and, if the table holds it, the phase in rad/km.
    pub(crate) fn attenuation_and_phase(
        &self,
        wave: Wave,
        visibility: Visibility,
        fog: Fog,
        temperature: Temperature,
    ) -> Result<(Attenuation, Option<f64>), Error> {
        const WANTED: u32 = Surface::Attenuation.bit() | Surface::Phase.bit();
        let at = [wave.um(), visibility.km(), temperature.celsius()];
        let mut values = Values::default();
        self.read::<WANTED>(at, fog, &mut values)?;
        let found = self.decode::<WANTED>(values, visibility);
        Ok((found.attenuation, found.phase_rad_per_km))
    }
}

/// The surfaces at a point. Those that the table lacks, or that were not wanted, mean nothing.
#[derive(Clone, Copy, Default)]
struct Values {
    /// The four that are stored as logarithms: level, split, backscatter and phase.
    powers: [f32; 4],
    split: f32,
    asymmetry: f32,
}

impl Values {
    #[inline(always)]
    fn of<L: Lanes>([level, split, backscatter, asymmetry, phase]: [f32; 5]) -> Self {
        let mut powers = [level, split, backscatter, phase * core::f32::consts::LOG2_E];
        // No closures here: they would not inherit the instruction set.
        for power in &mut powers {
            *power = kernel::exp2::<L>(*power);
        }
        Self { powers, split, asymmetry }
    }
}

struct EvenSurfaces<'a, const WANTED: u32> {
    table: &'a Table<'a>,
    slot: &'a FogSlot,
    out: &'a mut Values,
}

impl<const WANTED: u32> Task for EvenSurfaces<'_, WANTED> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, inputs: [f32; 3]) {
        let Self { table, slot, out } = self;
        let (cells, offsets) = table.locate_even::<L>(inputs);
        let (weights, mut stored) = (kernel::all_weights::<L>(offsets), [0.0; 5]);
        for (place, value) in stored.iter_mut().enumerate() {
            if Surface::ALL[place].bit() & WANTED != 0 {
                let cube = slot.cube(table.layout.shifts[place], cells);
                *value = kernel::tricubic::<L>(table.bytes(), cube, weights);
            }
        }
        *out = Values::of::<L>(stored);
    }
}

struct SheetSurfaces<'a> {
    table: &'a Table<'a>,
    slot: &'a FogSlot,
    um: f64,
    out: &'a mut Values,
}

impl Task for SheetSurfaces<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, [_, visibility_ratio, _]: [f32; 3]) {
        let Self { table, slot, um, out } = self;
        let (place, mut stored) = (table.locate_in_sheets::<L>(um, visibility_ratio), [0.0; 5]);
        for (value, &shift) in stored.iter_mut().zip(&table.layout.shifts) {
            *value = place.value::<L>(table.bytes(), slot, shift);
        }
        *out = Values::of::<L>(stored);
    }
}
