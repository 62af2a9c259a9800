/* XML 1.0 allows no '<' in text or in an attribute, so each one starts markup. */
#include "media/xml.h"

#include <string.h>

#define SPACE " \t\r\n"
#define NAME_END SPACE "=/<>"

static const char *skip_past(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : "";
}

/* The declarations inside a DOCTYPE count as markup of their own. */
static const char *skip_declaration(const char *text) {
    for (text += strcspn(text, "<>'\""); *text == '"' || *text == '\'';
         text += strcspn(text, "<>'\"")) {
        text = skip_past(text + 1, *text == '"' ? "\"" : "'");
    }
    return text;
}

const char *dmd_xml_next_tag(const char *text) {
    while ((text = strchr(text, '<'))) {
        text++;
        if (strncmp(text, "!--", strlen("!--")) == 0) {
            text = skip_past(text, "-->");
        } else if (strncmp(text, "![CDATA[", strlen("![CDATA[")) == 0) {
            text = skip_past(text, "]]>");
        } else if (*text == '?') {
            text = skip_past(text, "?>");
        } else if (*text == '!') {
            text = skip_declaration(text);
        } else if (*text != '/') {
            return text;
        }
    }
    return NULL;
}

bool dmd_xml_name_is(const char *name, const char *wanted) {
    size_t prefix_length = strcspn(name, NAME_END ":");
    if (name[prefix_length] == ':') {
        name += prefix_length + 1;
    }
    return strcspn(name, NAME_END) == strlen(wanted) && strncmp(name, wanted, strlen(wanted)) == 0;
}

dmd_xml_span dmd_xml_attribute(const char *tag, const char *name) {
    const char *at = tag + strcspn(tag, NAME_END);
    for (;;) {
        const char *found = at + strspn(at, SPACE);
        const char *quote = found + strcspn(found, NAME_END);
        quote += strspn(quote, SPACE "=");
        const char *end = *quote == '"' || *quote == '\'' ? strchr(quote + 1, *quote) : NULL;
        if (!end) {
            return (dmd_xml_span){0};
        }
        if (dmd_xml_name_is(found, name)) {
            return (dmd_xml_span){quote + 1, (size_t)(end - quote - 1)};
        }
        at = end + 1;
    }
}
