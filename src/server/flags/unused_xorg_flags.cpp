#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

// clang-format off
constexpr Flag unused_xorg_table[] = {
    {"-allowMouseOpenFail", "", "the server starts without a mouse anyway"},
    {"-allowNonLocalXvidtune", "", "only clients on this machine can change modes through VidMode"},
    {"-fbbpp", "N", "the console has 32 bits a pixel"},
    {"-weight", "NNN", "the console has 8 bits a colour"},
    {"-gamma", "VALUE", "set gamma with xrandr"},
    {"-rgamma", "VALUE", "set gamma with xrandr"},
    {"-ggamma", "VALUE", "set gamma with xrandr"},
    {"-bgamma", "VALUE", "set gamma with xrandr"},
    {"-ignoreABI", "", "there are no modules"},
    {"-modulepath", "PATH", "there are no modules"},
    {"-isolateDevice", "BUS-ID", "one card is used; choose it with -device"},
    {"-noautoBindGPU", "", "one card is used"},
    {"-keyboard", "NAME", "all of the seat's keyboards are used"},
    {"-pointer", "NAME", "all of the seat's pointers are used"},
    {"-nosilk", "", "there is no input thread"},
};
// clang-format on

} // namespace

Group unused_xorg_flags()
{
    return {"Xorg's flags that are accepted and do nothing", unused_xorg_table};
}

} // namespace server::flags
