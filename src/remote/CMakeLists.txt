# The page is compiled in, so that only noVNC has to be found at run time.
foreach(kind html css js)
  file(READ web/page/viewer.${kind} ${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/page/viewer.${kind})
endforeach()
configure_file(web/page.hpp.in ${GENERATED_DIR}/src/remote/web/page.hpp @ONLY)

xebec_layer(remote ABOVE extensions APART encoding video/video_frame PRECOMPILED dix_headers COLD)
xebec_defer(remote wslay DEBIAN libwslay1 HEADERS wslay/wslay.h NO_PKG_CONFIG CARRIED)
xebec_defer(remote libturbojpeg DEBIAN libturbojpeg0 HEADERS turbojpeg.h CARRIED)
xebec_defer(remote xdmcp DEBIAN libxdmcp6 HEADERS X11/Xdmcp.h DEFINE HASXDMAUTH CARRIED ALSO_FOR src/server/xdmcp)
