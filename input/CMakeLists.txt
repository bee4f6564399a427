xebec_layer(input ABOVE dix PACKAGES xkbcommon PRECOMPILED dix_headers COLD)

# libxkbcommon's header does not tell its version.
pkg_check_modules(xkbcommon REQUIRED QUIET xkbcommon)
string(REGEX REPLACE "^1\\.([0-9]+).*" "\\1" xkbcommon_minor ${xkbcommon_VERSION})
target_compile_definitions(input PRIVATE XKBCOMMON_MINOR=${xkbcommon_minor})
