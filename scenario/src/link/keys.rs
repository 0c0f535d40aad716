//! The JSON keys of a link's result. New keys go at the end.

use super::answer::{Answer, Output};
use super::engine::Engine;
use super::notes::IncludedLosses;
use super::request::Request;
use crate::defaults::contrast_percent;
use crate::schema::inputs::Input;
use serde_json::{Map, Value};

/// How many of [`Output::ALL`] come before `beyond_fog`.
const LEADING_OUTPUTS: usize = 6;
/// How many come before `notes`.
const EARLY_OUTPUTS: usize = Output::FogHigh as usize + 1;
/// How many come before `ground_km`.
const SLANT_OUTPUTS: usize = Output::CloudHigh as usize + 1;

impl Engine<'_> {
    /// Lists, in words, the effects that are not included in the total path loss of a request.
    #[doc(alias = "not included")]
    pub fn left_out(&self, request: &Request) -> String {
        let included = IncludedLosses { cloud: self.has_cloud(), ..IncludedLosses::by(request) };
        included.left_out(request)
    }

    /// Returns the JSON object that `fogtab link --format json` prints.
    pub fn keys(&self, answer: &Answer) -> Map<String, Value> {
        let (request, assessment, mut keys) =
            (&answer.request, &answer.figures.assessment, Map::new());
        let mut put = |key: &str, value: Value| drop(keys.insert(key.into(), value));
        let figures = |outputs: &'static [Output]| {
            outputs
                .iter()
                .filter(|&&output| self.reports(output, request))
                .map(|&output| (output.key(), answer.get(output)))
        };
        put("frequency_ghz", answer.plan.carrier.ghz.into());
        put("wavelength_um", answer.plan.carrier.wave.um().into());
        put("distance_m", answer.get(Output::Distance).into());
        put("fog", request.fog.and_then(|fog| self.fog_name(fog)).into());
        put("contrast_percent", contrast_percent(request.contrast.unwrap_or_default()).into());
        put(Input::Visibility.key(), answer.visibility_km().into());
        put(Input::Temperature.key(), request.get(Input::Temperature).into());
        put(Input::Humidity.key(), request.number(Input::Humidity).min(100.0).into());
        put(Input::Pressure.key(), request.get(Input::Pressure).into());
        figures(&Output::ALL[..LEADING_OUTPUTS]).for_each(|(key, value)| put(key, value.into()));
        put("beyond_fog", answer.is_beyond_fog().into());
        put(
            "no_total_reason",
            answer.total().err().map(|error| error.render(self.syntax())).into(),
        );
        put("left_out", self.left_out(request).into());
        figures(&Output::ALL[LEADING_OUTPUTS..EARLY_OUTPUTS])
            .for_each(|(key, value)| put(key, value.into()));
        if let Some(range) = assessment.fog_range {
            // For a liquid water content alone, the ends of the range are not fog types.
            put("fog_low", request.fog.and(self.fog_name(range.low_fog)).into());
            put("fog_high", request.fog.and(self.fog_name(range.high_fog)).into());
        }
        put("rain_mm_h", request.number(Input::Rain).into());
        put("gas_model", assessment.gas.map(|gas| gas.1.name()).into());
        put("rain_model", request.has(Input::Rain).then(|| assessment.rain_model.name()).into());
        put("notes", answer.note_set().texts(self.syntax()).collect());
        figures(&Output::ALL[EARLY_OUTPUTS..SLANT_OUTPUTS])
            .for_each(|(key, value)| put(key, value.into()));
        if request.is_slant() {
            put(Input::Ground.key(), request.number(Input::Ground).into());
            put(Input::FogTop.key(), request.get(Input::FogTop).into());
        }
        figures(&Output::ALL[SLANT_OUTPUTS..]).for_each(|(key, value)| put(key, value.into()));
        if request.is_between_antennas() {
            for input in [Input::TxHeight, Input::RxHeight] {
                put(input.key(), request.get(input).into());
            }
        }
        if let Some((data, profile)) = self.profile_data().zip(self.profile()) {
            put("profile", data.summary().into());
            put("profile_levels_skipped", data.skipped.into());
            put("profile_top_km", profile.top().altitude().km().into());
        }
        keys
    }
}
