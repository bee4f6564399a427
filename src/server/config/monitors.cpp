#include "src/server/config/monitors.hpp"

#include "os/log.hpp"
#include "src/server/config/modes.hpp"

namespace server::config {
namespace {

using drivers::MonitorRule;

/// The name as RANDR has it here, if it is a connector's. Xorg's intel driver leaves out the hyphen.
std::optional<std::string> as_connector(std::string_view name)
{
    const std::string text = folded(name);
    const std::size_t digits = text.find_first_of("0123456789");
    if (digits == std::string::npos || text.find_first_not_of("0123456789-", digits) != std::string::npos)
        return std::nullopt;
    const std::string kind = text.substr(0, digits);
    for (const std::string_view known :
         {"VGA", "DVI-I", "DVI-D", "DVI-A", "Composite", "SVIDEO", "LVDS", "Component", "DIN", "DP", "HDMI", "HDMI-B",
          "TV", "eDP", "Virtual", "DSI", "DPI", "SPI", "USB"})
        if (kind == folded(known) || kind == folded(known) + '-')
            return fmt::format("{}-{}", known, text.substr(digits));
    return std::nullopt;
}

class MonitorReader {
public:
    MonitorReader(std::span<const Section> sections, Options& options) : sections_{sections}, options_{options} {}

    /// A Device's `Option "Monitor-CONNECTOR" "IDENTIFIER"`.
    void bind(OptionList& device_options)
    {
        constexpr std::string_view prefix = "monitor-";
        for (Option& option : device_options.all()) {
            if (!folded(option.name).starts_with(prefix) || !option.value)
                continue;
            const std::string connector = option.name.substr(option.name.find('-') + 1);
            bindings_.emplace(folded(*option.value), as_connector(connector).value_or(connector));
            option.is_used = true;
        }
    }

    /// A section that names no connector is for the first monitor, if it is the Screen's, or else the first section.
    void read(const Entry* screens_monitor)
    {
        bool is_first = true;
        for (const Section& section : sections_) {
            if (!section.is("Monitor"))
                continue;
            const std::string name = section.identifier();
            const bool is_default = screens_monitor ? same_name(screens_monitor->string(), name) : is_first;
            is_first = false;
            auto connectors = connectors_of(name);
            if (connectors.empty() && is_default)
                connectors.emplace_back();
            if (connectors.empty()) {
                read_modes(section);
                report_ignored(section.place, fmt::format("Monitor \"{}\"", name),
                               "its Identifier is not a connector's name, as xrandr prints them");
                continue;
            }
            MonitorRule rule = read_rule(section);
            for (const std::string& connector : connectors) {
                rule.connector = connector;
                options_.console.monitors.push_back(rule);
            }
        }
    }

private:
    std::vector<std::string> connectors_of(const std::string& identifier) const
    {
        std::vector<std::string> names;
        for (auto [binding, end] = bindings_.equal_range(folded(identifier)); binding != end; ++binding)
            names.push_back(binding->second);
        if (const auto own = as_connector(identifier); own && names.empty())
            names.push_back(*own);
        return names;
    }

    std::vector<dix::VideoMode> modes_named(const Entry& use) const
    {
        for (const Section& section : sections_)
            if (section.is("Modes") && same_name(section.identifier(), use.string()))
                return read_modes(section);
        throw SyntaxError{use.place, fmt::format("no Modes section has the Identifier \"{}\"", use.string())};
    }

    MonitorRule read_rule(const Section& section)
    {
        MonitorRule rule{.modes = read_modes(section)};
        for (const Entry& entry : section.entries) {
            if (entry.is("UseModes"))
                std::ranges::copy(modes_named(entry), std::back_inserter(rule.modes));
            else if (entry.is("HorizSync") || entry.is("VertRefresh") || entry.is("DisplaySize") || entry.is("Gamma"))
                report_ignored(entry.place, entry.keyword);
        }
        OptionList options;
        options.add(section);
        rule.preferred_mode = options.string("PreferredMode").value_or("");
        rule.is_primary = options.boolean("Primary").value_or(false);
        rule.is_ignored = options.boolean("Ignore").value_or(false);
        rule.is_enabled = options.boolean("Enable");
        if (const auto is_disabled = options.boolean("Disable"))
            rule.is_enabled = !*is_disabled;
        if (const auto turns = options.choice("Rotate", "normal left inverted right"))
            rule.rotation = dix::Scanout::upright << *turns;
        if (const auto position = options.numbers("Position", 2, -32768, 32767))
            rule.position = {static_cast<int>((*position)[0]), static_cast<int>((*position)[1])};
        using enum MonitorRule::Side;
        for (const auto& [name, side] :
             {std::pair{"LeftOf", left_of}, {"RightOf", right_of}, {"Above", above}, {"Below", below}}) {
            if (const auto other = options.string(name)) {
                const auto connectors = connectors_of(*other);
                rule.neighbour = {side, connectors.empty() ? *other : connectors.front()};
            }
        }
        if (options.boolean("DPMS") == false)
            options_.core.saver.power_timeouts.fill(std::chrono::seconds{0});
        options.report_unused();
        return rule;
    }

    std::span<const Section> sections_;
    Options& options_;
    /// From folded identifiers to connectors.
    std::multimap<std::string, std::string> bindings_;
};

/// The first of the Modes in the Display for the screen's depth is what the Screen's monitor starts with.
void read_display(const Section& screen, int screen_depth, std::vector<MonitorRule>& rules)
{
    for (const Section& display : screen.subsections) {
        const Entry* depth = display.find("Depth");
        const Entry* modes = display.find("Modes");
        if (depth && depth->number() != screen_depth)
            continue;
        if (const Entry* size = display.find("Virtual"))
            report_ignored(size->place, size->keyword, "the screen grows to fit the monitors");
        if (!modes)
            continue;
        if (rules.empty())
            rules.emplace_back();
        for (MonitorRule& rule : rules)
            if (rule.preferred_mode.empty() && (rule.connector.empty() || rules.size() == 1))
                rule.preferred_mode = modes->string();
        return;
    }
}

} // namespace

void read_monitors(std::span<const Section> sections, const Section* screen, const Section* device, bool for_console,
                   Options& options)
{
    MonitorReader reader{sections, options};
    OptionList card_options;
    for (const Section* section : {device, screen})
        if (section)
            card_options.add(*section);
    reader.bind(card_options);
    options.console.device = card_options.string("kmsdev").value_or("");
    options.console.varies_refresh = card_options.boolean("VariableRefresh").value_or(false);
    // As on Xorg, glamor is only a wish: a card without a GPU still works.
    if (card_options.choice("AccelMethod", "glamor none") == 1)
        options.gpu.renderer = drivers::RendererChoice::software;
    card_options.report_unused();
    if (device)
        for (const Entry& entry : device->entries)
            if (entry.is("BusID") ||
                (entry.is("Driver") && entry.string() != "modesetting" && (for_console || entry.string() != "dummy")))
                report_ignored(entry.place, entry.keyword,
                               "the kernel drives the cards; to use only one, name it with Option \"kmsdev\"");

    reader.read(screen ? screen->find("Monitor") : nullptr);
    if (!screen || !for_console)
        return;
    if (const Entry* depth = screen->find("DefaultDepth"); depth && depth->number() == 30)
        options.console.depth = 30;
    else if (depth && depth->number() != 24)
        report_ignored(depth->place, depth->keyword, "the console's depth is 24 or 30");
    read_display(*screen, options.console.depth, options.console.monitors);
}

} // namespace server::config
