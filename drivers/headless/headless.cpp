#include "drivers/headless/headless.hpp"

#include <list>

namespace drivers {
namespace {

class MemoryDisplay : public dix::Display {
public:
    explicit MemoryDisplay(const ScreenFormat& format) : framebuffer_{format.size, format.depth} {}

    render::Surface& framebuffer() override { return framebuffer_; }

    // With no monitor, there is nothing to bring up to date.
    bool wants_damage() const override { return false; }
    void damage(const render::Box&) override {}
    void set_cursor(std::shared_ptr<const dix::CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool) override {}

private:
    render::Surface framebuffer_;
};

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
    explicit Headless(std::span<const ScreenFormat> screens) : displays_{screens.begin(), screens.end()} {}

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

std::unique_ptr<Backend> open_headless(std::span<const ScreenFormat> screens)
{
    return std::make_unique<Headless>(screens);
}

} // namespace drivers
