# What is installed, and the Debian package of it. Nothing here takes the name of another X server on PATH.
include(GNUInstallDirs)

set(manual_inputs ${CMAKE_CURRENT_LIST_DIR}/manual.py ${CMAKE_CURRENT_LIST_DIR}/Xebec.1.scd)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/Xebec.1
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/manual.py $<TARGET_FILE:Xebec>
          ${CMAKE_CURRENT_LIST_DIR}/Xebec.1.scd ${PROJECT_BINARY_DIR}/Xebec.1
  DEPENDS Xebec ${manual_inputs}
  COMMENT "Making the manual page"
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${PROJECT_BINARY_DIR}/Xebec.1)

# The links are relative, so that they hold under any prefix.
file(RELATIVE_PATH installed_server ${CMAKE_INSTALL_FULL_LIBEXECDIR}/xebec ${CMAKE_INSTALL_FULL_BINDIR}/Xebec)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/xvfb)
file(CREATE_LINK ../Xebec ${PROJECT_BINARY_DIR}/xvfb/Xvfb SYMBOLIC)
file(CREATE_LINK ${installed_server} ${CMAKE_CURRENT_BINARY_DIR}/Xvfb SYMBOLIC)

install(TARGETS Xebec)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/Xvfb DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/xebec)
install(FILES ${PROJECT_BINARY_DIR}/Xebec.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/xebec)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/xebec RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME xebec)
set(CPACK_PACKAGE_CONTACT "The Xebec project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "X11 display server for the console and for tests")
set(CPACK_PACKAGE_DESCRIPTION
    "Xebec shows X programs on a monitor, in memory, or in a window.\nInstalling it changes no system's X server.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION x11)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see the deferred libraries. A server that is only headless can do without the drivers' ones.
# dpkg-shlibdeps finds libpng, whose package is named differently in newer releases, through xebecctl.
get_property(for_fonts GLOBAL PROPERTY xebec_deferred_by_fonts)
get_property(for_drivers GLOBAL PROPERTY xebec_deferred_by_drivers)
get_property(for_extensions GLOBAL PROPERTY xebec_deferred_by_extensions)
get_property(for_remote GLOBAL PROPERTY xebec_deferred_by_remote)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS xkb-data ${for_fonts} ${for_extensions})
string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS xfonts-base xauth ${for_drivers} ${for_remote} libegl1 libgbm1)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, novnc")
include(CPack)
