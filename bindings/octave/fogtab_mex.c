/* The MEX half of fogtab_attenuation.m and fogtab_link.m, which hand it real double arrays of one
 * size, then some texts, and for a link its clouds. */
#define _POSIX_C_SOURCE 200809L
#include <fogtab.h>
#include <math.h>
#include <mex.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_TEXT = 4096, KEPT_FILES = 8 };

/* A table or a line list stays open until its file changes, or `clear fogtab_mex`. */
typedef struct {
    char path[MAX_TEXT], continuum[MAX_TEXT];
    double stamps[2][3];
    unsigned long last_used;
    FogtabTable *table;
    FogtabLines *lines;
} Kept;

static Kept kept[KEPT_FILES];

static void forget(Kept *file) {
    fogtab_table_free(file->table);
    fogtab_lines_free(file->lines);
    memset(file, 0, sizeof *file);
}

static void forget_all(void) {
    for (int i = 0; i < KEPT_FILES; i++) {
        forget(&kept[i]);
    }
}

/* An error does not return, so nothing here is on the heap but what the host or `kept` owns. */
static void check(FogtabStatus status, size_t place) {
    if (status == FOGTAB_STATUS_OUT_OF_RANGE || status == FOGTAB_STATUS_NO_GAS_MODEL) {
        mexErrMsgIdAndTxt("fogtab:outOfRange", "element %lu: %s", (unsigned long)place + 1, fogtab_last_error());
    } else if (status) {
        mexErrMsgIdAndTxt("fogtab:badInput", "%s", fogtab_last_error());
    }
}

static void stamp(const char *path, double out[3]) {
    struct stat facts;
    if (stat(path, &facts) == 0) {
        out[0] = (double)facts.st_ino;
        out[1] = (double)facts.st_size;
        out[2] = (double)facts.st_mtime;
#ifdef __linux__
        out[2] += 1e-9 * (double)facts.st_mtim.tv_nsec;
#endif
    }
}

/* `continuum` is NULL for a table, and may be empty for a line list. */
static const Kept *opened(const char *path, const char *continuum) {
    static unsigned long uses;
    double stamps[2][3] = {{0}};
    const char *second = continuum ? continuum : "";
    stamp(path, stamps[0]);
    stamp(second, stamps[1]);
    Kept *oldest = kept;
    for (Kept *file = kept; file < kept + KEPT_FILES; file++) {
        const int is_open = continuum ? file->lines != NULL : file->table != NULL;
        /* A file that has been removed since stays open. */
        const int is_unchanged = stamps[0][2] == 0 || !memcmp(file->stamps, stamps, sizeof stamps);
        if (is_open && !strcmp(file->path, path) && !strcmp(file->continuum, second)) {
            if (is_unchanged) {
                file->last_used = ++uses;
                return file;
            }
            forget(file);
        }
        oldest = file->last_used < oldest->last_used ? file : oldest;
    }
    mexAtExit(forget_all);
    forget(oldest);
    check(continuum ? fogtab_lines_open(path, *continuum ? continuum : NULL, &oldest->lines) : fogtab_table_open(path, &oldest->table), 0);
    strcpy(oldest->path, path);
    strcpy(oldest->continuum, second);
    memcpy(oldest->stamps, stamps, sizeof stamps);
    oldest->last_used = ++uses;
    return oldest;
}

static void refuse_usage(void) {
    mexErrMsgIdAndTxt("fogtab:usage", "call fogtab_attenuation or fogtab_link instead");
}

static int is_real(const mxArray *array) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array);
}

static void read_arguments(const mxArray *in[], int arrays, const double *numbers[], int texts, char text[][MAX_TEXT]) {
    for (int i = 0; i < arrays + texts; i++) {
        const int fits = i >= arrays ? mxIsChar(in[i]) && !mxGetString(in[i], text[i - arrays], MAX_TEXT)
                                     : is_real(in[i]) && mxGetNumberOfElements(in[i]) == mxGetNumberOfElements(in[0]);
        if (!fits) {
            refuse_usage();
        } else if (i < arrays) {
            numbers[i] = mxGetPr(in[i]);
        }
    }
}

