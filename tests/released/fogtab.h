/* fogtab: what fog does to a terahertz or optical link. MIT OR Apache-2.0.
 *
 * A call that can fail returns a FogtabStatus and writes its result through its last pointer. A
 * null pointer is an error; any other must be valid for its type. Threads can share tables and
 * channels. Visibility is at 2 % contrast, and losses are one-way.
 */

#ifndef FOGTAB_H
#define FOGTAB_H

/* Written by cbindgen from bindings/c/src; `make header` renews it. */

#include <stddef.h>
#include <stdint.h>

/**
 * How a call went. Later versions may add codes.
 */
typedef enum FogtabStatus {
  /**
   * The result was written.
   */
  FOGTAB_STATUS_OK = 0,
  /**
   * A pointer was null.
   */
  FOGTAB_STATUS_NULL_POINTER = 1,
  /**
   * A value is outside its limits, or is not a number.
   */
  FOGTAB_STATUS_OUT_OF_RANGE = 2,
  /**
   * The table does not hold this fog.
   */
  FOGTAB_STATUS_UNKNOWN_FOG = 3,
  /**
   * The gas model covers only 1 to 1000 GHz.
   */
  FOGTAB_STATUS_NO_GAS_MODEL = 4,
  /**
   * The bytes are not a table, or a damaged or newer one.
   */
  FOGTAB_STATUS_BAD_TABLE = 5,
  /**
   * The file could not be read.
   */
  FOGTAB_STATUS_UNREADABLE = 6,
  /**
   * An argument makes no sense, such as a channel that was never prepared.
   */
  FOGTAB_STATUS_BAD_ARGUMENT = 7,
  /**
   * A fault in fogtab itself.
   */
  FOGTAB_STATUS_INTERNAL = 8,
} FogtabStatus;

/**
 * A table. Get one from the `fogtab_table_` functions.
 */
typedef struct FogtabTable FogtabTable;

/**
 * A kind of fog: one of the constants, or from `fogtab_fog_named`.
 */
typedef uint64_t FogtabFog;

/**
 * A part of a path along which the fog is uniform.
 */
typedef struct FogtabStretch {
  double length_km;
  double visibility_km;
  FogtabFog fog;
  double temperature_c;
} FogtabStretch;

/**
 * A path's loss and its parts. Rain, snow, turbulence and antennas are left out.
 */
typedef struct FogtabLosses {
  double free_space_db;
  double gas_db;
  double fog_db;
  double total_db;
} FogtabLosses;

/**
 * A fog's droplets and all that they do to a wave. What the table does not hold is NaN.
 */
typedef struct FogtabQuantities {
  double lwc_g_m3;
  double effective_radius_um;
  double attenuation_db_per_km;
  double extinction_per_km;
  double scattering_per_km;
  double absorption_per_km;
  double backscatter_per_km_sr;
  double asymmetry;
  double phase_rad_per_km;
} FogtabQuantities;

/**
 * One query.
 */
typedef struct FogtabPoint {
  double frequency_ghz;
  double visibility_km;
  FogtabFog fog;
  double temperature_c;
} FogtabPoint;

/**
 * A table cut down to one frequency, fog and temperature. It may be copied, needs no freeing, and
 * must not outlive its table.
 */
typedef struct FogtabChannel {
  uint64_t mark;
  uint64_t opaque[159];
} FogtabChannel;

/**
 * Room for a table that is read in place. It must outlive the table, and must not be moved.
 */
typedef struct FogtabTableStorage {
  uint64_t opaque[96];
} FogtabTableStorage;

/**
 * What a table answers for, edges included, and how well.
 */
typedef struct FogtabRange {
  double min_frequency_ghz;
  double max_frequency_ghz;
  double min_visibility_km;
  double max_visibility_km;
  double min_temperature_c;
  double max_temperature_c;
  /**
   * The relative error in attenuation that the table stays within.
   */
  double tolerance;
} FogtabRange;

/**
 * Sea fog, with large droplets.
 */
#define FOGTAB_FOG_ADVECTION 0

/**
 * Inland fog, with small droplets.
 */
#define FOGTAB_FOG_RADIATION 1

/**
 * Shettle and Fenn's heavy advection fog.
 */
#define FOGTAB_FOG_SHETTLE_FENN_1 2

/**
 * Shettle and Fenn's moderate advection fog.
 */
#define FOGTAB_FOG_SHETTLE_FENN_2 3

/**
 * Shettle and Fenn's heavy radiation fog.
 */
#define FOGTAB_FOG_SHETTLE_FENN_3 4

/**
 * Shettle and Fenn's moderate radiation fog.
 */
#define FOGTAB_FOG_SHETTLE_FENN_4 5

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Friis's loss between isotropic antennas.
 */
enum FogtabStatus fogtab_free_space_loss(double frequency_ghz, double distance_km, double *db);

/**
 * The loss to oxygen and water vapour by ITU-R P.676-13, for 1 to 1000 GHz.
 */
enum FogtabStatus fogtab_gas_attenuation(double frequency_ghz,
                                         double temperature_c,
                                         double humidity_percent,
                                         double pressure_hpa,
                                         double *db_per_km);

/**
 * The loss to droplets along `count` stretches of different fog.
 */
enum FogtabStatus fogtab_fog_loss(const struct FogtabTable *table,
                                  double frequency_ghz,
                                  const struct FogtabStretch *stretches,
                                  size_t count,
                                  double *db);

/**
 * The losses over a distance in uniform air and fog.
 */
