/* The batch by liquid water content and effective radius, against the single lookup. */
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <string.h>

enum { COUNT = 1300, INVALID = 700 };
static FogtabDropletPoint points[COUNT];
static double db_per_km[COUNT];

int main(void) {
    const FogtabTable *table = fogtab_table_thz();
    /* A row of tests/reference/microphysics.csv. */
    const FogtabDropletPoint reference = {586.66, 1.4864, 1.702, 10};
    int i;
    assert(!fogtab_droplet_attenuation_batch(table, &reference, 1, db_per_km));
    assert(fabs(db_per_km[0] / 38.6466 - 1) < 1e-3);

    for (i = 0; i < COUNT; i++) {
        const FogtabDropletPoint point = {20 + 10.0 * i, 0.01 * (i % 7), 0.2 + 0.03 * i, -20 + 0.05 * i};
        points[i] = point;
    }
    points[INVALID].lwc_g_m3 = 500;
    assert(fogtab_droplet_attenuation_batch(table, points, COUNT, db_per_km) == FOGTAB_STATUS_OUT_OF_RANGE);
    assert(strstr(fogtab_last_error(), "700") && isnan(db_per_km[INVALID]));
    for (i = 0; i < COUNT; i++) {
        const FogtabDropletPoint at = points[i];
        double single;
        if (i == INVALID) continue;
        assert(!fogtab_droplet_attenuation(table, at.frequency_ghz, at.lwc_g_m3, at.effective_radius_um, at.temperature_c, &single));
        assert(db_per_km[i] == single);
    }
    assert(!fogtab_droplet_attenuation_batch(table, NULL, 0, NULL));
    assert(fogtab_droplet_attenuation_batch(table, NULL, 1, db_per_km) == FOGTAB_STATUS_NULL_POINTER);
    return 0;
}
