#include "dix/window/tree_claims.hpp"

#include "dix/window/save_set.hpp"

namespace dix {

void claim_window(Claims& claims, Window& window)
{
    claims.add_object(&window, render::Access::write);
    if (window.is_input_only())
        return;
    window.claim(claims, window.clips.visible, render::Access::write);
    if (window.is_viewable() && window.parent())
        claim_place(claims, *window.parent(), window.geometry().outer_box());
}

void claim_place(Claims& claims, Window& parent, const render::Box& box)
{
    parent.claim(claims, parent.clips.visible & box, render::Access::write);
}

void claim_children(Claims& claims, Window& parent)
{
    claims.add_object(&parent, render::Access::write);
    claim_place(claims, parent, parent.outer_bounds());
}

void claim_windows_of(Claims& claims, Owner& owner)
{
    if (owner.client && owner.close_down != x::CloseDown::destroy_all)
        return;
    for (Resource* resource : owner.resources.all())
        if (auto* window = resource->as<Window>())
            claim_window(claims, *window);
    claim_save_set(claims, owner);
}

} // namespace dix
