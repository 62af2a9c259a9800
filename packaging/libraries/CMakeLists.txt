# Builds the libraries from the sources in DMDPACK_LIBRARY_SOURCES, for any toolchain, as the target
# dmdpack_libraries. Only the files that dmdpack uses are compiled. The settings that decide a
# result are those of Debian's packages, so that a portable build gives the native one's bytes.
set(CMAKE_C_EXTENSIONS ON)
set(configured ${CMAKE_CURRENT_BINARY_DIR}/configured)
add_library(dmdpack_libraries INTERFACE)

# library(SOURCE_PACKAGE FILES glob... HEADERS folder... [DEFINE macro...] [USERS_DEFINE macro...]
#         [USES library...])
function(library name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "FILES;HEADERS;DEFINE;USERS_DEFINE;USES")
  set(root ${DMDPACK_LIBRARY_SOURCES}/${name})
  list(TRANSFORM its_FILES PREPEND ${root}/)
  list(TRANSFORM its_HEADERS PREPEND ${root}/)
  file(GLOB files ${its_FILES})
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${files})
  target_include_directories(${name} SYSTEM PUBLIC ${configured}/${name} ${its_HEADERS})
  target_compile_definitions(${name} PRIVATE ${its_DEFINE} PUBLIC ${its_USERS_DEFINE})
  target_compile_options(${name} PRIVATE -Os -w -ffp-contract=off)
  target_link_libraries(${name} PUBLIC ${its_USES})
  target_link_libraries(dmdpack_libraries INTERFACE ${name})
endfunction()

# in_folder(VARIABLE FOLDER NAME...): the C files of those names.
function(in_folder variable folder)
  list(TRANSFORM ARGN REPLACE ".+" "${folder}/\\0.c")
  set(${variable} ${ARGN} PARENT_SCOPE)
endfunction()

# from_template(SOURCE_PACKAGE TEMPLATE HEADER)
function(from_template name template header)
  configure_file(${DMDPACK_LIBRARY_SOURCES}/${name}/${template} ${configured}/${name}/${header}
    @ONLY)
endfunction()

in_folder(files . adler32 crc32 deflate inffast inflate inftrees trees uncompr zutil)
library(zlib FILES ${files} HEADERS .)

in_folder(files lib adler32 crc32 utils */cpu_features)
library(libdeflate FILES ${files} HEADERS .)

library(lz4 FILES lib/lz4.c HEADERS lib)

