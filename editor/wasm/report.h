/* Hands results to the worker, which makes an object of them (src/compiler/library.ts). */
#ifndef EDITOR_REPORT_H
#define EDITOR_REPORT_H

#include <dmdpack.h>

#define REPORT(name) __attribute__((import_module("report"), import_name(#name))) report_##name

/* A function that the worker calls. Its result is whether it succeeded. */
#define EDITOR_CALL(name) __attribute__((export_name(#name))) bool editor_##name

/* Each sets a member of the object in hand. */
void REPORT(number)(const char *key, double number);
void REPORT(flag)(const char *key, bool flag);
void REPORT(text)(const char *key, const char *text);
void REPORT(bytes)(const char *key, const void *bytes, size_t size);

/* Adds an object to the result's list of that name. It is in hand until the next such call. */
void REPORT(item)(const char *list);

void REPORT(progress)(uint32_t done_frames, uint32_t frames);

/* Takes a text that the library made, and frees it. False if it is NULL. */
bool report_made_text(const char *key, char *text);

/* Options that report progress. The caller frees them. NULL when memory runs out. */
dmdpack_options *report_options(void);

/* For the diagnostics of the call in progress. */
dmdpack_diagnostics *report_diagnostics(void);

#endif
