#include "dix/draw/images.hpp"

#include "dix/dispatch/request_table.hpp"
#include "dix/dispatch/setup_reply.hpp"
#include "dix/protocol/over_limit.hpp"
#include "dix/requests.hpp"
#include "dix/window/window.hpp"
#include "os/bulk_copy.hpp"
#include "os/huge_pages.hpp"
#include "render/software/image.hpp"

namespace dix {
namespace {

using namespace render;

constexpr wire::Count largest_reply = 1 << 30;

wire::Count plane_bytes(int width, int height)
{
    return wire::Count{padded_stride(width, 1)} * height;
}

bool can_be_read(const Window& window, const Box& box)
{
    return window.is_viewable() && window.outer_bounds().contains(box) &&
           window.buffer().bounds().contains(box + window.origin_in_buffer());
}

void put_image_request(Client& client, const x::PutImage& request)
{
    Drawing drawing{client, request.drawable, request.gc};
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
    const ImageReading reading{client, drawable, Box::at({request.x, request.y}, {request.width, request.height}),
                               request.format, request.plane_mask};
    if (reading.byte_count() > largest_reply)
        throw OverLimit{"an image's size"};
    const Charge room = client.charge(reading.byte_count());
    const x::GetImageReply reply{drawable.depth(), reading.visual()};
    if (!reading.is_long())
        return client.reply(reply, reading.byte_count(), [&](std::span<std::uint8_t> target) {
            os::prefer_huge_pages(target);
            reading.read_into(target);
        });
    // Events may join the client's output during a pause, so the image cannot be read straight into that.
    const auto storage = std::make_unique_for_overwrite<std::uint8_t[]>(reading.byte_count());
    const std::span planes{storage.get(), static_cast<std::size_t>(reading.byte_count())};
    os::prefer_huge_pages(planes);
    reading.read_pausing(planes);
    client.reply(reply, planes.size(), [&](std::span<std::uint8_t> target) {
        os::prefer_huge_pages(target);
        os::bulk_copy(planes, target.begin());
    });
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
        throw OverLimit{"a pixmap's size"};
    if (!screen.supports_depth(depth))
        throw x::BadValue{depth};
}

void put_image(Drawing& drawing, const ImageLayout& layout, wire::Bytes data, Point corner, Box area)
{
    const RasterOp op = drawing.values.op;
    if (layout.format == x::ImageFormat::z_pixmap) {
        const auto image = ImageView::of(data, layout.size, layout.depth);
        return drawing.draw(
            [&](Hold& hold) { return drawing.renderer().put(drawing.canvas(), image, corner, area, op, &hold); });
    }

    const Size size{layout.left_pad + layout.size.width, layout.size.height};
    const auto put_plane = [&](Hold& hold, int index, RasterOp plane_op, const Brush& brush) {
        const auto bitmap = ImageView::of(data.subspan(index * plane_bytes(size.width, size.height)), size, 1);
        return drawing.with_painter(hold, plane_op, brush, [&](Painter& painter) {
            painter.copy_plane(bitmap, 1, corner - Point{layout.left_pad, 0}, area);
        });
    };
    const auto put_planes = [&](Hold& hold) {
        if (layout.format == x::ImageFormat::xy_bitmap)
            return put_plane(hold, 0, op, drawing.values.plain_brush());
        Box touched;
        for (int index = 0; index < layout.depth; ++index)
            if (const Pixel plane = op.plane_mask & Pixel{1} << (layout.depth - 1 - index))
                touched = put_plane(hold, index, {op.function, plane}, {.foreground = ~Pixel{0}, .background = 0});
        return touched;
    };
    drawing.draw(put_planes);
}

ImageReading::ImageReading(Client& client, Drawable& drawable, const Box& box, x::ImageFormat format, Pixel plane_mask)
    : client_{client}, drawable_{drawable}, box_{box}, format_{format}, planes_{plane_mask}
{
    if (format == x::ImageFormat::xy_bitmap)
        throw x::BadValue{0};
    drawable.require_pixels();
    const auto* window = drawable.as<Window>();
    if (window ? !can_be_read(*window, box) : !drawable.bounds().contains(box))
        throw x::BadMatch{};
    if (format == x::ImageFormat::xy_pixmap)
        planes_ &= depth_mask(drawable.depth());
    client.await_gpu(drawable.canvas(x::SubwindowMode::clip_by_children).buffer);
    client.await([this](Claims& claims) { claim(claims); });
}

void ImageReading::claim(Claims& claims) const
{
    const auto* window = drawable_.as<Window>();
    drawable_.claim(claims, window ? window->clips.visible & box_ : box_, render::Access::read);
}

bool ImageReading::is_long() const
{
    return format_ == x::ImageFormat::xy_pixmap &&
           box_.area() * std::popcount(planes_) > 16 * client_.account().limits().work_between_pauses;
}

void ImageReading::read_pausing(std::span<std::uint8_t> target) const
{
    Hold hold{client_, [this](Claims& claims) { claim(claims); }};
    read(target, &hold);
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

void ImageReading::read(std::span<std::uint8_t> target, Pacer* pacer) const
{
    if (box_.empty())
        return;
    const Canvas canvas = drawable_.canvas(x::SubwindowMode::clip_by_children);
    // What covers a window is none of its contents, and reads as zero.
    std::optional<Buffer> visible_part;
    if (const auto* window = drawable_.as<Window>(); window && !window->clips.visible.contains(box_)) {
        const Region area = window->clips.visible & box_;
        visible_part.emplace(box_.size(), drawable_.depth());
        drawable_.screen().renderer().copy_all({*visible_part, -box_.corner(), area}, canvas.buffer, -canvas.origin);
    }
    const Buffer& image = visible_part ? *visible_part : canvas.buffer;
    const Box box = visible_part ? visible_part->bounds() : box_ + canvas.origin;
    if (format_ == x::ImageFormat::z_pixmap)
        return read_z_image(image, box, planes_, target);
    read_xy_image(image, box, planes_, target, pacer);
}

void add_image_requests(RequestTable& table)
{
    table.on(put_image_request);
    table.on(get_image_request);
}

} // namespace dix
