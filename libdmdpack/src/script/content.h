/* A kind of content: what a page or zone shows. Each kind is a file in content/ and a row in the
 * table of a page's keys, in script/page.c. The steps after reading ask a page's kind what to do,
 * and never which kind it is. */
#ifndef DMD_SCRIPT_CONTENT_H
#define DMD_SCRIPT_CONTENT_H

#include "script/unused_keys.h"
#include "text/sizes.h"

struct dmd_field_request;
struct dmd_layer;
struct dmd_page;
struct dmd_pages;
struct dmd_reading;
struct dmd_scene_builder;
struct dmd_text_extent;
struct dmd_value_facts;

typedef struct dmd_content {
    dmd_type type;      /* of its key's value */
    unsigned uses;      /* DMD_USES_ flags */
    bool inside_border; /* a border takes room from it; else the border lies over it */
    bool opaque;        /* it may hide all that is under its box */
    bool has_children;  /* it is made of zones or pages */
    bool in_series;     /* they take turns; else they are drawn one over another */
    bool plays_through; /* each of them is meant to show before its page ends */
    uint8_t
        lit_eighths; /* the most of its box that a live field lights; 0 for half, as digits do */
    bool needs_time; /* the player must know the time of day to show it */
    /* A live field with no reading: `prepare` makes it a message. See live/messages.h. */
    bool drawn_by_player;
    bool scrolls_by_default; /* its `scroll` is `auto` unless one is written */

    /* The kind that a page really is, where its settings choose among several; or NULL. */
    const struct dmd_content *(*variant)(const struct dmd_page *page);

    /* Those of `uses` that a page has no use for, given its settings; or NULL. */
    unsigned (*unused)(const struct dmd_page *page);

    /* For what is drawn at build time. Gives `layer` a text, clip or picture, and passes it to
     * dmd_layer_add once for each boxful. It reports its own errors. See render/layer.h. */
    void (*prepare)(struct dmd_scene_builder *builder, struct dmd_layer *layer);

    /* For text: the room that it asks for, with lines that wrap at `width` unless that is 0. False
     * if it cannot be set. Only faults that no other font would mend are reported. */
    bool (*measure)(struct dmd_scene_builder *builder, const struct dmd_page *page, int32_t width,
                    struct dmd_text_extent *out);

    /* For text in spans: whether it fits its box with whole words. See render/shared_size.h. */
    dmd_text_fit (*try_fit)(struct dmd_scene_builder *builder, const struct dmd_page *page);

    /* For what stands for other pages. Gives those, or for a zone just one. False after an error.
     * See render/expand.h. */
    bool (*expand)(struct dmd_scene_builder *builder, const struct dmd_page *page, bool is_zone,
                   struct dmd_pages *out);

    /* For a live field, which the player draws. Adds its parts or figures to `out`. False after
     * an error. See live/reading.h. */
    bool (*make_reading)(const struct dmd_field_request *request, struct dmd_reading *out);

    /* For a field that writes a value out: false if it has another name. Or NULL. */
    bool (*describe_value)(const struct dmd_page *page, const char *name,
                           struct dmd_value_facts *out);
} dmd_content;

extern const dmd_content dmd_text_content;
extern const dmd_content dmd_icon_content;
extern const dmd_content dmd_image_content;
extern const dmd_content dmd_video_content;
extern const dmd_content dmd_qr_content;
extern const dmd_content dmd_clock_content;
extern const dmd_content dmd_countdown_content;
extern const dmd_content dmd_timer_content;
extern const dmd_content dmd_temperature_content;
extern const dmd_content dmd_value_content;
extern const dmd_content dmd_bar_content;
extern const dmd_content dmd_table_content;
extern const dmd_content dmd_message_content;

/* These are the tree of pages itself, and so are in script/page_list.c. */
extern const dmd_content dmd_no_content;
extern const dmd_content dmd_zones_content;
extern const dmd_content dmd_stack_content;
extern const dmd_content dmd_row_content;
extern const dmd_content dmd_pages_content;

#endif
