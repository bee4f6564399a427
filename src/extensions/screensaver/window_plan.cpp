#include "src/extensions/screensaver/window_plan.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/tree.hpp"

namespace extensions::screensaver {

WindowPlan::WindowPlan(dix::Client& client, dix::Screen& screen, const x::screensaver::SetAttributes& request)
    : client_{&client}, root_{screen.root()}, window_{client, root_, request}
{
    window_.attributes.override_redirect = true;
}

dix::Window& WindowPlan::show(x::Id id) const
{
    auto& window = root_.server().resources.create<dix::Window>(id, root_.screen(), &root_, window_.geometry,
                                                                *window_.visual, window_.depth);
    window.attributes = window_.attributes;
    add_to_tree(window);
    if (client_)
        window.selections.select(*client_, window_.event_mask);
    map_window(window, nullptr);
    return window;
}

} // namespace extensions::screensaver
