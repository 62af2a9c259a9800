/* The data that comes with the program: firmware images, and in a download its time zones and
 * fonts. It is found from the program's own folder, so an installation may be moved. */
#ifndef DMD_BASE_DATA_H
#define DMD_BASE_DATA_H

#include "base/context.h"

/* The path of a file such as "firmware/dmdpack-uno.hex", in the context's arena; NULL if absent. */
const char *dmd_data_file(dmd_context *context, const char *name);

/* The same for a folder, such as "zoneinfo". */
const char *dmd_data_folder(dmd_context *context, const char *name);

#endif
