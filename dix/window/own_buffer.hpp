#pragma once

#include "dix/window/window.hpp"

/// A window whose Storage says so, or that has backing store, or another depth than its parent, is drawn with its
/// inferiors on a buffer of its own. Unless it is detached, whatever is drawn there is copied at once to where the
/// window shows on its parent's.
namespace dix {

bool needs_own_buffer(const Window& window);

/// Returns a buffer for the window's present size. It starts with what the parent's buffer holds at that place, as a
/// window without a background expects. If there is no room for all of it, it covers the top left part.
render::BufferRef make_own_buffer(const Window& window);

/// Copies part of the window's own buffer to its parent's: what is in both `clip` and `box`, moved by `offset`.
void show_own_buffer(Window& window, const render::Region& clip, const render::Box& box, render::Point offset = {});

/// Shows a region that nothing covers any more. What the buffer is too small for is black, as the pixels that were
/// there may be another client's.
void uncover_own_buffer(Window& window, const render::Region& region);

} // namespace dix
