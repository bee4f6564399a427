#include "input/input.hpp"
#include "src/extensions/randr/requests.hpp"

namespace extensions::randr {
namespace {

/// Panning along x or along y. A length of zero turns it off; for the tracked part, it means the whole screen.
struct PanAxis {
    int start;
    int length;
    int track_start;
    int track_length;
    int near_border;
    int far_border;

    static std::array<PanAxis, 2> both_of(const auto& p)
    {
        return {{{p.left, p.width, p.track_left, p.track_width, p.border_left, p.border_right},
                 {p.top, p.height, p.track_top, p.track_height, p.border_top, p.border_bottom}}};
    }

    bool fits(int view_length, int screen_length) const
    {
        return length == 0 ||
               (length >= view_length && start + length <= screen_length && near_border + far_border <= view_length);
    }

    bool tracks(int pointer) const
    {
        return track_length == 0 || (pointer >= track_start && pointer < track_start + track_length);
    }

    /// Where the view must start so as to keep the pointer within its borders.
    int follow(int pointer, int view_start, int view_length) const
    {
        if (length == 0)
            return view_start;
        const int wanted =
            std::max(std::min(view_start, pointer - near_border), pointer + 1 + far_border - view_length);
        return std::max(start, std::min(wanted, start + length - view_length));
    }
};

void pan(Crtc& crtc, render::Point pointer)
{
    const auto [across, down] = PanAxis::both_of(crtc.panning);
    if ((across.length == 0 && down.length == 0) || !across.tracks(pointer.x) || !down.tracks(pointer.y))
        return;
    const render::Box view = crtc.view();
    const render::Point corner{across.follow(pointer.x, view.x1, view.width()),
                               down.follow(pointer.y, view.y1, view.height())};
    move_view(crtc, corner);
}

rr::GetPanningReply get_panning(Client& client, const rr::GetPanning& request)
{
    const auto& crtc = client.find<Crtc>(request.crtc, Access::inspect);
    rr::GetPanningReply reply = crtc.panning;
    reply.timestamp = crtc.output.layout.last_set.timestamp();
    return reply;
}

rr::SetPanningReply set_panning(Client& client, const rr::SetPanning& request)
{
    auto& crtc = client.find<Crtc>(request.crtc, Access::manage);
    Layout& layout = crtc.output.layout;
    const render::Size screen = layout.screen().root().size();
    const auto [across, down] = PanAxis::both_of(request);
    if (!across.fits(crtc.view().width(), screen.width) || !down.fits(crtc.view().height(), screen.height) ||
        ((request.width != 0 || request.height != 0) && (!crtc.mode || !layout.abilities().transforms)))
        throw x::BadMatch{};

    crtc.panning = {{},
                    {},
                    request.left,
                    request.top,
                    request.width,
                    request.height,
                    request.track_left,
                    request.track_top,
                    request.track_width,
                    request.track_height,
                    request.border_left,
                    request.border_top,
                    request.border_right,
                    request.border_bottom};
    layout.mark_set(dix::Time::from_client(request.timestamp));
    return {rr::SetConfig::success, layout.last_set.timestamp()};
}

struct PointerWatch {
    os::Subscription subscription;
};

} // namespace

void move_view(Crtc& crtc, render::Point corner)
{
    dix::Scanout moved = crtc.scanout;
    moved.position = moved.position + corner - crtc.view().corner();
    if (crtc.mode && moved != crtc.scanout && crtc.output.layout.screen().display().show(crtc.index, moved)) {
        crtc.scanout = std::move(moved);
        notify_crtc(crtc);
    }
}

void add_panning_requests(Context& context)
{
    context.server.requests.on(get_panning);
    context.server.requests.on(set_panning);
    context.attachments.get<PointerWatch>().subscription =
        context.input.signals.cursor_chosen.subscribe([](input::Device& pointer, dix::Cursor&) {
            // That comes with every move, a warp included.
            const input::Position& position = pointer.sprite().physical;
            if (&pointer == &pointer.input.core_pointer())
                for (Crtc* crtc : Layout::of(*position.screen).crtcs)
                    pan(*crtc, position.pixel());
        });
}

} // namespace extensions::randr
