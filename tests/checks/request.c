/* The request object: its results, its errors, and its misuse. The argument is a line list. */
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <string.h>

static FogtabRequest *request;

static double number(const char *key) {
    double value;
    assert(!fogtab_request_get_number(request, key, &value));
    return value;
}

static const char *text(const char *key) {
    const char *value;
    assert(!fogtab_request_get_text(request, key, &value));
    return value;
}

static void fails(FogtabStatus found, FogtabStatus status, const char *key, const char *words) {
    const char *at_fault = fogtab_request_input_at_fault(request, 0);
    assert(found == status && strstr(fogtab_last_error(), words) && !strstr(fogtab_last_error(), "--"));
    assert(key ? at_fault && !strcmp(at_fault, key) : !at_fault);
}

static void check_antennas_and_profiles(void) {
    /* A row of tests/reference/two_antennas.csv, by name and from structs. */
    const char *keys[] = {"frequency_ghz", "distance_km", "tx_height_m", "rx_height_m", "temperature_c", "humidity_percent"};
    const double values[] = {193.1, 62, 696.6, 375.4, 15, 58};
    assert(!fogtab_request_new(NULL, &request));
    for (int i = 0; i < 6; i++) {
        assert(!fogtab_request_set_number(request, keys[i], values[i]));
    }
    assert(!fogtab_request_answer(request) && fabs(number("gas_db") / 206.47 - 1) < 1e-3);
    const FogtabModels models = fogtab_models_built_in();
    const FogtabWeather weather = fogtab_weather(15, 58, 1013.25);
    FogtabPath path = fogtab_path(193.1, 62);
    FogtabSlant antennas = fogtab_slant(NAN, 0.3754);
    FogtabSlantLink link;
    antennas.lower_end_km = 0.6966;
    assert(!fogtab_link_between_antennas(&models, &weather, NULL, &path, &antennas, &link));
    assert(fabs(link.link.total_db - number("total_db")) < 1e-6 && link.distance_km == 62);
    path.distance_km = 300;
    assert(fogtab_link_between_antennas(&models, &weather, NULL, &path, &antennas, &link) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(strstr(fogtab_last_error(), "horizon"));

    /* The same ray through the bottom of the ITU's reference atmosphere, which is that weather. */
    const char *names[] = {"height_km", "pressure_hpa", "temperature_c", "specific_humidity_g_kg"};
    double heights[] = {0, 1.3};
    const double hpa[] = {1013.25, 866.55}, celsius[] = {15, 6.55}, humidities[] = {6.1447, 3.6354};
    const double *columns[] = {heights, hpa, celsius, humidities};
    assert(!fogtab_request_set_profile(request, names, columns, 4, 2));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_BAD_ARGUMENT, "temperature_c", "profile");
    assert(!fogtab_request_clear(request, "temperature_c") && !fogtab_request_clear(request, "humidity_percent"));
    heights[1] = 0;
    fails(fogtab_request_set_profile(request, names, columns, 4, 2), FOGTAB_STATUS_BAD_ARGUMENT, "profile", "line 3");
    assert(fogtab_request_set_profile(request, names, NULL, 4, 2) == FOGTAB_STATUS_NULL_POINTER);
    assert(!fogtab_request_answer(request) && fabs(number("gas_db") / 206.47 - 1) < 0.01);
    assert(number("temperature_c") == 15 && number("sky_temperature_k") > 270 && strstr(text("profile"), "2 levels"));
    assert(!fogtab_request_set_text(request, "profile", "absent.csv"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_UNREADABLE, "profile", "absent.csv");
    assert(!fogtab_request_clear(request, "profile") && !fogtab_request_answer(request) && number("temperature_c") == 10);
    fogtab_request_free(request);
}

static double answered(const char *key) {
    assert(!fogtab_request_answer(request));
    return number(key);
}

/* A request keeps its prepared path, but never past a change of the profile or the clouds. */
static void check_reused_paths(void) {
    const char *names[] = {"height_km", "pressure_hpa", "temperature_c", "humidity_percent", "lwc_g_m3"};
    const double km[] = {0, 1}, hpa[] = {1000, 890}, celsius[] = {10, 10}, percent[] = {100, 100};
    double lwc[] = {0.1, 0.1};
    const double *columns[] = {km, hpa, celsius, percent, lwc};
    assert(!fogtab_request_new(NULL, &request) && !fogtab_request_set_profile(request, names, columns, 5, 2));
    assert(!fogtab_request_set_number(request, "frequency_ghz", 30) && !fogtab_request_set_number(request, "height_km", 500));
    assert(!fogtab_request_set_number(request, "elevation_deg", 90));
    const double zenith_db = answered("cloud_db");
    assert(zenith_db > 0 && !fogtab_request_set_number(request, "elevation_deg", 30));
    assert(fabs(answered("cloud_db") / zenith_db - 2) < 0.002);

    lwc[0] = lwc[1] = 0.3;
    assert(!fogtab_request_set_profile(request, names, columns, 5, 2));
    assert(fabs(answered("cloud_db") / zenith_db - 6) < 0.01);
    assert(!fogtab_request_set_text(request, "clouds", "0m..1km:0.1g/m3"));
    assert(fabs(answered("cloud_db") / zenith_db - 8) < 0.02);
    assert(!fogtab_request_clear(request, "clouds") && fabs(answered("cloud_db") / zenith_db - 6) < 0.01);
    assert(!fogtab_request_clear(request, "profile") && answered("cloud_db") == 0);
    fogtab_request_free(request);
}

int main(int count, char **arguments) {
    double value;
    assert(count == 2 && !fogtab_request_new(NULL, &request));
    fails(fogtab_request_get_number(request, "total_db", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "no result");
    fails(fogtab_request_set_number(request, "frequency", 1), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "frequency_ghz");
    fails(fogtab_request_set_number(request, "fog", 1), FOGTAB_STATUS_UNKNOWN_FOG, "fog", "text");
    fails(fogtab_request_set_text(request, "fog", NULL), FOGTAB_STATUS_NULL_POINTER, "fog", "null");
    assert(fogtab_request_answer(NULL) == FOGTAB_STATUS_NULL_POINTER);

    /* Friis's formula, and the fog of the paper's table, which it prints as 23.2 dB/km. */
    assert(!fogtab_request_set_text(request, "wavelength_um", "0.3mm"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_BAD_ARGUMENT, "distance_km", "\"distance_km\", 1");
    assert(!fogtab_request_set_number(request, "distance_km", 1));
    assert(!fogtab_request_set_number(request, "visibility_km", 0.1));
    assert(!fogtab_request_set_text(request, "fog", "soup"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_UNKNOWN_FOG, "fog", "soup");
    assert(!fogtab_request_set_text(request, "fog", "sea"));
    assert(!fogtab_request_set_text(request, "table", "paper"));
    fails(fogtab_request_set_text(request, "distance_km", "1"), FOGTAB_STATUS_BAD_ARGUMENT, "distance_km", "unit");
    assert(!fogtab_request_answer(request) && !fogtab_request_input_at_fault(request, 0));
    assert(fabs(number("free_space_db") - 20 * log10(4 * 3.14159265359 * 1e3 / 3e-4)) < 1e-6);
    assert(fabs(number("fog_db") - 23.2) < 0.1 && isnan(number("margin_db")) && number("temperature_c") == 10);
    assert(!strcmp(text("fog"), "advection") && !strcmp(text("gas_model"), "p676") && !*text("notes"));
    fails(fogtab_request_get_number(request, "fog", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "text");
    fails(fogtab_request_get_number(request, "total", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "total_db");

    /* A change discards the result, and a new file replaces the open one. */
    assert(!fogtab_request_set_text(request, "table", "absent.h5"));
    assert(fogtab_request_get_number(request, "fog_db", &value) == FOGTAB_STATUS_BAD_ARGUMENT);
    fails(fogtab_request_answer(request), FOGTAB_STATUS_UNREADABLE, "table", "absent.h5");
    assert(!fogtab_request_clear(request, "table") && !fogtab_request_set_text(request, "lines", arguments[1]));
    assert(!fogtab_request_answer(request) && strstr(text("notes"), "lines has no effect"));

    /* A measured loss comes back at its own frequency. */
    assert(!fogtab_request_clear(request, "fog") && !fogtab_request_set_number(request, "measured_db_per_km", 15));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_BAD_ARGUMENT, "measured_db_per_km", "measured_frequency_ghz");
    assert(!fogtab_request_set_number(request, "measured_wavelength_um", 300) && !fogtab_request_answer(request));
    assert(fabs(number("fog_db") - 15) < 1e-3);

    assert(!fogtab_request_set_number(request, "elevation_deg", 90) && !fogtab_request_set_number(request, "fog_top_km", 0.1));
    assert(!fogtab_request_set_text(request, "clouds", "200m..300m:0.3g/m3:8um") && !fogtab_request_answer(request));
    value = number("cloud_db");
    assert(!fogtab_request_set_text(request, "clouds", "300m..400m:0.3g/m3:8um") && !fogtab_request_answer(request));
    assert(fabs(number("cloud_db") / value - 2) < 0.05);
    assert(!fogtab_request_set_text(request, "clouds", "400m..500m:300g/m3"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_OUT_OF_RANGE, "clouds", "from 0.4 to 0.5 km");
    fogtab_request_free(request);
    check_antennas_and_profiles();
    check_reused_paths();
    fogtab_request_free(NULL);
    return 0;
}
