find_package(GTest REQUIRED)

# Tests spend their time waiting for the code under test, so they are built for quick compiling.
add_compile_options(-O0)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC os GTest::gmock)
xebec_use_packages(test_support xcb xcb-render xcb-shape xcb-xinput xcb-xkb xcb-xtest xkbcommon-x11 pixman-1)
target_precompile_headers(test_support PRIVATE <gmock/gmock.h> <gtest/gtest.h> <algorithm> <filesystem> <random>)
set_source_files_properties(support/server.cpp PROPERTIES COMPILE_DEFINITIONS XEBEC_PROGRAM="$<TARGET_FILE:Xebec>")
if(XEBEC_SANITIZE)
  target_compile_definitions(test_support PUBLIC XEBEC_SANITIZED)
endif()

# A GoogleTest program made of every .cpp file under FOLDER. The remaining arguments are what it links with.
function(xebec_test name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN} test_support GTest::gtest_main)
  target_precompile_headers(${name} REUSE_FROM test_support)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  if(NOT name MATCHES "^unit_")
    add_dependencies(${name} Xebec)
  endif()
endfunction()

foreach(layer os render fonts dix input drivers server)
  xebec_test(unit_${layer} unit/${layer} ${layer})
endforeach()
foreach(suite protocol differential apps)
  xebec_test(${suite} ${suite})
endforeach()

add_test(NAME layers COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layers.py)

# Under emulation the sanitizers would take minutes, so the guest runs the optimised server only.
if(NOT XEBEC_SANITIZE)
  foreach(gpu virtio bochs)
    add_test(NAME console_${gpu}
             COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/console/guest.py --gpu ${gpu} --out console_${gpu}
                     ${CMAKE_CURRENT_SOURCE_DIR}/console/session.sh XEBEC=$<TARGET_FILE:Xebec>)
    set_tests_properties(console_${gpu} PROPERTIES RESOURCE_LOCK guest)
  endforeach()
endif()
