#pragma once

#include "dix/window/window.hpp"

/// These functions list what changes to the window tree would disturb, so that they can wait for paused requests.
namespace dix {

/// Claims the window, its inferiors and the part of its parent that it covers. That is enough to unmap, destroy,
/// restack, reshape or redirect it.
void claim_window(Claims& claims, Window& window);
/// Claims what a window would cover if it were mapped at this box of the parent.
void claim_place(Claims& claims, Window& parent, const render::Box& box);
/// Claims a window and all that shows in it, for a change to any of its children.
void claim_children(Claims& claims, Window& parent);
/// Claims what freeing an owner's windows, and rescuing its save-set, would change.
void claim_windows_of(Claims& claims, Owner& owner);

} // namespace dix
