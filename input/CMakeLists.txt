xebec_layer(input ABOVE dix PACKAGES xkbcommon)
target_precompile_headers(input PRIVATE ${PROJECT_SOURCE_DIR}/dix/server.hpp ${PROJECT_SOURCE_DIR}/dix/window/window.hpp)

# libxkbcommon's header does not tell its version.
pkg_check_modules(xkbcommon REQUIRED QUIET xkbcommon)
string(REGEX REPLACE "^1\\.([0-9]+).*" "\\1" xkbcommon_minor ${xkbcommon_VERSION})
set_property(SOURCE xkb/compiler/compiler.cpp PROPERTY COMPILE_DEFINITIONS XKBCOMMON_MINOR=${xkbcommon_minor})
