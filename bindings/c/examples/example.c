#include <fogtab.h>
#include <stdio.h>

int main(void) {
    const FogtabTable *table = fogtab_table_thz();
    double fog;
    if (fogtab_attenuation(table, 300.0, 0.1, FOGTAB_FOG_ADVECTION, 10.0, &fog)) {
        fprintf(stderr, "%s\n", fogtab_last_error());
        return 1;
    }
    printf("%.3f dB/km\n", fog);

    /* If only the visibility changes, a prepared channel is faster. */
    FogtabChannel channel;
    const double visibilities_km[3] = {0.05, 0.2, 1.0};
    double losses[3];
    if (fogtab_channel_prepare(table, 300.0, FOGTAB_FOG_ADVECTION, 10.0, &channel) ||
        fogtab_channel_attenuation_batch(&channel, visibilities_km, 3, losses)) {
        fprintf(stderr, "%s\n", fogtab_last_error());
        return 1;
    }
    printf("%.2f %.2f %.2f dB/km\n", losses[0], losses[1], losses[2]);
    return 0;
}
