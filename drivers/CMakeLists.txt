xebec_layer(drivers ABOVE input PACKAGES libdrm libinput libseat libudev libxcvt xcb xcb-render)
# Only GBM's header is used. The library is loaded when a GPU is opened.
pkg_check_modules(gbm REQUIRED QUIET gbm)
target_include_directories(drivers SYSTEM PRIVATE ${gbm_INCLUDE_DIRS})
