# The toolchain file for Debian's cross compilers. XEBEC_TRIPLET names the target, such as aarch64-linux-gnu, and
# XEBEC_SYSROOT has its libraries. `./dev` sets both.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES XEBEC_TRIPLET XEBEC_SYSROOT)
set(CMAKE_SYSTEM_NAME Linux)
string(REGEX REPLACE "-.*" "" CMAKE_SYSTEM_PROCESSOR ${XEBEC_TRIPLET})
set(CMAKE_CXX_COMPILER ${XEBEC_TRIPLET}-g++)
# GCC would note each function whose calling convention has changed since its version 7 or 10.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
set(CMAKE_SYSROOT ${XEBEC_SYSROOT})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${XEBEC_SYSROOT})
set(ENV{PKG_CONFIG_LIBDIR} ${XEBEC_SYSROOT}/usr/lib/${XEBEC_TRIPLET}/pkgconfig:${XEBEC_SYSROOT}/usr/share/pkgconfig)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${CMAKE_SYSTEM_PROCESSOR} -L ${XEBEC_SYSROOT})
