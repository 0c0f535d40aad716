/* The MEX half of fogtab_attenuation.m and fogtab_link.m, which hand it texts and real double
 * arrays of one size. */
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
/* It is static, so that it is still freed if an error ends the call. */
static FogtabRequest *request;

static void forget(Kept *file) {
    fogtab_table_free(file->table);
    fogtab_lines_free(file->lines);
    memset(file, 0, sizeof *file);
}

static void drop_request(void) {
    fogtab_request_free(request);
    request = NULL;
}

static void forget_all(void) {
    drop_request();
    for (int i = 0; i < KEPT_FILES; i++) {
        forget(&kept[i]);
    }
}

/* An error does not return, so nothing here is on the heap but what the host or a static owns. */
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

enum { KEYS, VALUES, ABSENT, SHAPE, LINK_ARGUMENTS };

/* The host frees it when the call ends. */
static const char *text_at(const mxArray *cells, size_t place) {
    const mxArray *cell = mxGetCell(cells, place);
    return cell && mxIsChar(cell) ? mxArrayToString(cell) : NULL;
}

typedef struct {
    const char *key, *text;
    const double *numbers, *absent;
} Pair;

static const double *numbers_at(const mxArray *cells, size_t place, size_t count) {
    const mxArray *cell = mxGetCell(cells, place);
    if (!cell || !is_real(cell) || mxGetNumberOfElements(cell) != count) {
        refuse_usage();
    }
    return mxGetPr(cell);
}

/* Removes the pair of this key if it has text, and returns the text. */
static const char *take(Pair *pairs, size_t *count, const char *key) {
    for (size_t i = 0; i < *count; i++) {
        const char *text = pairs[i].text;
        /* A built-in table has a plain name, and no file to keep. */
        const int is_name = text && !strcmp(key, "table") && !strpbrk(text, "./\\") && stat(text, &(struct stat){0});
        if (text && !is_name && !strcmp(pairs[i].key, key)) {
            memmove(&pairs[i], &pairs[i + 1], (--*count - i) * sizeof *pairs);
            return text;
        }
    }
    return NULL;
}

/* Opens the table and the line list here and not in the request, so that they outlast the call. */
static FogtabModels models_of(Pair *pairs, size_t *count) {
    FogtabModels models = fogtab_models_built_in();
    const char *table = take(pairs, count, "table"), *lines = take(pairs, count, "lines");
    if (table) {
        models.fog_table = opened(table, NULL)->table;
        models.optical_table = NULL;
    }
    if (lines) {
        const char *continuum = take(pairs, count, "continuum");
        models.lines = opened(lines, continuum ? continuum : "")->lines;
    }
    return models;
}

static void set(const Pair *pair, size_t i) {
    if (pair->absent[i]) {
        check(fogtab_request_clear(request, pair->key), i);
    } else if (!pair->text) {
        check(fogtab_request_set_number(request, pair->key, pair->numbers[i]), i);
    } else if (i == 0 || pair->absent[i - 1]) {
        check(fogtab_request_set_text(request, pair->key, pair->text), i);
    }
}

/* Appends the lines of `more` that `notes` lacks. */
static char *with_notes(char *notes, const char *more) {
    for (const char *end; (end = strchr(more, '\n')); more = end + 1) {
        const size_t length = (size_t)(end + 1 - more);
        const char *line = notes;
        while (*line && strncmp(line, more, length)) {
            line = strchr(line, '\n') + 1;
        }
        if (!*line) {
            notes = strncat(mxRealloc(notes, strlen(notes) + length + 1), more, length);
        }
    }
    return notes;
}

static mxArray *whole_link(const mxArray *in[]) {
    size_t pair_count = mxGetNumberOfElements(in[KEYS]);
    const size_t count = mxGetNumberOfElements(in[SHAPE]);
    for (int i = KEYS; i < SHAPE; i++) {
        if (!mxIsCell(in[i]) || mxGetNumberOfElements(in[i]) != pair_count) {
            refuse_usage();
        }
    }
    Pair *pairs = mxCalloc(pair_count + 1, sizeof *pairs);
    for (size_t i = 0; i < pair_count; i++) {
        const char *key = text_at(in[KEYS], i), *text = text_at(in[VALUES], i);
        pairs[i] = (Pair){key ? key : "", text, text ? NULL : numbers_at(in[VALUES], i, count), numbers_at(in[ABSENT], i, count)};
    }
    drop_request();
    const FogtabModels models = models_of(pairs, &pair_count);
    check(fogtab_request_new(&models, &request), 0);

    mxArray *result = mxCreateStructMatrix(1, 1, 0, NULL);
    size_t outputs = 0;
    while (fogtab_request_output_key(outputs)) {
        outputs++;
    }
    double **out = mxCalloc(outputs, sizeof *out);
    for (size_t key = 0; key < outputs; key++) {
        mxArray *values = shaped_as(in[SHAPE]);
        out[key] = mxGetPr(values);
        mxSetFieldByNumber(result, 0, mxAddField(result, fogtab_request_output_key(key)), values);
    }
    char *notes = mxCalloc(1, 1);
    for (size_t i = 0; i < count; i++) {
        for (size_t pair = 0; pair < pair_count; pair++) {
            set(&pairs[pair], i);
        }
        check(fogtab_request_answer(request), i);
        for (size_t key = 0; key < outputs; key++) {
            check(fogtab_request_get_number(request, fogtab_request_output_key(key), &out[key][i]), i);
        }
        const char *own;
        check(fogtab_request_get_text(request, "notes", &own), i);
        notes = with_notes(notes, own);
    }
    mxSetFieldByNumber(result, 0, mxAddField(result, "notes"), mxCreateString(notes));
    drop_request();
    return result;
}

void mexFunction(int out_count, mxArray *out[], int count, const mxArray *in[]) {
    (void)out_count;
    mexAtExit(forget_all);
    if (count == QUERY_ARRAYS + QUERY_TEXTS) {
        out[0] = attenuation(in);
    } else if (count == LINK_ARGUMENTS) {
        out[0] = whole_link(in);
    } else {
        refuse_usage();
    }
}
