#include "input/xkb/compiler/parser.hpp"
#include "input/xkb/compiler/tokens.hpp"
#include "os/handle.hpp"
#include "tests/fuzz/target.hpp"

#include <fmt/core.h>
#include <xkbcommon/xkbcommon.h>

namespace fuzz {
namespace {

void run_keymap(std::string_view input)
try {
    dix::Atoms atoms;
    input::xkb::parse_keymap(input, atoms);
} catch (const input::xkb::BadKeymap&) { // NOLINT(bugprone-empty-catch): the right answer to most inputs.
}

/// Small pieces of the system's data, as libxkbcommon prints them.
std::vector<std::string> keymap_seeds()
{
    const os::Handle<xkb_context, xkb_context_unref> context{xkb_context_new(XKB_CONTEXT_NO_FLAGS)};
    xkb_context_set_log_level(context.get(), XKB_LOG_LEVEL_ERROR);
    std::vector<std::string> seeds;
    for (const char* compat : {"basic", "mousekeys", "accessx(full)", "xfree86", "iso9995", "ledcaps", "misc"}) {
        const std::string source = fmt::format(R"(xkb_keymap {{
            xkb_keycodes {{ <A> = 38; <B> = 50; <C> = 66; alias <D> = <A>; indicator 1 = "Caps Lock"; }};
            xkb_types {{ include "basic" type "T" {{ modifiers = Shift+Lock; map[Lock] = 2; preserve[Lock] = Lock; }}; }};
            xkb_compat {{ include "{}" }};
            xkb_symbols {{
                name[1] = "One";
                key <A> {{ type = "T", repeat = no, [a, A], [U20AC, 0x1234] }};
                key <B> {{ [Shift_L], actions[1] = [LatchGroup(group = -1)], groupsRedirect = 1 }};
                key <C> {{ [Caps_Lock] }};
                modifier_map Shift {{ <B> }};
            }};
        }};)",
                                               compat);
        const os::Handle<xkb_keymap, xkb_keymap_unref> keymap{xkb_keymap_new_from_string(
            context.get(), source.c_str(), XKB_KEYMAP_FORMAT_TEXT_V1, XKB_KEYMAP_COMPILE_NO_FLAGS)};
        if (!keymap)
            fail("a seed does not compile: are the system's XKB data there?");
        const os::Handle<char, std::free> text{xkb_keymap_get_as_string(keymap.get(), XKB_KEYMAP_FORMAT_TEXT_V1)};
        seeds.emplace_back(text.get());
    }
    return seeds;
}

} // namespace

Target keymap_target()
{
    return {.name = "keymap", .run = run_keymap, .seeds = keymap_seeds, .longest_input = 16 << 10};
}

} // namespace fuzz
