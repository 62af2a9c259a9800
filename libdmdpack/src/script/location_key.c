/* `location`: a latitude and a longitude, as maps give them. */
#include "script/language.h"

#include <math.h>

#define MAX_LATITUDE 90
#define MAX_LONGITUDE 180

/* Such as -1.55, 1.55W or 1,55° W. `letters` are those of the positive side and the negative. */
static bool parse_degrees(const char *text, const char *const letters[2], double most,
                          double *out) {
    if (!dmd_scan_number(&text, out)) {
        return false;
    }
    dmd_skip_word(&text, "°");
    dmd_skip_spaces(&text);
    if (*out >= 0 && !dmd_skip_word(&text, letters[0]) && dmd_skip_word(&text, letters[1])) {
        *out = -*out;
    }
    return *text == '\0' && fabs(*out) <= most;
}

static bool read_location(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_diag *diag = reader->context->diag;
    dmd_location *location = out;
    if (node->kind != DMD_NODE_LIST || node->count != 2) {
        return dmd_read_refuse(reader, key, node);
    }
    bool good = true;
    if (!parse_degrees(node->items[0]->text, (const char *const[]){"n", "s"}, MAX_LATITUDE,
                       &location->latitude)) {
        good = dmd_error(diag, node->items[0]->place, "a latitude is degrees from -90 to 90");
        dmd_hint(diag, "it comes first, and is below 0 south of the equator");
    }
    if (!parse_degrees(node->items[1]->text, (const char *const[]){"e", "w"}, MAX_LONGITUDE,
                       &location->longitude)) {
        good = dmd_error(diag, node->items[1]->place, "a longitude is degrees from -180 to 180");
        dmd_hint(diag, "it comes second, and is below 0 west of Greenwich");
    }
    if (!good) {
        *location = (dmd_location){0};
    }
    return good;
}

static const dmd_type degrees_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "degrees, such as 53.80, -1.55 or 1.55W",
    .size = sizeof(double),
    .pattern = DMD_NUMBER_PATTERN "\\s*°?\\s*(n|s|e|w)?",
    .numeric = true,
};

const dmd_type dmd_location_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[latitude, longitude] in degrees, such as [53.80, -1.55]",
    .min = 2,
    .max = 2,
    .item = &degrees_type,
    .read = read_location,
};
