/* Total path loss of three 140 GHz links while a synthetic fog forms and clears. */
#include <fogtab.h>
#include <stdio.h>
#include <stdlib.h>

static void check(FogtabStatus status) {
    if (status != FOGTAB_STATUS_OK) {
        fprintf(stderr, "%s\n", fogtab_last_error());
        exit(1);
    }
}

int main(void) {
    const double visibilities_km[5] = {1.0, 0.2, 0.04, 0.2, 1.0};
    const double distances_km[3] = {0.5, 1.0, 1.5};

    const FogtabModels models = fogtab_models_built_in();
    FogtabLinkTable table;
    check(fogtab_link_table_prepare(&models, 140, NULL, NULL, &table));
    FogtabWeatherState state = fogtab_weather_state(5, 100, 1013.25); /* °C, %, hPa */
    state.fog = FOGTAB_FOG_ADVECTION;
    for (int step = 0; step < 5; step++) {
        printf("%d h %5.0f m ", 2 * step, 1000 * visibilities_km[step]);
        double db_per_km, free_space_db;
        state.visibility_km = visibilities_km[step];
        check(fogtab_link_table_attenuation(&table, &state, &db_per_km));
        for (int i = 0; i < 3; i++) {
            check(fogtab_free_space_loss(140, distances_km[i], &free_space_db));
            printf(" %.2f", free_space_db + db_per_km * distances_km[i]);
        }
        printf(" dB\n");
    }
    return 0;
}
