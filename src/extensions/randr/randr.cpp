#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/requests.hpp"
#include "src/extensions/version.hpp"

namespace extensions {
namespace {

x::randr::QueryVersionReply query_randr_version(dix::Client&, const x::randr::QueryVersion& request)
{
    return lesser_version<x::randr::QueryVersionReply>({request.major_version, request.minor_version}, {1, 6});
}

struct DisplayWatches {
    std::vector<os::Subscription> subscriptions;
};

} // namespace

void install_randr(input::Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(query_randr_version);
    randr::add_event_requests(table);
    randr::add_screen_requests(table);
    randr::add_legacy_requests(table);
    randr::add_crtc_requests(table);
    randr::add_panning_requests(input);
    randr::add_output_requests(table);
    randr::add_property_requests(table);
    randr::add_monitor_requests(table);
    randr::add_provider_requests(table);
    randr::confine_pointer_to_monitors(input);

    for (const auto& screen : input.server.screens) {
        // A layout that was made after a change could not tell what is new.
        randr::Layout& layout = randr::Layout::of(*screen);
        input.attachments.get<DisplayWatches>().subscriptions.push_back(
            screen->display().changed.subscribe([&layout](render::Size size) { layout.follow_display(size); }));
    }
}

} // namespace extensions
