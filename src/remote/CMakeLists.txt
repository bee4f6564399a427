# The page is compiled in, so that only noVNC has to be found at run time.
foreach(kind html css js)
  file(READ web/page/viewer.${kind} ${kind})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/page/viewer.${kind})
endforeach()
configure_file(web/page.hpp.in ${GENERATED_DIR}/src/remote/web/page.hpp @ONLY)

# A server without viewers must not start more slowly, so wslay and libjpeg-turbo are loaded when they are needed.
find_path(WSLAY_INCLUDE_DIR wslay/wslay.h REQUIRED)
find_path(TURBOJPEG_INCLUDE_DIR turbojpeg.h REQUIRED)

xebec_layer(remote ABOVE extensions PACKAGES xdmcp)
target_include_directories(remote SYSTEM PRIVATE ${WSLAY_INCLUDE_DIR} ${TURBOJPEG_INCLUDE_DIR})