enum FogtabStatus fogtab_link_losses(double frequency_ghz,
                                     double gas_db_per_km,
                                     double fog_db_per_km,
                                     double distance_km,
                                     struct FogtabLosses *losses);

/**
 * The distance at which the total loss reaches the budget.
 */
enum FogtabStatus fogtab_link_max_range(double frequency_ghz,
                                        double gas_db_per_km,
                                        double fog_db_per_km,
                                        double budget_db,
                                        double *range_km);

/**
 * The loss to the fog's droplets. This is the fast call.
 */
enum FogtabStatus fogtab_attenuation(const struct FogtabTable *table,
                                     double frequency_ghz,
                                     double visibility_km,
                                     FogtabFog fog,
                                     double temperature_c,
                                     double *db_per_km);

/**
 * Everything that the table holds for one point.
 */
enum FogtabStatus fogtab_quantities(const struct FogtabTable *table,
                                    double frequency_ghz,
                                    double visibility_km,
                                    FogtabFog fog,
                                    double temperature_c,
                                    struct FogtabQuantities *quantities);

/**
 * The loss to measured droplets, in place of a visibility and a fog.
 */
enum FogtabStatus fogtab_droplet_attenuation(const struct FogtabTable *table,
                                             double frequency_ghz,
                                             double lwc_g_m3,
                                             double effective_radius_um,
                                             double temperature_c,
                                             double *db_per_km);

/**
 * Everything that the table holds for measured droplets.
 */
enum FogtabStatus fogtab_droplet_quantities(const struct FogtabTable *table,
                                            double frequency_ghz,
                                            double lwc_g_m3,
                                            double effective_radius_um,
                                            double temperature_c,
                                            struct FogtabQuantities *quantities);

/**
 * The effective radius that goes with a measured water content and visibility.
 */
double fogtab_effective_radius_um(double lwc_g_m3, double visibility_km);

/**
 * Moves a point to the nearest one in the table's range. NaN and impossible values stay.
 */
enum FogtabStatus fogtab_clamp(const struct FogtabTable *table, struct FogtabPoint *point);

/**
 * What `fogtab_attenuation` gives for each of `count` points, only faster. A point with no answer
 * gets NaN, the others are still answered, and the status is that of the first such point.
 */
enum FogtabStatus fogtab_attenuation_batch(const struct FogtabTable *table,
                                           const struct FogtabPoint *points,
                                           size_t count,
                                           double *db_per_km);

/**
 * Does the work that does not depend on visibility once.
 */
enum FogtabStatus fogtab_channel_prepare(const struct FogtabTable *table,
                                         double frequency_ghz,
                                         FogtabFog fog,
                                         double temperature_c,
                                         struct FogtabChannel *channel);

/**
 * The loss to the channel's fog at this visibility.
 */
enum FogtabStatus fogtab_channel_attenuation(const struct FogtabChannel *channel,
                                             double visibility_km,
                                             double *db_per_km);

/**
 * The same for each of `count` visibilities. Faults are handled as in `fogtab_attenuation_batch`.
 */
enum FogtabStatus fogtab_channel_attenuation_batch(const struct FogtabChannel *channel,
                                                   const double *visibilities_km,
                                                   size_t count,
                                                   double *db_per_km);

/**
 * What a status means. The text is never null and is never freed.
 */
const char *fogtab_status_message(int status);

/**
 * This thread's last failure in full, as UTF-8: the axis, the value and the limits, or the file
 * and the cause. It holds until the thread's next failure. Not in a build for firmware.
 */
const char *fogtab_last_error(void);

/**
 * The built-in table for 10 GHz to 15 THz, 10 m to 100 km and -30 to 50 C. Never free it.
 */
const struct FogtabTable *fogtab_table_thz(void);

/**
 * The built-in table for 0.35 to 20 um and 10 m to 10 km, at any temperature. Never free it.
 */
const struct FogtabTable *fogtab_table_optical(void);

/**
 * The terahertz table wherever it covers the frequency, and the optical one above that.
 */
const struct FogtabTable *fogtab_table_built_in_for(double frequency_ghz);

/**
 * Checks the bytes of a compact table and reads them in place, with no heap and at any alignment.
 * They must outlive the table, which needs no freeing.
 */
enum FogtabStatus fogtab_table_from_bytes(const uint8_t *bytes,
                                          size_t length,
                                          struct FogtabTableStorage *storage,
                                          const struct FogtabTable **table);

/**
 * Opens a compact or HDF5 file, for `fogtab_table_free` to free. Not in a build for firmware.
 */
enum FogtabStatus fogtab_table_open(const char *path, struct FogtabTable **table);

/**
 * Frees a table from `fogtab_table_open`. Null is ignored. Not in a build for firmware.
 */
void fogtab_table_free(struct FogtabTable *table);

/**
 * The table's limits.
 */
enum FogtabStatus fogtab_table_range(const struct FogtabTable *table, struct FogtabRange *range);

/**
 * The table's fog of this name, in any case: "advection", "sea", "shettle-fenn-1", or a spec's own.
 */
enum FogtabStatus fogtab_fog_named(const struct FogtabTable *table,
                                   const char *name,
                                   FogtabFog *fog);

/**
 * The frequency of a wavelength in vacuum.
 */
double fogtab_frequency_ghz(double wavelength_um);

/**
 * The visibility at 2 % contrast, from a weather station's report at 5 %.
 */
double fogtab_visibility_km(double reported_km);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FOGTAB_H */
