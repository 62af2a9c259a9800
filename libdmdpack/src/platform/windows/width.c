/* The cells that a character takes in a console, as Windows has no wcwidth. */
#include "platform/terminal.h"
#include "platform/windows/win32.h"

/* The blocks that Unicode's East Asian Width makes wide, and those of emoji. */
static const struct {
    uint32_t first, last;
} wide_blocks[] = {
    {0x1100, 0x115F},   {0x2E80, 0x303E},   {0x3041, 0xA4CF},   {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},
    {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD},
};

int dmd_os_character_width(uint32_t code) {
    WORD type = 0;
    /* Windows calls some accents before the first combining one nonspacing too. */
    if (code >= 0x300 && code <= UINT16_MAX &&
        GetStringTypeW(CT_CTYPE3, &(wchar_t){(wchar_t)code}, 1, &type) && type & C3_NONSPACING) {
        return 0;
    }
    for (size_t i = 0; i < ARRAYSIZE(wide_blocks); i++) {
        if (code >= wide_blocks[i].first && code <= wide_blocks[i].last) {
            return 2;
        }
    }
    return 1;
}
