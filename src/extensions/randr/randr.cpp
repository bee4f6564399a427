#include "src/extensions/extensions.hpp"
#include "src/extensions/randr/requests.hpp"

namespace extensions {
namespace {

x::randr::QueryVersionReply query_randr_version(dix::Client&, const x::randr::QueryVersion& request)
{
    const auto [major, minor] = std::min(std::pair{request.major_version, request.minor_version}, {1U, 6U});
    return {major, minor};
}

} // namespace

void install_randr(input::Input& input)
{
    dix::RequestTable& table = input.server.requests;
    table.on(query_randr_version);
    randr::add_event_requests(table);
    randr::add_screen_requests(table);
    randr::add_crtc_requests(table);
    randr::add_panning_requests(input);
    randr::add_output_requests(table);
    randr::add_property_requests(table);
    randr::add_monitor_requests(table);
    randr::add_provider_requests(table);
}

} // namespace extensions
