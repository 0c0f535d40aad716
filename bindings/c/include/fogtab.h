/* fogtab: what fog does to a terahertz or optical link. MIT OR Apache-2.0.
 *
 * A call that can fail returns a FogtabStatus and writes its result through its last pointer. A
 * null pointer is an error unless it is said to be allowed; any other must be valid for its type. Threads can share tables and
 * channels. Visibility is at 2 % contrast, and losses are one-way but for a radar's.
 */

#ifndef FOGTAB_H
#define FOGTAB_H

/* Written by cbindgen from bindings/c/src; `make header` renews it. */

#include <stddef.h>
#include <stdint.h>

/**
 * The most clouds on one path.
 */
#define FOGTAB_MAX_CLOUDS 16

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
   * No gas model covers the frequency.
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
  /**
   * A line list or a continuum is damaged, or cannot serve at the frequency.
   */
  FOGTAB_STATUS_BAD_GAS_DATA = 9,
} FogtabStatus;

/**
 * The gas above 1 THz, from `fogtab_lines_built_in` or `fogtab_lines_open`.
 */
typedef struct FogtabLines FogtabLines;

/**
 * The inputs of a link and its last result, from `fogtab_request_new`. One thread may use it at a
 * time. The `fogtab_request` functions are not in a build for firmware.
 */
typedef struct FogtabRequest FogtabRequest;

/**
 * A table. Get one from the `fogtab_table_` functions.
 */
typedef struct FogtabTable FogtabTable;

/**
 * What links are worked out from. Each pointer may be null, so that firmware links in only what
 * it names.
 */
typedef struct FogtabModels {
  /**
   * For fog.
   */
  const struct FogtabTable *fog_table;
  /**
   * For fog at waves shorter than `fog_table`'s.
   */
  const struct FogtabTable *optical_table;
  /**
   * For the rain models "weibull" and "marshall-palmer".
   */
  const struct FogtabTable *rain_table;
  /**
   * For gas above 1 THz. Without them there is only the air's scattering, in the optical windows.
   */
  const struct FogtabLines *lines;
  /**
   * In place of every gas model. It is read once, by the call that is given these models.
   */
  const double *gas_db_per_km;
} FogtabModels;

/**
 * A kind of fog: one of the constants, or from `fogtab_fog_named`.
 */
typedef uint64_t FogtabFog;

/**
 * The air, the fog and the rain, uniform along the path. Start from `fogtab_weather`.
 */
typedef struct FogtabWeather {
  /**
   * Of the air and its droplets.
   */
  double temperature_c;
  /**
   * Relative, over liquid water.
   */
  double humidity_percent;
  /**
   * At the link's own height.
   */
  double pressure_hpa;
  /**
   * INFINITY for no fog.
   */
  double visibility_km;
  /**
   * It may be FOGTAB_FOG_ANY.
   */
  FogtabFog fog;
  /**
   * From 0 to 200.
   */
  double rain_mm_h;
  /**
   * "p838", "weibull" or "marshall-palmer"; null takes the first up to 1 THz, and the second above.
   */
  const char *rain_model;
  /**
   * "circular", "horizontal" or "vertical"; null is circular.
   */
  const char *polarisation;
} FogtabWeather;

/**
 * Room for one frequency of a band.
 */
typedef struct FogtabTone {
  double opaque[6];
} FogtabTone;

/**
 * The air alone, across a band: no spreading, and no delay of the vacuum. It needs no freeing.
 */
typedef struct FogtabBand {
  uint64_t opaque[40];
} FogtabBand;

/**
 * Measured droplets. Beside the water content there may be an effective radius, or else the
 * weather's visibility, or else its fog. With none of them the loss is a range, over effective
 * radii of 3 to 20 um. A visibility of INFINITY and FOGTAB_FOG_ANY count as not known.
 */
typedef struct FogtabDroplets {
  /**
   * Liquid water content.
   */
  double lwc_g_m3;
  /**
   * 0 where it is not known.
   */
  double effective_radius_um;
} FogtabDroplets;

/**
 * The wave, the distance and the two ends. Start from `fogtab_path`.
 */
