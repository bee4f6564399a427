xebec_layer(drivers ABOVE input PACKAGES libdrm libinput libseat libudev xcb xcb-render)
