#pragma once

#include "dix/screen/connector.hpp"
#include "os/handle.hpp"
#include "os/signal.hpp"
#include "render/software/software_renderer.hpp"

namespace dix {

class RenderDevice;

/// A cursor, ready to show.
struct CursorImage {
    /// Depth 32: ARGB with premultiplied alpha.
    render::Buffer pixels;
    render::Point hotspot;
};

/// What shows one screen: monitors, or nothing at all. Drivers implement it, and it outlives server resets.
class Display : os::Pinned {
public:
    virtual ~Display() = default;

    /// The screen's pixels, in ordinary memory. The server draws here and never sees the cursor in it.
    virtual render::Buffer& framebuffer() = 0;

    /// Returns what draws on this screen and its pixmaps.
    virtual render::Renderer& renderer() { return software_renderer_; }

    /// Whether the display needs to hear of damage. If not, the server does not work it out.
    virtual bool wants_damage() const = 0;
    /// Part of the framebuffer has changed. It is called for each drawing request, so it must be cheap.
    virtual void damage(const render::Box& box) = 0;

    /// Null hides the cursor.
    virtual void set_cursor(std::shared_ptr<const CursorImage> image) = 0;
    /// Where the hotspot is.
    virtual void move_cursor(render::Point position) = 0;

    /// The screen saver's blanking. The framebuffer keeps its contents.
    virtual void set_blanked(bool blanked) = 0;

    // A display that overrides none of the rest keeps its size, and has no monitors to configure.

    virtual DisplayAbilities abilities() { return {framebuffer().size(), framebuffer().size()}; }
    /// Each keeps its index: the list can grow, but never shrinks.
    virtual std::vector<Connector> connectors() const { return {}; }
    /// What the connector with this index shows. The server asks when it starts, and after `changed`.
    virtual Scanout scanout(std::size_t index) const
    {
        const auto all = connectors();
        return index == 0 && !all.at(0).modes.empty() ? Scanout{all[0].modes.front()} : Scanout{};
    }
    /// Returns whether the connector with this index now shows the scanout. If not, nothing has changed.
    virtual bool show(std::size_t, const Scanout&) { return false; }
    /// To a size that its abilities allow. Pixels keep their places. Throws std::bad_alloc.
    virtual void resize(render::Size) {}
    /// Goes back to how it started, for a server reset.
    virtual void restore() {}

    /// The ramps have the size that its abilities give.
    virtual void set_gamma(std::size_t, const GammaRamps&) {}
    /// For a property that is not immutable, and a value that it allows. Returns whether it has taken effect.
    virtual bool set_property(std::size_t, const std::string&, const ConnectorProperty::Value&) { return false; }
    /// Looks for monitors that came or went unannounced, and emits `changed` if there are any.
    virtual void probe() {}

    /// Returns the last vblank of the monitor that shows most of the area, or nothing if no enabled monitor shows it.
    virtual std::optional<Refresh> latest_refresh(const render::Box&) { return std::nullopt; }
    /// Null unless clients can render into buffers that the server can read.
    virtual RenderDevice* render_device() { return nullptr; }

    /// To be emitted when something outside the server has changed connectors() or scanout(), such as a monitor being
    /// plugged in or a nested window being resized. The argument is the size that the screen should now have.
    /// The display must not resize the framebuffer itself: the server calls resize(), reads the connectors and their
    /// scanouts again, and tells its clients. Without RANDR, or without memory, the framebuffer keeps its size.
    /// Emit it from the event loop or from probe(), never from within another of these functions.
    os::Signal<render::Size> changed;

private:
    render::SoftwareRenderer software_renderer_;
};

} // namespace dix
