xebec_layer(render ABOVE os PACKAGES pixman-1)
