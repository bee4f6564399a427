# The order decides each extension's opcode, events and errors.
set(protocols xproto bigreq xc_misc shape xtest xkb)

pkg_check_modules(xcb_proto REQUIRED QUIET xcb-proto)
pkg_get_variable(xml_dir xcb-proto xcbincludedir)
file(GLOB generator_inputs CONFIGURE_DEPENDS protocol/generator/*.py protocol/overlay/*.xml)
foreach(protocol ${protocols})
  list(APPEND generator_inputs ${xml_dir}/${protocol}.xml)
  list(APPEND wire_files ${GENERATED_DIR}/dix/protocol/${protocol}.hpp ${GENERATED_DIR}/dix/protocol/${protocol}.cpp)
endforeach()
add_custom_command(
  OUTPUT ${wire_files}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/protocol/generator/generate.py --xml ${xml_dir}
          --overlay ${CMAKE_CURRENT_SOURCE_DIR}/protocol/overlay --out ${GENERATED_DIR}/dix/protocol ${protocols}
  DEPENDS ${generator_inputs}
  COMMENT "Generating the wire layer"
  VERBATIM)

xebec_layer(dix ABOVE fonts PACKAGES xau GENERATED ${wire_files})
