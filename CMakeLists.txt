cmake_minimum_required(VERSION 3.22)
project(Xebec VERSION 0.1.0 LANGUAGES CXX)

option(XEBEC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(XEBEC_FUZZ "Build the fuzzers, which needs Clang" OFF)
option(XEBEC_TESTS "Build the tests" ON)
option(XEBEC_WERROR "Treat the compiler's warnings as errors" OFF)
option(XEBEC_STATIC_CXX "Link libstdc++ and fmt into the server, which then starts sooner" OFF)
set(XEBEC_COLD_FLAGS "" CACHE STRING "Further compiler flags for the units in which the server spends little time")
set(XEBEC_NOVNC_ROOT / CACHE PATH "Where Debian's novnc package is installed or unpacked, for the portable archive")
set(XEBEC_DIST_DIR ${PROJECT_BINARY_DIR}/dist CACHE PATH "Where the dist target puts the portable archive")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(GENERATED_DIR ${PROJECT_BINARY_DIR}/generated)

find_package(PkgConfig REQUIRED)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

if(CMAKE_CXX_BYTE_ORDER STREQUAL BIG_ENDIAN)
  message(FATAL_ERROR "Xebec keeps pixels and bitmaps in little-endian order, and cannot run on a big-endian host")
endif()
if(CMAKE_SIZEOF_VOID_P LESS 8)
  add_compile_definitions(_FILE_OFFSET_BITS=64)
endif()

if(XEBEC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  add_compile_options(-fstack-protector-strong -fstack-clash-protection
                      $<$<NOT:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>>:-fPIE>
                      "$<$<CONFIG:Release>:-Wp,-U_FORTIFY_SOURCE,-D_FORTIFY_SOURCE=2>")
  add_link_options($<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-pie> LINKER:-z,relro,-z,now,-z,noexecstack
                   LINKER:--gc-sections)
endif()

if(XEBEC_FUZZ)
  # Counters alone: tracing comparisons would slow every test of this build.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

set(warning_options -Wall -Wextra -Wpedantic -Wnon-virtual-dtor -Woverloaded-virtual -Wold-style-cast -Wimplicit-fallthrough
                    -Wno-missing-field-initializers)
if(XEBEC_FUZZ)
  list(APPEND warning_options -w)
elseif(XEBEC_WERROR)
  list(APPEND warning_options -Werror)
endif()

# Points and boxes are written a field at a time. Reading them back as vectors would stall the CPU.
set(layer_options ${warning_options} -fno-tree-slp-vectorize)
if(CMAKE_UNITY_BUILD)
  separate_arguments(cold_options UNIX_COMMAND "${XEBEC_COLD_FLAGS}")
endif()
set(common_headers <algorithm> <array> <chrono> <filesystem> <functional> <map> <memory> <optional> <ranges> <span> <string>
                   <unordered_map> <vector> <fmt/core.h>)

# GCC spends a tenth of its time collecting garbage unless it may use this much memory, in kB. Clang's tools, which
# read exported commands, do not know the option.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_EXPORT_COMPILE_COMMANDS)
  add_compile_options(--param=ggc-min-heapsize=1000000)
endif()
# Compiling a layer as one unit takes up to 2 GB, so fewer compile at once on a machine with little memory.
cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
math(EXPR layers_at_once "${megabytes} / 2500 + 1")
set_property(GLOBAL PROPERTY JOB_POOLS layers=${layers_at_once})

# Everything that build steps write under GENERATED_DIR; the lint needs it without compiling anything.
add_custom_target(generated_sources)

# Links TARGET with the libraries that the remaining arguments name for pkg-config.
function(xebec_use_packages target)
  if(ARGN)
    pkg_check_modules(${target}_packages REQUIRED QUIET IMPORTED_TARGET ${ARGN})
    target_link_libraries(${target} PUBLIC PkgConfig::${target}_packages)
  endif()
endfunction()

# A layer is the library of every .cpp file under the current directory.
#   ABOVE: the layers it may include.  PACKAGES: pkg-config names.  GENERATED: outputs of its custom commands.
#   APART: directories or files that are units of their own. A [[gnu::flatten]] function inlines all of its unit.
#   COLD: it has no loops over pixels outside APART, so a unity build gives the rest XEBEC_COLD_FLAGS.
#   PRECOMPILED: a target whose precompiled header the cold code shares.
function(xebec_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "COLD" "PRECOMPILED" "ABOVE;PACKAGES;GENERATED;APART")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$|/src/server/package/")
  add_library(${name} STATIC ${sources} ${layer_GENERATED})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR} ${GENERATED_DIR})
  target_link_libraries(${name} PUBLIC ${layer_ABOVE})
  xebec_use_packages(${name} ${layer_PACKAGES})
  set_property(GLOBAL APPEND PROPERTY xebec_own_libraries ${name})
  set_property(GLOBAL APPEND PROPERTY xebec_linked_packages ${layer_PACKAGES})
  target_compile_options(${name} PRIVATE ${layer_options})
  if(layer_PRECOMPILED)
    target_precompile_headers(${name} REUSE_FROM ${layer_PRECOMPILED})
  elseif(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${name} PRIVATE ${common_headers})
  endif()
  if(layer_GENERATED)
    add_custom_target(${name}_generated DEPENDS ${layer_GENERATED})
    add_dependencies(${name} ${name}_generated)
    add_dependencies(generated_sources ${name}_generated)
  endif()
  if(NOT CMAKE_UNITY_BUILD)
    return()
  endif()

  # A unity build compiles a layer as one unit, because most of the time goes to templates that every file uses.
  # So names in unnamed namespaces must differ within a layer.
  set_target_properties(${name} PROPERTIES UNITY_BUILD_MODE GROUP JOB_POOL_COMPILE layers)
  set_property(SOURCE ${sources} PROPERTY UNITY_GROUP ${name})
  set_property(SOURCE ${layer_GENERATED} PROPERTY UNITY_GROUP generated)
  # A unit's properties can be set only on the file that CMake writes for it.
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${name}.dir/Unity/unity)
  foreach(part IN LISTS layer_APART)
    file(GLOB apart ${part}/*.cpp ${part}.cpp)
    string(MAKE_C_IDENTIFIER ${part} group)
    set_property(SOURCE ${apart} PROPERTY UNITY_GROUP ${group})
    # GCC refuses a header that was precompiled at another level of optimisation, or crashes on it.
    if(cold_options)
      set_property(SOURCE ${unit}_${group}_cxx.cxx PROPERTY SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
  if(layer_COLD)
    set_property(SOURCE ${unit}_${name}_cxx.cxx ${unit}_generated_cxx.cxx PROPERTY COMPILE_OPTIONS ${cold_options})
  endif()
endfunction()

# Lets a layer call the library that pkg-config knows as NAME without linking it; see os/deferred_library.hpp.
#   DEBIAN: the package that has the library.  HEADERS: those that declare its functions.  DEFINE: macros for them.
#   CARRIED: the portable archive links its own copy.  NO_PKG_CONFIG: the library is found as libNAME.so.
#   ALSO_FOR: the directory of another layer that calls it.
function(xebec_defer layer name)
  cmake_parse_arguments(PARSE_ARGV 2 library "CARRIED;NO_PKG_CONFIG" "DEBIAN;ALSO_FOR" "HEADERS;DEFINE")
  string(MAKE_C_IDENTIFIER ${name} id)
  if(library_NO_PKG_CONFIG)
    find_library(${id}_LINK_LIBRARIES ${name} REQUIRED)
  else()
    pkg_check_modules(${id} REQUIRED QUIET ${name})
  endif()
  list(GET ${id}_LINK_LIBRARIES 0 file)
  list(TRANSFORM library_DEFINE PREPEND -D)
  set(patterns *.cpp *.hpp)
  if(library_ALSO_FOR)
    list(APPEND patterns ${PROJECT_SOURCE_DIR}/${library_ALSO_FOR}/*.cpp)
  endif()
  file(GLOB_RECURSE callers CONFIGURE_DEPENDS ${patterns})
  set(stubs ${GENERATED_DIR}/deferred/${id}.cpp)
  add_custom_command(
    OUTPUT ${stubs}
    COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/os/generate_stubs.py --name ${id} --package ${library_DEBIAN}
            --library ${file} --readelf ${CMAKE_READELF} --headers ${library_HEADERS} --sources ${callers} --out ${stubs}
            --preprocessor ${CMAKE_CXX_COMPILER} $<$<BOOL:${CMAKE_SYSROOT}>:--sysroot=${CMAKE_SYSROOT}> ${${id}_CFLAGS}
            ${library_DEFINE}
    DEPENDS ${PROJECT_SOURCE_DIR}/os/generate_stubs.py ${file} ${callers}
    COMMENT "Generating the stubs of ${name}"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_library(deferred_${id} STATIC ${stubs})
  set_target_properties(deferred_${id} PROPERTIES UNITY_BUILD OFF)
  target_include_directories(deferred_${id} SYSTEM PUBLIC ${${id}_INCLUDE_DIRS})
  target_compile_options(deferred_${id} PRIVATE ${library_DEFINE} -w)
  target_link_libraries(deferred_${id} PUBLIC os)
  target_link_libraries(${layer} PUBLIC deferred_${id})
  if(library_CARRIED)
    cmake_path(GET file STEM stem)
    string(REGEX REPLACE ^lib "" stem ${stem})
    set_property(GLOBAL APPEND PROPERTY xebec_carried_libraries ${stem})
  else()
    set_property(GLOBAL APPEND PROPERTY xebec_own_libraries deferred_${id})
  endif()
  set_property(GLOBAL APPEND PROPERTY xebec_deferred_by_${layer} ${library_DEBIAN})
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
