/* Just enough of XML to find a document's start tags and their attributes. It checks nothing. */
#ifndef DMD_MEDIA_XML_H
#define DMD_MEDIA_XML_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *start; /* NULL for none */
    size_t length;
} dmd_xml_span;

/* The name of the first start tag in `text`, past comments, CDATA and declarations; or NULL. */
const char *dmd_xml_next_tag(const char *text);

/* Whether the name of a tag or attribute is `wanted`, with or without a prefix such as "xlink:". */
bool dmd_xml_name_is(const char *name, const char *wanted);

/* An attribute's value as it is written, without its quotes. */
dmd_xml_span dmd_xml_attribute(const char *tag, const char *name);

#endif
