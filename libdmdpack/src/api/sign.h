/* What a dmdpack_sign holds, for the parts of the library that take one. */
#ifndef DMD_API_SIGN_H
#define DMD_API_SIGN_H

#include "api/call.h"
#include "board/summary.h"
#include "dmdpack/sign.h"

struct dmdpack_sign {
    dmd_context context;
    dmd_pack_set packs;
    dmd_summary summary;
    const dmd_board_profile *player; /* that its script names, or NULL */
    dmd_names values;                /* that its script names */
    dmd_board_list boards;           /* the built-ins, and then a player that is none of them */
    struct {
        dmdpack_info info;
        dmdpack_summary summary;
        dmdpack_pack *packs;
        dmdpack_program *programs;
        dmdpack_page *pages;
        dmdpack_message *messages;
        dmdpack_verdict *verdicts; /* one for each of the boards */
    } public;
};

/* Opens or builds the packs of a new sign, as dmdpack_sign_open says. */
bool dmd_sign_open(dmdpack_sign *sign, const char *path, const dmdpack_options *options);

/* Fills in all that follows from the sign's packs. */
bool dmd_sign_summarize(dmdpack_sign *sign);

/* Such as "12.3 kB". */
void dmd_append_bytes(dmd_buffer *out, uint64_t bytes);

#endif
