#include "input/xkb/compiler/system_layout.hpp"

#include "fonts/files/file.hpp"
#include "fonts/files/text.hpp"
#include "os/log.hpp"

namespace input::xkb {
namespace {

constexpr std::pair<std::string_view, std::string Layout::*> variables[] = {
    {"RULES", &Layout::rules},     {"MODEL", &Layout::model},     {"LAYOUT", &Layout::layout},
    {"VARIANT", &Layout::variant}, {"OPTIONS", &Layout::options},
};

/// Without its quotes, its comment, and the spaces that people put after commas. Nothing if a quote is left open.
std::optional<std::string> unquoted(std::string_view text)
{
    if (text.starts_with('"') || text.starts_with('\'')) {
        const std::size_t end = text.find(text[0], 1);
        if (end == text.npos)
            return std::nullopt;
        text = text.substr(1, end - 1);
    }
    std::string value{text.substr(0, text.find_first_of("#;"))};
    std::erase_if(value, [](unsigned char letter) { return std::isspace(letter); });
    return value;
}

Layout read_layout_file(const std::string& path)
{
    try {
        return parse_layout_file(fonts::read_file_if_present(path, fonts::mebibyte).value_or(""), path);
    } catch (const fonts::BadFile& failure) {
        os::log::warning("{}", failure.what());
        return {};
    }
}

} // namespace

Layout parse_layout_file(std::string_view text, std::string_view file_name)
{
    Layout layout;
    fonts::TextFile file{std::string{file_name}, std::string{text}};
    while (const auto line = file.next_line()) {
        std::string_view rest = *line;
        if (std::string_view after = rest; fonts::take_word(after) == "export")
            rest = fonts::trimmed(after);
        const std::string_view name = rest.substr(0, rest.find_first_of("= \t"));
        const auto* variable = std::ranges::find_if(
            variables, [&](const auto& each) { return name.starts_with("XKB") && name.substr(3) == each.first; });
        if (variable == std::end(variables))
            continue;
        rest = fonts::trimmed(rest.substr(name.size()));
        if (const auto value = rest.starts_with('=') ? unquoted(fonts::trimmed(rest.substr(1))) : std::nullopt)
            layout.*variable->second = *value;
        else
            os::log::warning("{}", file.error(fmt::format("expected {}=\"VALUE\"", name)).what());
    }
    return layout;
}

Layout completed(Layout layout, const Layout& fallback)
{
    const bool has_own_layout = !layout.layout.empty();
    for (const auto& [name, member] : variables)
        if ((layout.*member).empty() && (member != &Layout::variant || !has_own_layout))
            layout.*member = fallback.*member;
    return layout;
}

Layout standard_layout()
{
    return {"evdev", "pc105", "us"};
}

Layout system_layout(const std::map<std::string, std::string>& keyboard_properties)
{
    Layout layout;
    Layout of_devices;
    for (const auto& [name, member] : variables) {
        if (const char* value = std::getenv(fmt::format("XKB_DEFAULT_{}", name).c_str()))
            layout.*member = value;
        if (const auto found = keyboard_properties.find(fmt::format("XKB{}", name)); found != keyboard_properties.end())
            of_devices.*member = found->second;
    }
    layout = completed(layout, of_devices);
    for (const char* path : {"/etc/default/keyboard", "/etc/vconsole.conf"})
        layout = completed(layout, read_layout_file(path));
    return completed(layout, standard_layout());
}

} // namespace input::xkb
