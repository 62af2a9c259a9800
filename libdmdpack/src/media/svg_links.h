/* Making an SVG stand alone, so that the program which draws it needs no access to any file. */
#ifndef DMD_MEDIA_SVG_LINKS_H
#define DMD_MEDIA_SVG_LINKS_H

#include "base/buffer.h"
#include "media/decoder.h"

/* Appends the SVG to `out`, with each file that it links to as a data: URL. Those files are noted
 * as inputs. A link to the network, or out of the sign's folder, is an error. */
bool dmd_svg_embed_links(const dmd_decoding *decoding, dmd_bytes svg, dmd_buffer *out);

#endif
