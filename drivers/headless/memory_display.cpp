#include "drivers/headless/memory_display.hpp"

#include "os/log.hpp"
#include "render/buffer/screen_buffer.hpp"

#include <fmt/core.h>

namespace drivers {
namespace {

constexpr std::size_t connector_count = 4;
constexpr render::Size common_sizes[] = {{3840, 2160}, {2560, 1440}, {1920, 1200}, {1920, 1080},
                                         {1600, 900},  {1366, 768},  {1280, 1024}, {1280, 720},
                                         {1024, 768},  {800, 600},   {640, 480}};

} // namespace

std::vector<dix::VideoMode> MemoryDisplay::modes(render::Size preferred) const
{
    std::vector all = configured_modes_;
    if (const auto found = std::ranges::find(all, preferred, &dix::VideoMode::size); found != all.end())
        std::rotate(all.begin(), found, found + 1);
    else
        all.insert(all.begin(), dix::VideoMode::without_monitor(preferred, frame_rate_));
    for (const render::Size size : common_sizes)
        if (auto mode = dix::VideoMode::without_monitor(size, frame_rate_);
            std::ranges::count(all, mode.name, &dix::VideoMode::name) == 0)
            all.push_back(std::move(mode));
    return all;
}

dix::DisplayAbilities MemoryDisplay::abilities()
{
    return {.smallest = {1, 1}, .largest = {32767, 32767}, .rotations = 0x3f, .transforms = true, .gamma_size = 256};
}

std::vector<dix::Connector> MemoryDisplay::connectors() const
{
    std::vector<dix::Connector> all;
    for (std::size_t index = 0; index < std::max(connector_count, first_monitors_.size()); ++index) {
        // Scripts written for Xvfb know its output by the first name.
        all.push_back({
            .name = index == 0 ? "screen" : fmt::format("virtual-{}", index),
            .is_connected = index == 0,
            .modes = modes(index < first_monitors_.size() ? first_monitors_[index] : first_size_),
            .is_primary = index == 0 && has_measured_monitors_,
            .properties = {{.name = "non-desktop", .value = dix::ConnectorProperty::Numbers{0}, .range = {0, 1}}},
            .is_sized_by_mode = has_measured_monitors_,
        });
    }
    return all;
}

dix::Scanout MemoryDisplay::scanout(std::size_t index) const
{
    return index < first_monitors_.size() ? dix::Scanout{connectors().at(index).modes.front()} : dix::Scanout{};
}

render::Buffer MemoryDisplay::allocate(render::Size size, int depth) const
{
    return allocator_ ? allocator_(size, depth) : render::screen_buffer(size, depth);
}

void MemoryDisplay::resize(render::Size size)
try {
    if (size == framebuffer_.size())
        return;
    render::Buffer resized = allocate(size, framebuffer_.depth());
    renderer().copy_all({resized, {}, resized.bounds() & framebuffer_.bounds()}, framebuffer_, {});
    framebuffer_ = std::move(resized);
} catch (const std::system_error& failure) {
    os::log::warning("{}", failure.what());
    throw std::bad_alloc{};
}

} // namespace drivers
