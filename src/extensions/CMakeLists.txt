foreach(name ${extension_names})
  string(APPEND includes "#include \"dix/protocol/${name}.hpp\"\n")
  string(APPEND declarations "void install_${name}(Context& context);\n")
  string(APPEND entries "        {x::${name}::protocol, install_${name}},\n")
endforeach()
configure_file(all.cpp.in ${GENERATED_DIR}/src/extensions/all.cpp @ONLY)

xebec_layer(extensions ABOVE input GENERATED ${GENERATED_DIR}/src/extensions/all.cpp PACKAGES xshmfence)
target_precompile_headers(extensions PRIVATE ${PROJECT_SOURCE_DIR}/dix/server.hpp ${PROJECT_SOURCE_DIR}/dix/window/window.hpp)
