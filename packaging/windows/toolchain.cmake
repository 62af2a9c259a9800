# Debian's MinGW-w64, for one dmdpack.exe that needs only what Windows 10 has.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-win32)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-win32)

# Microsoft's printf lacks %zu, and rounds in its own way. GCC does not align the stack for AVX on
# Windows (its bug 54412), so the assembler must not use the moves that count on it.
set(CMAKE_C_FLAGS_INIT "-D_WIN32_WINNT=0x0A00 -D__USE_MINGW_ANSI_STDIO=1 \
-D_POSIX_THREAD_SAFE_FUNCTIONS=200112L -Wa,-muse-unaligned-vector-move")

# Every thread gets a stack as large as on Linux. With no time in it, the same source gives the
# same file.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static -s -Wl,--stack,0x800000 -Wl,--no-insert-timestamp")
