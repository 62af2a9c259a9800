# Writes SYMBOL.c: a table of the FILES, each under its name without the extension, or its path
# from BASE.
set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME_WLE)
  if(BASE)
    file(RELATIVE_PATH name "${BASE}" "${path}")
  endif()
  file(SIZE "${path}" size)
  file(READ "${path}" hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const uint8_t file_${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", file_${index}, ${size}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${SYMBOL}.c" "#include \"base/embedded.h\"\n${arrays}"
  "const dmd_embedded_file ${SYMBOL}[] = {\n${rows}    {NULL, NULL, 0}};\n")
