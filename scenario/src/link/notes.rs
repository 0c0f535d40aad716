//! What a link's figures rest on, and what they leave out.

use super::answer::Answer;
use super::input::Input;
use super::request::Request;
use fogtab::link::Caveat;
use fogtab::{Short, Wave};

/// Showers are seldom wider than this.
const WIDEST_RAIN_KM: f64 = 3.0;

pub(crate) fn no_total_reason(wave: Wave) -> String {
    let own = "give the gas loss yourself, as in --gas 0.2dB/km";
    match wave.ghz() {
        ghz @ 1e3..=15_000.001 => format!(
            "there is no gas model above 1 THz without a line list: download H2O and O2 from 0 to 530 /cm at hitran.org as a .par file, \
             and pass it with --lines, or for {} GHz {own}",
            Short(ghz)
        ),
        15e3.. => format!(
            "there is no gas model at {} µm, which is in none of the air's clear windows; {own}",
            Short(wave.um())
        ),
        _ => format!("{}; {own}", fogtab::Error::NoGasModel(wave)),
    }
}

pub(crate) fn left_out(request: &Request, counts_rain: bool, counts_snow: bool) -> String {
    let is_aimed = [Input::Divergence, Input::TxGain, Input::RxGain]
        .into_iter()
        .any(|input| request.has(input));
    let parts = [
        (!counts_rain).then_some("rain"),
        (!counts_snow).then_some("snow"),
        Some("turbulence"),
        request.has(Input::Target).then_some("clutter"),
        Some(if is_aimed { "pointing" } else { "antennas" }),
    ];
    format!("{} and modulation", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

impl Request {
    /// What its total does not count.
    pub fn left_out(&self) -> String {
        left_out(self, self.has(Input::Rain), false)
    }

    /// The notes that hold in any weather.
    pub(crate) fn notes(&self, wave: Wave, has_rain: bool) -> impl Iterator<Item = &'static str> {
        let is_isotropic = [Input::Divergence, Input::Target, Input::TxGain, Input::RxGain]
            .into_iter()
            .all(|input| !self.has(input));
        let notes = [
            (
                self.fog == Some(fogtab::Fog::ANY),
                "the fogs' range is a range of models, not a confidence interval; the total takes the highest",
            ),
            (
                has_rain && self.number(Input::Distance) > WIDEST_RAIN_KM,
                "rain is taken as uniform along the path, which overstates its loss over more than a few km",
            ),
            (
                is_isotropic && wave.um() < 20.0,
                "the spreading is that of isotropic antennas, which no laser has; --divergence and --aperture give a beam's",
            ),
        ];
        notes.into_iter().filter_map(|(holds, note)| holds.then_some(note))
    }
}

impl Answer {
    /// Why there is no total, and how to get one.
    pub fn no_total_reason(&self) -> Option<String> {
        self.figures.assessment.gas.is_none().then(|| no_total_reason(self.plan.carrier.wave))
    }

    /// What to say beside the figures.
    pub fn notes(&self) -> impl Iterator<Item = &'static str> {
        let (request, wave, caveats) =
            (&self.request, self.plan.carrier.wave, self.figures.assessment.caveats);
        let is_humid = self.figures.assessment.gas.is_some()
            && !request.has(Input::Gas)
            && !caveats.contains(Caveat::ScatteringOnly);
        let has_no_fog = self.droplets.is_none() || self.is_beyond_fog();
        let gains_db = request.number(Input::TxGain) + request.number(Input::RxGain);
        let own = [
            (
                is_humid && has_no_fog && !request.has(Input::Humidity),
                "the air is taken as saturated, as in a fog; --humidity sets a drier one, which loses less",
            ),
            (
                request.measured.is_some(),
                "the measured loss is taken as the droplets' alone, with no gas in it",
            ),
            (
                gains_db > self.figures.spreading.db(),
                "the gains exceed the spreading, so the antennas are in each other's near field and the received power is too high",
            ),
        ];
        let own = own.into_iter().filter_map(|(holds, note)| holds.then_some(note));
        caveats
            .iter()
            .map(Caveat::text)
            .chain(request.notes(wave, request.number(Input::Rain) > 0.0))
            .chain(own)
    }
}
