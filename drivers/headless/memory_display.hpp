#pragma once

#include "dix/screen/display.hpp"
#include "drivers/headless/headless.hpp"

namespace drivers {

/// Keeps a screen in memory, where nothing displays it. Its monitors are only descriptions, so it can take any size and
/// any layout.
class MemoryDisplay : public dix::Display {
public:
    using Allocator = std::function<render::Buffer(render::Size size, int depth)>;

    /// Without an allocator, the framebuffer is ordinary memory.
    explicit MemoryDisplay(const ScreenFormat& format, Allocator allocator = {})
        : first_size_{format.size},
          first_monitors_{format.monitors.empty() ? std::vector{format.size} : format.monitors},
          configured_modes_{format.modes},
          has_measured_monitors_{format.has_measured_monitors},
          frame_rate_{format.frame_rate},
          allocator_{std::move(allocator)},
          framebuffer_{allocate(format.size, format.depth)}
    {}

    /// Replaces the software renderer, before the server starts. Clients may use the device, unless it is null.
    void draw_with(render::Renderer& renderer, dix::RenderDevice* device)
    {
        renderer_ = &renderer;
        render_device_ = device;
    }

    render::Buffer& framebuffer() override { return framebuffer_; }
    render::Renderer& renderer() override { return *renderer_; }
    dix::RenderDevice* render_device() override { return render_device_; }

    bool wants_damage() const override { return false; }
    void damage(const render::Box&) override {}
    void set_cursor(std::shared_ptr<const dix::CursorImage>) override {}
    void move_cursor(render::Point) override {}
    void set_blanked(bool) override {}

    dix::DisplayAbilities abilities() override;
    std::vector<dix::Connector> connectors() const override;
    dix::Scanout scanout(std::size_t index) const override;
    bool show(std::size_t, const dix::Scanout&) override { return true; }
    void resize(render::Size size) override;
    void restore() override { resize(first_size_); }
    std::optional<dix::Refresh> latest_refresh(const render::Box&) override
    {
        return dix::Refresh::at_steady_rate(std::chrono::nanoseconds{std::chrono::seconds{1}} / frame_rate_);
    }

protected:
    /// Returns a mode of the preferred size, then the other configured modes, and then the common ones.
    std::vector<dix::VideoMode> modes(render::Size preferred) const;

private:
    render::Buffer allocate(render::Size size, int depth) const;

    render::Size first_size_;
    std::vector<render::Size> first_monitors_;
    std::vector<dix::VideoMode> configured_modes_;
    bool has_measured_monitors_;
    int frame_rate_;
    Allocator allocator_;
    render::Buffer framebuffer_;
    render::Renderer* renderer_ = &Display::renderer();
    dix::RenderDevice* render_device_ = nullptr;
};

} // namespace drivers
