//! A link table against the reference files, and against the links that it replaces.

use crate::support::*;
use fastrand::Rng;
use fogtab::link::{
    Air, AttenuationParts, Caveat, DropletSize, Humidity, LinkTable, LiquidWater, Models,
    Polarisation, Pressure, Rain, Weather, WeatherState,
};
use fogtab::{
    Attenuation, BatchError, Droplets, Error, Fog, Medium, Parameter, RainModel, RainRate,
    Temperature, Visibility, Wave,
};
use fogtab_scenario::link::{GasFiles, polarisation_named, rain_model_named};

fn table_at(ghz: f64) -> LinkTable<'static> {
    LinkTable::new(Models::built_in(), Wave::from_ghz(ghz)).unwrap()
}

fn state(celsius: f64, percent: f64, hpa: f64) -> WeatherState {
    let temperature = Temperature::from_celsius(celsius);
    WeatherState::new(temperature, Humidity::from_percent(percent), Pressure::from_hpa(hpa))
}

fn state_of(row: &Record) -> WeatherState {
    let [celsius, percent, hpa] =
        ["temperature_c", "humidity_percent", "pressure_hpa"].map(|key| row.number(key));
    state(celsius, percent, hpa)
}

fn numbers(parts: AttenuationParts) -> [f64; 3] {
    [parts.gas, parts.fog, parts.rain].map(Attenuation::db_per_km)
}

/// Random weather, with about one value in ten on each limit.
struct Sampler {
    random: Rng,
    celsius: [f64; 2],
    hpa: [f64; 2],
    fogs: Vec<Fog>,
}

impl Sampler {
    fn new() -> Self {
        let fogs = (0..6).map(Fog::from_bits).collect();
        Self { random: Rng::with_seed(28), celsius: [-30.0, 40.0], hpa: [600.0, 1100.0], fogs }
    }

    fn between(&mut self, [from, to]: [f64; 2]) -> f64 {
        from + (to - from) * (1.2 * self.random.f64() - 0.1).clamp(0.0, 1.0)
    }

    fn logarithmic(&mut self, from: f64, to: f64) -> f64 {
        from * (to / from).powf(self.between([0.0, 1.0]))
    }

    fn air(&mut self) -> (WeatherState, Result<Air, Error>) {
        let temperature = Temperature::from_celsius(self.between(self.celsius));
        let pressure = Pressure::from_hpa(self.between(self.hpa));
        let percent = 109.0 * self.between([0.0, 1.0]).powi(self.random.i32(1..4));
        if self.random.bool() {
            let humidity = Humidity::from_percent(percent);
            let air = Air::new(temperature, humidity, pressure);
            return (WeatherState::new(temperature, humidity, pressure), air);
        }
        let kg_kg = 1e-4 * percent
            / Humidity::from_specific_humidity(1e-4, temperature, pressure).percent();
        let humidity = Humidity::from_specific_humidity(kg_kg, temperature, pressure);
        let air = Air::new(temperature, humidity, pressure);
        (WeatherState::with_specific_humidity(temperature, kg_kg, pressure), air)
    }

    fn with_fog(&mut self, state: WeatherState, air: Air) -> (WeatherState, Medium) {
        if self.random.bool() {
            let km =
                if self.random.u8(..9) == 0 { f64::INFINITY } else { self.logarithmic(0.01, 1e3) };
            let fog = self.fogs[self.random.usize(..self.fogs.len())];
            let visibility = Visibility::from_km(km);
            return (state.with_fog(visibility, fog), Medium::Fog(visibility, fog));
        }
        let amount = [0.0, -1e-5, self.logarithmic(1e-11, 1e-3), self.logarithmic(1.1e-3, 3.0)];
        let amount = amount[self.random.usize(..6).min(3)];
        let (water, lwc_g_m3) = match self.random.bool() {
            true => (LiquidWater::ContentGM3(amount), amount),
            false => (LiquidWater::CloudWaterKgKg(1e-3 * amount), air.lwc_g_m3(1e-3 * amount)),
        };
        let scale = if self.random.u8(..9) == 0 { 0.0 } else { 1.0 };
        let (size, droplets) = if self.random.bool() {
            let um = scale * self.logarithmic(0.09, 50.0);
            (DropletSize::EffectiveRadiusUm(um), Droplets::new(lwc_g_m3, um))
        } else {
            let per_cm3 = scale * self.logarithmic(1.0, 1e4);
            (DropletSize::NumberPerCm3(per_cm3), Droplets::with_number(lwc_g_m3, per_cm3))
        };
        (state.with_droplets(water, size), Medium::Droplets(droplets))
    }

