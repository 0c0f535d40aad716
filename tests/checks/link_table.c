/* The link table of the C library, against fogtab_link and the reference values. */
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <string.h>

static int is_near(double found, double expected) { return fabs(found - expected) <= 1e-3 * expected; }

static FogtabLinkTable table;

static void matches_the_reference(const FogtabModels *models) {
    /* The first row of tests/reference/link.csv, over 2.34 km. */
    FogtabWeatherState state = fogtab_weather_state(28, 90, 926);
    FogtabAttenuationParts parts;
    double total;
    state.visibility_km = 0.05;
    state.fog = FOGTAB_FOG_ADVECTION;
    assert(!fogtab_link_table_prepare(models, 180.54, NULL, NULL, &table));
    assert(fogtab_link_table_measured_error(&table) > 0 && fogtab_link_table_measured_error(&table) < 1e-3);
    assert(!fogtab_link_table_parts(&table, &state, &parts) && !fogtab_link_table_attenuation(&table, &state, &total));
    assert(is_near(2.34 * parts.gas_db_per_km, 116.190425) && is_near(2.34 * parts.fog_db_per_km, 24.433469));
    assert(parts.rain_db_per_km == 0 && total == parts.gas_db_per_km + parts.fog_db_per_km);
    assert(!fogtab_link_table_caveats(&table));
}

static void matches_a_link_for_the_variables_of_a_weather_model(const FogtabModels *models) {
    /* At 10 C and 1000 hPa, 5 g/kg is a vapour pressure of 8.014 hPa and the air weighs 1.2266 kg/m^3. */
    FogtabWeather weather = fogtab_weather(10, fogtab_humidity_from_vapour(216.7 * 8.014 / 283.15, 10, 1000), 1000);
    const FogtabDroplets droplets = {0.24532, cbrt(3e6 * 0.24532 / (4 * 3.14159265 * 0.8 * 100))};
    const FogtabPath path = fogtab_path(3400, 1);
    FogtabWeatherState state = fogtab_weather_state(10, 0, 1000);
    FogtabAttenuationParts parts;
    FogtabLink link;
    state.specific_humidity_kg_kg = 5e-3;
    state.cloud_water_kg_kg = 2e-4;
    state.droplets_per_cm3 = 100;
    state.rain_mm_h = weather.rain_mm_h = 3;
    weather.rain_model = "marshall-palmer";
    assert(!fogtab_link_table_prepare(models, 3400, weather.rain_model, NULL, &table) && fogtab_link_table_caveats(&table));
    assert(!fogtab_link_table_parts(&table, &state, &parts));
    assert(!fogtab_link_in_droplets(models, &weather, &droplets, &path, &link, NULL));
    assert(is_near(parts.gas_db_per_km, link.gas_db) && is_near(parts.fog_db_per_km, link.fog_db));
    assert(is_near(parts.rain_db_per_km, link.rain_db));

    state.cloud_water_kg_kg = state.droplets_per_cm3 = 0;
    assert(!fogtab_link_table_parts(&table, &state, &parts) && parts.fog_db_per_km == 0);
    state.lwc_g_m3 = droplets.lwc_g_m3;
    assert(fogtab_link_table_parts(&table, &state, &parts) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(strstr(fogtab_last_error(), "liquid water needs effective_radius_um or droplets_per_cm3"));
    state.effective_radius_um = droplets.effective_radius_um;
    assert(!fogtab_link_table_parts(&table, &state, &parts) && is_near(parts.fog_db_per_km, link.fog_db));
}

static void a_batch_equals_single_calls_and_names_the_first_bad_state(const FogtabModels *models) {
    enum { COUNT = 300 };
    static FogtabWeatherState states[COUNT];
    double found[COUNT], single;
    assert(!fogtab_link_table_prepare(models, 140, "p838", "vertical", &table));
    for (int i = 0; i < COUNT; i++) {
        states[i] = fogtab_weather_state(-25 + 0.24 * i, i / 3.0, 550 + 2 * i);
        states[i].visibility_km = i % 5 ? 0.02 * i : INFINITY;
        states[i].fog = i % 7 ? FOGTAB_FOG_RADIATION : FOGTAB_FOG_ANY;
        states[i].rain_mm_h = i % 3;
    }
    assert(!fogtab_link_table_attenuation_batch(&table, states, COUNT, found));
    for (int i = 0; i < COUNT; i++) assert(!fogtab_link_table_attenuation(&table, &states[i], &single) && single == found[i]);

    states[250].cloud_water_kg_kg = NAN;
    assert(fogtab_link_table_attenuation_batch(&table, states, COUNT, found) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(strstr(fogtab_last_error(), "index 250") && strstr(fogtab_last_error(), "from cloud_water_kg_kg") && isnan(found[250]) && found[251] > 0);
    states[201].lwc_g_m3 = 0.1;
    assert(fogtab_link_table_attenuation_batch(&table, states, COUNT, found) == FOGTAB_STATUS_BAD_ARGUMENT);
    assert(strstr(fogtab_last_error(), "index 201: visibility_km must be INFINITY") && isnan(found[201]));
    states[3].specific_humidity_kg_kg = 1e-4;
    assert(fogtab_link_table_attenuation(&table, &states[3], &single) == FOGTAB_STATUS_BAD_ARGUMENT);
    assert(!fogtab_link_table_attenuation_batch(&table, NULL, 0, NULL));
    assert(fogtab_link_table_attenuation_batch(&table, NULL, 1, found) == FOGTAB_STATUS_NULL_POINTER);
}

static void a_failed_preparation_leaves_no_table(const FogtabModels *models) {
    const FogtabWeatherState state = fogtab_weather_state(10, 50, 1000);
    double db_per_km;
    assert(fogtab_link_table_prepare(models, 193414, NULL, NULL, &table) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(strstr(fogtab_last_error(), "use link"));
    assert(fogtab_link_table_attenuation(&table, &state, &db_per_km) == FOGTAB_STATUS_BAD_ARGUMENT);
    assert(isnan(fogtab_link_table_measured_error(&table)) && isnan(fogtab_link_table_measured_error(NULL)));
    assert(fogtab_link_table_prepare(models, 140, "wet", NULL, &table) == FOGTAB_STATUS_BAD_ARGUMENT);
    assert(fogtab_link_table_prepare(NULL, 140, NULL, NULL, &table) == FOGTAB_STATUS_NULL_POINTER);
}

int main(void) {
    const FogtabModels models = fogtab_models_built_in();
    matches_the_reference(&models);
    matches_a_link_for_the_variables_of_a_weather_model(&models);
    a_batch_equals_single_calls_and_names_the_first_bad_state(&models);
    a_failed_preparation_leaves_no_table(&models);
    return 0;
}
