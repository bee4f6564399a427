xebec_layer(fonts ABOVE render PACKAGES zlib freetype2 fontconfig)
