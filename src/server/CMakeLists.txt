xebec_layer(server ABOVE remote drivers PACKAGES libpng xdmcp)
target_compile_definitions(server PRIVATE XEBEC_VERSION="${PROJECT_VERSION}")

add_executable(Xebec main.cpp)
target_link_libraries(Xebec PRIVATE server)

include(package/package.cmake)
