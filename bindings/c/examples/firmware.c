/* Runs the C library on a Cortex-M4 with no heap and no libc, and prints over semihosting.
 * It prints the specific attenuation of fog in millionths of a dB/km. With WITH_LINK it also prints,
 * in millionths of a dB, a link's total path loss and the attenuation at a band's centre frequency. */
#include "table.h"
#include <fogtab.h>

enum { WRITE_TEXT = 0x04, EXIT = 0x18, HAS_SUCCEEDED = 0x20026, HAS_FAILED = 0x20023 };

static void call_host(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void print_db(double db) {
    char text[12], *digit = text + sizeof text;
    *--digit = 0;
    *--digit = '\n';
    for (uint32_t rest = (uint32_t)(db * 1e6); rest; rest /= 10) {
        *--digit = (char)('0' + rest % 10);
    }
    call_host(WRITE_TEXT, (uintptr_t)digit);
}

__attribute__((noinline)) static int run(void) {
    FogtabTableStorage storage;
    const FogtabTable *table;
    double db_per_km;
    if (fogtab_table_from_bytes(fogtab_table_bytes, sizeof fogtab_table_bytes, &storage, &table) ||
        fogtab_attenuation(table, 300, 0.1, FOGTAB_FOG_ADVECTION, 10, &db_per_km) ||
        fogtab_attenuation(table, 300, 0.001, FOGTAB_FOG_ADVECTION, 10, &db_per_km) != FOGTAB_STATUS_OUT_OF_RANGE) {
        return 0;
    }
    print_db(db_per_km);
#ifdef WITH_LINK
    const FogtabModels models = {.fog_table = table};
    const FogtabPath path = fogtab_path(300, 1);
    FogtabWeather weather = fogtab_weather(10, 100, 1013.25);
    weather.visibility_km = 0.1;
    weather.fog = FOGTAB_FOG_ADVECTION;
    weather.rain_mm_h = 5;
    const double frequencies_ghz[3] = {280, 300, 320};
    FogtabLink link;
    FogtabTone tones[3];
    FogtabBand band;
    double db[3];
    if (fogtab_link(&models, &weather, &path, &link) || fogtab_band_prepare(&models, &weather, frequencies_ghz, 3, tones, &band) ||
        fogtab_band_losses(&band, 1, db)) {
        return 0;
    }
    print_db(link.total_db);
    print_db(db[1]);
#endif
    return 1;
}

void reset(void) {
    /* Enable the floating-point unit, which is disabled at reset. */
    *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20;
    __asm__ volatile("dsb; isb");
    call_host(EXIT, run() ? HAS_SUCCEEDED : HAS_FAILED);
}

/* The vector table: the initial stack pointer, at the top of 16 KiB of RAM, and the reset handler. */
__attribute__((section(".vectors"), used)) static const struct { uintptr_t stack; void (*start)(void); } vectors = {0x20004000, reset};
