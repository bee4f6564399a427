#include "src/server/capture/screenshot.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/window/window.hpp"
#include "os/log.hpp"
#include "os/output_file.hpp"
#include "render/software/convert.hpp"

#include <cstring>
#include <filesystem>

#include <png.h>
#include <unistd.h>

namespace server {
namespace {

/// Long enough for a compositor to fade a window out.
constexpr std::chrono::seconds time_to_tidy_up{1};

constexpr render::Box whole_screen{0, 0, 1 << 16, 1 << 16};

using Palette = std::array<render::Pixel, 256>;

Palette palette_of(const dix::Colormap& colormap)
{
    Palette colors{};
    for (render::Pixel pixel = 0; pixel < colors.size(); ++pixel)
        for (const auto component : colormap.color_of(pixel))
            colors[pixel] = colors[pixel] << 8 | component >> 8;
    return colors;
}

void look_up_colors(const render::Buffer& pixels, const Palette& colors, render::Buffer& picture,
                    const render::Box& box)
{
    const render::Mapping indices = pixels.map(box);
    const render::WritableMapping target = picture.map_for_writing(box);
    for (int y = box.y1; y < box.y2; ++y)
        std::ranges::transform(indices.row<std::uint8_t>(y).subspan(box.x1, box.width()),
                               target.writable_row<render::Pixel>(y).begin() + box.x1,
                               [&](auto pixel) { return colors[pixel]; });
}

std::string encode_png(const render::Buffer& picture)
{
    const auto [width, height] = picture.size();
    const render::Mapping pixels = picture.map();
    std::vector<std::uint8_t> triples(std::size_t{3} * width * height);
    std::uint8_t* next = triples.data();
    for (int y = 0; y < height; ++y) {
        const render::Pixel* const row = pixels.row<render::Pixel>(y).data();
        for (int x = 0; x < width; ++x, next += 3)
            std::memcpy(next, row + x, 3);
    }

    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(width),
                    .height = static_cast<png_uint_32>(height),
                    .format = PNG_FORMAT_BGR};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string file(size, '\0');
    if (!png_image_write_to_memory(&image, file.data(), &size, 0, triples.data(), 0, nullptr))
        throw std::runtime_error{fmt::format("-screenshot: {}", image.message)};
    file.resize(size);
    return file;
}

std::pair<const dix::Client*, std::uint32_t> running_request(const dix::Dispatcher& dispatcher)
{
    const dix::Client* client = dispatcher.current_client();
    return {client, client ? client->sequence() : 0};
}

} // namespace

Screenshot::Screenshot(std::string path) : path_{std::move(path)}
{
    // This loads the library, so that its absence is reported before the run and not after it.
    png_access_version_number();
    if (os::inherited_output("-screenshot", path_))
        return;
    const std::filesystem::path file = std::filesystem::absolute(path_);
    if (std::filesystem::is_directory(file))
        throw std::runtime_error{fmt::format("-screenshot {}: that is a directory", path_)};
    if (::access((std::filesystem::exists(file) ? file : file.parent_path()).c_str(), W_OK) < 0)
        os::throw_errno("-screenshot " + path_);
}

std::vector<os::Subscription> Screenshot::follow(dix::Server& server)
{
    changes_.add(whole_screen);
    const dix::Screen& screen = *server.screens.front();
    return {
        server.signals.window_hidden.subscribe(std::bind_front(&Screenshot::on_hidden, this)),
        server.signals.canvas_damaged.subscribe(
            [this, &screen](const render::Canvas& canvas, const render::Box& box, const dix::Window*) {
                if (&canvas.buffer == &screen.display().framebuffer())
                    changes_.add((box & canvas.clip.extents()) + canvas.origin);
                on_drawn(screen.server().dispatcher);
            }),
        // A screen of another size has other memory, which no one need have drawn on.
        server.signals.tree_changed.subscribe([this, &screen] {
            if (picture_ && picture_->size() != screen.display().framebuffer().size())
                changes_.add(whole_screen);
        }),
    };
}

void Screenshot::on_hidden(dix::Window& window)
{
    if (window.screen().index() != 0 || window.is_input_only())
        return;
    dix::Server& server = window.server();
    last_departure_ = os::Clock::now();
    departure_request_ = running_request(server.dispatcher);
    if (!has_news_)
        return;
    try {
        take(window.screen());
        bystanders_.clear();
        for (const auto& client : server.dispatcher.clients())
            if (!client->owner().in_range(window.id()))
                bystanders_.emplace_back(client.get());
    } catch (const std::bad_alloc&) {
        os::log::warning("-screenshot: there is no memory for a picture of the screen");
    }
}

void Screenshot::on_drawn(const dix::Dispatcher& dispatcher)
{
    if (has_news_)
        return;
    const dix::Client* client = dispatcher.current_client();
    const bool is_bystander = !client || std::ranges::count(bystanders_, client, &os::Weak<dix::Client>::get) > 0;
    has_news_ = is_bystander ? os::Clock::now() - last_departure_ > time_to_tidy_up
                             : running_request(dispatcher) != departure_request_;
}

void Screenshot::take(const dix::Screen& screen)
{
    const render::Buffer& pixels = screen.display().framebuffer();
    if (!picture_ || picture_->size() != pixels.size()) {
        picture_ = render::Buffer{pixels.size(), 24};
        changes_.add(whole_screen);
    }
    const bool is_indexed = pixels.depth() == 8;
    if (const Palette now = is_indexed ? palette_of(screen.installed_colormap()) : Palette{};
        std::exchange(palette_, now) != now)
        changes_.add(whole_screen);
    for (const render::Region changed = render::Region{changes_.boxes()} & pixels.bounds();
         const render::Box& box : changed.boxes()) {
        if (is_indexed)
            look_up_colors(pixels, palette_, *picture_, box);
        else
            render::transfer(pixels, {}, *picture_, box);
    }
    changes_ = {};
    has_news_ = false;
}

void Screenshot::save(const dix::Screen& screen)
{
    if (has_news_)
        take(screen);
    const std::string png = encode_png(*picture_);
    if (!os::open_output_file("-screenshot", path_, 0666).write_all(png))
        os::throw_errno("-screenshot " + path_);
}

} // namespace server
