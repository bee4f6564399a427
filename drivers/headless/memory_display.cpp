#include "drivers/headless/memory_display.hpp"

#include "render/painter.hpp"

#include <fmt/core.h>

namespace drivers {
namespace {

constexpr int connector_count = 4;
constexpr render::Size common_sizes[] = {{3840, 2160}, {2560, 1440}, {1920, 1200}, {1920, 1080},
                                         {1600, 900},  {1366, 768},  {1280, 1024}, {1280, 720},
                                         {1024, 768},  {800, 600},   {640, 480}};

/// Programs pace their animations by the refresh rate, so the timings give 60 Hz where the clock can say so.
dix::VideoMode mode_of(render::Size size)
{
    const auto [width, height] = size;
    const auto dot_clock = std::min<std::uint64_t>(60ULL * width * height, std::numeric_limits<std::uint32_t>::max());
    return {fmt::format("{}x{}", width, height),
            size,
            static_cast<std::uint32_t>(dot_clock),
            {width, width, width},
            {height, height, height}};
}

} // namespace

dix::DisplayAbilities MemoryDisplay::abilities()
{
    return {.smallest = {1, 1}, .largest = {32767, 32767}, .rotations = 0x3f, .transforms = true, .gamma_size = 256};
}

std::vector<dix::Connector> MemoryDisplay::connectors() const
{
    std::vector modes{mode_of(first_size_)};
    for (const render::Size size : common_sizes)
        if (size != first_size_)
            modes.push_back(mode_of(size));
    // Scripts written for Xvfb know its output by this name.
    std::vector<dix::Connector> all{{"screen", true, {}, modes}};
    for (int index = 1; index < connector_count; ++index)
        all.push_back({fmt::format("virtual-{}", index), false, {}, modes});
    return all;
}

void MemoryDisplay::resize(render::Size size)
{
    if (size == framebuffer_.size())
        return;
    render::Surface resized{size, framebuffer_.depth()};
    const render::Region kept{resized.bounds() & framebuffer_.bounds()};
    render::Painter{{resized, {}, kept}, {}}.copy(framebuffer_.view(), {}, kept);
    framebuffer_ = std::move(resized);
}

} // namespace drivers
