/* Every function of the C interface, as C and as C++. Expected values are rows of tests/reference.
 * Arguments: a table with the fog "harbour", and the command line's answer at the first row. */
#include "band.h"
#include <fogtab.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int passed, failed;

#define CHECK(truth) ((truth) ? (void)passed++ : (void)(failed++, printf("line %d: %s\n", __LINE__, #truth)))
#define OK(call) CHECK((call) == FOGTAB_STATUS_OK)
#define NEAR(found, expected, tolerance) CHECK(fabs((found) / (expected) - 1) < (tolerance))
#define SAYS(call, status, words) CHECK((call) == FOGTAB_STATUS_##status && strstr(fogtab_last_error(), words))

static void check_queries(double command_line_db_per_km) {
    const FogtabTable *thz = fogtab_table_thz();
    FogtabQuantities all;
    FogtabRange range;
    double value;
    OK(fogtab_attenuation(thz, 10, 0.01, FOGTAB_FOG_ADVECTION, -30, &value));
    NEAR(value, command_line_db_per_km, 1e-5);
    OK(fogtab_quantities(thz, 10, 0.01, FOGTAB_FOG_RADIATION, 50, &all));
    NEAR(all.attenuation_db_per_km, 0.117697639166, 1e-3);
    NEAR(all.scattering_per_km, 1.129299516e-07, 2e-3);
    NEAR(all.phase_rad_per_km, 1.15177346656, 5e-3);
    OK(fogtab_quantities(thz, 1000, 0.2, FOGTAB_FOG_SHETTLE_FENN_4, 10, &all));
    NEAR(all.attenuation_db_per_km / all.lwc_g_m3, 0.638609171115 / 0.0156381500979, 1e-3);
    OK(fogtab_droplet_attenuation(thz, 586.66, 1.4864, 1.702, 10, &value));
    NEAR(value, 38.6466180082, 1e-3);
    OK(fogtab_droplet_quantities(thz, 586.66, 1.4864, 1.702, 10, &all));
    CHECK(all.attenuation_db_per_km == value);
    NEAR(fogtab_effective_radius_um(0.42, 0.1), 5 / (0.01304 / (0.1 * 0.42)), 1e-3);
    NEAR(fogtab_visibility_km(1), log(50) / log(20), 1e-12);
    CHECK(fogtab_table_built_in_for(fogtab_frequency_ghz(1.55)) == fogtab_table_optical());
    OK(fogtab_attenuation(fogtab_table_optical(), fogtab_frequency_ghz(1.55), 0.1, FOGTAB_FOG_ADVECTION, 10, &value));
    NEAR(value, 181.99, 2e-3);
    OK(fogtab_table_range(thz, &range));
    NEAR(range.max_frequency_ghz, 15000, 1e-12);
    SAYS(fogtab_attenuation(thz, 300, 0.001, 0, 10, &value), OUT_OF_RANGE, "visibility 0.001 km is outside the range 0.01 to 100");
    SAYS(fogtab_attenuation(thz, 300, 0.1, 99, 10, &value), UNKNOWN_FOG, "fog");
    FogtabPoint wild = {1, 0, FOGTAB_FOG_ADVECTION, 90};
    OK(fogtab_clamp(thz, &wild));
    CHECK(fabs(wild.frequency_ghz - 10) < 1e-9 && wild.visibility_km == 0.01 && wild.temperature_c == 50);
}

static void check_batches(void) {
    enum { COUNT = 300, BAD = 200 };
    const FogtabTable *thz = fogtab_table_thz();
    FogtabPoint points[COUNT];
    FogtabChannel channel;
    double batch[COUNT], in_place[COUNT], single;
    for (int i = 0; i < COUNT; i++) {
        const FogtabPoint point = {850, i == BAD ? NAN : 0.01 * (i + 1), FOGTAB_FOG_RADIATION, 5};
        points[i] = point;
        in_place[i] = point.visibility_km;
    }
    SAYS(fogtab_attenuation_batch(thz, points, COUNT, batch), OUT_OF_RANGE, "index 200");
    memset(&channel, 0, sizeof channel);
    SAYS(fogtab_channel_attenuation(&channel, 0.1, &single), BAD_ARGUMENT, "not prepared");
    OK(fogtab_channel_prepare(thz, 850, FOGTAB_FOG_RADIATION, 5, &channel));
    SAYS(fogtab_channel_attenuation_batch(&channel, in_place, COUNT, in_place), OUT_OF_RANGE, "index 200");
    int agree = isnan(batch[BAD]) && isnan(in_place[BAD]);
    for (int i = 0; i < COUNT; i++) {
        if (fogtab_attenuation(thz, 850, points[i].visibility_km, FOGTAB_FOG_RADIATION, 5, &single) == FOGTAB_STATUS_OK) {
            agree = agree && batch[i] == single && fabs(in_place[i] / single - 1) < 1e-5;
        }
    }
    CHECK(agree);
    OK(fogtab_channel_attenuation(&channel, 0.01, &single));
    CHECK(single == in_place[0]);
    OK(fogtab_attenuation_batch(thz, NULL, 0, NULL));
}

