#include "input/xkb/compiler/compiler.hpp"

#include "os/bundle.hpp"
#include "os/handle.hpp"

#include <cstdarg>
#include <map>

#include <fmt/core.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon.h>

namespace input::xkb {
namespace {

/// Of the indicators that xkeyboard-config names, those that evdev keyboards can have.
constexpr Bits evdev_leds = 0x7ff;

void check_name(std::string_view name)
{
    const auto is_allowed = [](unsigned char letter) {
        return letter < 0x80 &&
               (std::isalnum(letter) || std::string_view{"-_+|():,./"}.find(letter) != std::string_view::npos);
    };
    bool is_safe = std::ranges::all_of(name, is_allowed) && name.find("..") == name.npos;
    // A slash may only lead into a subdirectory.
    for (std::size_t at = name.find('/'); is_safe && at != name.npos; at = name.find('/', at + 1))
        is_safe = at > 0 && std::isalnum(static_cast<unsigned char>(name[at - 1]));
    if (!is_safe)
        throw BadKeymap{fmt::format("\"{}\" is not a valid name", name)};
}

/// libxkbcommon drops what only an X server uses. This puts back what xkeyboard-config says about that.
void restore_server_parts(Keymap& keymap, const dix::Atoms& atoms)
{
    keymap.physical_indicators = evdev_leds;
    for (auto& [name, map] : keymap.indicators) {
        if (map.controls)
            map.flags = im_flag::led_drives_kb;
        else if (map != Indicator::Map{} && name != atoms.find("Scroll Lock"))
            map.flags = im_flag::no_explicit;
    }
    for (x::xkb::SymInterpret& interpretation : keymap.interpretations) {
        Action action{interpretation.action.bytes};
        if (action.type() == ActionType::lock_controls && interpretation.sym == XKB_KEY_Overlay1_Enable)
            action.set_controls(bool_ctrl::overlay1_mask);
        if (action.type() == ActionType::lock_controls && interpretation.sym == XKB_KEY_Overlay2_Enable)
            action.set_controls(bool_ctrl::overlay2_mask);
        interpretation.action.bytes = action.bytes;
    }
    const auto& names = keymap.names.virtual_mods;
    // Newer releases of the data have no AltGr, and name the real modifier that it stood for.
    const auto found = std::ranges::find(names, atoms.find("AltGr"));
    const bool has_alt_gr = found != names.end() && *found != x::none;
    std::fill(keymap.group_compat.begin() + 1, keymap.group_compat.end(),
              has_alt_gr ? Mods{0, 1U << (found - names.begin())} : Mods{x::key_but_mask::mod5, 0});
}

/// The text leaves out a type's entries for the first level. One of those matters where it hides a later entry
/// that comes to the same modifiers, because a virtual modifier of that is not bound.
void restore_first_level_entries(Keymap& keymap, xkb_keymap* compiled)
{
    const os::Handle<xkb_state, xkb_state_unref> state{xkb_state_new(compiled)};
    if (!state)
        throw std::bad_alloc{};
    Bits bound = 0;
    for (int index = 0; index < virtual_mod_count; ++index)
        bound |= Bits{keymap.bindings[index] != 0} << index;

    // libxkbcommon tells of a type only through a key that has it.
    std::map<int, std::pair<int, int>> users;
    for (const int keycode : all_keys.indices())
        for (int group = 0; group < keymap.keys[keycode].groups; ++group)
            users.try_emplace(keymap.keys[keycode].types[group], keycode, group);
    for (const auto& [type, user] : users) {
        auto& entries = keymap.types[type].entries;
        for (const KeyType::Entry& entry : std::vector{entries}) {
            const Mods effective{entry.mods.real, entry.mods.virtuals & bound};
            if (effective == Mods{} || std::ranges::count(entries, effective, &KeyType::Entry::mods) > 0)
                continue;
            xkb_state_update_mask(state.get(), keymap.mask(effective), 0, 0, 0, 0, 0);
            if (entry.level != 0 && entries.size() < 255 &&
                xkb_state_key_get_level(state.get(), user.first, user.second) == 0)
                entries.insert(entries.begin(), {effective});
        }
    }
}

/// Clients see all of a keymap's types and interpretations, and xmodmap may put any of them to use.
char* text_of(xkb_keymap* compiled)
{
#if XKBCOMMON_MINOR >= 12
    return xkb_keymap_get_as_string2(
        compiled, XKB_KEYMAP_FORMAT_TEXT_V1,
        static_cast<xkb_keymap_serialize_flags>(XKB_KEYMAP_SERIALIZE_PRETTY | XKB_KEYMAP_SERIALIZE_KEEP_UNUSED));
#else
    return xkb_keymap_get_as_string(compiled, XKB_KEYMAP_FORMAT_TEXT_V1);
#endif
}

/// A libxkbcommon context that keeps what its log tells.
class Compiler : os::Pinned {
public:
    Compiler()
        : context_{xkb_context_new(
              static_cast<xkb_context_flags>(XKB_CONTEXT_NO_DEFAULT_INCLUDES | XKB_CONTEXT_NO_ENVIRONMENT_NAMES))}
    {
        if (!context_)
            throw std::bad_alloc{};
        xkb_context_set_user_data(context(), this);
        xkb_context_set_log_fn(context(), note);
        xkb_context_set_log_level(context(), XKBCOMMON_MINOR >= 9 ? XKB_LOG_LEVEL_ERROR : XKB_LOG_LEVEL_DEBUG);
        xkb_context_include_path_append_default(context());
        if (!os::bundle.data_directory.empty() && !has_standard_data())
            xkb_context_include_path_append(context(), (os::bundle.data_directory + "/xkb").c_str());
    }

