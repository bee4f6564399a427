# The portable archive; docs/building.md describes it. Its server is a second link of the same objects.

set(archive_dir ${CMAKE_CURRENT_LIST_DIR})
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(archive_loader /lib64/ld-linux-x86-64.so.2)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  set(archive_loader /lib/ld-linux-aarch64.so.1)
endif()
# Its libraries, data and licences come from Debian's packages.
if(XEBEC_SANITIZE OR NOT archive_loader OR NOT EXISTS ${CMAKE_SYSROOT}/var/lib/dpkg/status
   OR NOT EXISTS ${XEBEC_NOVNC_ROOT}/usr/share/novnc)
  return()
endif()

# A library that is linked in cannot clash with the system's newer one, which Mesa may load. Debian has no static
# libxkbcommon or wslay, so those go beside the server.
function(find_for_archive result)
  set(names ${ARGN})
  list(REMOVE_ITEM names m pthread)
  list(REMOVE_DUPLICATES names)
  foreach(name IN LISTS names)
    find_library(archived_library_${name} NAMES lib${name}.a ${name} HINTS ${archived_LIBRARY_DIRS} REQUIRED)
    mark_as_advanced(archived_library_${name})
    list(APPEND files ${archived_library_${name}})
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()

get_property(packages GLOBAL PROPERTY xebec_linked_packages)
get_property(carried GLOBAL PROPERTY xebec_carried_libraries)
list(REMOVE_ITEM packages fmt)
pkg_check_modules(archived REQUIRED QUIET ${packages})
find_for_archive(foreign_libraries ${archived_LIBRARIES} ${carried})
find_for_archive(control_libraries png16 z xcb xcb-damage xcb-randr Xau Xdmcp)
get_property(own_libraries GLOBAL PROPERTY xebec_own_libraries)
list(TRANSFORM own_libraries REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE own_files)
find_package(Threads REQUIRED)
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED CONFIG COMPONENTS context)

add_executable(archive_server EXCLUDE_FROM_ALL ${archive_dir}/main.cpp ${archive_dir}/xvfb_run.cpp
                                               $<TARGET_OBJECTS:static_fmt>)
add_dependencies(archive_server ${own_libraries})
target_link_libraries(archive_server PRIVATE -Wl,--start-group ${own_files} ${foreign_libraries} Boost::context
                                             -Wl,--end-group Threads::Threads)
set_target_properties(archive_server PROPERTIES LINK_DEPENDS "${own_files}")

add_executable(archive_control EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/src/xebecctl/main.cpp $<TARGET_OBJECTS:static_fmt>)
add_dependencies(archive_control xebecctl_commands)
set(control_files $<TARGET_FILE:xebecctl_commands> $<TARGET_FILE:os>)
target_link_libraries(archive_control PRIVATE -Wl,--start-group ${control_files} ${control_libraries} Boost::context
                                              -Wl,--end-group Threads::Threads)
set_target_properties(archive_control PROPERTIES LINK_DEPENDS "${control_files}")

foreach(target archive_server archive_control)
  # Unlike RUNPATH, RPATH goes before the user's LD_LIBRARY_PATH.
  target_link_options(${target} PRIVATE ${static_cxx_options} LINKER:--disable-new-dtags)
  set_target_properties(${target} PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH $ORIGIN)
endforeach()

add_executable(archive_launcher EXCLUDE_FROM_ALL ${archive_dir}/launcher.cpp)
set_target_properties(archive_launcher PROPERTIES LINK_OPTIONS "-static;LINKER:--gc-sections")

foreach(target archive_server archive_control archive_launcher)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} UNITY_BUILD OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE ${warning_options})
  target_compile_definitions(${target} PRIVATE XEBEC_LOADER="${archive_loader}"
                                               XEBEC_MUSL_LOADER="/lib/ld-musl-${CMAKE_SYSTEM_PROCESSOR}.so.1")
endforeach()

set(archive_name xebec-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR})
set(archive_file ${XEBEC_DIST_DIR}/${archive_name}.tar.gz)
file(GLOB documents CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*)
add_custom_command(
  OUTPUT ${archive_file} ${archive_file}.sha256
  COMMAND Python3::Interpreter -B ${archive_dir}/assemble.py --name ${archive_name}
          --server $<TARGET_FILE:archive_server> --control $<TARGET_FILE:archive_control>
          --launcher $<TARGET_FILE:archive_launcher> --loader ${archive_loader}
          --root ${CMAKE_SYSROOT}/ --triplet ${CMAKE_LIBRARY_ARCHITECTURE} --strip ${CMAKE_STRIP}
          --readelf ${CMAKE_READELF} --novnc-root ${XEBEC_NOVNC_ROOT} --out ${XEBEC_DIST_DIR}
          --libraries ${foreign_libraries} ${control_libraries}
  DEPENDS archive_server archive_control archive_launcher ${archive_dir}/assemble.py ${documents}
  COMMENT "Making the portable archive"
  VERBATIM)
add_custom_target(dist DEPENDS ${archive_file})
set_target_properties(dist PROPERTIES ARCHIVE_FILE ${archive_file})
