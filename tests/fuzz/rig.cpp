#include "tests/fuzz/rig.hpp"

#include "src/server/extension_list.hpp"
#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/confinement.hpp"
#include "tests/unit/fake_gpu.hpp"

namespace fuzz {
namespace {

render::Buffer small_framebuffer(render::Size size, int depth)
{
    if (std::int64_t{size.width} * size.height > 1 << 20)
        throw std::bad_alloc{};
    return {size, depth};
}

Rig::Displays open_small_screens(Entropy& choices)
{
    // With the longer time, a request pauses wherever it can.
    restart_clock(std::chrono::milliseconds{choices.byte() % 2 == 0 ? 1 : 11});
    constexpr int depths[] = {24, 24, 24, 24, 8, 8, 16, 30};
    std::vector<drivers::ScreenFormat> screens{{.size = {128, 96}, .depth = choices.one_of(depths)}};
    if (choices.byte() % 4 == 3)
        screens.push_back({.size = {64, 48}, .depth = choices.one_of(depths)});
    Rig::Displays displays;
    for (const drivers::ScreenFormat& format : screens)
        displays.push_back(std::make_unique<test::FakeGpuDisplay>(format, small_framebuffer));
    return displays;
}

std::vector<dix::Display*> pointers_to(const Rig::Displays& displays)
{
    std::vector<dix::Display*> pointers;
    for (const auto& display : displays)
        pointers.push_back(display.get());
    return pointers;
}

dix::Settings tight_settings(Entropy& choices)
{
    // With the small steps, even a drawing on these screens looks at the clock again and again.
    constexpr std::int64_t steps[] = {render::Pacer::usual_step, 2048, 128, 8};
    return {.font_path = {"built-ins"},
            .limits = {.request_length = 1 << 17,
                       .work_between_pauses = choices.one_of(steps),
                       .memory = 16 << 20,
                       .atom_memory = 4096,
                       .unread_output = 1 << 20,
                       .descriptors = 4,
                       .region_boxes = 4096,
                       .window_depth = 8}};
}

/// The system's keymap takes as long to compile as hundreds of requests to run, so most runs do with the built-in one.
input::Settings keyboard_settings(Entropy& choices)
{
    if (choices.byte() % 8 == 7)
        ::unsetenv("XKB_CONFIG_ROOT");
    else
        ::setenv("XKB_CONFIG_ROOT", "/nonexistent", 1);
    return {.follows_system_layout = false};
}

} // namespace

Rig::Rig(Entropy choices)
    : displays{open_small_screens(choices)},
      core{loop, tight_settings(choices), pointers_to(displays)},
      input{core, keyboard_settings(choices)},
      confinement_{confine(core)}
{
    clear_own_segment();
    server::install_extensions(extensions, {});
}

void Rig::run()
{
    constexpr int most_rounds = 3;
    for (int round = 0; round < most_rounds && (round == 0 || core.dispatcher.has_work()); ++round) {
        loop.run_once(os::EventLoop::Wait::not_at_all);
        core.dispatcher.run_round();
    }
}

} // namespace fuzz
