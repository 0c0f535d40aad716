/* Links and bands in C, as released. Its argument is tests/reference/lines.par. */
#undef NDEBUG
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <string.h>

#define NEAR(found, released) assert(fabs((found) / (released) - 1) < 1e-3)

static const FogtabWeather WEATHER = {10, 100, 1013.25, 0.1, FOGTAB_FOG_ADVECTION, 2, "p838", "circular"};

static void check_links(const FogtabModels *models) {
    FogtabPath path = fogtab_path(300, 1);
    FogtabLink link;
    path.budget_db = 160;
    assert(!fogtab_link(models, &WEATHER, &path, &link));
    NEAR(link.gas_db * link.fog_db * link.rain_db, 7.2042 * 6.4565 * 2.5167);
    NEAR(link.total_db * link.margin_db * link.max_range_km, 158.168 * 1.8323 * 1.0746);
    NEAR(link.phase_rad + link.excess_delay_ps, 49.335);
    NEAR(link.noise_temperature_k, 269.35);
    assert(link.free_space_db == link.spreading_db && isnan(link.received_dbm) && !link.caveats);

    FogtabWeather any = fogtab_weather(10, 100, 1013.25);
    const FogtabPath radar = {300, 0.5, 0, 0, 2.5, NAN, 10, 45, 44, -110};
    any.visibility_km = 0.1;
    assert(any.fog == FOGTAB_FOG_ANY && !fogtab_link(models, &any, &radar, &link));
    NEAR(link.fog_db / link.fog_low_db, 7.524);
    NEAR(link.received_dbm, 99 - link.total_db);
    assert(link.fog_low == FOGTAB_FOG_SHETTLE_FENN_4 && link.fog_high == FOGTAB_FOG_SHETTLE_FENN_1);

    char text[1024];
    path.divergence_mrad = 1, path.aperture_m = 0.1, any.visibility_km = 5;
    assert(!fogtab_link(models, &any, &path, &link));
    NEAR(link.spreading_db, 20);
    assert(fogtab_caveats_text(link.caveats, text, sizeof text) && strstr(text, "1 km"));
}

static void check_bands(const FogtabModels *models) {
    const FogtabWeather clear = fogtab_weather(20, 50, 900);
    const double ghz[2] = {280, 300};
    double db[2], gains[2], pairs[4];
    /* The numbers beside them show a band or a tone that has outgrown its room. */
    struct { FogtabTone tones[2]; int after_tones; FogtabBand band; int after_band; } kept;
    kept.after_tones = kept.after_band = 7;
    assert(!fogtab_band_prepare(models, &clear, ghz, 2, kept.tones, &kept.band));
    assert(!fogtab_band_set_weather(&kept.band, &WEATHER) && !fogtab_band_caveats(&kept.band));
    assert(!fogtab_band_losses(&kept.band, 1, db) && !fogtab_band_power_gains(&kept.band, 1, gains));
    assert(!fogtab_band_transfer(&kept.band, 1, pairs) && kept.after_tones == 7 && kept.after_band == 7);
    NEAR(db[1], 16.177);
    NEAR(gains[1], 0.024113);
    NEAR(pairs[3] / pairs[2], -tan(16.354));
}

int main(int count, char **arguments) {
    FogtabModels models = fogtab_models_built_in();
    check_links(&models);
    check_bands(&models);

    const FogtabPath path = fogtab_path(3100, 0.01);
    const double gas_db_per_km = 400;
    const FogtabWeather clear = fogtab_weather(10, 100, 1013.25);
    FogtabLines *lines;
    FogtabLink link;
    assert(count == 2 && !fogtab_lines_open(arguments[1], NULL, &lines) && fogtab_lines_skipped(lines) == 2);
    models.lines = lines;
    assert(!fogtab_link(&models, &clear, &path, &link));
    NEAR(link.gas_db, 1018.88);
    fogtab_lines_free(lines);

    const FogtabModels own = {fogtab_table_thz(), NULL, fogtab_table_rain(), NULL, &gas_db_per_km};
    assert(!fogtab_link(&own, &clear, &path, &link));
    NEAR(link.gas_db, 4);
    NEAR(fogtab_reflectivity_dbz(300, 0.0009136), -13.95);
    assert(fogtab_is_absorption_rough(fogtab_table_optical(), fogtab_frequency_ghz(0.85)));
    return 0;
}
