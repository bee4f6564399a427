xebec_layer(input ABOVE dix PACKAGES xkbcommon)
target_precompile_headers(input PRIVATE ${PROJECT_SOURCE_DIR}/dix/server.hpp ${PROJECT_SOURCE_DIR}/dix/window/window.hpp)
