/* Runs the firmware's fog.c on a desktop computer: one query inside the table, and one outside. */
#include "fog.h"
#include <stdio.h>

int main(void) {
    const double frequencies_ghz[2] = {140, 300};
    if (fog_init()) {
        fprintf(stderr, "%s\n", fogtab_last_error());
        return 1;
    }
    for (int i = 0; i < 2; i++) {
        double db_per_km;
        const FogtabStatus status = fog_db_per_km(frequencies_ghz[i], 0.1, 10, &db_per_km);
        if (status == FOGTAB_STATUS_OK) {
            printf("%.0f GHz: %.3f dB/km\n", frequencies_ghz[i], db_per_km);
        } else if (status == FOGTAB_STATUS_OUT_OF_RANGE) {
            printf("%.0f GHz: outside the table\n", frequencies_ghz[i]);
        } else {
            fprintf(stderr, "%s\n", fogtab_last_error());
            return 1;
        }
    }
    return 0;
}
