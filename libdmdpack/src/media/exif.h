/* The tags of a TIFF file's first picture. EXIF data, in any file, has the same form. */
#ifndef DMD_MEDIA_EXIF_H
#define DMD_MEDIA_EXIF_H

#include "media/decoder.h"

/* The tag's first value, or `fallback` if it is absent or no whole number. */
uint32_t dmd_exif_tag(dmd_bytes tiff, uint16_t tag, uint32_t fallback);

/* `exif` may start with "Exif" and two zeros. Absent or damaged data leaves a picture as stored. */
dmd_orientation dmd_exif_orientation(dmd_bytes exif);

#endif
