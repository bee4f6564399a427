find_path(XEBEC_MISC_FONTS 6x13-ISO8859-1.pcf.gz REQUIRED NO_DEFAULT_PATH
          PATHS /usr/share/fonts/X11/misc /usr/share/X11/fonts/misc /usr/share/fonts/misc
          DOC "The directory of xfonts-base, from which the built-in fonts are taken")

set(fixed ${XEBEC_MISC_FONTS}/6x13-ISO8859-1.pcf.gz)
set(cursor ${XEBEC_MISC_FONTS}/cursor.pcf.gz)
set(embedded ${GENERATED_DIR}/fonts/embedded.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/embed.py ${embedded} fixed=${fixed} cursor=${cursor}
  DEPENDS embed.py ${fixed} ${cursor}
  COMMENT "Embedding the built-in fonts"
  VERBATIM)

xebec_layer(fonts ABOVE render GENERATED ${embedded} COLD)
xebec_defer(fonts freetype2 DEBIAN libfreetype6 HEADERS freetype/freetype.h freetype/ftfntfmt.h freetype/ftsnames.h
                                                        freetype/tttables.h)
xebec_defer(fonts fontconfig DEBIAN libfontconfig1 HEADERS fontconfig/fontconfig.h)