typedef struct FogtabPath {
  double frequency_ghz;
  double distance_km;
  /**
   * A beam's full angle, with its receiver's diameter; both 0 for no beam.
   */
  double divergence_mrad;
  double aperture_m;
  /**
   * A radar target's cross-section; 0 for no radar.
   */
  double target_m2;
  /**
   * The loss that the link tolerates; NaN for none, or where the radios below set it.
   */
  double budget_db;
  /**
   * NaN for none.
   */
  double power_dbm;
  double tx_gain_dbi;
  double rx_gain_dbi;
  /**
   * NaN for none.
   */
  double sensitivity_dbm;
} FogtabPath;

/**
 * A link's figures. What was not asked, or has no model, is NaN. For a radar, all but the free
 * space and the noise are out and back. Snow, turbulence and pointing are left out.
 */
typedef struct FogtabLink {
  /**
   * Friis's, one way, whatever the geometry.
   */
  double free_space_db;
  /**
   * Friis's, a beam's or a radar's.
   */
  double spreading_db;
  double gas_db;
  /**
   * With FOGTAB_FOG_ANY or a water content alone, the highest.
   */
  double fog_db;
  double rain_db;
  double total_db;
  double received_dbm;
  double margin_db;
  double max_range_km;
  double phase_rad;
  double excess_delay_ps;
  double noise_temperature_k;
  /**
   * The lowest of such a range, and the fogs at its two ends.
   */
  double fog_low_db;
  FogtabFog fog_low;
  FogtabFog fog_high;
  /**
   * What the figures rest on, for `fogtab_caveats_text`; 0 if there is nothing to say.
   */
  uint32_t caveats;
} FogtabLink;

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
 * A path's loss and its parts. `FogtabLink` has rain and the rest too.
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
 * A layer of droplets aloft. Its heights are above the ground.
 */
typedef struct FogtabCloud {
  double base_km;
  double top_km;
  double lwc_g_m3;
  /**
   * 0 where it is not known; the loss is then a range.
   */
  double effective_radius_um;
} FogtabCloud;

/**
 * How a path climbs, and through what. Start from `fogtab_slant`. Give two of the elevation, the
 * height and the FogtabPath's distance, and NaN for the third.
 */
typedef struct FogtabSlant {
  /**
   * From 1 to 90, as the lower end sees the ray.
   */
  double elevation_deg;
  /**
   * Of the far end.
   */
  double height_km;
  /**
   * Above the sea, up to 5 km. The weather holds there, and every other height is above it.
   */
  double ground_km;
  /**
   * Where the path starts.
   */
  double lower_end_km;
  /**
   * The weather's fog needs one; NaN for none.
   */
  double fog_top_km;
  /**
   * NaN for 0.36 km above the level of 0 degrees Celsius.
   */
  double rain_top_km;
  /**
   * They may touch the fog and each other, but not overlap.
   */
  const struct FogtabCloud *clouds;
  /**
   * Up to FOGTAB_MAX_CLOUDS.
   */
  size_t cloud_count;
} FogtabSlant;

/**
 * A slant path's figures.
 */
typedef struct FogtabSlantLink {
  /**
   * Its total has the clouds. It has no phase, delay or longest range.
   */
  struct FogtabLink link;
  /**
   * The ray's length.
   */
  double distance_km;
  double elevation_deg;
  double height_km;
  /**
   * Where a cloud has no radius, the highest.
   */
  double cloud_db;
  /**
   * The lowest of such a range, or NaN.
   */
  double cloud_low_db;
  /**
   * Those behind `link.fog_db`, or NaN.
   */
  struct FogtabDroplets droplets;
} FogtabSlantLink;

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

/**
 * For a link whose fog is not known: whichever of the table's fogs loses most.
 */
#define FOGTAB_FOG_ANY 16642968967524131789ull

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Works out the gas, fog and rain at `count` frequencies. `tones` has room for as many, and must
 * outlive the band, as must the models' tables and lines.
 */
enum FogtabStatus fogtab_band_prepare(const struct FogtabModels *models,
                                      const struct FogtabWeather *weather,
                                      const double *frequencies_ghz,
                                      size_t count,
                                      struct FogtabTone *tones,
                                      struct FogtabBand *band);

/**
 * The same in measured droplets, which may be null.
 */
enum FogtabStatus fogtab_band_prepare_in_droplets(const struct FogtabModels *models,
                                                  const struct FogtabWeather *weather,
                                                  const struct FogtabDroplets *droplets,
                                                  const double *frequencies_ghz,
                                                  size_t count,
                                                  struct FogtabTone *tones,
                                                  struct FogtabBand *band);

