#pragma once

#include "dix/screen/connector.hpp"
#include "os/handle.hpp"
#include "render/region.hpp"
#include "render/surface.hpp"

namespace dix {

/// A cursor, ready to show.
struct CursorImage {
    /// Depth 32: ARGB with premultiplied alpha.
    render::Surface pixels;
    render::Point hotspot;
};

/// What shows one screen: a monitor, or nothing at all. Drivers implement it, and it outlives server resets.
class Display : os::Pinned {
public:
    virtual ~Display() = default;

    /// The screen's pixels, in ordinary memory. The server draws here and never sees the cursor in it.
    virtual render::Surface& framebuffer() = 0;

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
    virtual std::vector<Connector> connectors() const { return {}; }
    /// Returns whether the connector with this index now shows the scanout. If not, nothing has changed.
    virtual bool show(std::size_t, const Scanout&) { return false; }
    /// To a size that its abilities allow. Pixels keep their places. Throws std::bad_alloc.
    virtual void resize(render::Size) {}
    /// Goes back to how it started, for a server reset.
    virtual void restore() {}
};

} // namespace dix
