#include "drivers/drm/kms/panel_modes.hpp"

#include "os/handle.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>
#include <libxcvt/libxcvt.h>

namespace drivers {
namespace {

constexpr render::Size standard_sizes[] = {
    {3840, 2400}, {3840, 2160}, {3200, 1800}, {2880, 1800}, {2880, 1620}, {2560, 1600}, {2560, 1440},
    {2048, 1536}, {2048, 1152}, {1920, 1440}, {1920, 1200}, {1920, 1080}, {1680, 1050}, {1600, 1200},
    {1600, 900},  {1440, 900},  {1400, 1050}, {1368, 768},  {1280, 1024}, {1280, 960},  {1280, 800},
    {1280, 720},  {1024, 768},  {1024, 576},  {960, 540},   {800, 600},   {640, 480},   {640, 360},
};

/// Drivers refuse a mode that is faster than the panel, so its blanking is reduced.
dix::VideoMode cvt_mode(render::Size size)
{
    const os::Handle<libxcvt_mode_info, std::free> info{
        libxcvt_gen_mode_info(size.width, size.height, 60, true, false)};
    if (!info)
        throw std::bad_alloc{};
    return {fmt::format("{}x{}", size.width, size.height),
            size,
            static_cast<std::uint32_t>(info->dot_clock * 1000),
            {info->hsync_start, info->hsync_end, info->htotal},
            {info->vsync_start, info->vsync_end, info->vtotal},
            0,
            info->mode_flags};
}

} // namespace

void add_scaled_modes(std::vector<dix::VideoMode>& modes)
{
    if (modes.empty())
        return;
    const dix::VideoMode native = modes.front();
    for (const render::Size size : standard_sizes) {
        if (size.width > native.size.width || size.height > native.size.height ||
            std::ranges::count(modes, size, &dix::VideoMode::size) > 0)
            continue;
        if (dix::VideoMode mode = cvt_mode(size); mode.dot_clock <= native.dot_clock)
            modes.push_back(std::move(mode));
    }
}

} // namespace drivers
