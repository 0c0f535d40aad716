/* The MEX gateway behind fogtab_attenuation.m and fogtab_link.m. Those functions validate and
 * broadcast the arguments, so this file receives only strings and real double arrays of one size. */
#define _POSIX_C_SOURCE 200809L
#include <fogtab.h>
#include <math.h>
#include <mex.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_TEXT = 4096, CACHE_SIZE = 8 };

/* A cached table or line list. It is kept until its file changes, it is the least recently used
 * entry of a full cache, or the user runs `clear fogtab_mex`. */
typedef struct {
    char path[MAX_TEXT], continuum[MAX_TEXT];
    double stamps[2][3];
    unsigned long last_used;
    FogtabTable *table;
    FogtabLines *lines;
} CachedFile;

static CachedFile cache[CACHE_SIZE];
/* Static, so that it can still be freed after an error has aborted the call. */
static FogtabRequest *request;

static void close_file(CachedFile *file) {
    fogtab_table_free(file->table);
    fogtab_lines_free(file->lines);
    memset(file, 0, sizeof *file);
}

static void free_request(void) {
    fogtab_request_free(request);
    request = NULL;
}

static void free_all(void) {
    free_request();
    for (int i = 0; i < CACHE_SIZE; i++) {
        close_file(&cache[i]);
    }
}

/* Raises an Octave or MATLAB error for a failed status. That does not return, so all heap memory in
 * this file must belong to the interpreter or to a static variable. */
static void check(FogtabStatus status, size_t index) {
    if (status == FOGTAB_STATUS_OUT_OF_RANGE || status == FOGTAB_STATUS_NO_GAS_MODEL) {
        mexErrMsgIdAndTxt("fogtab:outOfRange", "element %lu: %s", (unsigned long)index + 1, fogtab_last_error());
    } else if (status) {
        mexErrMsgIdAndTxt("fogtab:badInput", "%s", fogtab_last_error());
    }
}

/* Reads the inode, size and modification time, which show whether a file has changed. */
static void read_file_stamp(const char *path, double out[3]) {
    struct stat info;
    if (stat(path, &info) == 0) {
        out[0] = (double)info.st_ino;
        out[1] = (double)info.st_size;
        out[2] = (double)info.st_mtime;
#ifdef __linux__
        out[2] += 1e-9 * (double)info.st_mtim.tv_nsec;
#endif
    }
}

/* Returns the cache entry for a file, and opens the file if needed. `continuum` is NULL for a table.
 * For a line list it is a path, or empty for the built-in continuum. */
static const CachedFile *open_cached(const char *path, const char *continuum) {
    static unsigned long uses;
    double stamps[2][3] = {{0}};
    const char *continuum_path = continuum ? continuum : "";
    read_file_stamp(path, stamps[0]);
    read_file_stamp(continuum_path, stamps[1]);
    CachedFile *oldest = cache;
    for (CachedFile *file = cache; file < cache + CACHE_SIZE; file++) {
        const int is_open = continuum ? file->lines != NULL : file->table != NULL;
        /* A file that was deleted after it was opened stays in the cache. */
        const int is_unchanged = stamps[0][2] == 0 || !memcmp(file->stamps, stamps, sizeof stamps);
        if (is_open && !strcmp(file->path, path) && !strcmp(file->continuum, continuum_path)) {
            if (is_unchanged) {
                file->last_used = ++uses;
                return file;
            }
            close_file(file);
        }
        oldest = file->last_used < oldest->last_used ? file : oldest;
    }
    close_file(oldest);
    check(continuum ? fogtab_lines_open(path, *continuum ? continuum : NULL, &oldest->lines) : fogtab_table_open(path, &oldest->table), 0);
    strcpy(oldest->path, path);
    strcpy(oldest->continuum, continuum_path);
    memcpy(oldest->stamps, stamps, sizeof stamps);
    oldest->last_used = ++uses;
    return oldest;
}

static void raise_usage_error(void) {
    mexErrMsgIdAndTxt("fogtab:usage", "invalid arguments to this internal function; call fogtab_attenuation or fogtab_link instead");
}

static int is_real(const mxArray *array) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array);
}

static void read_arguments(const mxArray *in[], int arrays, const double *numbers[], int texts, char text[][MAX_TEXT]) {
    for (int i = 0; i < arrays + texts; i++) {
        const int is_valid = i >= arrays ? mxIsChar(in[i]) && !mxGetString(in[i], text[i - arrays], MAX_TEXT)
                                         : is_real(in[i]) && mxGetNumberOfElements(in[i]) == mxGetNumberOfElements(in[0]);
        if (!is_valid) {
            raise_usage_error();
        } else if (i < arrays) {
            numbers[i] = mxGetPr(in[i]);
        }
    }
}

static mxArray *create_same_size(const mxArray *array) {
    return mxCreateNumericArray(mxGetNumberOfDimensions(array), mxGetDimensions(array), mxDOUBLE_CLASS, mxREAL);
}

enum { QUERY_ARRAYS = 3, QUERY_TEXTS = 3 };

