//! What a link's figures rest on, and what they leave out.

use super::answer::Answer;
use super::input::Input;
use super::request::Request;
use fogtab::link::Caveat;
use fogtab::{Short, Wave};

/// Showers are seldom wider than this.
const WIDEST_RAIN_KM: f64 = 3.0;

/// Past this, the Earth's bulge puts a level path's middle 50 m under its ends.
const LONGEST_LEVEL_KM: f64 = 50.0;

/// The texts whose conditions hold. A sweep asks at every point, so it builds no list.
macro_rules! holding {
    ($(($holds:expr, $text:literal $(,)?),)*) => {{
        const TEXTS: &[&str] = &[$($text),*];
        let mut bits = [$($holds),*].into_iter().rfold(0_u32, |bits, holds| bits << 1 | u32::from(holds));
        std::iter::from_fn(move || {
            let text = TEXTS.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(*text)
        })
    }};
}

pub(crate) fn no_total_reason(wave: Wave) -> String {
    let own = "give the gas loss yourself, as in --gas 0.2dB/km";
    if wave.ghz() < 1e3 {
        format!("{}; {own}", fogtab::Error::NoGasModel(wave))
    } else {
        format!("there is no gas model at {} µm; {own}", Short(wave.um()))
    }
}

/// What a total has in it, of what it might lack.
pub(crate) struct Counted {
    pub rain: bool,
    pub snow: bool,
    pub cloud: bool,
}

impl Counted {
    pub fn by(request: &Request) -> Self {
        Self { rain: request.has(Input::Rain), snow: false, cloud: false }
    }

    pub fn left_out(&self, request: &Request) -> String {
        let is_aimed = [Input::Divergence, Input::TxGain, Input::RxGain]
            .into_iter()
            .any(|input| request.has(input));
        let parts = [
            (request.is_slant() && !self.cloud).then_some("cloud"),
            (!self.rain).then_some("rain"),
            (!self.snow).then_some("snow"),
            request.is_slant().then_some("ice"),
            Some("turbulence"),
            request.has(Input::Target).then_some("clutter"),
            Some(if is_aimed { "pointing" } else { "antennas" }),
        ];
        format!("{} and modulation", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl Request {
    /// What its total does not count. [`Engine::left_out`](super::Engine::left_out) knows of clouds too.
    pub fn left_out(&self) -> String {
        Counted::by(self).left_out(self)
    }

    /// The notes that hold in any weather.
    #[inline]
    pub(crate) fn notes(&self, wave: Wave, has_rain: bool) -> impl Iterator<Item = &'static str> {
        let is_isotropic = [Input::Divergence, Input::Target, Input::TxGain, Input::RxGain]
            .into_iter()
            .all(|input| !self.has(input));
        let level_km = if self.is_slant() { 0.0 } else { self.number(Input::Distance) };
        holding![
            (
                self.fog == Some(fogtab::Fog::ANY),
                "the fogs' range is a range of models, not a confidence interval; the total takes the highest",
            ),
            (
                has_rain && self.is_slant(),
                "rain is taken as uniform up to its top and all along the ray, which overstates its loss on a low one",
            ),
            (
                level_km > LONGEST_LEVEL_KM,
                "the path is taken as level, in the ground's weather all the way, which none past about 50 km can be; for one that climbs, give --elevation",
            ),
            (
                has_rain && level_km > WIDEST_RAIN_KM,
                "rain is taken as uniform along the path, which overstates its loss over more than a few km",
            ),
            (
                is_isotropic && wave.um() < 20.0,
                "the spreading is that of isotropic antennas, which no laser has; --divergence and --aperture give a beam's",
            ),
        ]
    }
}

impl Answer {
    /// Why there is no total, and how to get one.
    #[inline]
    pub fn no_total_reason(&self) -> Option<String> {
        self.figures.assessment.gas.is_none().then(|| no_total_reason(self.plan.carrier.wave))
    }

    /// What to say beside the figures.
    #[inline]
    pub fn notes(&self) -> impl Iterator<Item = &'static str> {
        let (request, wave, caveats) =
            (&self.request, self.plan.carrier.wave, self.figures.assessment.caveats);
        let is_humid = self.figures.assessment.gas.is_some()
            && !request.has(Input::Gas)
            && !caveats.contains(Caveat::ScatteringOnly);
        let has_no_fog = self.droplets.is_none() || self.is_beyond_fog();
        let gains_db = request.number(Input::TxGain) + request.number(Input::RxGain);
        let own = holding![
            (
                is_humid && has_no_fog && !request.has_moisture(),
                "the air is taken as saturated, as in a fog; --humidity sets a drier one, which loses less",
            ),
            (
                request.has(Input::Ground) && !request.has(Input::Pressure),
                "the pressure is the standard one at the ground's height; --pressure sets it",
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
        caveats
            .iter()
            .map(Caveat::text)
            .chain(request.notes(wave, request.number(Input::Rain) > 0.0))
            .chain(own)
    }
}
