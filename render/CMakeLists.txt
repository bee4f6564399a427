find_package(Threads REQUIRED)
# Only the headers of these are used. EGL and OpenGL ES are loaded when a GPU is opened.
pkg_check_modules(render_headers REQUIRED QUIET libhwy egl glesv2 libdrm)

xebec_layer(render ABOVE os Threads::Threads PACKAGES pixman-1)
target_include_directories(render SYSTEM PRIVATE ${render_headers_INCLUDE_DIRS})
# A fused multiply and add would round a gradient's colours differently from pixman.
target_compile_options(render PRIVATE -ffp-contract=off)
# A kernel whose inner loop happens to cross a cache line is up to a quarter slower.
set_source_files_properties(software/simd/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
                                                        COMPILE_OPTIONS -falign-loops=32)
