#pragma once

#include "dix/window/window.hpp"

/// A client's save-set lists other clients' windows that must survive when its own, such as frames, are destroyed.
namespace dix {

struct SaveSetEntry {
    os::Weak<Window> window;
    /// If this is true, the window is reparented to the root rather than to the nearest ancestor that stays.
    bool to_root = false;
    bool map = true;
};

/// Throws BadMatch for the client's own window.
void change_save_set(Client& client, x::SetMode mode, const SaveSetEntry& entry);

void rescue_save_set(Owner& owner);
/// Lists what rescue_save_set() would change.
void claim_save_set(Claims& claims, const Owner& owner);

} // namespace dix
