#include "dix/window/tree_claims.hpp"
#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/requests.hpp"
#include "src/extensions/version.hpp"

#include <list>

namespace extensions {
namespace {

x::randr::QueryVersionReply query_randr_version(dix::Client&, const x::randr::QueryVersion& request)
{
    return lesser_version<x::randr::QueryVersionReply>({request.major_version, request.minor_version}, {1, 6});
}

/// Passes a display's changes on to its layout. A new size waits for the paused requests that draw on the screen.
class DisplayWatch : os::Pinned {
public:
    // The layout is made now, since one that was made after a change could not tell what is new.
    explicit DisplayWatch(dix::Screen& screen)
        : layout_{randr::Layout::of(screen)},
          waiter_{screen.server().dispatcher.holds, [this] { follow(); }},
          changes_{screen.display().changed.subscribe([this](render::Size size) {
              size_ = size;
              follow();
          })},
          ungrabs_{
              screen.server().dispatcher.ungrabbed.subscribe([&screen] { screen.display().gather_changes(false); })}
    {}

private:
    void follow()
    {
        dix::Window& root = layout_.screen().root();
        const auto claim_resize = [&](dix::Claims& claims) {
            if (size_ != root.size())
                claim_children(claims, root);
        };
        if (waiter_.admit(claim_resize))
            layout_.follow_display(size_);
    }

    randr::Layout& layout_;
    render::Size size_;
    dix::Waiter waiter_;
    os::Subscription changes_;
    os::Subscription ungrabs_;
};

} // namespace

void install_randr(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(query_randr_version);
    randr::add_event_requests(table);
    randr::add_screen_requests(table);
    randr::add_legacy_requests(table);
    randr::add_crtc_requests(table);
    randr::add_panning_requests(context);
    randr::add_output_requests(table);
    randr::add_property_requests(table);
    randr::add_monitor_requests(table);
    randr::add_provider_requests(table);
    randr::add_lease_requests(table);
    randr::confine_pointer_to_monitors(context);

    for (const auto& screen : context.server.screens)
        context.attachments.get<std::list<DisplayWatch>>().emplace_back(*screen);
}

} // namespace extensions
