#pragma once

#include "dix/screen/connector.hpp"
#include "drivers/drm/atomic.hpp"
#include "render/region.hpp"

namespace drivers {

/// A monitor at its preferred mode, with the CRTC and the primary plane that drive it.
class Output {
public:
    /// The card's first connected monitor that some CRTC can drive.
    static std::optional<Output> find(const Card& card);

    const std::string& name() const { return name_; }
    render::Size size() const { return {mode_.hdisplay, mode_.vdisplay}; }
    dix::Connector connector() const;
    std::chrono::microseconds frame_time() const;
    std::uint32_t crtc_id() const { return crtc_.id(); }

    /// Sets the mode, and turns off whatever else the last user of the card left on. Returns zero, or the errno.
    int light(std::uint32_t framebuffer) const;
    int darken() const;
    /// Shows another framebuffer from the next refresh on; the card then sends an event with `event_data`.
    int flip(std::uint32_t framebuffer, const render::Region& damage, void* event_data) const;

private:
    Output(const Card& card, const drmModeConnector& connector, std::uint32_t crtc, std::uint32_t plane);

    const Card& card_;
    std::string name_;
    drmModeModeInfo mode_;
    render::Size millimetres_;
    KmsObject connector_;
    KmsObject crtc_;
    KmsObject plane_;
};

} // namespace drivers
