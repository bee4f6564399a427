# The order decides each extension's opcode, events and errors.
set(protocols xproto xkb xinput ${extension_names})

pkg_check_modules(xcb_proto REQUIRED QUIET xcb-proto)
pkg_get_variable(xml_dir xcb-proto xcbincludedir)
file(GLOB generator_inputs CONFIGURE_DEPENDS protocol/generator/*.py protocol/overlay/*.xml)
foreach(protocol ${protocols})
  if(EXISTS ${xml_dir}/${protocol}.xml)
    list(APPEND generator_inputs ${xml_dir}/${protocol}.xml)
  endif()
  list(APPEND wire_files ${GENERATED_DIR}/dix/protocol/${protocol}.hpp ${GENERATED_DIR}/dix/protocol/${protocol}.cpp)
endforeach()
add_custom_command(
  OUTPUT ${wire_files}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/protocol/generator/generate.py --xml ${xml_dir}
          --overlay ${CMAKE_CURRENT_SOURCE_DIR}/protocol/overlay --out ${GENERATED_DIR}/dix/protocol ${protocols}
  DEPENDS ${generator_inputs}
  COMMENT "Generating the wire layer"
  VERBATIM)

find_file(XEBEC_RGB_TXT rgb.txt PATHS /usr/share/X11 /etc/X11 REQUIRED)
set(color_names ${GENERATED_DIR}/dix/colormap/color_names.inc)
add_custom_command(
  OUTPUT ${color_names}
  COMMAND Python3::Interpreter -B colormap/embed_color_names.py ${color_names} ${XEBEC_RGB_TXT} colormap/web_colors.txt
  DEPENDS colormap/embed_color_names.py ${XEBEC_RGB_TXT} colormap/web_colors.txt
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Embedding the colour names"
  VERBATIM)

# The cold layers from here on share one precompiled header. CMake makes one only for a target that has a source.
file(CONFIGURE OUTPUT ${GENERATED_DIR}/dix/empty.cpp CONTENT "")
add_library(dix_headers OBJECT ${GENERATED_DIR}/dix/empty.cpp)
target_link_libraries(dix_headers PRIVATE fonts)
target_compile_options(dix_headers PRIVATE ${layer_options} ${cold_options})
target_precompile_headers(dix_headers PRIVATE ${common_headers} <bitset> <charconv> <cmath> <deque> <list> <mutex>
                          <numeric> <set> <thread> <variant> server.hpp window/window.hpp)

xebec_layer(dix ABOVE fonts PACKAGES xau GENERATED ${wire_files} ${color_names} APART draw window
            PRECOMPILED dix_headers COLD)
add_dependencies(dix_headers dix_generated)

math(EXPR release_number "${PROJECT_VERSION_MAJOR} * 10000 + ${PROJECT_VERSION_MINOR} * 100 + ${PROJECT_VERSION_PATCH}")
target_compile_definitions(dix PRIVATE XEBEC_RELEASE_NUMBER=${release_number})
