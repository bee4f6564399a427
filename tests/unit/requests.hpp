#pragma once

#include "dix/protocol/render.hpp"
#include "dix/server.hpp"
#include "src/extensions/render/format.hpp"
#include "tests/support/raw_client.hpp"

/// These functions encode requests for a RawClient in little-endian order.
namespace test::requests {

using Id = std::uint32_t;
using render::Box;
using render::Point;

inline Field place(Point point)
{
    return u32((point.x & 0xffff) | static_cast<std::uint32_t>(point.y) << 16);
}

inline std::string bytes_of(std::initializer_list<Field> fields)
{
    std::string bytes;
    for (const Field& field : fields) {
        for (int index = 0; index < field.size; ++index)
            bytes += static_cast<char>(field.value >> 8 * index);
        bytes += field.bytes;
    }
    return bytes;
}

inline Field rectangle(const Box& box)
{
    return raw(bytes_of({place(box.corner()), u16(box.width()), u16(box.height())}));
}

/// Encodes any request. A core request has `header_byte` where an extension's has its minor opcode.
template <class Request>
std::string encode(std::initializer_list<Field> fields, int header_byte = 0)
{
    if constexpr (Request::major_opcode >= 128)
        header_byte = Request::minor_opcode;
    const std::string body = bytes_of(fields);
    return bytes_of({u8(Request::major_opcode), u8(header_byte), u16(1 + body.size() / 4), raw(body)});
}

inline std::string show_window(Id id, Id parent, const Box& box, std::uint32_t background, bool backing_store = false)
{
    constexpr int background_and_backing_store = 0x42;
    return encode<x::CreateWindow>({u32(id), u32(parent), rectangle(box), u32(0), u32(0),
                                    u32(background_and_backing_store), u32(background), u32(backing_store ? 1 : 0)}) +
           encode<x::MapWindow>({u32(id)});
}

inline std::string create_pixmap(Id id, Id root, render::Size size, int depth = 24)
{
    return encode<x::CreatePixmap>({u32(id), u32(root), u16(size.width), u16(size.height)}, depth);
}

inline std::string create_gc(Id id, Id drawable, std::uint32_t foreground)
{
    constexpr int foreground_and_exposures = 0x10004;
    return encode<x::CreateGC>({u32(id), u32(drawable), u32(foreground_and_exposures), u32(foreground), u32(0)});
}

inline std::string set_foreground(Id gc, std::uint32_t pixel)
{
    return encode<x::ChangeGC>({u32(gc), u32(4), u32(pixel)});
}

inline std::string set_tile(Id gc, Id tile)
{
    constexpr int fill_style_and_tile = 0x500;
    return encode<x::ChangeGC>({u32(gc), u32(fill_style_and_tile), u32(1), u32(tile)});
}

inline std::string fill(Id drawable, Id gc, const Box& box)
{
    return encode<x::PolyFillRectangle>({u32(drawable), u32(gc), rectangle(box)});
}

inline std::string copy_area(Id source, Id target, Id gc, const Box& box, Point to)
{
    return encode<x::CopyArea>(
        {u32(source), u32(target), u32(gc), place(box.corner()), place(to), u16(box.width()), u16(box.height())});
}

inline std::string get_image(Id drawable, const Box& box, x::ImageFormat format = x::ImageFormat::z_pixmap)
{
    return encode<x::GetImage>({u32(drawable), rectangle(box), u32(0xffffff)}, static_cast<int>(format));
}

/// Makes a picture of depth 24.
inline std::string create_picture(dix::Server& server, Id id, Id drawable)
{
    Id found = ~Id{0};
    for (dix::Resource* resource : server.resources.server_owner().resources.all())
        if (const auto* format = resource->as<extensions::xrender::Format>(); format && format->depth() == 24)
            found = std::min(found, format->id());
    return encode<x::render::CreatePicture>({u32(id), u32(drawable), u32(found), u32(0)});
}

inline std::string composite(int op, Id source, Id target, const Box& box, Point from = {})
{
    return encode<x::render::Composite>(
        {u32(op), u32(source), u32(0), u32(target), place(from), u32(0), rectangle(box)});
}

/// Returns the pixels in a reply to get_image() in Z format.
inline std::vector<std::uint32_t> pixels_in(const Message& reply)
{
    std::vector<std::uint32_t> pixels;
    for (std::size_t offset = 32; offset < reply.bytes.size(); offset += 4)
        pixels.push_back(reply.number(offset, 4));
    return pixels;
}

} // namespace test::requests
