//! A link's flags, as the files that they name and the requests that they make.

use crate::failure::Outcome;
use crate::flags::{LinkFlags, MeasuredFlags, PathArgs, SlantFlags};
use crate::report::Report;
use crate::terminal;
use fogtab_generator::{Spectrum, StoredTable};
use fogtab_scenario::link::{Engine, GasFiles, Input, Request, Sweep};
use fogtab_scenario::names;

pub struct Sources {
    fog_table: Option<StoredTable>,
    rain_table: Option<StoredTable>,
    gas: Option<GasFiles>,
    spectrum: Option<Spectrum>,
}

impl Sources {
    pub fn open(path: &PathArgs, measured: &MeasuredFlags, link: &LinkFlags) -> Outcome<Self> {
        Ok(Self {
            fog_table: path.table.as_deref().map(names::table).transpose()?,
            rain_table: link.rain_table.as_deref().map(names::table).transpose()?,
            gas: link
                .lines
                .as_deref()
                .map(|lines| GasFiles::open(lines, link.continuum.as_deref()))
                .transpose()?,
            spectrum: measured.read_spectrum()?,
        })
    }

    pub fn engine(&self) -> Outcome<Engine<'_>> {
        let [fog, rain] = [&self.fog_table, &self.rain_table]
            .map(|stored| stored.as_ref().map(StoredTable::table));
        let engine = Engine::new(fog, rain, self.gas.as_ref().map(GasFiles::list).transpose()?)?;
        Ok(self.spectrum.as_ref().map_or(Ok(engine), |spectrum| engine.with_spectrum(spectrum))?)
    }

    /// Says what was read of a line list.
    pub fn add_to<'a>(&self, report: &'a mut Report) -> &'a mut Report {
        match &self.gas {
            Some(gas) => report
                .key("lines_used", gas.lines_used())
                .key("lines_skipped", gas.lines_skipped())
                .line("lines", gas.summary()),
            None => report,
        }
    }

    /// The same, where there is no report.
    pub fn note(&self) {
        self.gas.as_ref().inspect(|gas| terminal::note(&format!("lines: {}", gas.summary())));
    }
}

/// A plot takes `plot_points` by default, and a level one a kilometre.
pub fn sweep_of(
    engine: &Engine<'_>,
    path: &PathArgs,
    fog: Option<&str>,
    measured: &MeasuredFlags,
    (link, slant): (&LinkFlags, &SlantFlags),
    plot_points: Option<usize>,
) -> Outcome<Sweep> {
    let mut request = Request::default();
    let is_level = slant.elevation.is_none() && slant.height.is_none();
    for (input, value) in [
        (Input::Distance, plot_points.and(is_level.then_some(1.0))),
        (Input::DewPoint, link.dew_point),
        (Input::Vapour, link.vapour),
        (Input::Ground, slant.ground),
        (Input::FogTop, slant.fog_top),
        (Input::RainTop, slant.rain_top),
        (Input::Temperature, path.temperature),
        (Input::Humidity, link.humidity),
        (Input::Pressure, link.pressure),
        (Input::Rain, link.rain),
        (Input::Gas, link.gas),
        (Input::Divergence, link.divergence),
        (Input::Aperture, link.aperture),
        (Input::Target, link.target),
        (Input::Budget, link.budget),
        (Input::Power, link.power),
        (Input::TxGain, link.tx_gain),
        (Input::RxGain, link.rx_gain),
        (Input::Sensitivity, link.sensitivity),
        (Input::WaterContent, measured.lwc),
        (Input::EffectiveRadius, measured.effective_radius),
    ] {
        request.set(input, value);
    }
    request.measured = measured.measured;
    request.fog = fog.map(|name| engine.find_fog(name)).transpose()?;
    (request.contrast, request.rain_model, request.polarisation) =
        (path.contrast, link.rain_model, link.polarisation);
    let spans = [
        (Input::Frequency, path.frequency),
        (Input::Wavelength, path.wavelength),
        (Input::Distance, path.distance),
        (Input::Visibility, path.visibility),
        (Input::Height, slant.height),
        (Input::Elevation, slant.elevation),
    ];
    let spans: Vec<_> =
        spans.into_iter().filter_map(|(input, span)| Some((input, span?))).collect();
    let has_sweep = spans.iter().any(|(_, span)| span.single().is_none());
    Ok(Sweep::new(
        request,
        spans,
        path.points.map(|points| points as usize).or(plot_points.filter(|_| has_sweep)),
    )?)
}
