#pragma once

#include "dix/screen/render_device.hpp"
#include "drivers/drm/output/arrangement.hpp"
#include "drivers/drm/output/outputs.hpp"
#include "drivers/gpu/gpu.hpp"

namespace drivers {

/// Displays a screen on the monitors of a seat's cards. It arranges them itself as they come and go, until a client
/// does. From then on, it steps in only if the user would be left with no picture.
class DrmDisplay : public dix::Display, public MonitorLink {
public:
    DrmDisplay(os::EventLoop& loop, Seat& seat, const Cards& cards, const ConsoleSettings& settings);

    render::Buffer& framebuffer() override { return scene_.pixels; }
    render::Renderer& renderer() override { return scene_.renderer; }
    bool wants_damage() const override { return true; }
    void damage(const render::Box& box) override;
    void set_cursor(std::shared_ptr<const dix::CursorImage> image) override;
    void move_cursor(render::Point position) override;
    void set_blanked(bool blanked) override { outputs_.set_powered(!blanked); }

    dix::DisplayAbilities abilities() override;
    std::vector<dix::CardInfo> cards() const override;
    std::vector<dix::Connector> connectors() const override;
    dix::Scanout scanout(std::size_t index) const override { return outputs_.all().at(index).scanout; }
    bool show(std::size_t index, const dix::Scanout& scanout) override;
    void gather_changes(bool gathers) override { outputs_.gather_changes(gathers); }
    os::Subscription await_idle(const std::function<void()>& callback) override
    {
        return outputs_.await_idle(callback);
    }
    void resize(render::Size size) override;
    void restore() override;
    void set_gamma(std::size_t index, const dix::GammaRamps& ramps) override;
    bool set_property(std::size_t index, const std::string& name, const dix::ConnectorProperty::Value& value) override;
    os::Subscription probe(const std::function<void()>& callback) override { return outputs_.probe(callback); }

    void vacate(std::span<const std::size_t> indexes) override;
    os::Fd lease(std::span<const std::size_t> indexes) override;
    void revoke_lease(std::uint32_t lease) override { outputs_.revoke_lease(lease); }

    std::optional<dix::Refresh> latest_refresh(const render::Box& area) override;
    dix::RenderDevice* render_device() override { return gpu_ ? gpu_.get() : render_device_.get(); }
    bool shows_frames_late() const override { return true; }
    os::Subscription await_frame(const render::Box& area, const std::function<void()>& callback) override;
    bool prepare_flip(const render::Box& area, const render::BufferRef& buffer, dix::FlipWishes wishes) override;
    std::vector<std::uint64_t> scanout_modifiers(const render::Box& area) override;
    bool can_flip_between_vblanks() const override;

    input::Transform panel_to_screen(const PanelHint& hint) const override;
    void foresee(const PointerStep& step) override { scene_.forecast.foresee(step); }
    void catch_up() override;

private:
    /// This is all that the arrangement depends on.
    using Monitors = std::vector<std::pair<std::string, std::vector<dix::VideoMode>>>;

    /// Returns the head that shows most of the area, or null if none shows any.
    Head* head_for(const render::Box& area) const;
    Monitors monitors() const;
    /// Enables each monitor at its preferred mode, or as near to that as the cards allow. Returns the errno of the
    /// first refusal.
    int arrange_monitors();
    bool has_picture() const;
    /// Returns the screen size that the monitors need as they were arranged, or the current size if none is enabled.
    render::Size arranged_size() const;
    void follow_probe();
    void follow_refusal(int error, bool was_change);
    void announce();
    void keep_earlier_pictures();

    Seat& seat_;
    const bool varies_refresh_;
    std::unique_ptr<Gpu> gpu_;
    Scene scene_;
    Outputs outputs_;
    std::unique_ptr<dix::RenderDevice> render_device_;
    Monitors known_monitors_;
    bool is_arranged_by_client_ = false;
    /// This is true if the monitors came to need arranging while another user had the card.
    bool needs_arranging_ = false;
    /// The server has been asked for this size, and has yet to call resize().
    std::optional<render::Size> wanted_size_;
    /// This is the errno with which a card last refused to set its modes.
    int last_refusal_ = 0;
    std::uint32_t last_lease_ = 0;
    os::Timer announcement_;
};

/// Returns where each output would be if no client had a say.
std::vector<Placement> preferred_placements(const OutputList& outputs);

} // namespace drivers
