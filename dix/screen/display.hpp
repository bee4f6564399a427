#pragma once

#include "dix/screen/connector.hpp"
#include "os/fd.hpp"
#include "os/handle.hpp"
#include "os/signal.hpp"
#include "render/software/software_renderer.hpp"

namespace dix {

class RenderDevice;

/// Holds a cursor that is ready to be displayed.
struct CursorImage {
    /// The pixels have depth 32, and are ARGB with premultiplied alpha.
    render::Buffer pixels;
    render::Point hotspot;
};

/// Displays one screen, on monitors or nowhere at all. Drivers implement it, and it outlives server resets.
class Display : os::Pinned {
public:
    virtual ~Display() = default;

    /// Returns the screen's pixels. The server draws here, and never sees the cursor in them.
    virtual render::Buffer& framebuffer() = 0;

    /// Returns what draws on this screen and its pixmaps.
    virtual render::Renderer& renderer() { return software_renderer_; }

    /// Returns whether the display needs to hear of damage. If not, the server does not work it out.
    virtual bool wants_damage() const = 0;
    /// Reports that part of the framebuffer has changed. It is called for each drawing request, so it must be cheap.
    virtual void damage(const render::Box& box) = 0;

    /// Sets the cursor's image. Null hides the cursor.
    virtual void set_cursor(std::shared_ptr<const CursorImage> image) = 0;
    /// Moves the cursor so that its hotspot is at `position`.
    virtual void move_cursor(render::Point position) = 0;

    /// Blanks or unblanks the display, for the screen saver. The framebuffer keeps its contents.
    virtual void set_blanked(bool blanked) = 0;

    // A display that overrides none of the rest keeps its size, and has no monitors to configure.

    virtual DisplayAbilities abilities() { return {framebuffer().size(), framebuffer().size()}; }
    /// Returns the cards, if the display has any. Like a connector, each keeps its index.
    virtual std::vector<CardInfo> cards() const { return {}; }
    /// Returns the connectors. Each keeps its index: the list can grow, but never shrinks.
    virtual std::vector<Connector> connectors() const { return {}; }
    /// Returns what the connector with this index shows. The server asks when it starts, and after `changed`.
    virtual Scanout scanout(std::size_t index) const
    {
        const auto all = connectors();
        return index == 0 && !all.at(0).modes.empty() ? Scanout{all[0].modes.front()} : Scanout{};
    }
    /// Returns whether the connector with this index takes the scanout. If not, nothing has changed. The monitor may
    /// get it later. If it then fails to, the display goes back to what it had and emits `changed`.
    virtual bool show(std::size_t, const Scanout&) { return false; }
    /// While changes are gathered, the display may keep them back, to make them all in one step.
    virtual void gather_changes(bool) {}
    /// Calls back once, when the display has finished setting modes and probing. Until then, show() and set_property()
    /// can block. The subscription is null if there is nothing to wait for. The callback must not use the display.
    [[nodiscard]] virtual os::Subscription await_idle(const std::function<void()>&) { return {}; }
    /// Resizes the framebuffer to a size that the display's abilities allow. Pixels keep their places. Throws
    /// std::bad_alloc.
    virtual void resize(render::Size) {}
    /// Restores the display's initial state, for a server reset.
    virtual void restore() {}

    /// Sets a connector's gamma ramps, which have the size that the display's abilities give.
    virtual void set_gamma(std::size_t, const GammaRamps&) {}
    /// Sets a property that is not immutable to a value that it allows. Returns whether it has taken effect.
    virtual bool set_property(std::size_t, const std::string&, const ConnectorProperty::Value&) { return false; }
    /// Looks for monitors that came or went unannounced, emits `changed` if there are any, and then calls back as
    /// await_idle() does.
    [[nodiscard]] virtual os::Subscription probe(const std::function<void()>&) { return {}; }

    /// Turns connectors off for a lease, and on again as they were when that fails or ends.
    virtual void vacate(std::span<const std::size_t>) {}
    /// Leases vacated connectors, once the display is idle, and returns a descriptor that can drive them. It is empty
    /// if that is impossible. Connector::lease identifies the lease until the descriptor is closed or it is revoked.
    virtual os::Fd lease(std::span<const std::size_t>) { return {}; }
    virtual void revoke_lease(std::uint32_t) {}

    /// Returns the last vblank of the monitor that shows most of the area, or nothing if no enabled monitor shows it.
    virtual std::optional<Refresh> latest_refresh(const render::Box&) { return std::nullopt; }
    /// Returns the GPU that clients render with, or null unless they can render into buffers that the server can read.
    virtual RenderDevice* render_device() { return nullptr; }

    /// Returns whether what is drawn between two vblanks appears only at the second, as it does with page flips.
    virtual bool shows_frames_late() const { return false; }
    /// Calls back when the monitor that shows most of the area displays all damage so far, or has stopped trying. The
    /// subscription is null if there is nothing to wait for. The callback must not use the display.
    [[nodiscard]] virtual os::Subscription await_frame(const render::Box&, const std::function<void()>&) { return {}; }
    /// Returns whether a monitor shows exactly this area, and will scan the dma-buf out if the framebuffer borrows it
    /// there; see Renderer::lend().
    virtual bool prepare_flip(const render::Box&, const render::BufferRef&, FlipWishes) { return false; }
    /// Returns the modifiers that the monitor which shows exactly this area can scan out, if there is such a monitor.
    virtual std::vector<std::uint64_t> scanout_modifiers(const render::Box&) { return {}; }
    virtual bool can_flip_between_vblanks() const { return false; }

    /// The display emits this when something outside the server has changed connectors() or scanout(), such as a
    /// monitor being plugged in or a nested window being resized. The argument is the size that the screen should now
    /// have. The display must not resize the framebuffer itself: the server calls resize(), reads the connectors and
    /// their scanouts again, and tells its clients. Without RANDR, or without memory, the framebuffer keeps its size.
    /// Emit it from the event loop or from restore(), never from within another of these functions.
    os::Signal<render::Size> changed;

private:
    render::SoftwareRenderer software_renderer_;
};

} // namespace dix
