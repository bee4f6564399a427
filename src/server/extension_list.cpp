#include "src/server/extension_list.hpp"

#include "dix/protocol/xinput.hpp"
#include "dix/protocol/xkb.hpp"
#include "input/xi/xi.hpp"
#include "input/xkb/extension.hpp"
#include "os/text.hpp"
#include "src/extensions/extensions.hpp"

namespace server {
namespace {

std::vector<extensions::Extension> all_extensions()
{
    auto all = extensions::all();
    all.push_back({x::xinput::protocol, [](extensions::Context& context) { input::install_xinput(context.input); }});
    all.push_back({x::xkb::protocol, [](extensions::Context& context) { input::install_xkb(context.input); }});
    return all;
}

} // namespace

bool is_extension(std::string_view name)
{
    return std::ranges::any_of(all_extensions(),
                               [&](const auto& extension) { return os::is_keyword(name, extension.protocol.name); });
}

void switch_extension(std::vector<std::string>& disabled, std::string_view name, bool on)
{
    std::erase_if(disabled, [&](const std::string& each) { return os::is_keyword(each, name); });
    if (!on)
        disabled.emplace_back(name);
}

void install_extensions(extensions::Context& context, std::span<const std::string> disabled)
{
    for (const extensions::Extension& extension : all_extensions()) {
        if (std::ranges::any_of(disabled,
                                [&](const auto& name) { return os::is_keyword(name, extension.protocol.name); }))
            continue;
        extension.install(context);
        // One that needs what this machine lacks enters no requests.
        if (context.server.requests.serves(extension.protocol))
            context.server.requests.advertise(extension.protocol);
    }
}

} // namespace server
