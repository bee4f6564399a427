#pragma once

#include "tests/differential/steps.hpp"
#include "tests/support/pict_formats.hpp"

template <>
struct fmt::formatter<test::PictFormat> : formatter<std::string> {
    auto format(const test::PictFormat& f, format_context& context) const
    {
        return fmt::format_to(context.out(), "<depth {}, alpha {:#x}, red {:#x} << {}>", f.depth, f.alpha_mask,
                              f.red_mask, f.red_shift);
    }
};

namespace test {

template <>
struct Argument<PictFormat> {
    Argument(const Side& side, const PictFormat& format) : id{format.id_for(side.client(0))} {}
    operator std::uint32_t() const { return id; }

    std::uint32_t id;
};

using Bytes = std::vector<std::uint8_t>;
using Numbers = std::vector<int>;

/// A structure that libxcb takes by value, made of its fields.
template <class Field, std::size_t Count>
struct Fields : std::array<Field, Count> {};

template <class Field, std::size_t Count>
struct Argument<Fields<Field, Count>> {
    Argument(const Side&, const Fields<Field, Count>& given) : fields{given} {}

    template <class Structure>
    operator Structure() const
    {
        return std::bit_cast<Structure>(fields);
    }

    Fields<Field, Count> fields;
};

constexpr render::Size target_size{48, 40};

/// Bits that belong to no channel may hold anything.
inline Step look_at_channels(std::uint32_t pixmap, const PictFormat& format)
{
    Step step = look_at(pixmap, target_size);
    if (format.depth <= 8)
        return step;
    step.run = [=](Side& side) {
        // Shrinking may have dropped the pixmap.
        if (!REPLY(side.client(0), get_geometry, pixmap))
            return;
        side.observe_pixels(pixmap, target_size);
        const auto d = format.description_for(side.client(0)).direct;
        const std::uint32_t used = d.alpha_mask << d.alpha_shift | d.red_mask << d.red_shift |
                                   d.green_mask << d.green_shift | d.blue_mask << d.blue_shift;
        Bytes& bytes = side.last_observation().bytes;
        for (std::size_t at = 0; at < bytes.size(); ++at)
            bytes[at] &= used >> at * 8 % (format.depth == 16 ? 16 : 32);
    };
    return step;
}

/// Makes random pictures, and draws with them.
class RenderSteps {
public:
    explicit RenderSteps(Random& source) : random{source} {}

    std::uint32_t new_id() { return id_of(0, ids_++); }
    int coordinate() { return random.between(-8, 40); }
    int fine_coordinate() { return random.between(fixed(-8), fixed(56)); }
    Fields<int, 2> fine_point() { return {{fine_coordinate(), fine_coordinate()}}; }

    /// With 8 bits of each channel, which is all that Xvfb keeps in some requests.
    Fields<std::uint16_t, 4> color()
    {
        Fields<std::uint16_t, 4> channels{};
        for (std::uint16_t& channel : channels)
            channel = 0x101 * (random.one_in(4) ? 255 : random.between(0, 255));
        return channels;
    }

    int plain_op() { return random.one_in(3) ? XCB_RENDER_PICT_OP_OVER : random.between(0, 13); }
    int any_op()
    {
        return random.pick({plain_op(), random.between(16, 27), random.between(32, 43), random.between(48, 62)});
    }

    PictFormat any_format()
    {
        return random.pick<PictFormat>({argb32,
                                        argb32,
                                        rgb24,
                                        a8,
                                        a1,
                                        {32, 0, 0xff, 16},
                                        {32, 0xff, 0xff, 8},
                                        {32, 0, 0xff, 8},
                                        {24, 0, 0xff, 0},
                                        {16, 1, 0x1f, 10},
                                        {16, 0xf, 0xf, 0},
                                        {16, 0, 0xf, 8},
                                        {32, 3, 0x3ff, 20},
                                        {32, 3, 0x3ff, 0}});
    }

