/* The MEX half of fogtab_attenuation.m and fogtab_link.m, which hand it real double arrays of one
 * size, and then some texts. */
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

static void read_arguments(const mxArray *in[], int arrays, const double *numbers[], int texts, char text[][MAX_TEXT]) {
    for (int i = 0; i < arrays + texts; i++) {
        const int fits = i >= arrays ? mxIsChar(in[i]) && !mxGetString(in[i], text[i - arrays], MAX_TEXT)
                                     : mxIsDouble(in[i]) && !mxIsComplex(in[i]) && !mxIsSparse(in[i]) &&
                                           mxGetNumberOfElements(in[i]) == mxGetNumberOfElements(in[0]);
        if (!fits) {
            mexErrMsgIdAndTxt("fogtab:usage", "call fogtab_attenuation or fogtab_link instead");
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
       TARGET, BUDGET, POWER, TX_GAIN, RX_GAIN, SENSITIVITY, WATER, RADIUS, LINK_ARRAYS };
enum { LINK_TEXTS = 6 };

static mxArray *whole_link(const mxArray *in[]) {
    enum { FOG, RAIN_MODEL, POLARISATION, TABLE, LINES, CONTINUUM };
    const char *keys[] = {"free_space_db", "spreading_db", "gas_db", "fog_db", "rain_db", "total_db", "received_dbm", "margin_db",
                          "max_range_m", "phase_rad", "excess_delay_ps", "noise_temperature_k", "fog_low_db",
                          "lwc_g_m3", "effective_radius_um", "notes"};
    enum { FIGURES = sizeof keys / sizeof *keys - 1 };
    const double *n[LINK_ARRAYS];
    char text[LINK_TEXTS][MAX_TEXT], notes[MAX_TEXT];
    read_arguments(in, LINK_ARRAYS, n, LINK_TEXTS, text);
    FogtabModels models = fogtab_models_built_in();
    if (*text[TABLE]) {
        models.fog_table = opened(text[TABLE], NULL)->table;
        models.optical_table = NULL;
    }
    models.lines = *text[LINES] ? opened(text[LINES], text[CONTINUUM])->lines : NULL;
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
        const FogtabWeather weather = {n[TEMPERATURE][i], n[HUMIDITY][i], n[PRESSURE][i], n[VISIBILITY][i], fog, n[RAIN][i],
                                       *text[RAIN_MODEL] ? text[RAIN_MODEL] : NULL, *text[POLARISATION] ? text[POLARISATION] : NULL};
        const FogtabPath path = {n[FREQUENCY][i], n[DISTANCE][i], n[DIVERGENCE][i], n[APERTURE][i], n[TARGET][i],
                                 n[BUDGET][i], n[POWER][i], n[TX_GAIN][i], n[RX_GAIN][i], n[SENSITIVITY][i]};
        models.gas_db_per_km = isnan(n[GAS][i]) ? NULL : &n[GAS][i];
        const FogtabDroplets given = {n[WATER][i], n[RADIUS][i]};
        FogtabDroplets found;
        FogtabLink l;
        check(fogtab_link_in_droplets(&models, &weather, isnan(given.lwc_g_m3) ? NULL : &given, &path, &l, &found), i);
        const double figures[FIGURES] = {l.free_space_db, l.spreading_db, l.gas_db, l.fog_db, l.rain_db, l.total_db, l.received_dbm, l.margin_db,
                                         1e3 * l.max_range_km, l.phase_rad, l.excess_delay_ps, l.noise_temperature_k, l.fog_low_db,
                                         found.lwc_g_m3, found.effective_radius_um};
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
    } else if (count == LINK_ARRAYS + LINK_TEXTS) {
        out[0] = whole_link(in);
    } else {
        mexErrMsgIdAndTxt("fogtab:usage", "call fogtab_attenuation or fogtab_link instead");
    }
}
