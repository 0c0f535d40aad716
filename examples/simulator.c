/* Total path loss of three 140 GHz links while a synthetic fog forms and clears. */
#include <fogtab.h>
#include <stdio.h>

int main(void) {
    const double visibilities_km[5] = {1.0, 0.2, 0.04, 0.2, 1.0};
    const double distances_km[3] = {0.5, 1.0, 1.5};

    const FogtabModels models = fogtab_models_built_in();
    FogtabWeather weather = fogtab_weather(5, 100, 1013.25); /* °C, %, hPa */
    weather.fog = FOGTAB_FOG_ADVECTION;
    for (int step = 0; step < 5; step++) {
        printf("%d h %5.0f m ", 2 * step, 1000 * visibilities_km[step]);
        weather.visibility_km = visibilities_km[step];
        for (int i = 0; i < 3; i++) {
            const FogtabPath path = fogtab_path(140, distances_km[i]);
            FogtabLink link;
            if (fogtab_link(&models, &weather, &path, &link)) {
                fprintf(stderr, "%s\n", fogtab_last_error());
                return 1;
            }
            printf(" %.2f", link.total_db);
        }
        printf(" dB\n");
    }
    return 0;
}
