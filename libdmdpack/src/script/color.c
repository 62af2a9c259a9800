/* Colours by name and by number. */
#include "script/values.h"

#include <stdlib.h>
#include <string.h>

/* The named colours of CSS Color Level 4, and `amber`. */
const dmd_word dmd_color_names[] = {
    {"aliceblue", 0xF0F8FF, NULL},
    {"amber", 0xFFBF00, NULL},
    {"antiquewhite", 0xFAEBD7, NULL},
    {"aqua", 0x00FFFF, NULL},
    {"aquamarine", 0x7FFFD4, NULL},
    {"azure", 0xF0FFFF, NULL},
    {"beige", 0xF5F5DC, NULL},
    {"bisque", 0xFFE4C4, NULL},
    {"black", 0x000000, NULL},
    {"blanchedalmond", 0xFFEBCD, NULL},
    {"blue", 0x0000FF, NULL},
    {"blueviolet", 0x8A2BE2, NULL},
    {"brown", 0xA52A2A, NULL},
    {"burlywood", 0xDEB887, NULL},
    {"cadetblue", 0x5F9EA0, NULL},
    {"chartreuse", 0x7FFF00, NULL},
    {"chocolate", 0xD2691E, NULL},
    {"coral", 0xFF7F50, NULL},
    {"cornflowerblue", 0x6495ED, NULL},
    {"cornsilk", 0xFFF8DC, NULL},
    {"crimson", 0xDC143C, NULL},
    {"cyan", 0x00FFFF, NULL},
    {"darkblue", 0x00008B, NULL},
    {"darkcyan", 0x008B8B, NULL},
    {"darkgoldenrod", 0xB8860B, NULL},
    {"darkgray", 0xA9A9A9, NULL},
    {"darkgreen", 0x006400, NULL},
    {"darkkhaki", 0xBDB76B, NULL},
    {"darkmagenta", 0x8B008B, NULL},
    {"darkolivegreen", 0x556B2F, NULL},
    {"darkorange", 0xFF8C00, NULL},
    {"darkorchid", 0x9932CC, NULL},
    {"darkred", 0x8B0000, NULL},
    {"darksalmon", 0xE9967A, NULL},
    {"darkseagreen", 0x8FBC8F, NULL},
    {"darkslateblue", 0x483D8B, NULL},
    {"darkslategray", 0x2F4F4F, NULL},
    {"darkturquoise", 0x00CED1, NULL},
    {"darkviolet", 0x9400D3, NULL},
    {"deeppink", 0xFF1493, NULL},
    {"deepskyblue", 0x00BFFF, NULL},
    {"dimgray", 0x696969, NULL},
    {"dodgerblue", 0x1E90FF, NULL},
    {"firebrick", 0xB22222, NULL},
    {"floralwhite", 0xFFFAF0, NULL},
    {"forestgreen", 0x228B22, NULL},
    {"fuchsia", 0xFF00FF, NULL},
    {"gainsboro", 0xDCDCDC, NULL},
    {"ghostwhite", 0xF8F8FF, NULL},
    {"gold", 0xFFD700, NULL},
    {"goldenrod", 0xDAA520, NULL},
    {"gray", 0x808080, NULL},
    {"green", 0x008000, NULL},
    {"greenyellow", 0xADFF2F, NULL},
    {"honeydew", 0xF0FFF0, NULL},
    {"hotpink", 0xFF69B4, NULL},
    {"indianred", 0xCD5C5C, NULL},
    {"indigo", 0x4B0082, NULL},
    {"ivory", 0xFFFFF0, NULL},
    {"khaki", 0xF0E68C, NULL},
    {"lavender", 0xE6E6FA, NULL},
    {"lavenderblush", 0xFFF0F5, NULL},
    {"lawngreen", 0x7CFC00, NULL},
    {"lemonchiffon", 0xFFFACD, NULL},
    {"lightblue", 0xADD8E6, NULL},
    {"lightcoral", 0xF08080, NULL},
    {"lightcyan", 0xE0FFFF, NULL},
    {"lightgoldenrodyellow", 0xFAFAD2, NULL},
    {"lightgray", 0xD3D3D3, NULL},
    {"lightgreen", 0x90EE90, NULL},
    {"lightpink", 0xFFB6C1, NULL},
    {"lightsalmon", 0xFFA07A, NULL},
    {"lightseagreen", 0x20B2AA, NULL},
    {"lightskyblue", 0x87CEFA, NULL},
    {"lightslategray", 0x778899, NULL},
    {"lightsteelblue", 0xB0C4DE, NULL},
    {"lightyellow", 0xFFFFE0, NULL},
    {"lime", 0x00FF00, NULL},
    {"limegreen", 0x32CD32, NULL},
    {"linen", 0xFAF0E6, NULL},
    {"magenta", 0xFF00FF, NULL},
    {"maroon", 0x800000, NULL},
    {"mediumaquamarine", 0x66CDAA, NULL},
    {"mediumblue", 0x0000CD, NULL},
    {"mediumorchid", 0xBA55D3, NULL},
    {"mediumpurple", 0x9370DB, NULL},
    {"mediumseagreen", 0x3CB371, NULL},
    {"mediumslateblue", 0x7B68EE, NULL},
    {"mediumspringgreen", 0x00FA9A, NULL},
    {"mediumturquoise", 0x48D1CC, NULL},
    {"mediumvioletred", 0xC71585, NULL},
    {"midnightblue", 0x191970, NULL},
    {"mintcream", 0xF5FFFA, NULL},
    {"mistyrose", 0xFFE4E1, NULL},
    {"moccasin", 0xFFE4B5, NULL},
    {"navajowhite", 0xFFDEAD, NULL},
    {"navy", 0x000080, NULL},
    {"oldlace", 0xFDF5E6, NULL},
    {"olive", 0x808000, NULL},
    {"olivedrab", 0x6B8E23, NULL},
    {"orange", 0xFFA500, NULL},
    {"orangered", 0xFF4500, NULL},
    {"orchid", 0xDA70D6, NULL},
    {"palegoldenrod", 0xEEE8AA, NULL},
    {"palegreen", 0x98FB98, NULL},
    {"paleturquoise", 0xAFEEEE, NULL},
    {"palevioletred", 0xDB7093, NULL},
    {"papayawhip", 0xFFEFD5, NULL},
    {"peachpuff", 0xFFDAB9, NULL},
    {"peru", 0xCD853F, NULL},
    {"pink", 0xFFC0CB, NULL},
    {"plum", 0xDDA0DD, NULL},
    {"powderblue", 0xB0E0E6, NULL},
    {"purple", 0x800080, NULL},
    {"rebeccapurple", 0x663399, NULL},
    {"red", 0xFF0000, NULL},
    {"rosybrown", 0xBC8F8F, NULL},
    {"royalblue", 0x4169E1, NULL},
    {"saddlebrown", 0x8B4513, NULL},
    {"salmon", 0xFA8072, NULL},
    {"sandybrown", 0xF4A460, NULL},
    {"seagreen", 0x2E8B57, NULL},
    {"seashell", 0xFFF5EE, NULL},
    {"sienna", 0xA0522D, NULL},
    {"silver", 0xC0C0C0, NULL},
    {"skyblue", 0x87CEEB, NULL},
    {"slateblue", 0x6A5ACD, NULL},
    {"slategray", 0x708090, NULL},
    {"snow", 0xFFFAFA, NULL},
    {"springgreen", 0x00FF7F, NULL},
    {"steelblue", 0x4682B4, NULL},
    {"tan", 0xD2B48C, NULL},
    {"teal", 0x008080, NULL},
    {"thistle", 0xD8BFD8, NULL},
    {"tomato", 0xFF6347, NULL},
    {"turquoise", 0x40E0D0, NULL},
    {"violet", 0xEE82EE, NULL},
    {"wheat", 0xF5DEB3, NULL},
    {"white", 0xFFFFFF, NULL},
    {"whitesmoke", 0xF5F5F5, NULL},
    {"yellow", 0xFFFF00, NULL},
    {"yellowgreen", 0x9ACD32, NULL},
    {NULL, 0, NULL},
};

