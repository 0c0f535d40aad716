/* Prints the figures of the link that its KEY=VALUE arguments describe, after checking that a band
 * of its one frequency agrees, or for a slant path a pass. */
#undef NDEBUG
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char **arguments;

static const char *text(const char *key) {
    for (char **argument = arguments; *argument; argument++) {
        if (!strncmp(*argument, key, strlen(key)) && (*argument)[strlen(key)] == '=') {
            return *argument + strlen(key) + 1;
        }
    }
    return NULL;
}

#define READ(owner, key) owner.key = text(#key) ? atof(text(#key)) : owner.key
#define SHOW(key) printf(#key " %.17g\n", link.key)

static void check_band(const FogtabModels *models, const FogtabWeather *weather, const FogtabDroplets *droplets, const FogtabPath *path, const FogtabLink *link) {
    const double km = path->distance_km * (path->target_m2 ? 2 : 1), air_db = link->gas_db + link->fog_db + link->rain_db;
    FogtabWeather other = fogtab_weather(20, 50, 900);
    FogtabTone tone;
    FogtabBand band;
    double db, gain, h[2];
    memset(&band, 0, sizeof band);
    assert(fogtab_band_losses(&band, km, &db) == FOGTAB_STATUS_BAD_ARGUMENT);
    assert(!fogtab_band_prepare(models, &other, &path->frequency_ghz, 1, &tone, &band) && !fogtab_band_set_weather_in_droplets(&band, weather, droplets));
    other.rain_mm_h = 201;
    assert(fogtab_band_set_weather(&band, &other) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(fogtab_band_transfer(&band, km, NULL) == FOGTAB_STATUS_NULL_POINTER);
    assert(!fogtab_band_losses(&band, km, &db) && !fogtab_band_power_gains(&band, km, &gain) && !fogtab_band_transfer(&band, km, h));
    assert(fabs(db / air_db - 1) < 1e-5 && fabs(-10 * log10(gain) / db - 1) < 1e-9 && fabs((h[0] * h[0] + h[1] * h[1]) / gain - 1) < 1e-8);
    assert(isnan(link->phase_rad) || fabs(remainder(atan2(h[1], h[0]) + link->phase_rad, 8 * atan(1))) < 1e-6);
    assert((fogtab_band_caveats(&band) & link->caveats) == link->caveats);
}

static FogtabSlantLink climb(const FogtabModels *models, const FogtabWeather *weather, const FogtabDroplets *droplets, FogtabPath path) {
    FogtabSlant slant = fogtab_slant(NAN, NAN);
    FogtabCloud cloud = {0, 0, 0, 0};
    FogtabSlantLink found, pass[2];
    assert(fogtab_slant_link(models, weather, droplets, &path, &slant, &found) == FOGTAB_STATUS_BAD_ARGUMENT);
    READ(slant, elevation_deg), READ(slant, height_km), READ(slant, ground_km), READ(slant, fog_top_km), READ(slant, rain_top_km);
    slant.clouds = &cloud, slant.cloud_count = FOGTAB_MAX_CLOUDS + 1;
    assert(fogtab_slant_link(models, weather, droplets, &path, &slant, &found) == FOGTAB_STATUS_BAD_ARGUMENT);
    slant.cloud_count = text("cloud") && sscanf(text("cloud"), "%lfkm..%lfkm:%lfg/m3:%lf", &cloud.base_km, &cloud.top_km, &cloud.lwc_g_m3, &cloud.effective_radius_um);
    assert(!fogtab_slant_link(models, weather, droplets, &path, &slant, &found));

    const double elevations_deg[3] = {90, found.elevation_deg, 0.5};
    path.distance_km = NAN, slant.height_km = found.height_km;
    assert(!fogtab_slant_pass(models, weather, droplets, &path, &slant, elevations_deg, 2, pass));
    assert(fabs(pass[0].distance_km / found.height_km - 1) < 1e-9 && pass[1].link.total_db == found.link.total_db);
    assert(fogtab_slant_pass(models, weather, droplets, &path, &slant, elevations_deg + 1, 2, pass) == FOGTAB_STATUS_OUT_OF_RANGE);
    printf("distance_m %.17g\nelevation_deg %.17g\nheight_km %.17g\n", 1e3 * found.distance_km, found.elevation_deg, found.height_km);
    printf("cloud_db %.17g\ncloud_low_db %.17g\n", found.cloud_db, found.cloud_low_db);
    return found;
}

int main(int count, char **words) {
    (void)count;
    arguments = words;
    FogtabModels models = fogtab_models_built_in();
    FogtabLines *lines = NULL;
    assert(fogtab_lines_open("absent.par", NULL, &lines) == FOGTAB_STATUS_UNREADABLE);
    assert(!text("lines") || !fogtab_lines_open(text("lines"), NULL, &lines));
    fogtab_lines_free((FogtabLines *)models.lines);
    models.lines = lines ? lines : models.lines;

    FogtabWeather weather = fogtab_weather(NAN, NAN, NAN);
    FogtabPath path = fogtab_path(NAN, NAN);
    READ(weather, temperature_c), READ(weather, humidity_percent), READ(weather, pressure_hpa);
    if (text("ground_km") && !text("pressure_hpa")) {
        weather.pressure_hpa = fogtab_pressure_at_height(1013.25, atof(text("ground_km")));
    }
    if (text("dew_point_c")) {
        weather.humidity_percent = fogtab_humidity_from_dew_point(atof(text("dew_point_c")), weather.temperature_c);
    } else if (text("vapour_g_m3")) {
        weather.humidity_percent = fogtab_humidity_from_vapour(atof(text("vapour_g_m3")), weather.temperature_c, weather.pressure_hpa);
    }
    READ(weather, visibility_km), READ(weather, rain_mm_h);
    weather.rain_model = text("rain_model"), weather.polarisation = text("polarisation");
    assert(!text("fog") || !strcmp(text("fog"), "any") || !fogtab_fog_named(models.fog_table, text("fog"), &weather.fog));
    READ(path, frequency_ghz), READ(path, distance_km), READ(path, divergence_mrad), READ(path, aperture_m), READ(path, target_m2);
    READ(path, budget_db), READ(path, power_dbm), READ(path, tx_gain_dbi), READ(path, rx_gain_dbi), READ(path, sensitivity_dbm);

    FogtabLink link;
    char cut[8];
    FogtabDroplets given = {NAN, 0}, found;
    const FogtabDroplets *droplets = text("lwc_g_m3") ? &given : NULL;
    assert(fogtab_link_in_droplets(&models, &weather, &given, &path, &link, NULL) == FOGTAB_STATUS_OUT_OF_RANGE);
    READ(given, lwc_g_m3), READ(given, effective_radius_um);
    if (text("elevation_deg") || text("height_km")) {
        const FogtabSlantLink slant = climb(&models, &weather, droplets, path);
        link = slant.link, found = slant.droplets;
    } else {
        assert(!fogtab_link_in_droplets(&models, &weather, droplets, &path, &link, &found));
        check_band(&models, &weather, droplets, &path, &link);
    }
    assert(!link.caveats || (fogtab_caveats_text(link.caveats, cut, sizeof cut) > sizeof cut && strlen(cut) == sizeof cut - 1));
    SHOW(free_space_db), SHOW(spreading_db), SHOW(gas_db), SHOW(fog_db), SHOW(rain_db), SHOW(total_db), SHOW(received_dbm);
    SHOW(margin_db), SHOW(phase_rad), SHOW(excess_delay_ps), SHOW(noise_temperature_k), SHOW(fog_low_db);
    printf("max_range_m %.17g\n", 1e3 * link.max_range_km);
    printf("lwc_g_m3 %.17g\neffective_radius_um %.17g\n", found.lwc_g_m3, found.effective_radius_um);
    fogtab_lines_free(lines);
    return 0;
}
