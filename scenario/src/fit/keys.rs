//! The JSON keys of a fit. New keys go at the end.

use super::answer::Fit;
use super::law::Spread;
use crate::defaults::contrast_percent;
use serde_json::{Map, Value, json};

impl Fit {
    /// Returns the JSON object that `fogtab fit --format json` prints.
    pub fn keys(&self) -> Map<String, Value> {
        let mut keys = Map::new();
        let mut put = |key: &str, value: Value| drop(keys.insert(key.into(), value));
        let spread = |ratios: Spread| json!({ "median": ratios.median, "low": ratios.low, "high": ratios.high });
        put("name", self.name.as_str().into());
        put("lwc_at_1km_g_m3", self.lwc_at_1km_g_m3.into());
        put("lwc_exponent", self.lwc_exponent.into());
        put("lwc_at_1km_low_g_m3", self.range_at_1km_g_m3[0].into());
        put("lwc_at_1km_high_g_m3", self.range_at_1km_g_m3[1].into());
        put("rows_used", self.points.len().into());
        put("rows_skipped", self.skipped.iter().map(|cause| cause.0).sum::<usize>().into());
        put(
            "measured",
            if self.is_from_loss { "attenuation_db_per_km" } else { "lwc_g_m3" }.into(),
        );
        put("contrast_percent", contrast_percent(self.contrast).into());
        put("visibility_min_km", self.extent_km[0].into());
        put("visibility_max_km", self.extent_km[1].into());
        put("on_own_rows", spread(self.on_own_rows));
        put("on_rows_left_out", spread(self.on_rows_left_out));
        let fogs = self.fogs.iter().map(
            |(fog, ratios)| json!({ "fog": fog, "median": ratios.median, "low": ratios.low, "high": ratios.high }),
        );
        put("fogs", fogs.collect());
        put("notes", self.notes.clone().into());
        put("is_visibility_derived", self.is_visibility_derived.into());
        keys
    }
}
