#include "os/text.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

void set_console_depth(Options& options, Values values)
{
    const auto depth = os::to_integer(values[0]);
    if (depth != 24 && depth != 30)
        throw Expected{"24 or 30, the depths of the console; a headless screen takes its depth from -screen"};
    options.console.depth = *depth;
}

// clang-format off
constexpr Flag console_table[] = {
    {"-device", "PATH", "use this DRM card alone (all of the seat's)", [](Options& o, Values v) { o.console.device = v[0]; }},
    {"-seat", "NAME", "the seat whose cards and input devices to use (seat0)", [](Options& o, Values v) { o.console.seat = v[0]; }},
    {"-keeptty", "", "keep the controlling terminal", [](Options& o, Values) { o.console.keeps_terminal = true; }},
    {"-novtswitch", "", "stay on the server's terminal on exit", [](Options& o, Values) { o.console.switches_back = false; }},
    {"-sharevts", "", "leave the terminals to another seat's server", [](Options& o, Values) { o.console.shares_terminals = true; }},
    {"-config", "FILE", "read FILE instead of xorg.conf", [](Options& o, Values v) { o.config.file = v[0]; }},
    {"-configdir", "DIR", "read DIR instead of /etc/X11/xorg.conf.d", [](Options& o, Values v) { o.config.directory = v[0]; }},
    {"-layout", "NAME", "the ServerLayout section to use (the first)", [](Options& o, Values v) { o.config.layout = v[0]; }},
    {"-depth", "24|30", "the console's depth (24)", set_console_depth},
    {"-probe", "", "describe the hardware and what the server would make of it, and exit", [](Options& o, Values) { o.probes = true; }},
};
// clang-format on

} // namespace

Group console_flags()
{
    return {"Console (the drm backend)", console_table};
}

} // namespace server::flags
