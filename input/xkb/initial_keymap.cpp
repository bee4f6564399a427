#include "input/xkb/initial_keymap.hpp"

#include "input/xkb/compiler/system_layout.hpp"
#include "os/log.hpp"

namespace input::xkb {
namespace {

struct InitialKeymap {
    Layout layout;
    std::shared_ptr<const Keymap> keymap;
};

struct OwnKeymap {
    bool is_decided = false;
    std::shared_ptr<const Keymap> keymap;
};

Layout layout_of_flags(const Settings& settings)
{
    return {settings.xkb_rules, settings.xkb_model, settings.xkb_layout, settings.xkb_variant, settings.xkb_options};
}

void publish(dix::Server& server, const Layout& layout)
{
    std::string names;
    for (const std::string* name : {&layout.rules, &layout.model, &layout.layout, &layout.variant, &layout.options})
        names += *name + '\0';
    dix::change_property(server.screens.front()->root(), server.atoms.intern("_XKB_RULES_NAMES"), x::PropMode::replace,
                         dix::PropertyValue::text(x::atom::string, names));
}

std::string as_flags(const Layout& layout)
{
    std::string flags;
    for (const auto& [flag, value] : {std::pair{"rules", layout.rules},
                                      {"model", layout.model},
                                      {"layout", layout.layout},
                                      {"variant", layout.variant},
                                      {"options", layout.options}})
        if (!value.empty())
            flags += fmt::format("{}-xkb{} {}", flags.empty() ? "" : " ", flag, value);
    return flags;
}

Keymap compile_or_fall_back(dix::Server& server, const Layout& layout)
{
    try {
        return compile(layout, server.atoms);
    } catch (const BadKeymap& failure) {
        const bool is_standard = layout == standard_layout();
        os::log::warning("the keyboard layout \"{}\" cannot be used: {}; using {} instead", layout.layout,
                         failure.what(), is_standard ? "a built-in one" : "\"us\"");
        if (is_standard)
            return built_in_keymap(server.atoms);
    }
    publish(server, standard_layout());
    return compile_or_fall_back(server, standard_layout());
}

} // namespace

void choose_initial_layout(Input& input)
{
    const Settings& settings = input.settings;
    const Layout flags = layout_of_flags(settings);
    auto& initial = input.attachments.get<InitialKeymap>();
    initial.layout = completed(flags, settings.follows_system_layout ? system_layout(settings.keyboard_properties)
                                                                     : standard_layout());
    publish(input.server, initial.layout);
    if (flags == Layout{})
        return;
    try {
        initial.keymap = std::make_shared<Keymap>(compile(initial.layout, input.server.atoms));
    } catch (const BadKeymap& failure) {
        throw std::runtime_error{fmt::format("{}: {}", as_flags(flags), failure.what())};
    }
}

std::shared_ptr<const Keymap> initial_keymap(Input& input)
{
    auto& initial = input.attachments.get<InitialKeymap>();
    if (!initial.keymap)
        initial.keymap = std::make_shared<Keymap>(compile_or_fall_back(input.server, initial.layout));
    return initial.keymap;
}

std::shared_ptr<const Keymap>& own_keymap(Device& slave)
{
    auto& own = slave.attachments.get<OwnKeymap>();
    if (std::exchange(own.is_decided, true) || slave.description.layout.empty())
        return own.keymap;
    Input& input = slave.input;
    auto names = slave.description.layout;
    for (const auto& [name, value] : input.settings.keyboard_properties)
        if (name != "XKBVARIANT" || !slave.description.layout.contains("XKBLAYOUT"))
            names.try_emplace(name, value);
    const Layout layout = completed(layout_of_flags(input.settings), system_layout(names));
    try {
        if (layout != input.attachments.get<InitialKeymap>().layout)
            own.keymap = std::make_shared<Keymap>(compile(layout, input.server.atoms));
    } catch (const BadKeymap& failure) {
        os::log::warning("{} cannot have the layout \"{}\": {}", slave.description.name, layout.layout, failure.what());
    }
    return own.keymap;
}

void drop_own_keymap(Device& slave)
{
    slave.attachments.get<OwnKeymap>() = {.is_decided = true};
}

} // namespace input::xkb