static mxArray *calculate_attenuation(const mxArray *in[]) {
    enum { FOG, ACTION, TABLE };
    const double *numbers[QUERY_ARRAYS];
    char text[QUERY_TEXTS][MAX_TEXT];
    read_arguments(in, QUERY_ARRAYS, numbers, QUERY_TEXTS, text);
    const int clamps = !strcmp(text[ACTION], "clamp"), gives_nan = !strcmp(text[ACTION], "nan");
    const FogtabTable *user_table = *text[TABLE] ? open_cached(text[TABLE], NULL)->table : NULL;
    FogtabFog fog = 0;
    check(fogtab_fog_named(user_table ? user_table : fogtab_table_thz(), text[FOG], &fog), 0);

    mxArray *result = create_same_size(in[0]);
    double *db_per_km = mxGetPr(result);
    for (size_t i = 0, count = mxGetNumberOfElements(in[0]); i < count; i++) {
        FogtabPoint point = {numbers[0][i], numbers[1][i], fog, numbers[2][i]};
        const FogtabTable *table = user_table ? user_table : fogtab_table_built_in_for(point.frequency_ghz);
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

/* Returns the string in a cell, or NULL. The interpreter frees it when the call ends. */
static const char *text_at(const mxArray *cells, size_t index) {
    const mxArray *cell = mxGetCell(cells, index);
    return cell && mxIsChar(cell) ? mxArrayToString(cell) : NULL;
}

typedef struct {
    const char *key, *text;
    const double *numbers, *absent;
} Input;

static const double *numbers_at(const mxArray *cells, size_t index, size_t count) {
    const mxArray *cell = mxGetCell(cells, index);
    if (!cell || !is_real(cell) || mxGetNumberOfElements(cell) != count) {
        raise_usage_error();
    }
    return mxGetPr(cell);
}

/* Removes the input with this key from the list and returns its file path, or returns NULL. */
static const char *take_file_path(Input *inputs, size_t *count, const char *key) {
    for (size_t i = 0; i < *count; i++) {
        const char *text = inputs[i].text;
        /* The name of a built-in table is not a file to cache, so it stays in the list. */
        const int is_built_in = text && !strcmp(key, "table") && !strpbrk(text, "./\\") && stat(text, &(struct stat){0});
        if (text && !is_built_in && !strcmp(inputs[i].key, key)) {
            memmove(&inputs[i], &inputs[i + 1], (--*count - i) * sizeof *inputs);
            return text;
        }
    }
    return NULL;
}

/* Opens the table and the line list through the cache instead of the request, so that later calls
 * can reuse them. */
static FogtabModels models_of(Input *inputs, size_t *count) {
    FogtabModels models = fogtab_models_built_in();
    const char *table = take_file_path(inputs, count, "table"), *lines = take_file_path(inputs, count, "lines");
    if (table) {
        models.fog_table = open_cached(table, NULL)->table;
        models.optical_table = NULL;
    }
    if (lines) {
        const char *continuum = take_file_path(inputs, count, "continuum");
        models.lines = open_cached(lines, continuum ? continuum : "")->lines;
    }
    return models;
}

static void set_input(const Input *input, size_t i) {
    if (input->absent[i]) {
        check(fogtab_request_clear(request, input->key), i);
    } else if (!input->text) {
        check(fogtab_request_set_number(request, input->key, input->numbers[i]), i);
    } else if (i == 0 || input->absent[i - 1]) {
        check(fogtab_request_set_text(request, input->key, input->text), i);
    }
}

/* Appends the lines of `more` that are not yet in `notes`. */
static char *append_new_notes(char *notes, const char *more) {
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

static mxArray *calculate_link(const mxArray *in[]) {
    size_t input_count = mxGetNumberOfElements(in[KEYS]);
    const size_t count = mxGetNumberOfElements(in[SHAPE]);
    for (int i = KEYS; i < SHAPE; i++) {
        if (!mxIsCell(in[i]) || mxGetNumberOfElements(in[i]) != input_count) {
            raise_usage_error();
        }
    }
    Input *inputs = mxCalloc(input_count + 1, sizeof *inputs);
    for (size_t i = 0; i < input_count; i++) {
        const char *key = text_at(in[KEYS], i), *text = text_at(in[VALUES], i);
        inputs[i] = (Input){key ? key : "", text, text ? NULL : numbers_at(in[VALUES], i, count), numbers_at(in[ABSENT], i, count)};
    }
    free_request();
    const FogtabModels models = models_of(inputs, &input_count);
    check(fogtab_request_new(&models, &request), 0);

    mxArray *result = mxCreateStructMatrix(1, 1, 0, NULL);
    size_t outputs = 0;
    while (fogtab_request_output_key(outputs)) {
        outputs++;
    }
    double **out = mxCalloc(outputs, sizeof *out);
    for (size_t key = 0; key < outputs; key++) {
        mxArray *values = create_same_size(in[SHAPE]);
        out[key] = mxGetPr(values);
        mxSetFieldByNumber(result, 0, mxAddField(result, fogtab_request_output_key(key)), values);
    }
    char *notes = mxCalloc(1, 1);
    for (size_t i = 0; i < count; i++) {
        for (size_t input = 0; input < input_count; input++) {
            set_input(&inputs[input], i);
        }
        check(fogtab_request_answer(request), i);
        for (size_t key = 0; key < outputs; key++) {
            check(fogtab_request_get_number(request, fogtab_request_output_key(key), &out[key][i]), i);
        }
        const char *element_notes;
        check(fogtab_request_get_text(request, "notes", &element_notes), i);
        notes = append_new_notes(notes, element_notes);
    }
    mxSetFieldByNumber(result, 0, mxAddField(result, "notes"), mxCreateString(notes));
    free_request();
    return result;
}

void mexFunction(int out_count, mxArray *out[], int count, const mxArray *in[]) {
    (void)out_count;
    mexAtExit(free_all);
    if (count == QUERY_ARRAYS + QUERY_TEXTS) {
        out[0] = calculate_attenuation(in);
    } else if (count == LINK_ARGUMENTS) {
        out[0] = calculate_link(in);
    } else {
        raise_usage_error();
    }
}