bool dmd_parse_color(const char *text, dmd_color *out) {
    const char *digits = text + (text[0] == '#');
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    uint32_t rgb = 0;
    if ((count == 3 || count == 6) && digits[count] == '\0') {
        rgb = (uint32_t)strtoul(digits, NULL, 16);
        if (count == 3) {
            rgb = ((rgb & 0xF00) << 8 | (rgb & 0x0F0) << 4 | (rgb & 0x00F)) * 0x11;
        }
    } else {
        const dmd_word *word = dmd_word_find(dmd_color_names, text);
        if (!word) {
            return false;
        }
        rgb = (uint32_t)word->value;
    }
    *out = (dmd_color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    return true;
}

static bool parse_color(const dmd_type *type, const char *text, void *out) {
    (void)type;
    return dmd_parse_color(text, out);
}

const dmd_type dmd_color_type = {
    .kind = DMD_TYPE_PARSED,
    .name = "colour",
    .help = "A CSS colour name, `amber`, or 3 or 6 hexadecimal digits. A `#` in front is optional, "
            "and needs quotes: `red`, `ff8800`, `\"#f80\"`.",
    .expected = "a colour, such as red, ff8800 or \"#f80\"",
    .size = sizeof(dmd_color),
    .words = dmd_color_names,
    .pattern = "#?([0-9a-f]{3}){1,2}",
    .numeric = true,
    .parse = parse_color,
};
