/* The limits on what a sign may ask for. Each is checked before anything is allocated for it. */
#ifndef DMD_BASE_LIMITS_H
#define DMD_BASE_LIMITS_H

#define DMD_MIB (1024U * 1024U)

/* A script, profile or table: a 10,000-page script is about 1 MiB. */
#define DMD_MAX_SCRIPT_BYTES (16U * DMD_MIB)
/* YAML collections inside one another: zones with pages with zones need about 12. */
#define DMD_MAX_NESTING 64U
/* YAML values as typed: a table of every LED of a 256x128 panel has 690,000. */
#define DMD_MAX_FILE_NODES 750000U
/* YAML values once aliases and table rows are expanded. */
#define DMD_MAX_NODES 2000000U
/* Keys of one YAML mapping: only `fonts` can have more than about 40. */
#define DMD_MAX_MAPPING_KEYS 256U
/* Includes in all, and inside one another: a file for each day of a year, or a brand's in a
 * region's. */
#define DMD_MAX_INCLUDES 1000U
#define DMD_MAX_INCLUDE_DEPTH 16U
/* Pages and zones once tables are expanded: 10,000 rows with 20 zones each. */
#define DMD_MAX_PAGES 250000U
/* A font or picture file: the largest CJK collections are about 120 MiB. */
#define DMD_MAX_ASSET_BYTES (256U * DMD_MIB)
/* One decoded picture, at 8 bytes a pixel: a 64-megapixel photograph. */
#define DMD_MAX_IMAGE_PIXELS (64U * DMD_MIB)
/* A JPEG that can be decoded at a fraction of its size: a 200-megapixel photograph. */
#define DMD_MAX_JPEG_PIXELS (256U * DMD_MIB)
/* The whole display: 26x26 DMG1083 tiles. A side must fit the pack's 16-bit fields. */
#define DMD_MAX_WALL_PIXELS (4U * DMD_MIB)
#define DMD_MAX_WALL_SIDE 16384U
#define DMD_MAX_FPS 240U
/* All programs together: a day, which at the highest fps still leaves room in a 32-bit tick. */
#define DMD_MAX_SIGN_SECONDS 86400U
/* One pack's live fields, which are built in memory. */
#define DMD_MAX_LIVE_BYTES (512U * DMD_MIB)
/* FAT32 stores a file's size in 32 bits. */
#define DMD_MAX_PACK_BYTES 0xFFFFFFFFU

#endif
