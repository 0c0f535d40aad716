/* The MEX half of fogtab_attenuation.m, which hands it three real double arrays of one size, the
 * fog's name, the action for points out of range, and a table's path or ''. */
#include <fogtab.h>
#include <mex.h>
#include <string.h>

enum { FREQUENCY, VISIBILITY, TEMPERATURE, FOG, ACTION, PATH, ARGUMENTS };

static void check_arguments(int count, const mxArray *in[]) {
    int fits = count == ARGUMENTS;
    for (int i = 0; fits && i < ARGUMENTS; i++) {
        fits = i >= FOG ? mxIsChar(in[i])
                        : mxIsDouble(in[i]) && !mxIsComplex(in[i]) && !mxIsSparse(in[i]) &&
                              mxGetNumberOfElements(in[i]) == mxGetNumberOfElements(in[FREQUENCY]);
    }
    if (!fits) {
        mexErrMsgIdAndTxt("fogtab:usage", "call fogtab_attenuation instead");
    }
}

void mexFunction(int out_count, mxArray *out[], int count, const mxArray *in[]) {
    (void)out_count;
    check_arguments(count, in);
    const char *name = mxArrayToString(in[FOG]), *action = mxArrayToString(in[ACTION]), *path = mxArrayToString(in[PATH]);
    const int clamps = strcmp(action, "clamp") == 0, gives_nan = strcmp(action, "nan") == 0;
    const double *ghz = mxGetPr(in[FREQUENCY]), *km = mxGetPr(in[VISIBILITY]), *celsius = mxGetPr(in[TEMPERATURE]);
    const size_t points = mxGetNumberOfElements(in[FREQUENCY]);
    out[0] = mxCreateNumericArray(mxGetNumberOfDimensions(in[FREQUENCY]), mxGetDimensions(in[FREQUENCY]), mxDOUBLE_CLASS, mxREAL);
    double *db_per_km = mxGetPr(out[0]);

    FogtabTable *opened = NULL;
    FogtabFog fog = 0;
    FogtabStatus status = *path ? fogtab_table_open(path, &opened) : FOGTAB_STATUS_OK;
    if (!status) {
        status = fogtab_fog_named(opened ? opened : fogtab_table_thz(), name, &fog);
    }
    size_t done = 0;
    while (!status && done < points) {
        const FogtabTable *table = opened ? opened : fogtab_table_built_in_for(ghz[done]);
        FogtabPoint point = {ghz[done], km[done], fog, celsius[done]};
        if (clamps) {
            fogtab_clamp(table, &point);
        }
        db_per_km[done] = mxGetNaN();
        status = fogtab_attenuation(table, point.frequency_ghz, point.visibility_km, fog, point.temperature_c, &db_per_km[done]);
        if (gives_nan && status == FOGTAB_STATUS_OUT_OF_RANGE) {
            status = FOGTAB_STATUS_OK;
        }
        done++;
    }
    /* An error does not return, so the table goes first. */
    fogtab_table_free(opened);
    if (status == FOGTAB_STATUS_OUT_OF_RANGE) {
        mexErrMsgIdAndTxt("fogtab:outOfRange", "element %lu: %s", (unsigned long)done, fogtab_last_error());
    } else if (status) {
        mexErrMsgIdAndTxt("fogtab:badInput", "%s", fogtab_last_error());
    }
}
