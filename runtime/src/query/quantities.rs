//! Queries for all the optical properties, decoded from the surfaces that a table stores.

use super::point::denormalise;
use crate::format::layout::{FogSlot, Shape};
use crate::format::record::FogRecord;
use crate::kernel::{self, Lanes, Portable, Task};
use crate::quantity::{LOSSLESS_LOG2_RATIO, Surface};
use crate::{Attenuation, Error, Fog, Quantities, Quantity, Table, Temperature, Visibility, Wave};

const ALL: u32 = u32::MAX;

impl Table<'_> {
    /// Returns the microphysics and all the optical properties that the table contains for one
    /// point.
    ///
    /// The attenuation is the same as from [`Table::attenuation`]. The scattering and absorption
    /// coefficients sum to the extinction coefficient.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Table::attenuation`]. For a rain table, a point in range gives
    /// [`Error::UnknownFog`].
    ///
    /// # Examples
    ///
    /// ```
    /// use fogtab::{Fog, Table, Temperature, Visibility, Wave};
    ///
    /// let fog = Table::thz().quantities(
    ///     Wave::from_thz(4.2546),
    ///     Visibility::from_m(433.31),
    ///     Fog::ADVECTION,
    ///     Temperature::from_celsius(13.97),
    /// )?;
    /// assert!((fog.lwc_g_m3 - 0.0516).abs() < 0.0001);
    /// assert!((fog.attenuation.db_per_km() - 22.50).abs() < 0.03);
    ///
    /// // The built-in fog tables contain every quantity.
    /// let scattering_per_km = fog.scattering_per_km.unwrap();
    /// let single_scattering_albedo = scattering_per_km / fog.attenuation.per_km();
    /// assert!((single_scattering_albedo - 0.279).abs() < 0.001);
    /// # Ok::<(), fogtab::Error>(())
    /// ```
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

    /// Like [`Table::quantities`], but without the liquid water content and effective radius. They
    /// would be a fifth of the cost of measuring the error of a table.
    ///
    /// # Errors
    ///
    /// Fails in the same cases as [`Table::attenuation`].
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

    /// Interpolates the surfaces whose bits are set in `WANTED`, and returns the offset of the fog
    /// record. The values are written in place, because a copy would stall the next query.
    #[inline(always)]
    fn read<const WANTED: u32>(
        &self,
        at: [f64; 3],
        fog: Fog,
        out: &mut Values,
    ) -> Result<u32, Error> {
        let Some(slot) = self.kernel_slot(Shape::Cubes, at, fog) else {
            return self.read_slow_path(at, fog, out);
        };
        let task = EvenSurfaces::<WANTED> { table: self, slot: &slot, out };
        kernel::dispatch(task, self.kernel_inputs(at));
        Ok(slot.record_at)
    }

    #[inline(never)]
    fn read_slow_path(&self, at: [f64; 3], fog: Fog, out: &mut Values) -> Result<u32, Error> {
        if let Some(slot) = self.kernel_slot(Shape::Sheets, at, fog) {
            let task = SheetSurfaces { table: self, slot: &slot, um: at[0], out };
            kernel::dispatch(task, self.kernel_inputs(at));
            return Ok(slot.record_at);
        }
        let (slot, stencils) = self.locate(at, fog)?;
        *out = Values::of::<Portable>(
            self.layout
                .surface_offsets
                .map(|surface_offset| self.weighted_sum(slot, surface_offset, &stencils)),
        );
        Ok(slot.record_at)
    }

    #[inline(always)]
    fn decode<const WANTED: u32>(&self, values: Values, visibility: Visibility) -> Quantities {
        let has = |surface: Surface| surface.bit() & WANTED != 0 && self.layout.has(surface);
        let attenuation = denormalise(values.exponentials[0], visibility);
        let [_, ratio, backscatter, exp_asinh_phase] = values.exponentials.map(f64::from);
        let extinction = attenuation.per_km();
        let absorption = extinction / (1.0 + ratio);
        let is_lossless = values.log2_scattering_ratio > LOSSLESS_LOG2_RATIO - 1.0;
        Quantities {
            attenuation,
            scattering_per_km: has(Surface::ScatteringRatio).then_some(absorption * ratio),
            absorption_per_km: has(Surface::ScatteringRatio).then_some(if is_lossless {
                0.0
            } else {
                absorption
            }),
            backscatter_per_km_sr: has(Surface::Backscatter).then_some(extinction * backscatter),
            asymmetry: has(Surface::Asymmetry)
                .then_some(f64::from(values.asymmetry).clamp(-1.0, 1.0)),
            phase_rad_per_km: has(Surface::Phase)
                .then_some(extinction * 0.5 * (exp_asinh_phase - 1.0 / exp_asinh_phase)),
            ..Quantities::default()
        }
    }

    /// Returns whether the absorption coefficient at this wavelength may be in error by more than
    /// 10 %.
    ///
    /// Below 1.4 µm, water absorbs so weakly that narrow Mie resonances cause much of the
    /// absorption, and a table only samples them. [`Table::measured_error`] gives the size of the
    /// error. The attenuation still meets the tolerance of the table.
    #[inline]
    pub fn is_absorption_rough(&self, wave: Wave) -> bool {
        const CLEAR_BELOW_UM: f64 = 1.4;
        // A large error in a table that starts above 1.4 µm comes from a user-supplied refractive
        // index with weak absorption, so it may occur at any wavelength.
        (wave.um() < CLEAR_BELOW_UM || self.layout.axes[0].min >= CLEAR_BELOW_UM)
            && self.measured_error(Quantity::Absorption).is_some_and(|error| error > 0.1)
    }

    /// The specific attenuation and, if the table contains it, the excess phase in rad/km.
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

/// The interpolated surfaces at a point. Those that are absent or were not requested are
/// meaningless.
#[derive(Clone, Copy, Default)]
struct Values {
    /// The exponentials of the attenuation, scattering ratio, backscatter and phase surfaces.
    exponentials: [f32; 4],
    log2_scattering_ratio: f32,
    asymmetry: f32,
}

impl Values {
    #[inline(always)]
    fn of<L: Lanes>(
        [log2_normalised, log2_scattering_ratio, backscatter, asymmetry, phase]: [f32; 5],
    ) -> Self {
        let mut exponentials = [
            log2_normalised,
            log2_scattering_ratio,
            backscatter,
            phase * core::f32::consts::LOG2_E,
        ];
        // No closures here: they would not inherit the instruction set.
        for exponential in &mut exponentials {
            *exponential = kernel::exp2::<L>(*exponential);
        }
        Self { exponentials, log2_scattering_ratio, asymmetry }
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
        for (index, value) in stored.iter_mut().enumerate() {
            if Surface::ALL[index].bit() & WANTED != 0 {
                let cube = slot.cube(table.layout.surface_offsets[index], cells);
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
        let (position, mut stored) = (table.locate_in_sheets::<L>(um, visibility_ratio), [0.0; 5]);
        for (value, &surface_offset) in stored.iter_mut().zip(&table.layout.surface_offsets) {
            *value = position.value::<L>(table.bytes(), slot, surface_offset);
        }
        *out = Values::of::<L>(stored);
    }
}
