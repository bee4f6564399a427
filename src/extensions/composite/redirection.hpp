#pragma once

#include "dix/protocol/composite.hpp"
#include "dix/window/window.hpp"

/// These functions record which clients want which windows kept off the screen. The core hears only the outcome, as
/// each window's Storage.
namespace extensions::composite {

using Mode = x::composite::Redirect;

/// These throw BadAccess if a window would be redirected manually twice.
void redirect(dix::Window& window, dix::Client& client, Mode mode);
void redirect_children(dix::Window& parent, dix::Client& client, Mode mode);

/// These throw BadValue unless the client has asked for that redirection.
/// A child that was redirected along with its siblings can be let go by itself.
void unredirect(dix::Window& window, const dix::Client& client, Mode mode);
void unredirect_children(dix::Window& parent, const dix::Client& client, Mode mode);

/// Gives a window what its new parent's children have, in place of what the former's have.
void inherit_redirection(dix::Window& window, const dix::Window* former_parent);
/// Returns whether the client has ever redirected a window.
bool has_redirected(const dix::Client& client);
void end_redirections(const dix::Client& closing);

} // namespace extensions::composite
