#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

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
     [](Options& o, Values v) { o.input.repeat_delay = std::chrono::milliseconds{number(v[0], 1, 65535)}; }},
    {"-arinterval", "MS", "time between repeats (40)",
     [](Options& o, Values v) { o.input.repeat_interval = std::chrono::milliseconds{number(v[0], 1, 65535)}; }},
};
// clang-format on

} // namespace

Group keyboard_flags()
{
    return {"Keyboard", keyboard_table};
}

} // namespace server::flags
