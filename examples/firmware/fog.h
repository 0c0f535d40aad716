/* Fog attenuation from a table in flash. These functions need no heap and no C library. */
#pragma once
#include <fogtab.h>

/* Checks the table. Call it once, before fog_db_per_km. */
FogtabStatus fog_init(void);

/* Writes the specific attenuation of advection fog, for a visibility at 2 % contrast. */
FogtabStatus fog_db_per_km(double frequency_ghz, double visibility_km, double temperature_c, double *db_per_km);