    /// The same weather for a link table and for the models.
    fn next(&mut self) -> (WeatherState, Result<Weather, Error>) {
        let (state, air) = self.air();
        let Ok(air) = air else { return (state, air.map(Weather::clear)) };
        let (state, medium) = self.with_fog(state, air);
        let mm_h = if self.random.bool() { 0.0 } else { self.logarithmic(1e-9, 200.0) };
        let rate = RainRate::from_mm_h(mm_h);
        (state.with_rain(rate), Ok(Weather::clear(air).with_medium(medium).with_rain(rate)))
    }
}

/// Asserts that each part is within 0.1 % of the models, that both reject the same weather, and
/// that batches equal single calls. Returns the fraction of the results that were interpolated.
#[track_caller]
fn compare(models: Models<'_>, wave: Wave, rain: Rain, sampler: &mut Sampler, count: usize) -> f64 {
    let table = LinkTable::with_rain_model(models, wave, rain.model, rain.polarisation).unwrap();
    let (states, weathers): (Vec<_>, Vec<_>) = (0..count).map(|_| sampler.next()).unzip();
    let (mut all_parts, mut totals) =
        (vec![AttenuationParts::default(); count], vec![Attenuation::default(); count]);
    let outcome = table.parts_batch(&states, &mut all_parts);
    assert_eq!(table.attenuation_batch(&states, &mut totals).is_ok(), outcome.is_ok());
    let (mut results, mut interpolated) = (0, 0);
    for (index, (state, weather)) in states.iter().zip(weathers).enumerate() {
        let expected = weather.and_then(|mut weather| {
            (weather.rain.model, weather.rain.polarisation) = (rain.model, rain.polarisation);
            models.assess(wave, &weather)
        });
        let context = format!("{} GHz, {state:?}", wave.ghz());
        let Ok(expected) = expected else {
            assert_eq!(table.parts(state).err(), expected.err(), "{context}");
            assert!(totals[index].db_per_km().is_nan() && outcome.is_err(), "{context}");
            continue;
        };
        let expected =
            [expected.gas.unwrap().0, expected.fog, expected.rain].map(|x| x.db_per_km());
        let found = table.parts(state).expect(&context);
        for (found, expected) in numbers(found).into_iter().zip(expected) {
            assert!((found - expected).abs() <= 1e-3 * expected, "{found} {expected} {context}");
        }
        assert_eq!((found, found.total()), (all_parts[index], totals[index]), "{context}");
        results += 1;
        interpolated += usize::from(numbers(found) != expected);
    }
    assert!(results > count / 10, "only {results} results at {} GHz", wave.ghz());
    interpolated as f64 / f64::from(results as u32)
}

#[test]
fn gas_and_fog_match_the_reference() {
    for row in reference("link") {
        let point = row.point();
        let table = LinkTable::new(Models::built_in(), point.wave).unwrap();
        let parts = table.parts(&state_of(&row).with_fog(point.visibility, point.fog)).unwrap();
        let km = row.number("distance_m") / 1e3;
        assert_near(parts.gas.db_per_km() * km, row.number("gas_db"), 5e-4);
        assert_near(parts.fog.db_per_km() * km, row.number("fog_db"), 1e-3);
    }
    for row in reference("terahertz_gas") {
        let found = table_at(row.number("frequency_ghz")).attenuation(&state_of(&row)).unwrap();
        assert_near(found.db_per_km(), row.number("gas_db_per_km"), 1e-3);
    }
}

