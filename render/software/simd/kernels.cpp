// Highway includes this file again for each kind of vector unit, so those that it includes have no guards.
// Highway's own choice of unit is not used, as its library takes milliseconds to load.

#include "render/software/simd/kernels.hpp"

#include <array>
#include <utility>

#define HWY_IS_DEBUG_BUILD 0
#ifdef __x86_64__
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL)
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
    offer(__builtin_cpu_supports("x86-64-v4"), HWY_CHOOSE_AVX3(all));
    offer(__builtin_cpu_supports("x86-64-v3"), HWY_CHOOSE_AVX2(all));
    offer(__builtin_cpu_supports("x86-64-v2"), HWY_CHOOSE_SSE4(all));
#endif
    supported.push_back(&HWY_STATIC_DISPATCH(all));
    return supported;
}
#endif
