#include "src/extensions/composite/overlay.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/server.hpp"
#include "dix/window/configure.hpp"
#include "dix/window/tree.hpp"

namespace extensions::composite {

dix::Window& Overlay::acquire(dix::Client& client)
{
    if (!window())
        create();
    ++users_[&client];
    map_window(*window(), nullptr);
    return *window();
}

void Overlay::release(const dix::Client& client)
{
    const auto user = users_.find(&client);
    if (user == users_.end())
        throw x::BadMatch{};
    if (--user->second == 0)
        users_.erase(user);
    destroy_if_unused();
}

dix::Window* Overlay::window() const
{
    return screen_.server().resources.find<dix::Window>(id_);
}

void Overlay::create()
{
    dix::Server& server = screen_.server();
    dix::Window& root = screen_.root();
    if (id_ == x::none) {
        id_ = server.resources.next_server_id();
        closing_ = server.signals.client_closing.subscribe([this](const dix::Client& client) {
            users_.erase(&client);
            destroy_if_unused();
        });
    }
    auto& window = server.resources.create<dix::Window>(id_, screen_, &root, dix::Geometry{.size = root.size()},
                                                        root.visual(), root.depth());
    window.attributes.border = root.attributes.border;
    window.attributes.override_redirect = true;
    window.attributes.colormap = &screen_.default_colormap();
    window.stays_on_top = true;
    add_to_tree(window);
    tree_changed_ = server.signals.tree_changed.subscribe([this, size = root.size()]() mutable {
        if (std::exchange(size, screen_.root().size()) != screen_.root().size())
            fit_to_screen();
    });
}

void Overlay::fit_to_screen() const
{
    if (window())
        configure_window(*window(), {.size = screen_.root().size()}, std::nullopt);
}

void Overlay::destroy_if_unused()
{
    if (!users_.empty())
        return;
    tree_changed_ = {};
    screen_.server().resources.free(id_);
}

} // namespace extensions::composite
