# One program holds every target. Without libFuzzer it is never built, but the lint still finds its compile command.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzz ${sources})
xebec_group_by_directory(fuzz ${sources})
target_link_libraries(fuzz PRIVATE server test_support)
set_target_properties(fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
if(NOT XEBEC_FUZZ)
  set_target_properties(fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()

# Only the server's own code is to guide the fuzzer.
target_compile_options(fuzz PRIVATE -fno-sanitize-coverage=inline-8bit-counters,pc-table)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)

# A run that is the same each time: nothing in it depends on the clock, or on the addresses that get compared.
function(xebec_fuzz_test target runs)
  add_test(NAME fuzz_${target} COMMAND fuzz -seed=1 -runs=${runs} -reload=0 -use_cmp=0 -verbosity=0)
  set_tests_properties(fuzz_${target} PROPERTIES ENVIRONMENT XEBEC_FUZZ=${target})
endfunction()

xebec_fuzz_test(requests 130)
xebec_fuzz_test(setup 700)
xebec_fuzz_test(pcf 4000)
xebec_fuzz_test(bdf 5000)
xebec_fuzz_test(font_index 2000)
xebec_fuzz_test(encoding 700)
xebec_fuzz_test(keymap 4000)
xebec_fuzz_test(config 4000)
xebec_fuzz_test(authority 2000)
xebec_fuzz_test(xdmcp 3000)
xebec_fuzz_test(viewer 200)