static mxArray *shaped_as(const mxArray *array) {
    return mxCreateNumericArray(mxGetNumberOfDimensions(array), mxGetDimensions(array), mxDOUBLE_CLASS, mxREAL);
}

enum { QUERY_ARRAYS = 3, QUERY_TEXTS = 3 };

static mxArray *attenuation(const mxArray *in[]) {
    enum { FOG, ACTION, TABLE };
    const double *numbers[QUERY_ARRAYS];
    char text[QUERY_TEXTS][MAX_TEXT];
    read_arguments(in, QUERY_ARRAYS, numbers, QUERY_TEXTS, text);
    const int clamps = !strcmp(text[ACTION], "clamp"), gives_nan = !strcmp(text[ACTION], "nan");
    const FogtabTable *named = *text[TABLE] ? opened(text[TABLE], NULL)->table : NULL;
    FogtabFog fog = 0;
    check(fogtab_fog_named(named ? named : fogtab_table_thz(), text[FOG], &fog), 0);

    mxArray *result = shaped_as(in[0]);
    double *db_per_km = mxGetPr(result);
    for (size_t i = 0, count = mxGetNumberOfElements(in[0]); i < count; i++) {
        FogtabPoint point = {numbers[0][i], numbers[1][i], fog, numbers[2][i]};
        const FogtabTable *table = named ? named : fogtab_table_built_in_for(point.frequency_ghz);
        if (clamps) {
            fogtab_clamp(table, &point);
        }
        db_per_km[i] = NAN;
        const FogtabStatus status = fogtab_attenuation(table, point.frequency_ghz, point.visibility_km, fog, point.temperature_c, &db_per_km[i]);
        check(gives_nan && status == FOGTAB_STATUS_OUT_OF_RANGE ? FOGTAB_STATUS_OK : status, i);
    }
    return result;
}

enum { FREQUENCY, DISTANCE, VISIBILITY, TEMPERATURE, HUMIDITY, PRESSURE, RAIN, GAS, DIVERGENCE, APERTURE,
       TARGET, BUDGET, POWER, TX_GAIN, RX_GAIN, SENSITIVITY, WATER, RADIUS, DEW_POINT, VAPOUR,
       ELEVATION, HEIGHT, GROUND, FOG_TOP, RAIN_TOP, LINK_ARRAYS };
enum { LINK_TEXTS = 6 };

static FogtabWeather weather_at(const double *n[], size_t i) {
    const double celsius = n[TEMPERATURE][i];
    const double hpa = isnan(n[PRESSURE][i]) ? fogtab_pressure_at_height(1013.25, n[GROUND][i]) : n[PRESSURE][i];
    const double percent = !isnan(n[DEW_POINT][i]) ? fogtab_humidity_from_dew_point(n[DEW_POINT][i], celsius)
                           : !isnan(n[VAPOUR][i])  ? fogtab_humidity_from_vapour(n[VAPOUR][i], celsius, hpa)
                                                   : n[HUMIDITY][i];
    FogtabWeather weather = fogtab_weather(celsius, percent, hpa);
    weather.visibility_km = n[VISIBILITY][i];
    weather.rain_mm_h = n[RAIN][i];
    return weather;
}

/* A level link, or a slant one. `clouds` has a column for each. */
static FogtabSlantLink link_at(FogtabModels models, const FogtabWeather *weather, const mxArray *clouds, const double *n[], size_t i) {
    const FogtabPath path = {n[FREQUENCY][i], n[DISTANCE][i], n[DIVERGENCE][i], n[APERTURE][i], n[TARGET][i],
                             n[BUDGET][i], n[POWER][i], n[TX_GAIN][i], n[RX_GAIN][i], n[SENSITIVITY][i]};
    const FogtabSlant slant = {n[ELEVATION][i], n[HEIGHT][i], n[GROUND][i], 0, n[FOG_TOP][i], n[RAIN_TOP][i],
                               (const FogtabCloud *)mxGetPr(clouds), mxGetN(clouds)};
    const FogtabDroplets given = {n[WATER][i], n[RADIUS][i]}, *droplets = isnan(given.lwc_g_m3) ? NULL : &given;
    models.gas_db_per_km = isnan(n[GAS][i]) ? NULL : &n[GAS][i];
    FogtabSlantLink found = {.distance_km = path.distance_km, .elevation_deg = NAN, .height_km = NAN, .cloud_db = NAN, .cloud_low_db = NAN};
    const int is_level = isnan(slant.elevation_deg) && isnan(slant.height_km);
    check(is_level ? fogtab_link_in_droplets(&models, weather, droplets, &path, &found.link, &found.droplets)
                   : fogtab_slant_link(&models, weather, droplets, &path, &slant, &found), i);
    return found;
}

