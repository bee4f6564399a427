#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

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
    {"-probe", "", "describe the hardware and what the server would make of it, and exit", [](Options& o, Values) { o.probes = true; }},
};
// clang-format on

} // namespace

Group console_flags()
{
    return {"Console (the drm backend)", console_table};
}

} // namespace server::flags
