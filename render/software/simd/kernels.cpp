// Highway includes this file again for each kind of vector unit, so those that it includes have no guards.
// Highway's own choice of unit is not used, as its library takes milliseconds to load.

#include "render/software/simd/kernels.hpp"

#include <array>
#include <utility>

#define HWY_IS_DEBUG_BUILD 0
#ifdef __x86_64__
// The bits below HWY_AVX3 are its successors, of which each release of Highway adds some.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | (HWY_AVX3 - 1))
#else
#define HWY_COMPILE_ONLY_STATIC
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/software/simd/kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

/// For a lambda in a kernel. It does not inherit the vector unit, and the compiler will not inline it unasked.
#define XEBEC_KERNEL HWY_ATTR __attribute__((always_inline))

#if defined(__aarch64__) && (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128)
#error Every arm64 CPU has NEON, but Highway has not chosen it.
#endif

HWY_BEFORE_NAMESPACE();

// clang-format off
#include "render/software/simd/vectors.hpp"
#include "render/software/simd/raster_kernels.hpp"
#include "render/software/simd/text_kernel.hpp"
#include "render/software/simd/composite_kernels.hpp"
#include "render/software/simd/combine_kernel.hpp"
#include "render/software/simd/coverage_kernel.hpp"
#include "render/software/simd/scaling_kernel.hpp"
#include "render/software/simd/ramp_kernel.hpp"
#include "render/software/simd/video_kernels.hpp"
// clang-format on

namespace render::simd::HWY_NAMESPACE {

constexpr Kernels all{
    solid,   bitmap, stipple, image, stream,   boxes, glyphs,  plane,   bounding_box, over,
    combine, scale,  ramp,    add,   coverage, shade, pair_up, stretch, yuv_to_rgb,   longest_quick_step};

} // namespace render::simd::HWY_NAMESPACE

HWY_AFTER_NAMESPACE();

#if HWY_ONCE
std::vector<const render::simd::Kernels*> render::simd::supported_kernels()
{
    std::vector<const Kernels*> supported;
#ifdef __x86_64__
    const auto offer = [&](bool is_supported, const Kernels* compiled) {
        if (is_supported && compiled)
            supported.push_back(compiled);
    };
    // Older compilers do not know the levels, such as "x86-64-v3", by name.
    const bool has_sse4 = __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt");
    const bool has_avx2 = has_sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                          __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    const bool has_avx3 = has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                          __builtin_cpu_supports("avx512cd");
    offer(has_avx3, HWY_CHOOSE_AVX3(all));
    offer(has_avx2, HWY_CHOOSE_AVX2(all));
    offer(has_sse4, HWY_CHOOSE_SSE4(all));
#endif
    supported.push_back(&HWY_STATIC_DISPATCH(all));
    return supported;
}
#endif
