#include "src/server/extension_list.hpp"

#include "dix/protocol/xinput.hpp"
#include "dix/protocol/xkb.hpp"
#include "input/xi/xi.hpp"
#include "input/xkb/extension.hpp"
#include "src/extensions/extensions.hpp"

namespace server {

bool same_extension(std::string_view a, std::string_view b)
{
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    return std::ranges::equal(a, b, {}, lower, lower);
}

void install_extensions(input::Input& input, std::span<const std::string> disabled)
{
    auto all = extensions::all();
    all.push_back({x::xinput::protocol, input::install_xinput});
    all.push_back({x::xkb::protocol, input::install_xkb});
    for (const extensions::Extension& extension : all) {
        if (std::ranges::any_of(disabled,
                                [&](const auto& name) { return same_extension(name, extension.protocol.name); }))
            continue;
        extension.install(input);
        input.server.requests.advertise(extension.protocol);
    }
}

} // namespace server