/**
 * Works out again only what has changed: new fog does not pay for the gas. After a failure the
 * band is as it was. No other thread may use the band meanwhile.
 */
enum FogtabStatus fogtab_band_set_weather(struct FogtabBand *band,
                                          const struct FogtabWeather *weather);

/**
 * The same in measured droplets, which may be null.
 */
enum FogtabStatus fogtab_band_set_weather_in_droplets(struct FogtabBand *band,
                                                      const struct FogtabWeather *weather,
                                                      const struct FogtabDroplets *droplets);

/**
 * What the band's answers rest on, for `fogtab_caveats_text`.
 */
uint32_t fogtab_band_caveats(const struct FogtabBand *band);

/**
 * Each frequency's loss to gas, fog and rain.
 */
enum FogtabStatus fogtab_band_losses(const struct FogtabBand *band, double distance_km, double *db);

/**
 * The part of each frequency's power that arrives, for one exponential each.
 */
enum FogtabStatus fogtab_band_power_gains(const struct FogtabBand *band,
                                          double distance_km,
                                          double *gains);

/**
 * H(f) as two doubles a frequency, real then imaginary, as in an array of `double complex`.
 */
enum FogtabStatus fogtab_band_transfer(const struct FogtabBand *band,
                                       double distance_km,
                                       double *pairs);

/**
 * A path between isotropic antennas, with no budget.
 */
struct FogtabPath fogtab_path(double frequency_ghz, double distance_km);

/**
 * Spreading, gas, fog and rain, against the path's budget.
 */
enum FogtabStatus fogtab_link(const struct FogtabModels *models,
                              const struct FogtabWeather *weather,
                              const struct FogtabPath *path,
                              struct FogtabLink *link);

/**
 * `fogtab_link` in measured droplets, or with null for them in the weather's own fog. `found` may be
 * null. It gets the droplets behind `fog_db`, or NaN in clear air and in a laser's haze.
 */
enum FogtabStatus fogtab_link_in_droplets(const struct FogtabModels *models,
                                          const struct FogtabWeather *weather,
                                          const struct FogtabDroplets *droplets,
                                          const struct FogtabPath *path,
                                          struct FogtabLink *link,
                                          struct FogtabDroplets *found);

/**
 * Writes caveats as lines of text. Like snprintf, it cuts the text to fit `size`, ends it with a
 * zero, and returns its whole length.
 */
size_t fogtab_caveats_text(uint32_t caveats, char *text, size_t size);

/**
 * The built-in gas above 1 THz: water's lines up to 15 THz, and LOWTRAN 7's bands from there to 413 nm.
 */
const struct FogtabLines *fogtab_lines_built_in(void);

/**
 * The three built-in tables, and the built-in gas.
 */
struct FogtabModels fogtab_models_built_in(void);

/**
 * Reads a HITRAN .par file, for `fogtab_lines_free` to free. It serves from 1 to 15 THz, and the
 * built-in bands above that. `continuum_path` is MT_CKD's file, or null for the built-in continuum.
 * Not in a build for firmware.
 */
enum FogtabStatus fogtab_lines_open(const char *path,
                                    const char *continuum_path,
                                    struct FogtabLines **lines);

/**
 * How many of the file's rows were of other molecules, lacked an energy, or stood twice. Not in a build for firmware.
 */
size_t fogtab_lines_skipped(const struct FogtabLines *lines);

/**
 * Frees a list from `fogtab_lines_open`. Null and the built-in lines are ignored. Not in a build for firmware.
 */
void fogtab_lines_free(struct FogtabLines *lines);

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
 * Makes an empty request, for `fogtab_request_free` to free. With null for `models` it uses the
 * built-in ones. Otherwise their tables and lines must outlive the request.
 */
enum FogtabStatus fogtab_request_new(const struct FogtabModels *models,
                                     struct FogtabRequest **request);

/**
 * Frees a request. Null is ignored.
 */
void fogtab_request_free(struct FogtabRequest *request);

/**
 * Sets an input, such as "frequency_ghz", to a number in the unit that ends its key. The keys are
 * the arguments of Python's `fogtab.link`.
 */
enum FogtabStatus fogtab_request_set_number(struct FogtabRequest *request,
                                            const char *key,
                                            double value);

