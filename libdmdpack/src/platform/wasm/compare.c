/* A memcmp that takes eight bytes at a time. The C library's takes one, and a build compares every
 * frame with the one before. */
#include <stdint.h>
#include <string.h>

int memcmp(const void *first, const void *second, size_t size) {
    const uint8_t *a = first;
    const uint8_t *b = second;
    size_t same = 0;
    for (; size - same >= sizeof(uint64_t); same += sizeof(uint64_t)) {
        uint64_t words[2];
        memcpy(&words[0], a + same, sizeof *words);
        memcpy(&words[1], b + same, sizeof *words);
        if (words[0] != words[1]) {
            break;
        }
    }
    while (same < size && a[same] == b[same]) {
        same++;
    }
    return same < size ? a[same] - b[same] : 0;
}
