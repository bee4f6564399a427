xebec_layer(extensions ABOVE input)
target_precompile_headers(extensions PRIVATE ${PROJECT_SOURCE_DIR}/dix/server.hpp ${PROJECT_SOURCE_DIR}/dix/window/window.hpp)
