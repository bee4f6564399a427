# Boost.Context is a few instructions, so it is linked in rather than loaded.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED CONFIG COMPONENTS context)

xebec_layer(os ABOVE Boost::context PACKAGES fmt zlib)
