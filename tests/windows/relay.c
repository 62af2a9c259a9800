/* Stands in for ffmpeg.exe and rsvg-convert.exe, which Debian lacks. Microsoft's rules split its
 * command line, and it hands the arguments and its input to relay.sh, which runs the Linux program
 * of its name. Wine gives no pipe to such a program, nor its status, so all goes through files. */
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>

static char job[MAX_PATH];

static FILE *open_part(const char *part, const char *mode) {
    char path[2 * MAX_PATH];
    snprintf(path, sizeof path, "Z:%s.%s", job, part);
    return fopen(path, mode);
}

static void copy(FILE *from, FILE *to) {
    char bytes[16384];
    for (size_t count = 0; (count = fread(bytes, 1, sizeof bytes, from)) > 0;) {
        fwrite(bytes, 1, count, to);
    }
    fclose(from);
    fclose(to);
}

int wmain(int count, wchar_t **arguments) {
    snprintf(job, sizeof job, "%s/%lu-%llu", getenv("RELAY_JOBS"), GetCurrentProcessId(),
             GetTickCount64());
    FILE *list = open_part("arguments", "wb");
    for (int i = 0; i < count; i++) {
        char text[8192];
        int size = WideCharToMultiByte(CP_UTF8, 0, arguments[i], -1, text, sizeof text, NULL, NULL);
        fwrite(text, 1, (size_t)size, list);
    }
    fclose(list);
    /* As in the real ones, the log stays text, with CR LF. */
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    copy(stdin, open_part("input", "wb"));

    const char *script = getenv("RELAY_SCRIPT");
    if (_spawnl(_P_NOWAIT, script, "relay.sh", job, NULL) == -1) {
        return EXIT_FAILURE;
    }
    FILE *ended = NULL;
    while (!(ended = open_part("status", "rb"))) {
        Sleep(5);
    }
    char status[8] = "";
    fgets(status, sizeof status, ended);
    fclose(ended);
    copy(open_part("log", "rb"), stderr);
    copy(open_part("output", "rb"), stdout);
    return (int)strtol(status, NULL, 10);
}
