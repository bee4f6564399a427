#include "input/xkb/compiler/system_layout.hpp"

#include "input/xkb/compiler/shell_variables.hpp"
#include "os/log.hpp"
#include "os/read_file.hpp"
#include "os/text.hpp"

namespace input::xkb {
namespace {

constexpr std::pair<std::string_view, std::string Layout::*> variables[] = {
    {"RULES", &Layout::rules},     {"MODEL", &Layout::model},     {"LAYOUT", &Layout::layout},
    {"VARIANT", &Layout::variant}, {"OPTIONS", &Layout::options},
};

/// Returns a setting without blanks. In a list, blanks between two items count as a comma.
std::string without_blanks(std::string_view text, bool is_list)
{
    std::string value;
    bool follows_blank = false;
    for (const unsigned char letter : text) {
        if (!std::isspace(letter)) {
            if (is_list && follows_blank && letter != ',' && !value.empty() && !value.ends_with(','))
                value += ',';
            value += static_cast<char>(letter);
        }
        follows_blank = std::isspace(letter);
    }
    return value;
}

/// Makes a layout of the variables whose names start with `prefix`. `find` returns a variable's value, or null.
Layout layout_of(std::string_view prefix, const std::function<const char*(const std::string&)>& find)
{
    Layout layout;
    for (const auto& [name, member] : variables)
        if (const char* value = find(fmt::format("{}{}", prefix, name)))
            layout.*member = without_blanks(value, member != &Layout::rules && member != &Layout::model);
    return layout;
}

Layout layout_of(const auto& values)
{
    return layout_of("XKB", [&](const std::string& name) {
        const auto found = values.find(name);
        return found == values.end() ? nullptr : found->second.c_str();
    });
}

Layout read_layout_file(const std::string& path)
{
    try {
        return parse_layout_file(os::read_file_if_present(path, os::mebibyte).value_or(""), path);
    } catch (const os::BadFile& failure) {
        os::log::warning("{}", failure.what());
        return {};
    }
}

} // namespace

Layout parse_layout_file(std::string_view text, std::string_view file_name)
{
    return layout_of(read_shell_variables(text, file_name));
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
    Layout layout = layout_of("XKB_DEFAULT_", [](const std::string& name) { return std::getenv(name.c_str()); });
    layout = completed(layout, layout_of(keyboard_properties));
    for (const char* path : {"/etc/default/keyboard", "/etc/vconsole.conf"})
        layout = completed(layout, read_layout_file(path));
    return completed(layout, standard_layout());
}

} // namespace input::xkb
