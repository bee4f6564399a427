xebec_layer(server ABOVE remote drivers PRECOMPILED dix_headers COLD)
xebec_defer(server libpng DEBIAN libpng16-16 HEADERS png.h CARRIED)
target_compile_definitions(server PRIVATE XEBEC_VERSION="${PROJECT_VERSION}")

add_executable(Xebec main.cpp)
target_link_libraries(Xebec PRIVATE server)

add_library(static_fmt OBJECT package/static_fmt.cpp)
target_link_libraries(static_fmt PRIVATE os)
target_compile_options(static_fmt PRIVATE ${cold_options})
set(static_cxx_options -static-libstdc++ -static-libgcc LINKER:--as-needed)
if(XEBEC_STATIC_CXX AND NOT XEBEC_SANITIZE)
  target_link_libraries(Xebec PRIVATE static_fmt)
  target_link_options(Xebec PRIVATE ${static_cxx_options})
endif()

include(package/package.cmake)
include(package/archive/archive.cmake)
