find_package(GTest REQUIRED)

# Tests spend their time waiting for the code under test, so they are built for quick compiling.
add_compile_options(-O0 -Wp,-U_FORTIFY_SOURCE)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# In a unity build, the tests of one directory are compiled as one unit.
function(xebec_group_by_directory target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE file)
    cmake_path(GET file PARENT_PATH directory)
    string(MAKE_C_IDENTIFIER ${directory} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
xebec_group_by_directory(test_support ${support_sources})
target_link_libraries(test_support PUBLIC os GTest::gmock)
xebec_use_packages(test_support pixman-1 xcb xcb-composite xcb-damage xcb-dpms xcb-present xcb-randr xcb-record xcb-render
                   xcb-res xcb-screensaver xcb-shape xcb-shm xcb-sync xcb-xfixes xcb-xinerama xcb-xinput xcb-xkb xcb-xtest
                   xcb-xv xkbcommon-x11)
target_precompile_headers(test_support PRIVATE <gmock/gmock.h> <gtest/gtest.h> <algorithm> <filesystem> <random>)
set(server_program $<TARGET_FILE:Xebec>)
set(preload $<TARGET_FILE:test_preload>)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  # The kernel cannot start the server by itself, so the tests start a script.
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT emulated/Xebec CONTENT "#!/bin/bash\nexec '${emulator}' '${server_program}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  set(server_program ${CMAKE_CURRENT_BINARY_DIR}/emulated/Xebec)
  # It would be loaded into this machine's shell too.
  set(preload "")
endif()
set_property(SOURCE support/server.cpp PROPERTY COMPILE_DEFINITIONS XEBEC_PROGRAM="${server_program}"
             XEBEC_SANITIZED_PROGRAM="${PROJECT_SOURCE_DIR}/build/sanitize/Xebec"
             TEST_PRELOAD="${preload}")
set_property(SOURCE support/program.cpp PROPERTY COMPILE_DEFINITIONS
             UNPACKED_SCRIPT="${CMAKE_CURRENT_SOURCE_DIR}/support/unpacked.py")
add_library(test_preload MODULE support/preload/dirty_requests.cpp support/preload/hidden_host_files.cpp)
# It is loaded into programs that have no sanitizer's runtime.
set_target_properties(test_preload PROPERTIES COMPILE_OPTIONS "" LINK_OPTIONS "")
if(preload)
  add_dependencies(test_support test_preload)
endif()

# A GoogleTest program made of every .cpp file under DIRECTORY. The remaining arguments are what it links with.
function(xebec_test name directory)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${directory}/*.cpp)
  add_executable(${name} ${sources})
  xebec_group_by_directory(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN} test_support GTest::gtest_main)
  target_precompile_headers(${name} REUSE_FROM test_support)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

foreach(layer os render fonts dix input drivers server)
  xebec_test(unit_${layer} unit/${layer} ${layer})
endforeach()

xebec_test(unit_gles unit/gles render)
# Mesa never frees all that it allocates.
set_tests_properties(unit_gles PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

xebec_test(unit_allocation unit/allocation server)
target_link_options(unit_allocation PRIVATE
                    LINKER:--wrap=calloc,--wrap=pixman_image_create_bits,--wrap=pixman_image_create_solid_fill)

add_subdirectory(fuzz)

# The other tests are clients. They are built once, and run against either server.
if(XEBEC_SANITIZE)
  return()
endif()

foreach(suite protocol differential apps ci)
  xebec_test(${suite} ${suite})
  add_dependencies(${suite} Xebec)
  set_tests_properties(${suite} PROPERTIES LABELS clients)
endforeach()

add_subdirectory(remote)

xebec_use_packages(protocol xdmcp)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  # qemu-user ignores the limit on memory that these tests fill, so they would fill this machine's.
  set_tests_properties(protocol PROPERTIES ENVIRONMENT GTEST_FILTER=-OutOfMemory.*)
endif()

add_test(NAME differential_gles COMMAND differential --gtest_brief=1 --gtest_filter=Drawing.*)
set_tests_properties(differential_gles PROPERTIES ENVIRONMENT "XEBEC_FLAGS=-renderer gles -shufflepixels 1")

add_test(NAME desktop_programs_for_apps COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/support/unpacked.py
                                                --fetch twm picom)
set_tests_properties(desktop_programs_for_apps PROPERTIES FIXTURES_SETUP desktop_programs)
set_tests_properties(apps differential PROPERTIES FIXTURES_REQUIRED desktop_programs)

set(npm_prefix ${CMAKE_CURRENT_BINARY_DIR}/npm)
add_test(NAME npm_xvfb_for_ci COMMAND npm install --prefix ${npm_prefix} --ignore-scripts --omit=optional --no-audit
                                      --no-fund --prefer-offline xvfb@0.4.0)
set_tests_properties(npm_xvfb_for_ci PROPERTIES FIXTURES_SETUP npm_xvfb)
set_tests_properties(ci PROPERTIES FIXTURES_REQUIRED npm_xvfb)
set_property(SOURCE ci/drop_in_test.cpp PROPERTY COMPILE_DEFINITIONS NPM_PREFIX="${npm_prefix}")

foreach(program workload fairness)
  add_executable(${program} bench/${program}.cpp)
  target_link_libraries(${program} PRIVATE test_support)
  target_precompile_headers(${program} REUSE_FROM test_support)
endforeach()

add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/ci/package.sh ${PROJECT_BINARY_DIR})
if(TARGET dist)
  add_custom_target(archive_for_tests ALL)
  add_dependencies(archive_for_tests dist)
  add_test(NAME archive COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/ci/archive.py
                                $<TARGET_PROPERTY:dist,ARCHIVE_FILE>)
  set_tests_properties(archive PROPERTIES SKIP_RETURN_CODE 77)
endif()
add_test(NAME layers COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layers.py)

# Programs that the console tests run in the guest, one from each file.
file(GLOB guest_tools CONFIGURE_DEPENDS console/tools/*.cpp)
foreach(source IN LISTS guest_tools)
  cmake_path(GET source STEM tool)
  add_executable(${tool} ${source})
  target_link_libraries(${tool} PRIVATE os)
  xebec_use_packages(${tool} gl libdrm libevdev x11 xcb xcb-dri3 xcb-present xcb-randr xcb-sync xcb-xinput
                     xshmfence)
endforeach()

# Preloaded into the server in the guest, it makes the card do what real ones do and QEMU's do not.
add_library(card_quirks MODULE console/card_quirks.cpp console/property_quirks.cpp)
target_include_directories(card_quirks PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(card_quirks PRIVATE ${CMAKE_DL_LIBS})
xebec_use_packages(card_quirks libdrm)

# Under emulation the sanitizers would take minutes, so the guest runs the optimised server only.
foreach(gpu virtio bochs)
  add_test(NAME console_${gpu}
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/console/guest.py --gpu ${gpu} --out console_${gpu}
                   ${CMAKE_CURRENT_SOURCE_DIR}/console/session.sh XEBEC=$<TARGET_FILE:Xebec>
                   TOOLS=${CMAKE_CURRENT_BINARY_DIR})
endforeach()
add_test(NAME console_login
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/console/guest.py --out console_login
                 ${CMAKE_CURRENT_SOURCE_DIR}/console/login.sh XEBEC=$<TARGET_FILE:Xebec>
                 TOOLS=${CMAKE_CURRENT_BINARY_DIR})
# Timelines need a newer kernel than Debian 12's usual one.
add_test(NAME console_gpu
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/console/guest.py --gpu virgl --out console_gpu
                 --kernel linux-image-6.12-amd64 ${CMAKE_CURRENT_SOURCE_DIR}/console/gpu.sh XEBEC=$<TARGET_FILE:Xebec>
                 TOOLS=${CMAKE_CURRENT_BINARY_DIR})
# The guests take longest, so they start first, and the other tests run beside them.
set_tests_properties(console_virtio console_bochs console_login console_gpu PROPERTIES RESOURCE_LOCK guest COST 1000)
