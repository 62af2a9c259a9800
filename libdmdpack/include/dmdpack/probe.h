/* Working out the profile of an unknown panel: it lights one pixel at a time, and someone says
 * where the light appeared. The steps are shown from a card, or over a serial port. */
#ifndef DMDPACK_PROBE_H
#define DMDPACK_PROBE_H

#include "../dmdpack.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dmdpack_probe dmdpack_probe;

/* The parameters are the options of `dmdpack probe`: "connector", "size" and "scan", which are
 * needed; "colors", "enable", "chip", "row-chip", "addressing", "line-sets", "clocks" and "hold";
 * and the switch "walk". NULL if one of them cannot be read. */
DMDPACK_API dmdpack_probe *dmdpack_probe_new(const dmdpack_parameter *parameters,
                                             dmdpack_diagnostics *diagnostics);
DMDPACK_API void dmdpack_probe_free(dmdpack_probe *probe);

/* Writes the steps as a pack in `folder`, and says how to use it. */
DMDPACK_API char *dmdpack_probe_write_card(dmdpack_probe *probe, const char *folder,
                                           dmdpack_diagnostics *diagnostics);

/* An answers file with every step and no answer. */
DMDPACK_API char *dmdpack_probe_blank_answers(dmdpack_probe *probe,
                                              dmdpack_diagnostics *diagnostics);

/* Takes answers from a file, before any are asked for. */
DMDPACK_API bool dmdpack_probe_read_answers(dmdpack_probe *probe, const char *path,
                                            dmdpack_diagnostics *diagnostics);

/* Shows `text` to the person at the panel. For a question it returns their answer, which must last
 * until the next call, or NULL if there is none. */
typedef const char *(*dmdpack_dialogue)(void *state, const char *text, bool is_question);

/* Asks for the markings that the parameters lack. Call it first, and only if a person answers: it
 * also lets dmdpack_probe_run ask about spare outputs. */
DMDPACK_API bool dmdpack_probe_ask_markings(dmdpack_probe *probe, dmdpack_dialogue dialogue,
                                            void *state, dmdpack_diagnostics *diagnostics);

/* Asks until one wiring is left, and gives its profile as YAML. With `port` NULL, the card shows
 * the steps. It drives a dark panel in other ways: over the port, or by further cards in folders
 * within that of dmdpack_probe_write_card. */
DMDPACK_API char *dmdpack_probe_run(dmdpack_probe *probe, const char *port,
                                    dmdpack_dialogue dialogue, void *state,
                                    dmdpack_diagnostics *diagnostics);

/* How many answers have been taken, from the file and from the dialogue. */
DMDPACK_API size_t dmdpack_probe_answer_count(const dmdpack_probe *probe);

/* Those from the dialogue, as lines of an answers file. Valid until the next call on this probe. */
DMDPACK_API const char *dmdpack_probe_typed_answers(const dmdpack_probe *probe);

#ifdef __cplusplus
}
#endif

#endif
