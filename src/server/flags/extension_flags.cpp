#include "os/text.hpp"
#include "src/server/extension_list.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

void set_enabled(Options& options, std::string_view extension, bool enabled)
{
    switch_extension(options.disabled_extensions, extension, enabled);
}

template <bool Enable>
void set_extension(Options& options, Values values)
{
    if (!is_extension(values[0]))
        options.notes.emplace_back("is ignored: there is no such extension");
    if (os::is_keyword(values[0], "XINERAMA"))
        options.joins_screens = Enable;
    set_enabled(options, values[0], Enable);
}

void disable_testing(Options& options, Values)
{
    set_enabled(options, "XTEST", false);
    set_enabled(options, "RECORD", false);
}

template <bool Enable>
void set_xinerama(Options& options, Values)
{
    set_enabled(options, "XINERAMA", Enable);
    options.joins_screens = Enable;
}

void disable_render(Options& options, Values values)
{
    if (values.empty())
        set_enabled(options, "RENDER", false);
    else
        options.notes.emplace_back("is ignored: colour cells are taken only on first use");
}

// clang-format off
constexpr Flag extension_table[] = {
    {"-extension", "NAME", "turn an extension off", set_extension<false>},
    {"+extension", "NAME", "turn it on again; for XINERAMA, as +xinerama", set_extension<true>},
    {"-tst", "", "turn XTEST and RECORD off", disable_testing},
    {"-dpms", "", "turn DPMS off", [](Options& o, Values) { set_enabled(o, "DPMS", false); }},
    {"dpms", "", "turn it on again", [](Options& o, Values) { set_enabled(o, "DPMS", true); }},
    {"-render", "[POLICY]", "turn RENDER off; with a colour policy, do nothing", disable_render},
    {"+render", "", "turn it on again", [](Options& o, Values) { set_enabled(o, "RENDER", true); }},
    {"-xinerama", "", "turn XINERAMA off", set_xinerama<false>},
    {"+xinerama", "", "turn it on, and make the screens monitors of one screen", set_xinerama<true>},
    {"-disableVidMode", "", "turn XFree86-VidModeExtension off", [](Options& o, Values) { set_enabled(o, "XFree86-VidModeExtension", false); }},
    {"-iglx", "", "refuse indirect GLX contexts (always so)", [](Options&, Values) {}},
};
// clang-format on

} // namespace

Group extension_flags()
{
    return {"Extensions", extension_table};
}

} // namespace server::flags
