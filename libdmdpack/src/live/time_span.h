/* A number of seconds, read as days, hours, minutes and seconds by a format. The largest unit in
 * the format counts all the rest, as in "90:00" for "%M:%S". */
#ifndef DMD_LIVE_TIME_SPAN_H
#define DMD_LIVE_TIME_SPAN_H

#include "live/format.h"

/* The seconds in that largest unit. */
int32_t dmd_time_span_unit(const dmd_format *format);

/* Adds the parts to a reading that has its source, and sets its range to what `digits` of the
 * largest unit hold. False after an error. */
bool dmd_time_span_add(const dmd_field_request *request, const dmd_format *format, int32_t digits,
                       dmd_reading *out);

/* Reads such as "90", "10m", "1h30m", "12:30" or "1:30:00", in whole seconds. */
bool dmd_time_span_parse(const char *text, int32_t *seconds);

#endif