/**
 * Sets an input to a name, a path, or a quantity with its unit, written as for the command. Each
 * call with "clouds" adds a cloud. If it fails, the input keeps its value.
 */
enum FogtabStatus fogtab_request_set_text(struct FogtabRequest *request,
                                          const char *key,
                                          const char *value);

/**
 * Removes an input, so that it takes its default again.
 */
enum FogtabStatus fogtab_request_clear(struct FogtabRequest *request, const char *key);

/**
 * Works out the link. Its result can be read until an input changes.
 */
enum FogtabStatus fogtab_request_answer(struct FogtabRequest *request);

/**
 * Reads a number of the result, such as "total_db". The keys are those of `fogtab link --format
 * json`. A number that was not asked for, or that has no model, is NaN.
 */
enum FogtabStatus fogtab_request_get_number(struct FogtabRequest *request,
                                            const char *key,
                                            double *value);

/**
 * Reads a text of the result, such as "gas_model". "notes" has one line for each note. The text
 * holds until the next call with this request.
 */
enum FogtabStatus fogtab_request_get_text(struct FogtabRequest *request,
                                          const char *key,
                                          const char **value);

/**
 * The keys of a link's losses and other computed numbers, from place 0 until it returns null.
 * The texts are never freed.
 */
const char *fogtab_request_output_key(size_t place);

/**
 * After a failure to set an input or to answer, the keys of the inputs at fault, from place 0
 * until it returns null. The texts are never freed.
 */
const char *fogtab_request_input_at_fault(const struct FogtabRequest *request, size_t place);

/**
 * A path from the sea, with no layers.
 */
struct FogtabSlant fogtab_slant(double elevation_deg, double height_km);

/**
 * A link that climbs, bent by refraction. The air aloft is a standard profile, tied to the weather
 * at the ground. `droplets` may be null.
 */
enum FogtabStatus fogtab_slant_link(const struct FogtabModels *models,
                                    const struct FogtabWeather *weather,
                                    const struct FogtabDroplets *droplets,
                                    const struct FogtabPath *path,
                                    const struct FogtabSlant *slant,
                                    struct FogtabSlantLink *link);

/**
 * The same at `count` elevations in place of the slant's own, as in a satellite's pass. It pays for
 * the gas once. The slant needs its height, and the path's distance must be NaN. After a failure,
 * only the links before the one at fault are written.
 */
enum FogtabStatus fogtab_slant_pass(const struct FogtabModels *models,
                                    const struct FogtabWeather *weather,
                                    const struct FogtabDroplets *droplets,
                                    const struct FogtabPath *path,
                                    const struct FogtabSlant *slant,
                                    const double *elevations_deg,
                                    size_t count,
                                    struct FogtabSlantLink *links);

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
 * The built-in table of rain, for 10 GHz to 0.35 um and 0 to 40 C. Never free it.
 */
const struct FogtabTable *fogtab_table_rain(void);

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
 * 1 where the table's absorption at this frequency is only rough, and else 0.
 */
int fogtab_is_absorption_rough(const struct FogtabTable *table, double frequency_ghz);

/**
 * What a weather radar would show, from a fog's backscatter.
 */
double fogtab_reflectivity_dbz(double frequency_ghz, double backscatter_per_km_sr);

/**
 * The frequency of a wavelength in vacuum.
 */
double fogtab_frequency_ghz(double wavelength_um);

/**
 * The visibility at 2 % contrast, from a weather station's report at 5 %.
 */
double fogtab_visibility_km(double reported_km);

/**
 * This air, with no fog and no rain. Once it is given a visibility, the fog is FOGTAB_FOG_ANY.
 */
struct FogtabWeather fogtab_weather(double temperature_c,
                                    double humidity_percent,
                                    double pressure_hpa);

/**
 * The humidity in percent of air with this dew point.
 */
double fogtab_humidity_from_dew_point(double dew_point_c, double temperature_c);

/**
 * The humidity in percent of air that holds this much vapour.
 */
double fogtab_humidity_from_vapour(double vapour_g_m3, double temperature_c, double pressure_hpa);

/**
 * What a pressure at the sea comes to at a height, in the standard atmosphere.
 */
double fogtab_pressure_at_height(double sea_level_hpa, double height_km);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FOGTAB_H */
