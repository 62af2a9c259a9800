/* Has the compiler check the arguments of a function that formats as printf does. */
#ifndef DMD_PLATFORM_PRINTF_H
#define DMD_PLATFORM_PRINTF_H

/* To MinGW, `printf` is Microsoft's, which has no %zu. */
#ifdef __MINGW32__
#include <stdio.h>
#define DMD_PRINTF_STYLE __MINGW_PRINTF_FORMAT
#else
#define DMD_PRINTF_STYLE printf
#endif
#define DMD_PRINTF(format_index, first_index)                                                      \
    __attribute__((format(DMD_PRINTF_STYLE, format_index, first_index)))

#endif