    xkb_context* context() const { return context_.get(); }

    /// Notes what the rules make of the names, because clients read the layouts out of the symbols' name. Before 1.9
    /// libxkbcommon has no function for that, and note() finds them in its log as it compiles.
    void resolve([[maybe_unused]] const xkb_rule_names& names)
    {
#if XKBCOMMON_MINOR >= 9
        xkb_component_names found{};
        if (!xkb_components_names_from_rules(context(), &names, nullptr, &found))
            return;
        using Name = os::Handle<char, std::free>;
        const Name keycodes{found.keycodes}, types{found.types}, compat{found.compatibility}, symbols{found.symbols},
            geometry{found.geometry};
        const auto text = [](const Name& name) { return name ? name.get() : ""; };
        components = {text(keycodes), text(types), text(compat), text(symbols)};
#endif
    }

    /// Takes over what libxkbcommon has compiled.
    Keymap convert(xkb_keymap* compiled, dix::Atoms& atoms) const
    {
        const os::Handle<xkb_keymap, xkb_keymap_unref> owned{compiled};
        if (!owned)
            throw BadKeymap{first_error_.empty() ? "the keymap does not compile" : first_error_};
        const os::Handle<char, std::free> text{text_of(compiled)};
        if (!text)
            throw std::bad_alloc{};
        Keymap keymap = parse_keymap(text.get(), atoms);
        restore_server_parts(keymap, atoms);
        restore_first_level_entries(keymap, compiled);
        const auto atom = [&](const std::string& name) { return name.empty() ? x::none : atoms.intern(name); };
        keymap.names.keycodes = atom(components.keycodes);
        keymap.names.types = atom(components.types);
        keymap.names.compat = atom(components.compat);
        keymap.names.symbols = keymap.names.physical_symbols = atom(components.symbols);
        keymap.names.geometry = atoms.intern(standard_geometry_name);
        return keymap;
    }

    Components components;

private:
    /// Returns whether one of the directories has xkeyboard-config's files, and not only a user's additions.
    bool has_standard_data() const
    {
        for (unsigned index = 0; index < xkb_context_num_include_paths(context()); ++index)
            if (::access(fmt::format("{}/keycodes/evdev", xkb_context_include_path_get(context(), index)).c_str(),
                         R_OK) == 0)
                return true;
        return false;
    }

    [[gnu::format(printf, 3, 0)]] static void note(xkb_context* context, xkb_log_level level, const char* format,
                                                   va_list arguments)
    {
        auto& self = *static_cast<Compiler*>(xkb_context_get_user_data(context));
        std::array<char, 1024> buffer{};
        std::vsnprintf(buffer.data(), buffer.size(), format, arguments);
        const std::string_view message{buffer.data()};
        if (level <= XKB_LOG_LEVEL_ERROR && self.first_error_.empty())
            self.first_error_ = message.substr(0, message.find('\n'));
        if (message.find("KcCGST") != message.npos)
            self.components = {quoted_after(message, "keycodes '"), quoted_after(message, "types '"),
                               quoted_after(message, "compat '"), quoted_after(message, "symbols '")};
    }

    static std::string quoted_after(std::string_view message, std::string_view label)
    {
        const std::size_t at = message.find(label);
        message.remove_prefix(at == message.npos ? message.size() : at + label.size());
        return std::string{message.substr(0, message.find('\''))};
    }

    os::Handle<xkb_context, xkb_context_unref> context_;
    std::string first_error_;
};

} // namespace

Keymap compile(const Layout& layout, dix::Atoms& atoms)
{
    const auto checked = [](const std::string& name) {
        check_name(name);
        return name.c_str();
    };
    const xkb_rule_names names{checked(layout.rules), checked(layout.model), checked(layout.layout),
                               checked(layout.variant), checked(layout.options)};
    Compiler compiler;
    compiler.resolve(names);
    return compiler.convert(xkb_keymap_new_from_names(compiler.context(), &names, XKB_KEYMAP_COMPILE_NO_FLAGS), atoms);
}

Keymap compile(const Components& components, dix::Atoms& atoms)
{
    const auto section = [](std::string_view kind, const std::string& name) {
        check_name(name);
        return fmt::format("xkb_{} {{ include \"{}\" }};", kind, name);
    };
    const std::string text = fmt::format("xkb_keymap {{ {} {} {} {} }};", section("keycodes", components.keycodes),
                                         section("types", components.types), section("compat", components.compat),
                                         section("symbols", components.symbols));
    Compiler compiler;
    compiler.components = components;
    return compiler.convert(xkb_keymap_new_from_string(compiler.context(), text.c_str(), XKB_KEYMAP_FORMAT_TEXT_V1,
                                                       XKB_KEYMAP_COMPILE_NO_FLAGS),
                            atoms);
}

std::vector<std::string> data_directories()
{
    const Compiler compiler;
    std::vector<std::string> directories(xkb_context_num_include_paths(compiler.context()));
    for (unsigned index = 0; index < directories.size(); ++index)
        directories[index] = xkb_context_include_path_get(compiler.context(), index);
    return directories;
}

} // namespace input::xkb
