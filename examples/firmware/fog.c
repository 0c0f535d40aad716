#include "fog.h"
#include "table.h" /* written by `fogtab export` */

static FogtabTableStorage storage;
static const FogtabTable *table;

FogtabStatus fog_init(void) {
    return fogtab_table_from_bytes(fogtab_table_bytes, sizeof fogtab_table_bytes, &storage, &table);
}

FogtabStatus fog_db_per_km(double frequency_ghz, double visibility_km, double temperature_c, double *db_per_km) {
    return fogtab_attenuation(table, frequency_ghz, visibility_km, FOGTAB_FOG_ADVECTION, temperature_c, db_per_km);
}
