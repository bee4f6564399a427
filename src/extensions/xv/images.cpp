#include "dix/draw/drawing.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/listeners.hpp"
#include "src/extensions/shm/segment.hpp"
#include "src/extensions/xv/frame.hpp"
#include "src/extensions/xv/port.hpp"

namespace extensions::xv {
namespace {

/// Who wants VideoNotify for which drawable, as an attachment of the root.
struct VideoListeners : Listeners {};

constexpr std::uint32_t video_notify = 1;

Listeners& video_listeners(const dix::Drawable& drawable)
{
    return drawable.screen().root().attachments.get<VideoListeners>();
}

void select_video_notify(Client& client, const x::xv::SelectVideoNotify& request)
{
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::inspect);
    video_listeners(drawable).select(client, drawable, request.onoff ? video_notify : 0);
}

void report_busy(const Port& port, const dix::Drawable& drawable)
{
    video_listeners(drawable).for_each(video_notify, [&](Client& listener, const dix::Drawable& watched) {
        if (&watched == &drawable)
            listener.send(x::xv::VideoNotifyEvent{x::xv::VideoNotifyReason::busy, dix::Time::now().timestamp(),
                                                  drawable.id(), port.id()});
    });
}

/// `bytes_for` gives as many bytes as it is asked for, or throws.
void put_frame(Client& client, const auto& request, const auto& bytes_for)
{
    dix::Drawing drawing{client, request.drawable, request.gc};
    auto& port = client.find<Port>(request.port, Access::use);
    dix::Drawable& drawable = drawing.drawable;
    if (&drawable.screen() != &port.screen || drawable.depth() <= 8)
        throw x::BadMatch{};
    if (std::max(request.width, request.height) > longest_frame_side)
        throw x::BadValue{std::max(request.width, request.height)};
    const FrameLayout layout{request.id, {request.width, request.height}};
    const render::VideoFrame frame{
        .bytes = bytes_for(layout.byte_count),
        .size = layout.size,
        .components = layout.components,
        .colors = port.is_bt709 ? render::VideoFrame::bt709 : render::VideoFrame::bt601,
        .source = render::Box::at({request.src_x, request.src_y}, {request.src_w, request.src_h}),
        .target = render::Box::at({request.drw_x, request.drw_y}, {request.drw_w, request.drw_h}),
    };
    if (port.grabber && port.grabber != &client)
        return report_busy(port, drawable);
    if (layout.byte_count != 0 && !frame.source.empty())
        drawing.draw([&](dix::Hold& hold) { return drawing.renderer().draw_video(drawing.canvas(), frame, &hold); });
}

void put_yuv_image(Client& client, const x::xv::PutImage& request)
{
    put_frame(client, request, [&](std::size_t count) {
        if (request.data.size() < count)
            throw x::BadLength{};
        return request.data;
    });
}

void put_shared_yuv_image(Client& client, const x::xv::ShmPutImage& request)
{
    // Another client may detach the segment during a pause.
    const auto segment = share(&client.find<shm::Segment>(request.shmseg, Access::read));
    put_frame(client, request, [&](std::uint32_t count) { return segment->bytes(request.offset, count); });
    if (request.send_event)
        segment->send_completion(client, request.drawable, request.offset);
}

x::xv::ListImageFormatsReply list_image_formats(Client& client, const x::xv::ListImageFormats& request)
{
    client.find<Port>(request.port, Access::inspect);
    return {image_formats()};
}

x::xv::QueryImageAttributesReply query_image_attributes(Client& client, const x::xv::QueryImageAttributes& request)
{
    client.find<Port>(request.port, Access::inspect);
    const FrameLayout layout{request.id, {request.width, request.height}};
    return {static_cast<std::uint32_t>(layout.pitches.size()),
            layout.byte_count,
            layout.size.width,
            layout.size.height,
            layout.pitches,
            layout.offsets};
}

/// An image is drawn once and for all, so there is never anything to stop.
void stop_video(Client& client, const x::xv::StopVideo& request)
{
    client.find<Port>(request.port, Access::use);
    client.find<dix::Drawable>(request.drawable, Access::write);
}

/// The answer of an adaptor without that type.
template <class Request>
void use_live_video(Client& client, const Request& request)
{
    const dix::Drawing drawing{client, request.drawable, request.gc};
    client.find<Port>(request.port, Access::use);
    throw x::BadMatch{};
}

} // namespace

void add_image_requests(dix::RequestTable& table)
{
    table.on(select_video_notify);
    table.on(put_yuv_image);
    table.on(put_shared_yuv_image);
    table.on(list_image_formats);
    table.on(query_image_attributes);
    table.on(stop_video);
    table.on(use_live_video<x::xv::PutVideo>);
    table.on(use_live_video<x::xv::PutStill>);
    table.on(use_live_video<x::xv::GetVideo>);
    table.on(use_live_video<x::xv::GetStill>);
}

} // namespace extensions::xv
