/* Formatting a FAT32 volume whose only file is SIGN.DMD. */
#ifndef DMD_PACK_FAT32_H
#define DMD_PACK_FAT32_H

#include "base/output.h"

/* Writes all of the smallest volume that holds `file_bytes` but the file's contents, and returns
 * the offset at which those go, in one piece. What is 0 stays a hole. `label` is cut to 11
 * characters. A failure shows when `output` is synced. */
uint64_t dmd_fat32_format(dmd_output *output, uint32_t file_bytes, const char *label,
                          uint32_t serial);

#endif