library(brotli FILES c/common/*.c c/dec/*.c HEADERS c/include)

in_folder(files src api reader scanner parser)
library(libyaml FILES ${files} HEADERS include USERS_DEFINE YAML_DECLARE_STATIC
  DEFINE YAML_VERSION_MAJOR=0 YAML_VERSION_MINOR=0 YAML_VERSION_PATCH=0 YAML_VERSION_STRING="")

in_folder(files . bitstream *mask *qrspec qrencode qrinput rsecc split)
library(qrencode FILES ${files} HEADERS .
  DEFINE STATIC_IN_RELEASE=static MAJOR_VERSION=0 MINOR_VERSION=0 MICRO_VERSION=0 VERSION="")

in_folder(files . dgif_lib egif_lib gif_err gif_hash gifalloc openbsd-reallocarray)
library(giflib FILES ${files} HEADERS .)

from_template(libpng1.6 scripts/pnglibconf.h.prebuilt pnglibconf.h)
in_folder(files . png pngerror pngget pngmem pngr* pngset pngtrans pngw*)
library(libpng1.6 FILES ${files} HEADERS . DEFINE PNG_ARM_NEON_OPT=0 USES zlib)

# Its vector code gives the same pixels as its C, and an empty config.h turns that code off.
file(CONFIGURE OUTPUT ${configured}/libwebp/src/webp/config.h CONTENT "")
in_folder(files src dec/* demux/* utils/bit_reader_utils utils/color_cache_utils
  utils/filters_utils utils/huffman_utils utils/palette utils/quant_levels_dec_utils
  utils/random_utils utils/rescaler_utils utils/thread_utils utils/utils)
in_folder(dsp src/dsp alpha_processing cpu dec dec_clip_tables filters lossless rescaler upsampling
  yuv)
library(libwebp FILES ${files} ${dsp} HEADERS . src DEFINE HAVE_CONFIG_H)

function(configure_libjpeg)
  set(JPEG_LIB_VERSION 62)
  set(BITS_IN_JSAMPLE 8)
  set(D_ARITH_CODING_SUPPORTED ON)
  set(MEM_SRCDST_SUPPORTED ON)
  set(INLINE inline)
  set(THREAD_LOCAL _Thread_local)
  set(SIZE_T ${CMAKE_SIZEOF_VOID_P})
  foreach(header jconfig.h jconfigint.h jversion.h)
    from_template(libjpeg-turbo ${header}.in ${header})
  endforeach()
endfunction()
configure_libjpeg()
in_folder(files . jaricom jcomapi jdapi* jdarith jdatasrc jdcoefct jdcolor jddctmgr jdhuff jdinput
  jdmainct jdmarker jdmaster jdmerge jdphuff jdpostct jdsample jerror jidct* jmemmgr jmemnobs
  jquant* jsimd_none jutils)
library(libjpeg-turbo FILES ${files} HEADERS . DEFINE NO_GETENV NO_PUTENV)

in_folder(files lib fribidi fribidi-arabic fribidi-bidi* fribidi-brackets fribidi-joining*
  fribidi-mirroring fribidi-run)
library(fribidi FILES ${files} HEADERS lib
  USERS_DEFINE DONT_HAVE_FRIBIDI_CONFIG_H FRIBIDI_LIB_STATIC
  DEFINE HAVE_STDLIB_H HAVE_STRING_H HAVE_STRINGIZE STDC_HEADERS)

# Every module but those that draw distance fields.
file(STRINGS ${DMDPACK_LIBRARY_SOURCES}/freetype/include/freetype/config/ftmodule.h modules
  REGEX "^FT_USE_MODULE")
list(FILTER modules EXCLUDE REGEX sdf)
list(JOIN modules "\n" modules)
file(CONFIGURE OUTPUT ${configured}/freetype/modules.h CONTENT "${modules}\n")
in_folder(base src/base ftbase ftbdf ftbitmap ftdebug ftglyph ftinit ftmm ftsystem)
in_folder(files src autofit/autofit bdf/bdf cff/cff cid/type1cid gzip/ftgzip lzw/ftlzw pcf/pcf
  pfr/pfr psaux/psaux pshinter/pshinter psnames/psnames raster/raster sfnt/sfnt smooth/smooth
  svg/svg truetype/truetype type1/type1 type42/type42 winfonts/winfnt)
library(freetype FILES ${base} ${files} HEADERS include USES brotli libpng1.6 zlib
  DEFINE FT2_BUILD_LIBRARY FT_CONFIG_MODULES_H=<modules.h> FT_CONFIG_OPTION_SYSTEM_ZLIB
         FT_CONFIG_OPTION_USE_BROTLI FT_CONFIG_OPTION_USE_PNG)

# Glyphs and their sizes come from FreeType, so only shaping is kept.
set(unused ATEXIT BITMAP BUFFER_MESSAGE BUFFER_SERIALIZE BUFFER_VERIFY CFF DRAW
  FACE_COLLECT_UNICODES GETENV LAYOUT_COLLECT_GLYPHS LAYOUT_FEATURE_PARAMS LAYOUT_UNUSED MATH META
  MMAP NAME OPEN OT_FONT SETLOCALE STYLE SUBSET_LAYOUT)
list(TRANSFORM unused PREPEND HB_NO_)
library(harfbuzz FILES src/harfbuzz.cc HEADERS src USES freetype
  DEFINE HAVE_FREETYPE HB_DISABLE_DEPRECATED ${unused})
target_compile_options(harfbuzz PRIVATE -fno-exceptions -fno-rtti -fno-threadsafe-statics)
if(EMSCRIPTEN)
  target_compile_definitions(harfbuzz PRIVATE HB_NO_MT)
elseif(NOT WIN32)
  target_compile_definitions(harfbuzz PRIVATE HAVE_PTHREAD)
endif()
