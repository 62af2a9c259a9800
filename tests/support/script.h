/* Reading scripts from strings, for the tests of the script's language. */
#ifndef TEST_SUPPORT_SCRIPT_H
#define TEST_SUPPORT_SCRIPT_H

#include "script/sign.h"
#include "support/unit.h"

/* Two lines that start a script for one 32x16 panel; its pages follow from line 3. */
#define TEST_PAGES "display: {panel: p10}\npages:\n"

/* Reads `text` as sign.yaml, after dropping all earlier diagnostics. May be NULL. */
const dmd_sign *test_script(const char *text);

/* The same for a script that must have no error; else the case ends. */
const dmd_sign *test_good_script(const char *text);

/* The pages of a good script that is TEST_PAGES and then `pages`. */
const dmd_page *test_good_pages(const char *pages);

typedef struct {
    const char *script;
    const char *report; /* as test_reported takes it */
} test_refusal;

/* Checks that `start` and then each script gives an error, and its report. */
void test_refusals(const char *start, const test_refusal *cases, size_t count);

/* 0xRRGGBB. */
uint32_t test_rgb(dmd_color color);

#endif
