#pragma once

#include "dix/screen/render_device.hpp"
#include "drivers/drm/drm.hpp"
#include "drivers/drm/output/outputs.hpp"
#include "drivers/gpu/gpu.hpp"
#include "drivers/udev.hpp"

namespace drivers {

/// Displays a screen on a card's monitors. It arranges them itself as they come and go, until a client does. From then
/// on, it steps in only if the user would be left with no picture.
class DrmDisplay : public dix::Display {
public:
    DrmDisplay(os::EventLoop& loop, Seat& seat, const Card& card, const ConsoleSettings& settings);

    render::Buffer& framebuffer() override { return scene_.pixels; }
    render::Renderer& renderer() override { return scene_.renderer; }
    bool wants_damage() const override { return true; }
    void damage(const render::Box& box) override;
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override;
    void move_cursor(render::Point position) override;
    void set_blanked(bool blanked) override;

    dix::DisplayAbilities abilities() override;
    std::vector<dix::Connector> connectors() const override;
    dix::Scanout scanout(std::size_t index) const override { return outputs_.all().at(index).scanout; }
    bool show(std::size_t index, const dix::Scanout& scanout) override;
    void resize(render::Size size) override;
    void restore() override;
    void set_gamma(std::size_t index, const dix::GammaRamps& ramps) override;
    bool set_property(std::size_t index, const std::string& name, const dix::ConnectorProperty::Value& value) override;
    void probe() override;

    std::optional<dix::Refresh> latest_refresh(const render::Box& area) override;
    dix::RenderDevice* render_device() override { return gpu_ ? gpu_.get() : render_device_.get(); }
    bool shows_frames_late() const override { return true; }
    os::Subscription await_frame(const render::Box& area, const std::function<void()>& callback) override;
    bool prepare_flip(const render::Box& area, const render::BufferRef& buffer, bool may_tear) override;
    std::vector<std::uint64_t> scanout_modifiers(const render::Box& area) override;
    bool can_flip_between_vblanks() const override;

private:
    /// Returns the head that shows most of the area, or null if none shows any.
    Head* head_for(const render::Box& area) const;
    std::vector<Placement> preferred_placements() const;
    /// Enables each monitor at its preferred mode, or as near to that as the card allows. Returns the errno of the
    /// first refusal.
    int arrange_monitors();
    bool has_picture() const;
    /// Returns the screen size that the monitors need as they were arranged, or the current size if none is enabled.
    render::Size arranged_size() const;
    void follow_card(Probe probe);
    void keep_earlier_pictures();

    Seat& seat_;
    const Card& card_;
    std::unique_ptr<Gpu> gpu_;
    Scene scene_;
    // It listens before the connectors are first read, so that no change slips between.
    DeviceWatch hot_plug_;
    Outputs outputs_;
    std::unique_ptr<dix::RenderDevice> render_device_;
    bool is_arranged_by_client_ = false;
    /// This is true if the monitors came to need arranging while another user had the card.
    bool needs_arranging_ = false;
    os::Clock::time_point next_probe_;
    os::Timer retry_;
    os::Subscription activity_;
};

} // namespace drivers
