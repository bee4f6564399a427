#include "src/server/extension_list.hpp"

#include "dix/protocol/bigreq.hpp"
#include "dix/protocol/ge.hpp"
#include "dix/protocol/render.hpp"
#include "dix/protocol/shape.hpp"
#include "dix/protocol/xc_misc.hpp"
#include "dix/protocol/xkb.hpp"
#include "dix/protocol/xtest.hpp"
#include "input/xi/xi.hpp"
#include "input/xkb/extension.hpp"
#include "src/extensions/extensions.hpp"

namespace server {
namespace {

struct Extension {
    const wire::Protocol& protocol;
    void (*install)(input::Input& input);
};

const Extension all_extensions[] = {
    {x::bigreq::protocol, extensions::install_big_requests},
    {x::ge::protocol, extensions::install_generic_events},
    {x::xinput::protocol, input::install_xinput},
    {x::render::protocol, extensions::install_render},
    {x::shape::protocol, extensions::install_shape},
    {x::xc_misc::protocol, extensions::install_xc_misc},
    {x::xkb::protocol, input::install_xkb},
    {x::xtest::protocol, extensions::install_xtest},
};

} // namespace

bool same_extension(std::string_view a, std::string_view b)
{
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    return std::ranges::equal(a, b, {}, lower, lower);
}

void install_extensions(input::Input& input, std::span<const std::string> disabled)
{
    for (const Extension& extension : all_extensions) {
        if (std::ranges::any_of(disabled,
                                [&](const auto& name) { return same_extension(name, extension.protocol.name); }))
            continue;
        extension.install(input);
        input.server.requests.advertise(extension.protocol);
    }
}

} // namespace server
