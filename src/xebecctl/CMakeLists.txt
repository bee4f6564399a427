xebec_layer(xebecctl_commands ABOVE os PACKAGES libpng xcb xcb-damage xcb-randr COLD)
target_compile_definitions(xebecctl_commands PRIVATE XEBEC_VERSION="${PROJECT_VERSION}")

add_executable(xebecctl main.cpp)
target_link_libraries(xebecctl PRIVATE xebecctl_commands)
# Whatever builds the server also builds the tool that goes with it.
add_dependencies(Xebec xebecctl)

include(GNUInstallDirs)
install(TARGETS xebecctl)
