/* A Windows program gets one line of text, and splits it into arguments itself. By the rules of
 * Microsoft's C library, quotes hold an argument together, and backslashes are plain unless a quote
 * follows them: then each pair is one, and one left over makes the quote plain. */
#ifndef DMD_PLATFORM_WINDOWS_COMMAND_LINE_H
#define DMD_PLATFORM_WINDOWS_COMMAND_LINE_H

/* Both give one allocation, which the caller frees; NULL when memory runs out. Lists start with the
 * program's name, and end with NULL. */
char *dmd_command_line_join(const char *const *arguments);

/* But for one thing: PowerShell completes a folder's name as '.\my sign\', and passes that on as
 * ".\my sign\". In an argument that starts as a path, that last quote ends it. */
char **dmd_command_line_split(const char *line, int *count);

#endif
