# Puts the built-in character sets in `sources`, in place of iconv. Their tables are made by a program
# for the build machine, whatever the target.
find_program(DMDPACK_HOST_CC cc NO_CMAKE_FIND_ROOT_PATH REQUIRED)

# All that text/charmap.c and base/encoding.c may ask for, but IBM's code pages that shift between
# single and double bytes, which no font is in.
execute_process(COMMAND iconv --list OUTPUT_VARIABLE known)
string(REGEX MATCHALL "\n(CP|ISO-8859-)[0-9]+/" charsets "${known}")
list(TRANSFORM charsets REPLACE "[\n/]" "")
list(FILTER charsets EXCLUDE REGEX "^CP(93[03579]|1364|1371|1388|139[09])$")
list(APPEND charsets ARMSCII-8 BIG5 BIG5-HKSCS EUC-JISX0213 EUC-JP EUC-KR EUC-TW GB18030 GB2312 GBK
  GEORGIAN-ACADEMY GEORGIAN-PS JOHAB KOI-8 KOI8-R KOI8-RU KOI8-U MACINTOSH PT154 SHIFT_JIS TCVN
  TIS-620 VISCII)

set(here ${CMAKE_CURRENT_LIST_DIR})
add_custom_command(OUTPUT charset_tables.c VERBATIM
  DEPENDS ${here}/make_tables.c ${here}/table.h ${CMAKE_CURRENT_LIST_FILE}
  COMMAND ${DMDPACK_HOST_CC} -O1 ${here}/make_tables.c -o make_tables -lz
  COMMAND ./make_tables charset_tables.c ${charsets})
list(FILTER sources EXCLUDE REGEX "/src/platform/charset\\.c$")
list(APPEND sources ${here}/charset.c charset_tables.c)
set_source_files_properties(charset_tables.c PROPERTIES INCLUDE_DIRECTORIES ${here})
