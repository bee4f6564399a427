#include "dix/server.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/requests.hpp"
#include "dix/window/save_set.hpp"
#include "dix/window/tree_claims.hpp"
#include "os/out_of_memory.hpp"

namespace dix {

Server::Server(os::EventLoop& event_loop, Settings initial_settings, std::span<Display* const> displays)
    : loop{event_loop},
      settings{std::move(initial_settings)},
      access{settings.access},
      fonts{settings.font_path},
      selections{signals},
      saver{loop, settings.saver, displays},
      dispatcher{*this}
{
    fonts.set_screen_resolution(settings.dots_per_inch);
    for (Display* display : displays)
        screens.push_back(std::make_unique<Screen>(*this, static_cast<int>(screens.size()), *display));

    for (const auto add : {add_access_requests, add_attribute_requests, add_colormap_requests, add_connection_requests,
                           add_copy_requests, add_cursor_requests, add_font_requests, add_gc_requests,
                           add_image_requests, add_pixmap_requests, add_property_requests, add_screen_requests,
                           add_selection_requests, add_shape_drawing_requests, add_text_requests, add_tree_requests})
        add(requests);

    subscriptions_ = {signals.claiming_close_down.subscribe(claim_windows_of),
                      signals.owner_leaving.subscribe([](Owner& owner) {
                          os::unless_out_of_memory([&] { rescue_save_set(owner); });
                          free_all_colors(owner);
                      })};
}

void Server::flush_drawing() const
{
    for (const auto& screen : screens)
        os::unless_out_of_memory([&] { screen->renderer().flush(); });
}

void Server::broadcast(const wire::Event& event) const
{
    for (const auto& client : dispatcher.clients())
        client->send(event);
}

} // namespace dix
