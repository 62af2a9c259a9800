/* What to say of a key that has no effect where it is. */
#include "script/unused_keys.h"

#include "base/numbers.h"

static const struct {
    unsigned flag;
    const char *is_for;
    const char *otherwise; /* what the user may have been after */
} purposes[] = {
    {DMD_USES_BLINK, "content", "; a background does not blink, but a zone that has one does"},
    {DMD_USES_PADDING, "content", "; 'gap' makes space between the zones of a stack or a row"},
    {DMD_USES_GAP, "a stack, a row or a table", "; 'padding' makes space round content"},
    {DMD_USES_ALIGN, "content", ""},
    {DMD_USES_COLOR, "text, an icon, a QR code or a border",
     "; a picture keeps its own colours, and 'background' fills the box"},
    {DMD_USES_DITHER, "text, a background, or a picture with no 'threshold'", ""},
    {DMD_USES_FONT, "text", "; a picture is sized by 'fit' and its zone"},
    {DMD_USES_OUTLINE, "text or an icon", ""},
    {DMD_USES_THRESHOLD, "an image or a video", ""},
    {DMD_USES_WRAP, "words that neither scroll sideways nor are vertical", ""},
    {DMD_USES_LINES, "text of several lines", ""},
    {DMD_USES_SCROLL, "text or an image", ""},
    {DMD_USES_MOTION, "what scrolls",
     ", or give text or an image 'scroll: left'; an animation loops at its own speed"},
    {DMD_USES_PICTURE, "an image or a video", "; text is sized by 'size', as in 'size: fill'"},
    {DMD_USES_START, "a video", ""},
    {DMD_USES_DIGITS, "a clock, countdown, temperature or value with digits", ""},
    {DMD_USES_COLON, "a clock or countdown with a colon", ""},
    {DMD_USES_WEEKDAYS, "a clock with %A or %a", ""},
    {DMD_USES_MONTHS, "a clock with %B or %b", ""},
    {DMD_USES_AM_PM, "a clock with %p", ""},
    {DMD_USES_MARCHING, "a marching border", ", or give the border 'style: marching'"},
    {DMD_USES_SEED, "an effect that looks random", ""},
    {DMD_USES_SEAMLESS, "'enter'", ""},
};

void dmd_warn_of_unused_keys(dmd_diag *diag, const dmd_type *type, const dmd_node *mapping,
                             unsigned uses) {
    for (size_t i = 0; i < mapping->own_count; i++) {
        const dmd_key *key = dmd_type_key(type, mapping->keys[i]->text);
        const dmd_node *value = mapping->items[i];
        bool passes = !key || !key->needs || (key->needs & uses) ||
                      (key->fallback && dmd_name_is(value->text, key->fallback));
        for (size_t k = 0; !passes && k < DMD_COUNT(purposes); k++) {
            if (purposes[k].flag == key->needs) {
                dmd_warning(diag, mapping->keys[i]->place, "'%s' has no effect here: it is for %s",
                            key->name, purposes[k].is_for);
                dmd_hint(diag, "remove it%s", purposes[k].otherwise);
            }
        }
    }
}
