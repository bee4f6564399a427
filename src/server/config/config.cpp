#include "src/server/config/config.hpp"

#include "fonts/library.hpp"
#include "os/log.hpp"
#include "src/server/config/files.hpp"
#include "src/server/config/input_class.hpp"
#include "src/server/config/monitors.hpp"
#include "src/server/config/screen_in_memory.hpp"
#include "src/server/console.hpp"
#include "src/server/extension_list.hpp"

namespace server::config {
namespace {

using Sections = std::span<const Section>;

/// The first section of a kind that is for this seat and, if there is a name, has that name.
const Section* find_section(Sections sections, std::string_view kind, std::string_view name, std::string_view seat)
{
    const auto found = std::ranges::find_if(sections, [&](const Section& section) {
        if (!section.is(kind))
            return false;
        if (!name.empty())
            return same_name(section.identifier(), name);
        const Entry* match = section.find("MatchSeat");
        return (match ? match->string() : "seat0") == seat;
    });
    return found == sections.end() ? nullptr : &*found;
}

/// The section that `from` names under the keyword `kind`; if it names none, the first.
const Section* follow(Sections sections, const Section* from, std::string_view kind, std::string_view seat)
{
    if (from) {
        for (const Entry& entry : from->entries) {
            const auto name = std::ranges::find(entry.arguments, true, &Argument::is_quoted);
            if (!entry.is(kind) || name == entry.arguments.end())
                continue;
            if (const Section* named = find_section(sections, kind, name->text, seat))
                return named;
        }
    }
    return find_section(sections, kind, "", seat);
}

OptionList server_flags(Sections sections)
{
    OptionList flags;
    for (const Section& section : sections) {
        if (!section.is("ServerFlags"))
            continue;
        // Some options have an older form, as keywords.
        for (const Entry& entry : section.entries)
            if (!entry.is("Option") && !entry.is("Identifier"))
                flags.add({entry.keyword, entry.arguments.empty() ? "" : entry.arguments.front().text, entry.place});
        flags.add(section);
    }
    return flags;
}

void read_server_flags(OptionList& flags, Options& options)
{
    const auto minutes = [&](std::string_view name) -> std::optional<std::chrono::seconds> {
        // The protocol has 16 bits for the seconds, with a sign for the screen saver.
        const auto value = flags.numbers(name, 1, 0, name == "BlankTime" ? 546 : 1092);
        return value ? std::optional{std::chrono::seconds{static_cast<int>(value->front() * 60)}} : std::nullopt;
    };
    dix::SaverSettings& saver = options.core.saver;
    saver.timeout = minutes("BlankTime").value_or(saver.timeout);
    saver.power_timeouts = {minutes("StandbyTime"), minutes("SuspendTime"), minutes("OffTime")};
    options.allows_vt_switch = !flags.boolean("DontVTSwitch").value_or(false);
    if (flags.boolean("DisableVidModeExtension").value_or(false))
        switch_extension(options.disabled_extensions, "XFree86-VidModeExtension", false);
    options.allows_zap = !flags.boolean("DontZap").value_or(false);
}

void read_files(const Section& section, Options& options)
{
    for (const Entry& entry : section.entries) {
        if (entry.is("FontPath"))
            std::ranges::copy(pieces(entry.string(), ","), std::back_inserter(options.core.font_path));
        else
            report_ignored(entry.place, entry.keyword);
    }
}

void add_system_fonts(std::vector<std::string>& path)
{
    for (const std::string& element : fonts::system_font_path()) {
        std::error_code unreadable;
        if (std::ranges::count(path, element) == 0 &&
            std::filesystem::exists(element.substr(0, element.find(':')), unreadable))
            path.push_back(element);
    }
}

void read_extensions(const Section& section, Options& options)
{
    OptionList list;
    list.add(section);
    for (const Option& option : list.all()) {
        const std::string value = folded(option.value.value_or("on"));
        const auto is_on = value.starts_with("enable")    ? true
                           : value.starts_with("disable") ? false
                                                          : to_boolean(value);
        if (is_on)
            switch_extension(options.disabled_extensions, option.name, *is_on);
        else
            option.reject("Enable or Disable");
    }
}

} // namespace

Options interpret(Sections sections, const Options& flags, bool for_console)
{
    for (const Section& section : sections)
        if ((section.is("InputClass") || section.is("Monitor") || section.is("Modes")) && !section.find("Identifier"))
            throw SyntaxError{section.place, fmt::format("Section \"{}\" needs an Identifier", section.kind)};

    const std::string seat = console_settings(flags).seat;
    OptionList settings = server_flags(sections);
    const std::string default_layout = settings.string("DefaultServerLayout").value_or("");
    const std::string& named_layout = flags.config.layout;
    const Section* layout =
        find_section(sections, "ServerLayout", named_layout.empty() ? default_layout : named_layout, seat);
    if (!layout && !named_layout.empty())
        throw UsageError{fmt::format("-layout {}: no ServerLayout section has that Identifier", named_layout)};
    if (layout)
        settings.add(*layout);
    const Section* screen = follow(sections, layout, "Screen", seat);
    const Section* device = follow(sections, screen, "Device", seat);

    Options options;
    read_server_flags(settings, options);
    for (const Section& section : sections) {
        if (section.is("InputClass")) {
            if (auto rule = read_input_class(section, layout ? layout->identifier() : ""))
                options.console.input_rules.push_back(std::move(*rule));
        } else if (section.is("Files")) {
            read_files(section, options);
        } else if (section.is("Extensions")) {
            read_extensions(section, options);
        } else if (section.is("Screen") || section.is("Device") || section.is("ServerLayout")) {
            if (&section != screen && &section != device && &section != layout)
                report_ignored(section.place, fmt::format("Section \"{}\"", section.kind), "only one is used");
        } else if (!section.is("ServerFlags") && !section.is("Monitor") && !section.is("Modes")) {
            report_ignored(section.place, fmt::format("Section \"{}\"", section.kind));
        }
    }
    read_monitors(sections, screen, device, for_console, options);
    if (!for_console)
        options.configured_screen = read_screen_in_memory(screen, options.console.monitors);
    if (settings.boolean("UseDefaultFontPath").value_or(true) && !options.core.font_path.empty())
        add_system_fonts(options.core.font_path);
    settings.report_unused();
    return options;
}

Options load(const Options& flags, bool for_console)
{
    std::vector<Section> sections;
    for (const std::string& path : find_files(flags.config, for_console ? std::optional{"/"} : std::nullopt)) {
        os::log::at(level_for(path), "reading {}", path);
        std::ranges::move(parse(read_file(path), path), std::back_inserter(sections));
    }
    Options options = interpret(sections, flags, for_console);
    for (const Section& section : sections)
        if (section.is("InputClass"))
            check_keyboard_layout(section);
    // Only the console has a card.
    if (!for_console)
        options.console.device.clear();
    return options;
}

} // namespace server::config