#[test]
fn liquid_water_and_rain_match_the_reference() {
    let dry = |row: &Record| state(row.number("temperature_c"), 0.0, 1000.0);
    for row in reference("microphysics") {
        let water = LiquidWater::ContentGM3(row.number("lwc_g_m3"));
        let size = DropletSize::EffectiveRadiusUm(row.number("effective_radius_um"));
        let parts =
            table_at(row.number("frequency_ghz")).parts(&dry(&row).with_droplets(water, size));
        assert_near(parts.unwrap().fog.db_per_km(), row.number("attenuation_db_per_km"), 1e-3);
    }
    for row in reference("rain").iter().filter(|row| row.wave().thz() <= 15.0) {
        let model = rain_model_named(row.text("rain_model")).unwrap();
        let polarisation = polarisation_named(row.text("polarisation")).unwrap();
        let table =
            LinkTable::with_rain_model(Models::built_in(), row.wave(), Some(model), polarisation);
        let wet = dry(row).with_rain(RainRate::from_mm_h(row.number("rain_mm_h")));
        let tolerance = if model == RainModel::P838 { 1e-5 } else { 3e-3 };
        let found = table.unwrap().parts(&wet).unwrap().rain.db_per_km();
        assert_near(found, row.number("rain_db_per_km"), tolerance);
    }
}

#[test]
fn every_part_is_within_a_thousandth_of_the_link_across_the_spectrum_and_on_lines() {
    let spread = (0..=150).map(|step| 15_000f64.powf(f64::from(step) / 150.0));
    let oxygen = [53.066_934, 60.306_056, 118.750_334, 424.763_02];
    let water = [22.235_08, 183.310_087, 321.225_63, 556.935_985, 658.005_28, 987.926_764];
    let computed = [1097.365, 1669.905, 6918.525, 8000.977, 9606.489];
    let edges = [9.999, 10.0, 1000.0, 1000.01, 14_995.0];
    let mut sampler = Sampler::new();
    for ghz in spread.chain(oxygen).chain(water).chain(computed).chain(edges) {
        let table = table_at(ghz);
        assert!(table.is_fitted() && (1e-7..=5e-4).contains(&table.measured_error()), "{ghz}");
        let wave = Wave::from_ghz(ghz);
        let interpolated = compare(Models::built_in(), wave, Rain::default(), &mut sampler, 1000);
        // From 20 µm, haze is not interpolated.
        assert!(interpolated > if wave.um() > 20.0 { 0.97 } else { 0.5 }, "{ghz}: {interpolated}");
    }
}

#[test]
fn every_rain_model_and_polarisation_matches_the_link() {
    let mut rain = Rain::default();
    for (model, polarisation) in
        RainModel::ALL.into_iter().flat_map(|model| Polarisation::ALL.map(|p| (model, p)))
    {
        (rain.model, rain.polarisation) = (Some(model), polarisation);
        for ghz in [5.0, 28.0, 300.0, 3400.0] {
            let wave = Wave::from_ghz(ghz);
            assert!(compare(Models::built_in(), wave, rain, &mut Sampler::new(), 500) > 0.97);
        }
    }
}

#[test]
fn outside_the_fitted_range_the_result_is_exactly_that_of_the_link() {
    let mut clamping = Models::built_in();
    clamping.clamps = true;
    for (celsius, hpa) in [
        ([-110.0, -30.001], [600.0, 1100.0]),
        ([40.001, 75.0], [600.0, 1100.0]),
        ([-30.0, 40.0], [90.0, 599.99]),
        ([-30.0, 40.0], [1100.01, 1210.0]),
    ] {
        for models in [Models::built_in(), clamping] {
            let mut sampler = Sampler { celsius, hpa, ..Sampler::new() };
            assert_eq!(
                compare(models, Wave::from_ghz(183.0), Rain::default(), &mut sampler, 500),
                0.0
            );
        }
    }
    let mut mixed = Sampler { celsius: [-40.0, 50.0], hpa: [500.0, 1200.0], ..Sampler::new() };
    mixed.fogs.extend([Fog::ANY, Fog::named("absent")]);
    let interpolated =
        compare(Models::built_in(), Wave::from_ghz(94.0), Rain::default(), &mut mixed, 3000);
    assert!((0.2..0.8).contains(&interpolated));
}

