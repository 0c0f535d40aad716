/* The request object: its results, its errors, and its misuse. The argument is a line list. */
#include <assert.h>
#include <fogtab.h>
#include <math.h>
#include <string.h>

static FogtabRequest *request;

static double number(const char *key) {
    double value;
    assert(!fogtab_request_get_number(request, key, &value));
    return value;
}

static const char *text(const char *key) {
    const char *value;
    assert(!fogtab_request_get_text(request, key, &value));
    return value;
}

static void fails(FogtabStatus found, FogtabStatus status, const char *key, const char *words) {
    const char *at_fault = fogtab_request_input_at_fault(request, 0);
    assert(found == status && strstr(fogtab_last_error(), words) && !strstr(fogtab_last_error(), "--"));
    assert(key ? at_fault && !strcmp(at_fault, key) : !at_fault);
}

int main(int count, char **arguments) {
    double value;
    assert(count == 2 && !fogtab_request_new(NULL, &request));
    fails(fogtab_request_get_number(request, "total_db", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "no result");
    fails(fogtab_request_set_number(request, "frequency", 1), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "frequency_ghz");
    fails(fogtab_request_set_number(request, "fog", 1), FOGTAB_STATUS_UNKNOWN_FOG, "fog", "text");
    fails(fogtab_request_set_text(request, "fog", NULL), FOGTAB_STATUS_NULL_POINTER, "fog", "null");
    assert(fogtab_request_answer(NULL) == FOGTAB_STATUS_NULL_POINTER);

    /* Friis's formula, and the fog of the paper's table, which it prints as 23.2 dB/km. */
    assert(!fogtab_request_set_text(request, "wavelength_um", "0.3mm"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_BAD_ARGUMENT, "distance_km", "\"distance_km\", 1");
    assert(!fogtab_request_set_number(request, "distance_km", 1));
    assert(!fogtab_request_set_number(request, "visibility_km", 0.1));
    assert(!fogtab_request_set_text(request, "fog", "soup"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_UNKNOWN_FOG, "fog", "soup");
    assert(!fogtab_request_set_text(request, "fog", "sea"));
    assert(!fogtab_request_set_text(request, "table", "paper"));
    fails(fogtab_request_set_text(request, "distance_km", "1"), FOGTAB_STATUS_BAD_ARGUMENT, "distance_km", "unit");
    assert(!fogtab_request_answer(request) && !fogtab_request_input_at_fault(request, 0));
    assert(fabs(number("free_space_db") - 20 * log10(4 * 3.14159265359 * 1e3 / 3e-4)) < 1e-6);
    assert(fabs(number("fog_db") - 23.2) < 0.1 && isnan(number("margin_db")) && number("temperature_c") == 10);
    assert(!strcmp(text("fog"), "advection") && !strcmp(text("gas_model"), "p676") && !*text("notes"));
    fails(fogtab_request_get_number(request, "fog", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "text");
    fails(fogtab_request_get_number(request, "total", &value), FOGTAB_STATUS_BAD_ARGUMENT, NULL, "total_db");

    /* A change discards the result, and a new file replaces the open one. */
    assert(!fogtab_request_set_text(request, "table", "absent.h5"));
    assert(fogtab_request_get_number(request, "fog_db", &value) == FOGTAB_STATUS_BAD_ARGUMENT);
    fails(fogtab_request_answer(request), FOGTAB_STATUS_UNREADABLE, "table", "absent.h5");
    assert(!fogtab_request_clear(request, "table") && !fogtab_request_set_text(request, "lines", arguments[1]));
    assert(!fogtab_request_answer(request) && strstr(text("notes"), "lines has no effect"));

    /* A measured loss comes back at its own frequency. */
    assert(!fogtab_request_clear(request, "fog") && !fogtab_request_set_number(request, "measured_db_per_km", 15));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_BAD_ARGUMENT, "measured_db_per_km", "measured_frequency_ghz");
    assert(!fogtab_request_set_number(request, "measured_wavelength_um", 300) && !fogtab_request_answer(request));
    assert(fabs(number("fog_db") - 15) < 1e-3);

    assert(!fogtab_request_set_number(request, "elevation_deg", 90) && !fogtab_request_set_number(request, "fog_top_km", 0.1));
    assert(!fogtab_request_set_text(request, "clouds", "200m..300m:0.3g/m3:8um") && !fogtab_request_answer(request));
    value = number("cloud_db");
    assert(!fogtab_request_set_text(request, "clouds", "300m..400m:0.3g/m3:8um") && !fogtab_request_answer(request));
    assert(fabs(number("cloud_db") / value - 2) < 0.05);
    assert(!fogtab_request_set_text(request, "clouds", "400m..500m:300g/m3"));
    fails(fogtab_request_answer(request), FOGTAB_STATUS_OUT_OF_RANGE, "clouds", "from 0.4 to 0.5 km");
    fogtab_request_free(request);
    fogtab_request_free(NULL);
    return 0;
}
