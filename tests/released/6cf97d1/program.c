/* Measured droplets and slant paths in C, as released. */
#undef NDEBUG
#include <assert.h>
#include <fogtab.h>
#include <math.h>

#define NEAR(found, released) assert(fabs((found) / (released) - 1) < 1e-3)

static void check_droplets(const FogtabModels *models) {
    const FogtabWeather dew = fogtab_weather(10, fogtab_humidity_from_dew_point(8, 10), 1013.25);
    const FogtabWeather vapour = fogtab_weather(10, fogtab_humidity_from_vapour(7.5, 10, 1013.25), 1013.25);
    const FogtabDroplets sized = {0.2, 8}, alone = {0.2, 0};
    const FogtabPath path = fogtab_path(300, 1);
    FogtabDroplets found;
    FogtabLink link;
    assert(!fogtab_link_in_droplets(models, &dew, &sized, &path, &link, NULL));
    NEAR(link.gas_db * link.fog_db, 6.1545 * 2.9916);
    assert(!fogtab_link_in_droplets(models, &vapour, &alone, &path, &link, &found));
    NEAR(link.gas_db * link.fog_db * link.fog_low_db, 5.5211 * 3.1398 * 2.9703);
    NEAR(found.lwc_g_m3 * found.effective_radius_um, 0.2 * 20);

    FogtabTone tone;
    FogtabBand band;
    double db;
    assert(!fogtab_band_prepare_in_droplets(models, &vapour, &alone, &path.frequency_ghz, 1, &tone, &band));
    assert(!fogtab_band_set_weather_in_droplets(&band, &dew, &sized) && !fogtab_band_losses(&band, 1, &db));
    NEAR(db, 6.1545 + 2.9916);
}

static void check_slant_paths(const FogtabModels *models) {
    const FogtabWeather weather = {10, 100, 1013.25, 0.1, FOGTAB_FOG_ADVECTION, 5, NULL, NULL};
    const FogtabCloud clouds[FOGTAB_MAX_CLOUDS] = {{1, 1.5, 0.3, 0}, {2, 2.2, 0.1, 8}};
    const FogtabSlant slant = {30, 20, 0, 0, 0.2, NAN, clouds, 2};
    const FogtabPath path = fogtab_path(140, NAN);
    const double elevations_deg[] = {90, 30};
    FogtabSlantLink up, pass[2];
    assert(!fogtab_slant_link(models, &weather, NULL, &path, &slant, &up));
    NEAR(up.distance_km * up.elevation_deg * up.height_km, 39.8399 * 30 * 20);
    NEAR(up.link.gas_db * up.link.fog_db * up.link.rain_db, 4.4027 * 1.1453 * 18.579);
    NEAR(up.cloud_db * up.cloud_low_db * up.droplets.lwc_g_m3, 2.3067 * 2.2771 * 0.42);
    assert(!fogtab_slant_pass(models, &weather, NULL, &path, &slant, elevations_deg, 2, pass));
    NEAR(pass[1].link.total_db, up.link.total_db);

    FogtabWeather high = fogtab_weather(10, 100, fogtab_pressure_at_height(1013.25, 1.6));
    FogtabSlant low = fogtab_slant(10.2, NAN);
    const FogtabPath five_km = fogtab_path(140, 5);
    high.rain_mm_h = 5, high.rain_model = "weibull", low.ground_km = 1.6, low.rain_top_km = 2;
    assert(!fogtab_slant_link(models, &high, NULL, &five_km, &low, &up));
    NEAR(up.height_km * up.link.total_db, 0.88678 * 173.628);
}

int main(void) {
    const FogtabModels models = fogtab_models_built_in();
    assert(models.lines == fogtab_lines_built_in());
    check_droplets(&models);
    check_slant_paths(&models);
    return 0;
}