#[test]
fn a_line_list_is_fitted_across_the_corners_of_its_continuum() {
    let files = GasFiles::open(&in_repository("tests/reference/lines.par"), None).unwrap();
    let (list, mut models) = (files.list().unwrap(), Models::built_in());
    models.lines = Some(&list);
    for row in reference("made_up_lines") {
        assert!(compare(models, row.wave(), Rain::default(), &mut Sampler::new(), 1000) > 0.97);
        let found = LinkTable::new(models, row.wave()).unwrap().attenuation(&state_of(&row));
        assert_near(found.unwrap().db_per_km(), row.number("gas_db_per_km"), 1e-3);
    }
    let outside = LinkTable::new(models, Wave::from_thz(14.0));
    assert!(matches!(outside, Err(Error::OutsideLines { .. })));
}

#[test]
fn a_fit_that_misses_the_tolerance_gives_way_to_the_direct_sum() {
    // Near this line, self-broadening is too strong for the polynomial.
    let wave = Wave::from_ghz(8537.196);
    let table = LinkTable::new(Models::built_in(), wave).unwrap();
    assert!(!table.is_fitted() && table.measured_error() == 0.0);
    assert_eq!(compare(Models::built_in(), wave, Rain::default(), &mut Sampler::new(), 300), 0.0);
}

#[test]
fn a_given_gaseous_absorption_and_missing_tables_behave_as_in_a_link() {
    for db_per_km in [0.0, 2.5] {
        let mut models = Models::built_in();
        models.gas = Some(Attenuation::from_db_per_km(db_per_km));
        assert!(LinkTable::new(models, Wave::from_ghz(300.0)).unwrap().is_fitted());
        compare(models, Wave::from_ghz(300.0), Rain::default(), &mut Sampler::new(), 500);
    }
    let bare = Models::default();
    assert!(compare(bare, Wave::from_ghz(60.0), Rain::default(), &mut Sampler::new(), 500) > 0.9);
    assert!(matches!(LinkTable::new(bare, Wave::from_thz(3.0)), Err(Error::NoGasModel(_))));
}

#[test]
fn a_custom_table_of_any_layout_matches_the_link() {
    let own = "[fog.site]\nkind = 'log-normal'\nmedian_radius = '4 um'\ngeometric_sd = 1.5";
    let band = "frequency = { from = '275 GHz', to = '325 GHz' }";
    for (spec, least_interpolated) in [
        (format!("{band}\ntolerance = 2e-2\n{own}"), 0.97),
        (format!("frequency = '300 GHz'\nfogs = ['radiation', 'advection']\n{own}"), 0.97),
        (format!("{band}\nwater = {{ n = 2.4, k = 1.0 }}"), 0.97),
        (format!("{band}\nvisibility = {{ from = '50 m', to = '150 m' }}"), 0.8),
        (
            format!(
                "{band}\nvisibility = {{ from = '20 m', to = '2 km' }}\ntemperature = {{ from = '-5 C', to = '25 C' }}"
            ),
            0.97,
        ),
        (format!("{band}\nvisibility = ['10 m', '1 km']"), 0.1),
        (format!("{band}\ntemperature = ['-30 C', '40 C']"), 0.1),
        // The second sheet does not fit in the link table.
        (format!("{band}\nvisibility = {{ from = '10 m', to = '100 km', points = 200 }}"), 0.3),
    ] {
        let stored = built(&format!("quantities = ['attenuation']\n{spec}"));
        let table = stored.table();
        let mut sampler =
            Sampler { fogs: table.fog_names().map(Fog::named).collect(), ..Sampler::new() };
        let models = Models::built_in().with_fog_table(table);
        let interpolated =
            compare(models, Wave::from_ghz(300.0), Rain::default(), &mut sampler, 4000);
        assert!(interpolated > least_interpolated, "{interpolated} of {spec}");
    }
}

