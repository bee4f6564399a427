#include "src/remote/desktop/resizer.hpp"

#include "dix/window/tree_claims.hpp"
#include "src/extensions/randr/requests.hpp"

namespace remote {
namespace {

namespace randr = extensions::randr;

/// Returns a mode of the output that has the size, and adds one if there is none.
randr::Mode& mode_of_size(randr::Output& output, render::Size size)
{
    const auto known = std::ranges::find(output.modes, size, [](const randr::Mode* mode) { return mode->video.size; });
    if (known != output.modes.end())
        return **known;
    constexpr std::uint32_t frame_rate = 60;
    randr::Mode& mode = output.layout.add_mode(dix::VideoMode::without_monitor(size, frame_rate), false);
    output.layout.add_to_output(output, mode);
    return mode;
}

/// Dragging a viewer's corner goes through hundreds of sizes, whose modes must not pile up.
void forget_if_made_here(randr::Output& output, randr::Mode& mode)
{
    if (mode.is_from_client || !output.has_added(mode))
        return;
    output.layout.remove_from_output(output, mode);
    if (!output.layout.is_in_use(mode))
        output.layout.remove_mode(mode);
}

} // namespace

Resizer::Resizer(dix::Server& server)
    : screen_{*server.screens.front()}, waiter_{server.dispatcher.holds, [this] { apply(); }}
{}

Resizer::Outcome Resizer::resize(render::Size size)
{
    const randr::Layout& layout = randr::Layout::of(screen_);
    if (!layout.main_crtc() || layout.main_crtc()->output.connector.is_physical)
        return Outcome::prohibited;
    if (!layout.allows_size(size) || std::max(size.width, size.height) > longest_side)
        return Outcome::invalid;
    wanted_ = size;
    return apply();
}

Resizer::Outcome Resizer::apply()
try {
    if (!waiter_.admit([&](dix::Claims& claims) { claim_children(claims, screen_.root()); }))
        return Outcome::postponed;
    if (wanted_ == screen_.root().size())
        return Outcome::done;
    randr::Layout& layout = randr::Layout::of(screen_);
    randr::Crtc& main = *layout.main_crtc();
    randr::Mode* const former = main.mode;
    randr::Mode& mode = mode_of_size(main.output, wanted_);
    screen_.resize(wanted_, screen_.millimetres_for(wanted_));
    main.pending_transform = {};
    for (randr::Crtc* crtc : layout.crtcs)
        layout.configure_and_announce(*crtc, crtc == &main ? &mode : nullptr, {}, x::randr::rotation::rotate_0,
                                      dix::Time::now());
    if (former && former != main.mode)
        forget_if_made_here(main.output, *former);
    announce(layout, {});
    return Outcome::done;
} catch (const std::bad_alloc&) {
    return Outcome::out_of_memory;
}

} // namespace remote
