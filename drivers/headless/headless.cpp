#include "drivers/headless/headless.hpp"

#include "drivers/headless/memory_display.hpp"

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
    Headless(std::span<const ScreenFormat> screens, const FramebufferSource& source)
    {
        for (const ScreenFormat& format : screens) {
            const int index = static_cast<int>(displays_.size());
            displays_.emplace_back(format, source ? std::bind_front(source, index) : MemoryDisplay::Allocator{});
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
    std::list<MemoryDisplay> displays_;
};

} // namespace

std::unique_ptr<Backend> open_headless(std::span<const ScreenFormat> screens, const FramebufferSource& source)
{
    return std::make_unique<Headless>(screens, source);
}

} // namespace drivers