    std::uint32_t noisy_pixmap(int depth, render::Size extent)
    {
        const auto pixmap = new_id();
        steps.push_back(STEP(0, create_pixmap, depth, pixmap, the_root, extent.width, extent.height));
        put_noise(pixmap, depth, extent);
        return pixmap;
    }

    std::uint32_t picture_on(std::uint32_t drawable, const PictFormat& format)
    {
        const auto picture = new_id();
        steps.push_back(STEP(0, render_create_picture, picture, drawable, format, 0, Values{}));
        return picture;
    }

    /// Is looked at after each drawing step.
    std::uint32_t target(const PictFormat& format)
    {
        const auto pixmap = noisy_pixmap(format.depth, target_size);
        looks_.push_back(look_at_channels(pixmap, format));
        return picture_on(pixmap, format);
    }

    /// A window with a child, partly under a sibling and off the screen.
    std::uint32_t window_target()
    {
        const auto window = show_window(the_root, {coordinate(), coordinate()}, target_size);
        put_noise(window, 24, target_size);
        show_window(window, {coordinate(), coordinate()}, {12, 12});
        show_window(the_root, {coordinate(), coordinate()}, {20, 20});
        looks_.push_back(look_at(the_root, screen_size));
        const auto picture = picture_on(window, rgb24);
        change(picture, XCB_RENDER_CP_SUBWINDOW_MODE, {random.between(0, 1)});
        return picture;
    }

    std::uint32_t any_target() { return random.one_in(3) ? window_target() : target(any_format()); }

    std::uint32_t image(const PictFormat& format)
    {
        const render::Size extent =
            random.pick<render::Size>({{1, 1}, {random.between(1, 30), 7}, target_size, target_size});
        const auto picture = picture_on(noisy_pixmap(format.depth, extent), format);
        change(picture, XCB_RENDER_CP_REPEAT | XCB_RENDER_CP_COMPONENT_ALPHA, {random.between(0, 3), random.one_in(3)});
        return picture;
    }

    std::uint32_t any_source()
    {
        if (!random.one_in(3))
            return image(any_format());
        const auto picture = new_id();
        steps.push_back(STEP(0, render_create_solid_fill, picture, color()));
        return picture;
    }

    std::uint32_t gradient()
    {
        const auto id = new_id();
        const int count = random.between(1, 4);
        Numbers stops;
        Shorts colors;
        for (int i = 0; i < count; ++i) {
            stops.push_back(random.between(stops.empty() ? 0 : stops.back(), fixed(1)));
            std::ranges::copy(color(), std::back_inserter(colors));
        }
        steps.push_back(random.pick({
            STEP(0, render_create_linear_gradient, id, fine_point(), fine_point(), count, stops, colors),
            STEP(0, render_create_radial_gradient, id, fine_point(), fine_point(), random.between(0, fixed(9)),
                 random.between(0, fixed(40)), count, stops, colors),
            STEP(0, render_create_conical_gradient, id, fine_point(), random.between(0, fixed(360)), count, stops,
                 colors),
        }));
        change(id, XCB_RENDER_CP_REPEAT, {random.between(0, 3)});
        return id;
    }

    void change(std::uint32_t picture, std::uint32_t mask, const Numbers& values)
    {
        steps.push_back(STEP(0, render_change_picture, picture, mask, values));
    }

    void clip(std::uint32_t picture)
    {
        const int count = random.between(1, 4);
        if (random.one_in(3))
            change(picture, XCB_RENDER_CP_CLIP_X_ORIGIN | XCB_RENDER_CP_CLIP_Y_ORIGIN | XCB_RENDER_CP_CLIP_MASK,
                   {coordinate() / 4, coordinate() / 4, static_cast<int>(noisy_pixmap(1, target_size))});
        else
            steps.push_back(STEP(0, render_set_picture_clip_rectangles, picture, coordinate() / 4, coordinate() / 4,
                                 count, random.rectangles(count, 32)));
    }

