#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

// clang-format off
constexpr Flag unused_xvfb_table[] = {
    {"-deferglyphs", "[WHICH]", "there is no font server to fetch glyphs from"},
    {"-disablexineramaextension", "", "turn XINERAMA off with -xinerama"},
    {"-dumbSched", "", "there is one scheduler, and it uses no signals"},
    {"+iglx", "", "the server loads no OpenGL library, so clients must render directly"},
    {"-linebias", "N", "thin lines always have the pixels of Xvfb's default"},
    {"-schedMax", "MS", "each client's time slice is that of -schedInterval"},
    {"-xkbdir", "DIR", "name another keyboard database with XKB_CONFIG_ROOT"},
};
// clang-format on

} // namespace

Group unused_xvfb_flags()
{
    return {"Xvfb's flags that are accepted and do nothing", unused_xvfb_table};
}

} // namespace server::flags
