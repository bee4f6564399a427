#include "input/input.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

/// How many of a client's HideCursor requests stand on each screen, as an attachment of it.
struct Hidings {
    std::map<const dix::Screen*, std::uint64_t> counts;
};

struct HidingWatch {
    os::Subscription closing;
};

void update_hiding(input::Input& input, const dix::Screen& screen)
{
    input.shown_cursor.set_hidden(screen,
                                  std::ranges::any_of(input.server.dispatcher.clients(), [&](const auto& client) {
                                      const auto* hidings = client->attachments.template find<Hidings>();
                                      return hidings && hidings->counts.contains(&screen);
                                  }));
}

void hide_cursor(input::Input& input, Client& client, const xf::HideCursor& request)
{
    const dix::Screen& screen = client.find<Window>(request.window, Access::manage).screen();
    ++client.attachments.get<Hidings>().counts[&screen];
    update_hiding(input, screen);
}

void unhide_cursor(input::Input& input, Client& client, const xf::ShowCursor& request)
{
    const dix::Screen& screen = client.find<Window>(request.window, Access::manage).screen();
    auto& counts = client.attachments.get<Hidings>().counts;
    const auto found = counts.find(&screen);
    if (found == counts.end())
        throw x::BadMatch{};
    if (--found->second == 0)
        counts.erase(found);
    update_hiding(input, screen);
}

void end_hidings(input::Input& input, Client& client)
{
    if (auto* hidings = client.attachments.find<Hidings>())
        for (const auto& [screen, count] : std::exchange(hidings->counts, {}))
            update_hiding(input, *screen);
}

} // namespace

void add_hiding_requests(Context& context)
{
    context.attachments.get<HidingWatch>().closing =
        context.server.signals.client_closing.subscribe(std::bind_front(end_hidings, std::ref(context.input)));
    context.server.requests.on(context.input, hide_cursor);
    context.server.requests.on(context.input, unhide_cursor);
}

} // namespace extensions::xfixes
