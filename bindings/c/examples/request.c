#include <fogtab.h>
#include <stdio.h>

int main(void) {
    FogtabRequest *request = NULL;
    double total_db;
    const int failed = fogtab_request_new(NULL, &request) ||
                       fogtab_request_set_number(request, "frequency_ghz", 300) ||
                       fogtab_request_set_number(request, "distance_km", 1) ||
                       fogtab_request_set_text(request, "visibility_km", "100m") ||
                       fogtab_request_set_text(request, "fog", "advection") ||
                       fogtab_request_answer(request) ||
                       fogtab_request_get_number(request, "total_db", &total_db);
    if (failed) {
        fprintf(stderr, "%s\n", fogtab_last_error());
    } else {
        printf("%.2f dB\n", total_db);
    }
    fogtab_request_free(request);
    return failed;
}
