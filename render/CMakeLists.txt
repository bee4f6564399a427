find_package(Threads REQUIRED)
# Only the headers of these are used. EGL and OpenGL ES are loaded when a GPU is opened.
pkg_check_modules(render_headers REQUIRED QUIET libhwy egl glesv2 libdrm)

xebec_layer(render ABOVE os Threads::Threads PACKAGES pixman-1 APART software/shape software/composite)
target_include_directories(render SYSTEM PRIVATE ${render_headers_INCLUDE_DIRS})
# A fused multiply and add would round a gradient's colours differently from pixman.
target_compile_options(render PRIVATE -ffp-contract=off)
# A kernel whose inner loop happens to cross a cache line is up to a quarter slower.
set_source_files_properties(software/simd/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
                                                        COMPILE_OPTIONS -falign-loops=32)
# Early Highway enables AES for its NEON code, which GCC then cannot inline elsewhere. No kernel uses those instructions.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND render_headers_libhwy_VERSION VERSION_LESS 1.1)
  set_property(SOURCE software/simd/kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto
               $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()