    void transform(std::uint32_t picture)
    {
        const auto factor = [&] { return random.between(fixed(-2), fixed(2)); };
        const auto shear = [&] { return random.one_in(2) ? factor() : 0; };
        const auto tilt = [&] { return random.one_in(5) ? random.between(0, fixed(0.02)) : 0; };
        const Fields<int, 9> matrix{
            {factor(), shear(), fine_coordinate(), shear(), factor(), fine_coordinate(), tilt(), tilt(), fixed(1)}};
        steps.push_back(STEP(0, render_set_picture_transform, picture, matrix));
    }

    void scale_smoothly(std::uint32_t picture)
    {
        const auto factor = [&] { return random.between(fixed(-0.5), fixed(2)); };
        const Fields<int, 9> matrix{{factor(), 0, fine_coordinate(), 0, factor(), fine_coordinate(), 0, 0, fixed(1)}};
        const std::string name = "bilinear";
        steps.push_back(STEP(0, render_set_picture_transform, picture, matrix));
        steps.push_back(STEP(0, render_set_picture_filter, picture, name.size(), name, 0, Numbers{}));
    }

    void filter(std::uint32_t picture)
    {
        const auto name = random.pick<std::string>({"nearest", "bilinear", "fast", "good", "Best", "convolution"});
        Numbers values;
        if (name == "convolution") {
            values = {fixed(3), fixed(2)};
            std::generate_n(std::back_inserter(values), 6, [&] { return random.between(fixed(-0.1), fixed(0.4)); });
        }
        steps.push_back(STEP(0, render_set_picture_filter, picture, name.size(), name, values.size(), values));
    }

    void draw(Step step)
    {
        steps.push_back(std::move(step));
        steps.insert(steps.end(), looks_.begin(), looks_.end());
    }

    void composite(int op, std::uint32_t source, std::uint32_t mask, std::uint32_t target)
    {
        draw(STEP(0, render_composite, op, source, mask, target, coordinate() / 2, coordinate() / 2, coordinate() / 2,
                  coordinate() / 2, coordinate() / 2, coordinate() / 2, random.between(0, 60), random.between(0, 60)));
    }

    /// Of six glyphs, named 0 to 5.
    std::uint32_t glyph_set(const PictFormat& format)
    {
        const auto id = new_id();
        steps.push_back(STEP(0, render_create_glyph_set, id, format));
        for (int name = 0; name < 6; ++name) {
            const int width = random.between(0, 20);
            const int height = random.between(0, 12);
            Shorts metrics;
            for (const int value : {width, height, random.between(-3, 3), random.between(-3, 9), random.between(-2, 9),
                                    random.between(-2, 2)})
                metrics.push_back(value);
            const Bytes data = random.bytes(stride(width, format.depth) * height);
            steps.push_back(STEP(0, render_add_glyphs, id, 1, Numbers{name}, metrics, data.size(), data));
        }
        return id;
    }

    Random& random;
    Steps steps;

private:
    static int stride(int width, int depth) { return (width * (depth == 24 ? 32 : depth) + 31) / 32 * 4; }

    void put_noise(std::uint32_t drawable, int depth, render::Size extent)
    {
        const auto gc = new_id();
        const Bytes data = random.bytes(stride(extent.width, depth) * extent.height);
        steps.push_back(STEP(0, create_gc, gc, drawable, 0, Values{}));
        steps.push_back(STEP(0, put_image, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable, gc, extent.width, extent.height, 0, 0,
                             0, depth, data.size(), data));
    }

    std::uint32_t show_window(std::uint32_t parent, render::Point at, render::Size extent)
    {
        const auto window = new_id();
        steps.push_back(STEP(0, create_window, 0, window, parent, at.x, at.y, extent.width, extent.height, 0,
                             XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, XCB_CW_BACK_PIXEL, Values{random.bits() >> 8}));
        steps.push_back(STEP(0, map_window, window));
        return window;
    }

    int ids_ = 0;
    Steps looks_;
};

} // namespace test