static void check_links(void) {
    const FogtabStretch halves[2] = {{2.0, 0.05, FOGTAB_FOG_ADVECTION, 28}, {0.34, 0.05, FOGTAB_FOG_ADVECTION, 28}};
    FogtabLosses losses;
    double gas, db, range_km;
    OK(fogtab_free_space_loss(180.54, 2.34, &db));
    NEAR(db, 144.963569133, 1e-9);
    OK(fogtab_gas_attenuation(180.54, 28, 90, 926, &gas));
    OK(fogtab_fog_loss(fogtab_table_thz(), 180.54, halves, 2, &db));
    OK(fogtab_link_losses(180.54, gas, db / 2.34, 2.34, &losses));
    NEAR(losses.gas_db, 116.190425136, 1e-6);
    NEAR(losses.fog_db, 24.4334690166, 1e-3);
    OK(fogtab_link_max_range(180.54, gas, db / 2.34, losses.total_db, &range_km));
    NEAR(range_km, 2.34, 1e-9);
    SAYS(fogtab_gas_attenuation(3000, 10, 100, 1013, &gas), NO_GAS_MODEL, "1000 GHz");
}

static void check_tables(const char *path) {
    FogtabTableStorage storage;
    const FogtabTable *in_flash;
    FogtabTable *opened = NULL;
    FogtabFog harbour;
    double from_file, from_array;
    OK(fogtab_table_open(path, &opened));
    OK(fogtab_table_from_bytes(fogtab_band_bytes, sizeof fogtab_band_bytes, &storage, &in_flash));
    OK(fogtab_fog_named(opened, "Harbour", &harbour));
    OK(fogtab_attenuation(opened, 300, 0.1, harbour, 10, &from_file));
    OK(fogtab_attenuation(in_flash, 300, 0.1, harbour, 10, &from_array));
    CHECK(from_file == from_array);
    SAYS(fogtab_fog_named(fogtab_table_thz(), "harbour", &harbour), UNKNOWN_FOG, "harbour");
    SAYS(fogtab_table_from_bytes(fogtab_band_bytes, 200, &storage, &in_flash), BAD_TABLE, "truncated");
    fogtab_table_free(opened);
    fogtab_table_free(NULL);
    SAYS(fogtab_table_open("missing.fogtab", &opened), UNREADABLE, "missing.fogtab");
}

static void check_null_pointers(void) {
    const FogtabTable *thz = fogtab_table_thz();
    FogtabPoint point = {300, 0.1, 0, 10};
    FogtabTableStorage storage;
    FogtabChannel channel;
    FogtabTable *opened;
    FogtabFog fog;
    double value;
    const FogtabStatus statuses[] = {
        fogtab_attenuation(NULL, 300, 0.1, 0, 10, &value), fogtab_attenuation(thz, 300, 0.1, 0, 10, NULL),
        fogtab_quantities(thz, 300, 0.1, 0, 10, NULL), fogtab_droplet_attenuation(NULL, 300, 0.1, 5, 10, &value),
        fogtab_droplet_quantities(thz, 300, 0.1, 5, 10, NULL), fogtab_clamp(thz, NULL),
        fogtab_attenuation_batch(thz, NULL, 1, &value), fogtab_attenuation_batch(thz, &point, 1, NULL),
        fogtab_channel_prepare(NULL, 300, 0, 10, &channel), fogtab_channel_prepare(thz, 300, 0, 10, NULL),
        fogtab_channel_attenuation(NULL, 0.1, &value), fogtab_channel_attenuation_batch(NULL, &value, 1, &value),
        fogtab_table_open(NULL, &opened), fogtab_table_open("x", NULL), fogtab_table_range(thz, NULL),
        fogtab_table_from_bytes(NULL, 9, &storage, &thz), fogtab_table_from_bytes(fogtab_band_bytes, 9, NULL, &thz),
        fogtab_fog_named(thz, NULL, &fog), fogtab_free_space_loss(300, 1, NULL), fogtab_fog_loss(thz, 300, NULL, 1, &value),
        fogtab_gas_attenuation(300, 10, 100, 1013, NULL), fogtab_link_losses(300, 1, 1, 1, NULL),
        fogtab_link_max_range(300, 1, 1, 150, NULL)};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++) {
        CHECK(statuses[i] == FOGTAB_STATUS_NULL_POINTER);
    }
    CHECK(strstr(fogtab_status_message(FOGTAB_STATUS_NULL_POINTER), "null") && strstr(fogtab_status_message(-1), "unknown"));
}

int main(int count, char **arguments) {
    if (count != 3) {
        return 2;
    }
    check_queries(atof(arguments[2]));
    check_batches();
    check_links();
    check_tables(arguments[1]);
    check_null_pointers();
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
