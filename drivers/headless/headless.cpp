#include "drivers/headless/headless.hpp"

#include "drivers/gpu/gpu.hpp"
#include "drivers/headless/memory_display.hpp"
#include "os/log.hpp"

#include <list>

namespace drivers {
namespace {

/// Tests written for Xvfb expect a mouse and a keyboard as devices 6 and 7, which XTEST can drive.
struct IdleDevices : InputSource {
    explicit IdleDevices(input::Hub& hub)
        : mouse{hub.plug({.name = "Xebec mouse", .kind = input::DeviceKind::pointer, .buttons = 3})},
          keyboard{hub.plug({.name = "Xebec keyboard", .kind = input::DeviceKind::keyboard})}
    {}

    std::unique_ptr<input::Port> mouse;
    std::unique_ptr<input::Port> keyboard;
};

class Headless : public Backend {
public:
    Headless(std::span<const ScreenFormat> screens, const FramebufferSource& source, const GpuSettings& settings)
    {
        open_renderer(settings);
        for (const ScreenFormat& format : screens) {
            const int index = static_cast<int>(displays_.size());
            displays_.emplace_back(format, source ? std::bind_front(source, index) : MemoryDisplay::Allocator{});
            if (gpu_ || surfaceless_)
                displays_.back().draw_with(gpu_ ? gpu_->renderer() : *surfaceless_, gpu_.get());
        }
    }

    std::vector<dix::Display*> displays() override
    {
        std::vector<dix::Display*> all;
        for (MemoryDisplay& display : displays_)
            all.push_back(&display);
        return all;
    }

    std::unique_ptr<InputSource> open_input(input::Hub& hub) override { return std::make_unique<IdleDevices>(hub); }

    void switch_vt(int) override {}

private:
    void open_renderer(const GpuSettings& settings)
    {
        if (!settings.render_node.empty()) {
            gpu_ = open_gpu(settings.render_node == "auto" ? find_render_nodes() : std::vector{settings.render_node},
                            settings);
        } else if (settings.renderer == RendererChoice::gles) {
            try {
                surfaceless_.emplace(nullptr);
            } catch (const std::runtime_error& failure) {
                throw std::runtime_error{fmt::format("-renderer gles: {}", failure.what())};
            }
            os::log::info("drawing with OpenGL ES: {}", surfaceless_->name());
            surfaceless_->shuffle(settings.shuffle_seed);
        }
    }

    std::unique_ptr<Gpu> gpu_;
    /// Without a render node, EGL chooses what to draw with, and clients cannot share it.
    std::optional<render::GlesRenderer> surfaceless_;
    std::list<MemoryDisplay> displays_;
};

} // namespace

std::unique_ptr<Backend> open_headless(std::span<const ScreenFormat> screens, const FramebufferSource& source,
                                       const GpuSettings& gpu)
{
    return std::make_unique<Headless>(screens, source, gpu);
}

} // namespace drivers