#[test]
fn no_number_that_the_link_rejects_gives_a_result() {
    let (table, clear) = (table_at(140.0), state(10.0, 80.0, 1000.0));
    let (temperature, pressure) = (Temperature::from_celsius(10.0), Pressure::from_hpa(1000.0));
    let (water, size) = (LiquidWater::ContentGM3(0.2), DropletSize::EffectiveRadiusUm(8.0));
    for bad in [f64::NAN, f64::NEG_INFINITY, -1e3, 1e30] {
        let states = [
            state(bad, 80.0, 1000.0),
            state(10.0, bad, 1000.0),
            state(10.0, 80.0, bad),
            WeatherState::with_specific_humidity(temperature, bad, pressure),
            clear.with_rain(RainRate::from_mm_h(bad)),
            clear.with_fog(Visibility::from_km(bad), Fog::ADVECTION),
            clear.with_droplets(LiquidWater::ContentGM3(bad), size),
            clear.with_droplets(LiquidWater::CloudWaterKgKg(bad), size),
            clear.with_droplets(water, DropletSize::EffectiveRadiusUm(bad)),
            clear.with_droplets(water, DropletSize::NumberPerCm3(bad)),
        ];
        for state in states {
            assert!(
                matches!(table.attenuation(&state), Err(Error::OutOfRange { .. })),
                "{state:?}"
            );
            let (mut batch, mut out) = ([clear; 70], [Attenuation::default(); 70]);
            batch[66] = state;
            let outcome = table.attenuation_batch(&batch, &mut out);
            assert!(matches!(outcome, Err(BatchError::Point { index: 66, .. })), "{state:?}");
            assert!(out[66].db_per_km().is_nan() && out[67] == table.attenuation(&clear).unwrap());
        }
    }
    let too_humid = table.attenuation(&state(10.0, 110.1, 1000.0));
    assert!(matches!(too_humid, Err(Error::OutOfRange { parameter: Parameter::Humidity, .. })));
    let outcome = table.attenuation_batch(&[clear], &mut []);
    assert_eq!(outcome, Err(BatchError::Lengths { inputs: 1, outputs: 0 }));
}

#[test]
fn a_frequency_outside_1_ghz_to_15_thz_is_rejected_and_the_limits_of_a_model_are_noted() {
    let message = |wave| LinkTable::new(Models::built_in(), wave).unwrap_err().to_string();
    assert!(message(Wave::from_nm(1550.0)).ends_with("use link instead"));
    assert!(message(Wave::from_thz(15.01)).ends_with("use link instead"));
    assert!(message(Wave::from_ghz(0.9)).contains("outside the range 1 to 15000 GHz"));
    assert!(message(Wave::from_ghz(140e9)).contains("is it in hertz"));
    assert!(message(Wave::from_ghz(f64::NAN)).contains("outside the range"));
    assert!(table_at(3400.0).caveats().contains(Caveat::ComputedLines));
    assert!(table_at(5.0).caveats().contains(Caveat::RayleighLimit));
    assert_eq!(table_at(140.0).caveats().bits(), 0);
}

#[test]
fn a_table_is_smaller_than_32_kib() {
    assert!(size_of_val(&table_at(140.0)) < 32 * 1024);
}

#[test]
fn only_a_table_of_liquid_water_is_extended_below_10_ghz() {
    let band = "frequency = { from = '10 GHz', to = '40 GHz' }\nquantities = ['attenuation']";
    for (water, is_extended) in [("'p840'", true), ("{ n = 2.4, k = 1.0 }", false)] {
        let stored = built(&format!("{band}\nwater = {water}\ntolerance = 1e-2"));
        let models = Models::built_in().with_fog_table(stored.table());
        let interpolated =
            compare(models, Wave::from_ghz(2.4), Rain::default(), &mut Sampler::new(), 2000);
        assert_eq!(interpolated > 0.97, is_extended);
    }
}
