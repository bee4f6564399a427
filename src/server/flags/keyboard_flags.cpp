#include "os/text.hpp"
#include "src/server/flags/xvfb_forms.hpp"

namespace server::flags {
namespace {

std::uint32_t hexadecimal(std::string_view text)
{
    text.remove_prefix(text.starts_with("0x") || text.starts_with("0X") ? 2 : 0);
    if (const auto value = os::to_integer<std::uint32_t>(text, 16))
        return *value;
    throw Expected{"a mask in hexadecimal"};
}

template <bool Enable>
void set_access_x(Options& options, Values values)
{
    input::AccessX& access_x = options.input.access_x = {Enable};
    if (!values.empty())
        access_x.timeout_seconds = clamped_number(options, starting_with_number(values[0]), 0, 65535);
    if (values.size() > 1)
        access_x.timeout_controls = hexadecimal(values[1]);
    if (values.size() > 2)
        access_x.has_feedback = loose_number(options, starting_with_number(values[2])) == 1;
    if (values.size() > 3)
        access_x.timeout_options = hexadecimal(values[3]);
}

// clang-format off
constexpr Flag keyboard_table[] = {
    {"-xkbrules", "NAME", "keyboard rules", [](Options& o, Values v) { o.input.xkb_rules = v[0]; }},
    {"-xkbmodel", "NAME", "keyboard model", [](Options& o, Values v) { o.input.xkb_model = v[0]; }},
    {"-xkblayout", "NAMES", "keyboard layouts (the system's setting)", [](Options& o, Values v) { o.input.xkb_layout = v[0]; }},
    {"-xkbvariant", "NAMES", "their variants", [](Options& o, Values v) { o.input.xkb_variant = v[0]; }},
    {"-xkboptions", "NAMES", "keyboard options", [](Options& o, Values v) { o.input.xkb_options = v[0]; }},
    {"r", "", "auto-repeat on (the default)", [](Options& o, Values) { o.input.auto_repeat = true; }},
    {"-r", "", "auto-repeat off", [](Options& o, Values) { o.input.auto_repeat = false; }},
    {"-ardelay", "MS", "time before a key repeats (660)",
     [](Options& o, Values v) { o.input.repeat_delay = std::chrono::milliseconds{clamped_number(o, v[0], 1, 65535)}; }},
    {"-arinterval", "MS", "time between repeats (40)",
     [](Options& o, Values v) { o.input.repeat_interval = std::chrono::milliseconds{clamped_number(o, v[0], 1, 65535)}; }},
    {"+accessx", "[SECONDS [CONTROLS [FEEDBACK [OPTIONS]]]]", "let keys turn AccessX on; the masks say what idleness turns off", set_access_x<true>},
    {"-accessx", "[SECONDS [CONTROLS [FEEDBACK [OPTIONS]]]]", "do not (the default)", set_access_x<false>},
    {"c", "PERCENT", "key click volume to report (0)", [](Options& o, Values v) { o.input.sounds.click_percent = clamped_number(o, v[0], 0, 100); }},
    {"-c", "", "no key click", [](Options& o, Values) { o.input.sounds.click_percent = 0; }},
    {"-f", "PERCENT", "bell volume (50)", [](Options& o, Values v) { o.input.sounds.bell_percent = clamped_number(o, v[0], 0, 100); }},
    {"-a", "N", "pointer acceleration to report (2)", [](Options& o, Values v) { o.input.acceleration.numerator = clamped_number(o, v[0], 0, 32767); }},
    {"-t", "PIXELS", "and its threshold (4)", [](Options& o, Values v) { o.input.acceleration.threshold = clamped_number(o, v[0], 0, 32767); }},
    {"-nocursor", "", "never show the cursor", [](Options& o, Values) { o.input.shows_cursor = false; }},
};
// clang-format on

} // namespace

Group keyboard_flags()
{
    return {"Keyboard and pointer", keyboard_table};
}

} // namespace server::flags
