#include "src/server/console.hpp"

#include "dix/property/properties.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"
#include "os/text.hpp"

#include <fstream>

namespace server {
namespace {

std::optional<int> active_terminal()
{
    std::string name;
    std::ifstream{"/sys/class/tty/tty0/active"} >> name;
    return name.starts_with("tty") ? os::to_integer(name.substr(3)) : std::nullopt;
}

} // namespace

drivers::ConsoleSettings console_settings(const Options& options)
{
    drivers::ConsoleSettings settings = options.console;
    if (settings.seat.empty())
        settings.seat = "seat0";
    // The virtual terminals all belong to the first seat.
    settings.shares_terminals |= settings.seat != "seat0";
    settings.keeps_picture = options.core.root_background == dix::RootBackground::none;
    settings.gpu = options.gpu;
    return settings;
}

ConsoleIdentity::ConsoleIdentity(const Options& options) : vt_{options.console.vt}, seat_{options.console.seat}
{
    if (!vt_ && !console_settings(options).shares_terminals)
        vt_ = active_terminal();
}

void ConsoleIdentity::publish(dix::Server& server) const
{
    const auto set = [&](std::string_view name, dix::PropertyValue value) {
        dix::change_property(server.screens.front()->root(), server.atoms.intern(name), x::PropMode::replace,
                             std::move(value));
    };
    if (vt_) {
        const auto bytes = std::bit_cast<std::array<std::uint8_t, 4>>(*vt_);
        set("XFree86_VT", {x::atom::integer, 32, {bytes.begin(), bytes.end()}});
    }
    if (!seat_.empty())
        set("Xorg_Seat", dix::PropertyValue::text(x::atom::string, seat_ + '\0'));
}

} // namespace server
