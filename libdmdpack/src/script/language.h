/* What the files that hold the script's keys share. */
#ifndef DMD_SCRIPT_LANGUAGE_H
#define DMD_SCRIPT_LANGUAGE_H

#include "script/sign.h"
#include "script/values.h"

typedef struct dmd_row_scope dmd_row_scope;

/* What the zone being read must fit. */
typedef struct {
    dmd_box room; /* empty after an error */
    bool nested;  /* it is a zone's, and not the display */
    bool padded;
} dmd_parent;

/* The record that the top-level keys fill, and the reader's `state`. */
typedef struct {
    dmd_page defaults; /* first, so that tables of a page's keys fit this record too */
    dmd_sign sign;
    dmd_program only_program; /* of a script with `pages` */
    dmd_page blank;           /* a page with nothing but the built-in defaults */
    dmd_parent parent;
    uint32_t zone_depth;      /* how many zones are being read, one inside another */
    int code_page;            /* of tables, as base/encoding.h has it */
    const dmd_row_scope *row; /* the table row being read, or NULL */
    uint64_t page_count;      /* so far, for the limits */
    uint64_t expanded_weight;
    bool over_limit;
} dmd_script;

extern const dmd_type dmd_sign_type;

extern const dmd_type dmd_display_type;     /* dmd_display */
extern const dmd_type dmd_brightness_type;  /* dmd_brightness */
extern const dmd_type dmd_encoding_type;    /* int: a code page */
extern const dmd_type dmd_location_type;    /* dmd_location */
extern const dmd_type dmd_page_when_type;   /* dmd_when, which is never manual */
extern const dmd_type dmd_fonts_type;       /* dmd_sign */
extern const dmd_type dmd_font_choice_type; /* dmd_font_choice */
extern const dmd_type dmd_text_size_type;   /* int32_t: the `size` of a dmd_font_choice */
extern const dmd_type dmd_menu_type;        /* dmd_menu_options */
extern const dmd_type dmd_programs_type;    /* dmd_sign */
extern const dmd_type dmd_alarms_type;      /* a LIST of dmd_alarm */
extern const dmd_type dmd_pages_type;       /* dmd_program */
extern const dmd_type dmd_page_type;        /* dmd_page */
extern const dmd_type dmd_zone_type;        /* dmd_page */
extern const dmd_type dmd_stack_zone_type;  /* dmd_page */
extern const dmd_type dmd_row_zone_type;    /* dmd_page */
extern const dmd_type dmd_style_type;       /* dmd_page: all keys but its content */
extern const dmd_type dmd_names_type;       /* dmd_page: the names of days and months */
extern const dmd_type dmd_effect_type;      /* dmd_effect */

/* Makes room for `own_count` fonts of the script's, with the built-ins after them. */
dmd_named_font *dmd_sign_make_fonts(dmd_arena *arena, dmd_sign *sign, size_t own_count);

/* Reads a page or zone, as `key->type` says, over what `page` has inherited, and settles it. After
 * an error it is `broken`. */
void dmd_page_read(dmd_reader *reader, const dmd_key *key, const dmd_node *node, dmd_page *page);

/* Fills in what follows from a page's keys and children, once it has them all. */
void dmd_page_settle(dmd_page *page, const dmd_node *node);

/* Reads a file's name, and stores the path that it is found at. */
bool dmd_read_path(dmd_reader *reader, const dmd_key *key, const dmd_node *node, const char *kind,
                   const char **out);

#endif
