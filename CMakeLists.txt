cmake_minimum_required(VERSION 3.22)
project(Xebec VERSION 0.1.0 LANGUAGES CXX)

option(XEBEC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(XEBEC_FUZZ "Build the fuzzers, which needs Clang" OFF)
option(XEBEC_TESTS "Build the tests" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(GENERATED_DIR ${PROJECT_BINARY_DIR}/generated)

find_package(PkgConfig REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

if(XEBEC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  add_compile_options(-fstack-protector-strong -fstack-clash-protection
                      $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>>:-fPIE>
                      "$<$<CONFIG:Release>:-Wp,-U_FORTIFY_SOURCE,-D_FORTIFY_SOURCE=2>")
  add_link_options($<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-pie> LINKER:-z,relro,-z,now,-z,noexecstack)
endif()

if(XEBEC_FUZZ)
  # Counters alone: tracing comparisons would slow every test of this build.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

# Everything that build steps write under GENERATED_DIR; the lint needs it without compiling anything.
add_custom_target(generated_sources)

# Links TARGET with the libraries that the remaining arguments name for pkg-config.
function(xebec_use_packages target)
  if(ARGN)
    pkg_check_modules(${target}_packages REQUIRED QUIET IMPORTED_TARGET ${ARGN})
    target_link_libraries(${target} PUBLIC PkgConfig::${target}_packages)
  endif()
endfunction()

# In a unity build, the files of one directory are compiled as one, which takes a third of the time.
# So names in unnamed namespaces must differ within a directory.
function(xebec_group_by_directory target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE file)
    cmake_path(GET file PARENT_PATH directory)
    string(MAKE_C_IDENTIFIER ${directory} group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()
endfunction()

# A layer is the library of every .cpp file under the current directory.
#   ABOVE: the layers it may include.  PACKAGES: pkg-config names.  GENERATED: outputs of its custom commands.
function(xebec_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "ABOVE;PACKAGES;GENERATED")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources} ${layer_GENERATED})
  xebec_group_by_directory(${name} ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR} ${GENERATED_DIR})
  target_link_libraries(${name} PUBLIC ${layer_ABOVE})
  xebec_use_packages(${name} ${layer_PACKAGES})
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wnon-virtual-dtor -Woverloaded-virtual -Wold-style-cast
                                         -Wimplicit-fallthrough -Wno-missing-field-initializers
                                         $<IF:$<BOOL:${XEBEC_FUZZ}>,-w,-Werror>)
  target_precompile_headers(${name} PRIVATE <algorithm> <array> <chrono> <filesystem> <functional> <map> <memory>
                                            <optional> <ranges> <span> <string> <unordered_map> <vector> <fmt/core.h>)
  # Points and boxes are written a field at a time. Reading them back as vectors would stall the CPU.
  target_compile_options(${name} PRIVATE -fno-tree-slp-vectorize)
  if(layer_GENERATED)
    add_custom_target(${name}_generated DEPENDS ${layer_GENERATED})
    add_dependencies(${name} ${name}_generated)
    add_dependencies(generated_sources ${name}_generated)
  endif()
endfunction()

file(GLOB extension_names CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src/extensions src/extensions/*)
list(FILTER extension_names EXCLUDE REGEX "\\.")

add_subdirectory(os)
add_subdirectory(render)
add_subdirectory(fonts)
add_subdirectory(dix)
add_subdirectory(input)
add_subdirectory(drivers)
add_subdirectory(src/extensions)
add_subdirectory(src/remote)
add_subdirectory(src/server)
add_subdirectory(src/xebecctl)

if(XEBEC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
