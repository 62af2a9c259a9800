/* Makes the checksums of a mutated pack right again, so that a fuzzer gets past them. */
#ifndef FUZZ_SUPPORT_SEALING_H
#define FUZZ_SUPPORT_SEALING_H

#include <stddef.h>
#include <stdint.h>

/* Rewrites every CRC that a reader can reach by the offsets in docs/format.md. */
void fuzz_seal_pack(uint8_t *bytes, size_t size);

#endif
