xebec_layer(os PACKAGES fmt)