static mxArray *whole_link(const mxArray *in[]) {
    enum { FOG, RAIN_MODEL, POLARISATION, TABLE, LINES, CONTINUUM };
    const char *keys[] = {"free_space_db", "spreading_db", "gas_db", "fog_db", "rain_db", "total_db", "received_dbm", "margin_db",
                          "max_range_m", "phase_rad", "excess_delay_ps", "noise_temperature_k", "fog_low_db",
                          "lwc_g_m3", "effective_radius_um", "distance_m", "elevation_deg", "height_km", "cloud_db",
                          "cloud_low_db", "notes"};
    enum { FIGURES = sizeof keys / sizeof *keys - 1 };
    const double *n[LINK_ARRAYS];
    char text[LINK_TEXTS][MAX_TEXT], notes[MAX_TEXT];
    read_arguments(in, LINK_ARRAYS, n, LINK_TEXTS, text);
    const mxArray *clouds = in[LINK_ARRAYS + LINK_TEXTS];
    if (!is_real(clouds) || mxGetM(clouds) * sizeof(double) != sizeof(FogtabCloud)) {
        refuse_usage();
    }
    FogtabModels models = fogtab_models_built_in();
    if (*text[TABLE]) {
        models.fog_table = opened(text[TABLE], NULL)->table;
        models.optical_table = NULL;
    }
    if (*text[LINES]) {
        models.lines = opened(text[LINES], text[CONTINUUM])->lines;
    }
    FogtabFog fog = FOGTAB_FOG_ANY;
    check(strcmp(text[FOG], "any") ? fogtab_fog_named(models.fog_table, text[FOG], &fog) : FOGTAB_STATUS_OK, 0);

    mxArray *result = mxCreateStructMatrix(1, 1, FIGURES + 1, keys);
    double *out[FIGURES];
    for (int key = 0; key < FIGURES; key++) {
        mxArray *values = shaped_as(in[0]);
        out[key] = mxGetPr(values);
        mxSetFieldByNumber(result, 0, key, values);
    }
    uint32_t caveats = 0;
    for (size_t i = 0, count = mxGetNumberOfElements(in[0]); i < count; i++) {
        FogtabWeather weather = weather_at(n, i);
        weather.fog = fog;
        weather.rain_model = *text[RAIN_MODEL] ? text[RAIN_MODEL] : NULL;
        weather.polarisation = *text[POLARISATION] ? text[POLARISATION] : NULL;
        const FogtabSlantLink found = link_at(models, &weather, clouds, n, i);
        const FogtabLink l = found.link;
        const double figures[FIGURES] = {l.free_space_db, l.spreading_db, l.gas_db, l.fog_db, l.rain_db, l.total_db, l.received_dbm, l.margin_db,
                                         1e3 * l.max_range_km, l.phase_rad, l.excess_delay_ps, l.noise_temperature_k, l.fog_low_db,
                                         found.droplets.lwc_g_m3, found.droplets.effective_radius_um, 1e3 * found.distance_km,
                                         found.elevation_deg, found.height_km, found.cloud_db, found.cloud_low_db};
        for (int key = 0; key < FIGURES; key++) {
            out[key][i] = figures[key];
        }
        caveats |= l.caveats;
    }
    fogtab_caveats_text(caveats, notes, sizeof notes);
    mxSetFieldByNumber(result, 0, FIGURES, mxCreateString(notes));
    return result;
}

void mexFunction(int out_count, mxArray *out[], int count, const mxArray *in[]) {
    (void)out_count;
    if (count == QUERY_ARRAYS + QUERY_TEXTS) {
        out[0] = attenuation(in);
    } else if (count == LINK_ARRAYS + LINK_TEXTS + 1) {
        out[0] = whole_link(in);
    } else {
        refuse_usage();
    }
}
