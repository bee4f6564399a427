#include "dix/draw/images.hpp"

#include "dix/dispatch/request_table.hpp"
#include "dix/requests.hpp"
#include "dix/window/window.hpp"
#include "render/software/image.hpp"

namespace dix {
namespace {

using namespace render;

constexpr int scanline_pad = 32;
constexpr wire::Count largest_reply = 1 << 30;

wire::Count plane_bytes(int width, int height)
{
    return wire::Count{padded_stride(width, 1)} * height;
}

bool can_be_read(const Window& window, const Box& box)
{
    return window.is_viewable() && window.outer_bounds().contains(box) &&
           window.surface().bounds().contains(box + window.origin_in_buffer());
}

void put_image_request(Client& client, const x::PutImage& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    const ImageLayout layout{request.format, {request.width, request.height}, request.depth, request.left_pad};
    layout.require_fit(drawing.drawable);
    if (layout.byte_count() != request.data.size())
        throw x::BadLength{};
    const Point corner{request.dst_x, request.dst_y};
    put_image(drawing, layout, request.data, corner, Box::at(corner, layout.size));
}

void get_image_request(Client& client, const x::GetImage& request)
{
    auto& drawable = client.find<Drawable>(request.drawable, Access::read);
    const ImageReading reading{drawable, Box::at({request.x, request.y}, {request.width, request.height}),
                               request.format, request.plane_mask};
    if (reading.byte_count() > largest_reply)
        throw x::BadAlloc{};
    const Charge room = client.charge(reading.byte_count());
    client.reply(x::GetImageReply{drawable.depth(), reading.visual()}, reading.byte_count(),
                 [&](std::span<std::uint8_t> target) { reading.read_into(target); });
}

} // namespace

void ImageLayout::require_fit(const Drawable& drawable) const
{
    if (depth != (format == x::ImageFormat::xy_bitmap ? 1 : drawable.depth()))
        throw x::BadMatch{};
    if (left_pad >= (format == x::ImageFormat::z_pixmap ? 1 : scanline_pad))
        throw x::BadMatch{};
}

wire::Count ImageLayout::byte_count() const
{
    if (format == x::ImageFormat::z_pixmap)
        return wire::Count{padded_stride(size.width, depth)} * size.height;
    return plane_bytes(left_pad + size.width, size.height) * depth;
}

void require_pixmap_format(const Screen& screen, Size size, int depth)
{
    if (size.width == 0 || size.height == 0)
        throw x::BadValue{0};
    if (size.width > Pixmap::longest_side || size.height > Pixmap::longest_side)
        throw x::BadAlloc{};
    if (!screen.supports_depth(depth))
        throw x::BadValue{depth};
}

void put_image(const Drawing& drawing, const ImageLayout& layout, wire::Bytes data, Point corner, Box area)
{
    const RasterOp op = drawing.gc.values().op;
    if (layout.format == x::ImageFormat::z_pixmap) {
        const ImageView image{data.data(), padded_stride(layout.size.width, layout.depth), layout.size, layout.depth};
        return drawing.paint(op, {}, [&](Painter& painter) { painter.copy(image, corner, area); });
    }

    const Size size{layout.left_pad + layout.size.width, layout.size.height};
    const auto put_plane = [&](int index, RasterOp plane_op, const Brush& brush) {
        const ImageView bitmap{data.data() + index * plane_bytes(size.width, size.height), padded_stride(size.width, 1),
                               size, 1};
        drawing.paint(plane_op, brush, [&](Painter& painter) {
            painter.copy_plane(bitmap, 1, corner - Point{layout.left_pad, 0}, area);
        });
    };
    if (layout.format == x::ImageFormat::xy_bitmap)
        return put_plane(0, op, drawing.gc.plain_brush());
    for (int index = 0; index < layout.depth; ++index)
        if (const Pixel plane = op.plane_mask & Pixel{1} << (layout.depth - 1 - index))
            put_plane(index, {op.function, plane}, {.foreground = ~Pixel{0}, .background = 0});
}

ImageReading::ImageReading(Drawable& drawable, const Box& box, x::ImageFormat format, Pixel plane_mask)
    : drawable_{drawable}, box_{box}, format_{format}, planes_{plane_mask}
{
    if (format == x::ImageFormat::xy_bitmap)
        throw x::BadValue{0};
    drawable.require_pixels();
    const auto* window = drawable.as<Window>();
    if (window ? !can_be_read(*window, box) : !drawable.bounds().contains(box))
        throw x::BadMatch{};
    if (format == x::ImageFormat::xy_pixmap)
        planes_ &= depth_mask(drawable.depth());
}

x::Id ImageReading::visual() const
{
    const auto* window = drawable_.as<Window>();
    return window ? window->visual().id : x::none;
}

wire::Count ImageReading::byte_count() const
{
    const int depth = format_ == x::ImageFormat::z_pixmap ? drawable_.depth() : std::popcount(planes_);
    return ImageLayout{format_, box_.size(), depth}.byte_count();
}

void ImageReading::read_into(std::span<std::uint8_t> target) const
{
    if (box_.empty())
        return;
    const Canvas canvas = drawable_.canvas(x::SubwindowMode::clip_by_children);
    const auto* window = drawable_.as<Window>();
    if (!window || window->clips.visible.contains(box_))
        return read(canvas.surface.view(), box_ + canvas.origin, target);

    // What covers a window is none of its contents, and reads as zero.
    Surface visible_part{box_.size(), drawable_.depth()};
    const Region area = window->clips.visible & box_;
    Painter{{visible_part, -box_.corner(), area}, {}}.copy(canvas.surface.view(), -canvas.origin, area);
    read(visible_part.view(), visible_part.bounds(), target);
}

void ImageReading::read(const ImageView& image, const Box& box, std::span<std::uint8_t> target) const
{
    if (format_ == x::ImageFormat::z_pixmap)
        return read_z_image(image, box, planes_, target);
    const auto size = plane_bytes(box.width(), box.height());
    for (Pixel plane = std::bit_floor(planes_); plane != 0; plane >>= 1) {
        if (planes_ & plane) {
            read_plane(image, box, plane, target.first(size));
            target = target.subspan(size);
        }
    }
}

void add_image_requests(RequestTable& table)
{
    table.on(put_image_request);
    table.on(get_image_request);
}

} // namespace dix
