#include "src/server/options.hpp"

#include "src/server/flags/xvfb_forms.hpp"

#include <fmt/core.h>

namespace server {
namespace {

using flags::Flag;
using flags::Values;

constexpr int last_vt = 63;

/// Whether a word cannot be an optional value, because it means something by itself.
bool stands_alone(std::string_view word)
{
    const auto is_numbered = [&](std::string_view prefix) {
        return word.starts_with(prefix) && word.find_first_of("0123456789") == prefix.size();
    };
    return word.starts_with('-') || word.starts_with('+') || is_numbered(":") || is_numbered("vt") || flags::find(word);
}

Values values_for(const Flag& flag, Values following)
{
    following = following.first(std::ranges::find(following, std::string_view{"--"}) - following.begin());
    if (following.empty() && flags::may_lack_value(flag))
        return following;
    std::size_t count = flag.least_values();
    if (following.size() < count)
        throw UsageError{fmt::format("{} needs {}", flag.name, flag.values)};
    while (count < std::min(flag.most_values(), following.size()) && !stands_alone(following[count]))
        ++count;
    return following.first(count);
}

[[noreturn]] void refuse_unknown(std::string_view word)
{
    if (const Flag* meant = flags::nearest(word))
        throw UsageError{fmt::format("unknown flag {}; did you mean {}?", word, meant->name)};
    const bool is_flag = word.starts_with('-') || word.starts_with('+');
    throw UsageError{
        fmt::format("unknown flag {} ({})", word, is_flag ? "Xebec -help lists the flags" : "put -- before a command")};
}

/// Applies the first argument, and returns how many it used.
std::size_t parse_one(Options& options, Values arguments)
{
    const std::string_view word = arguments[0];
    const Flag* flag = flags::find(word == "--help" || word == "--version" ? word.substr(1) : word);
    const Values values = flag ? values_for(*flag, arguments.subspan(1)) : Values{};
    std::string given{word};
    for (const char* value : values)
        given += fmt::format(" {}", value);
    const std::size_t earlier_notes = options.notes.size();
    try {
        if (flag && values.size() < flag->least_values())
            options.notes.push_back(fmt::format("is ignored: it needs {}", flag->values));
        else if (flag && flag->apply)
            flag->apply(options, values);
        else if (flag)
            options.notes.push_back(fmt::format("is ignored: {}", flag->help));
        else if (word.starts_with(':'))
            options.display = flags::display_number(options, word.substr(1));
        else if (word.starts_with("vt"))
            options.console.vt = flags::number(word.substr(2), 1, last_vt);
        else if (word.starts_with("tty"))
            options.notes.emplace_back("is ignored: name a terminal with vtN");
        else
            refuse_unknown(word);
    } catch (const flags::Expected& expected) {
        throw UsageError{fmt::format("{}: expected {}", given, expected.what())};
    }
    for (std::string& note : options.notes | std::views::drop(earlier_notes))
        note = fmt::format("{} {}", flag && !flag->apply ? word : std::string_view{given}, note);
    return word == "-I" ? arguments.size() : 1 + values.size();
}

/// The classes below TrueColor exist at depth 8 only, and Xvfb starts with its usual class at any other.
void drop_impossible_root_class(Options& options)
{
    const auto is_deep = [](const drivers::ScreenFormat& screen) { return screen.depth != 8; };
    if (auto& kind = options.core.root_visual_class;
        kind && *kind < x::VisualClass::true_color &&
        (options.screens.empty() ? options.depth != 8 : std::ranges::any_of(options.screens, is_deep))) {
        options.notes.push_back(fmt::format("-cc {} is ignored: that class needs depth 8", static_cast<int>(*kind)));
        kind.reset();
    }
}

void apply_geometry_and_depth(Options& options)
{
    if (options.depth)
        options.configured_screen.depth = options.depth;
    if (options.geometry && options.screens.empty())
        options.screens.push_back({*options.geometry, options.depth.value_or(drivers::ScreenFormat{}.depth)});
}

} // namespace

Options with_xvfb_defaults(Options options)
{
    options.backend = BackendKind::headless;
    options.has_measured_monitors = false;
    options.core.access.trusts_local_users = true;
    options.log.level = os::log::Level::warning;
    options.input.follows_system_layout = false;
    // A reset is so quick that the signal would reach xvfb-run as it cleans up, which its shell takes for a failure.
    options.announces_every_reset = false;
    return options;
}

Options parse_options(std::span<const char* const> arguments, Options options)
{
    while (!arguments.empty() && arguments[0] != std::string_view{"--"})
        arguments = arguments.subspan(parse_one(options, arguments));
    apply_geometry_and_depth(options);
    drop_impossible_root_class(options);
    if (arguments.size() == 1)
        throw UsageError{"-- needs a command after it"};
    if (!arguments.empty())
        options.command.assign(arguments.begin() + 1, arguments.end());
    return options;
}

} // namespace server
