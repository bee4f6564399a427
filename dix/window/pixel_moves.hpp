#pragma once

#include "dix/screen/screen.hpp"
#include "dix/window/window.hpp"

namespace dix {

/// An attachment of a root window, for those who can repeat a copy more cheaply than they can take its pixels.
struct PixelMoves {
    /// Returns the screen's, if the buffer is its framebuffer and anyone listens.
    static const PixelMoves* wanted_for(Screen& screen, const render::Buffer& buffer)
    {
        const auto* moves = screen.root().attachments.find<PixelMoves>();
        return moves && moves->moved.has_listeners() && &buffer == &screen.display().framebuffer() ? moves : nullptr;
    }

    /// A region of the framebuffer has been overwritten with the pixels that lay `shift` before it. The next
    /// `canvas_damaged` for the framebuffer reports this copy, and nothing else.
    os::Signal<const render::Region&, render::Point> moved;
};

} // namespace dix
