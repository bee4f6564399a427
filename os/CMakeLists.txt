# Boost.Context is a few instructions, so it is linked in rather than loaded.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED CONFIG COMPONENTS context)

xebec_layer(os ABOVE Boost::context PACKAGES fmt zlib COLD)
# From 12.2 on, <fmt/core.h> declares fmt::format only with this.
if(os_packages_fmt_VERSION VERSION_GREATER_EQUAL 12)
  target_compile_definitions(os PUBLIC FMT_DEPRECATED_HEAVY_CORE)
endif()
