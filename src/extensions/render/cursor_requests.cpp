#include "dix/cursor/cursor.hpp"
#include "dix/protocol/over_limit.hpp"
#include "src/extensions/render/picture.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using dix::Access;
using dix::Client;
using dix::Cursor;

void create_cursor(Client& client, const xr::CreateCursor& request)
{
    const auto id = client.unused_id(request.cid);
    const auto& source = client.find<Picture>(request.source, Access::read);
    if (!source.drawable())
        throw x::BadDrawable{request.source};
    const render::Size size = source.drawable()->size();
    // As for a core cursor, the hotspot may be just past the edge.
    if (request.x > size.width || request.y > size.height)
        throw x::BadMatch{};
    if (std::max(size.width, size.height) > Cursor::longest_side)
        throw dix::OverLimit{"a cursor's size"};
    const render::Box all = source.drawable()->bounds();
    client.await([&](dix::Claims& claims) { source.claim_for_reading(claims, all); });
    render::Buffer pixels{size, 32};
    source.drawable()->screen().renderer().composite(
        {pixels, {}, all}, {.op = render::Operator::src, .source = source.as_source({})}, std::span{&all, 1}, nullptr);
    client.create<Cursor>(id, dix::CursorImage{std::move(pixels), {request.x, request.y}});
}

void create_anim_cursor(Client& client, const xr::CreateAnimCursor& request)
{
    const auto id = client.unused_id(request.cid);
    if (request.cursors.empty())
        throw x::BadValue{0};
    std::vector<Cursor::Frame> frames;
    for (const xr::Animcursorelt element : request.cursors) {
        auto& cursor = client.find<Cursor>(element.cursor, Access::use);
        if (!cursor.frames().empty())
            throw x::BadMatch{};
        frames.push_back({share(&cursor), std::chrono::milliseconds{element.delay}});
    }
    client.create<Cursor>(id, std::move(frames));
}

} // namespace

void add_cursor_requests(dix::RequestTable& table)
{
    table.on(create_cursor);
    table.on(create_anim_cursor);
}

} // namespace extensions::xrender
