find_package(Threads REQUIRED)
pkg_check_modules(highway REQUIRED QUIET libhwy)

xebec_layer(render ABOVE os Threads::Threads PACKAGES pixman-1)
# Only Highway's headers are used. They are nothing but small functions, which must be inlined even for the sanitizers.
target_include_directories(render SYSTEM PRIVATE ${highway_INCLUDE_DIRS})
set_source_files_properties(software/simd/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
                                                        COMPILE_OPTIONS "$<$<CONFIG:Debug>:-O1>")
