#include "dix/window/save_set.hpp"

#include "dix/window/tree.hpp"
#include "dix/window/tree_claims.hpp"

namespace dix {
namespace {

struct SaveSet {
    std::vector<SaveSetEntry> entries;
};

/// A window without this attachment is in no save set.
struct WasSaved {};

/// The nearest ancestor that is neither the owner's window nor inside one.
Window& safe_parent(const Window& window, const Owner& owner)
{
    Window* parent = window.parent();
    for (const Window* ancestor = parent; ancestor; ancestor = ancestor->parent())
        if (owner.in_range(ancestor->id()))
            parent = ancestor->parent();
    return *parent;
}

} // namespace

void change_save_set(Client& client, x::SetMode mode, const SaveSetEntry& entry)
{
    if (client.owner().in_range(entry.window->id()))
        throw x::BadMatch{};
    auto& entries = client.owner().attachments.get<SaveSet>().entries;
    if (entry.window->attachments.find<WasSaved>() || entries.size() == entries.capacity())
        std::erase_if(entries,
                      [&](const SaveSetEntry& other) { return !other.window || other.window == entry.window.get(); });
    if (mode == x::SetMode::insert) {
        entry.window->attachments.get<WasSaved>();
        entries.push_back(entry);
    }
}

void claim_save_set(Claims& claims, const Owner& owner)
{
    const auto* save_set = owner.attachments.find<SaveSet>();
    if (!save_set)
        return;
    for (const SaveSetEntry& entry : save_set->entries) {
        if (!entry.window || !entry.window->parent())
            continue;
        Window& window = *entry.window;
        Window& parent = entry.to_root ? window.screen().root() : safe_parent(window, owner);
        claim_window(claims, window);
        claim_place(claims, parent, window.outer_bounds() + (window.origin() - parent.origin()));
    }
}

void rescue_save_set(Owner& owner)
{
    const auto* save_set = owner.attachments.find<SaveSet>();
    if (!save_set)
        return;
    for (const SaveSetEntry& entry : save_set->entries) {
        if (!entry.window || !entry.window->parent())
            continue;
        Window& window = *entry.window;
        Window& parent = entry.to_root ? window.screen().root() : safe_parent(window, owner);
        if (!entry.map)
            unmap_window(window);
        if (&parent != window.parent()) {
            // A parent of another depth has no background that this window could share.
            Filling& background = window.attributes.background;
            if (background.kind == Filling::Kind::parent_relative && parent.depth() != window.depth())
                background = {};
            const render::Point corner = window.origin() + window.outer_bounds().corner() - parent.origin();
            reparent_window(window, parent, {static_cast<std::int16_t>(corner.x), static_cast<std::int16_t>(corner.y)},
                            nullptr);
        }
        if (entry.map)
            map_window(window, nullptr);
    }
}

} // namespace dix
