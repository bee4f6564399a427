#include "src/remote/encoding/zrle.hpp"

#include <utility>

namespace remote {
namespace {

constexpr int zrle_tile_side = 64;
constexpr int run_flag = 0x80;
constexpr std::size_t most_packed_colors = 16;
constexpr std::size_t most_run_colors = 127;

} // namespace

void ZrleEncoder::write(os::ByteQueue& out, const Picture& picture, const render::Box& box, const PixelWriter& pixels,
                        int compression)
{
    tiles_.consume(tiles_.size());
    for (int y = box.y1; y < box.y2; y += zrle_tile_side)
        for (int x = box.x1; x < box.x2; x += zrle_tile_side)
            write_tile(picture, render::Box::at({x, y}, {zrle_tile_side, zrle_tile_side}) & box, pixels);
    const Bytes compressed = stream_.compress(tiles_.bytes(), compression);
    put32(out, compressed.size());
    put(out, compressed);
}

void ZrleEncoder::write_tile(const Picture& picture, const render::Box& tile, const PixelWriter& pixels)
{
    if (!palette_.analyse(picture, tile, most_run_colors)) {
        put8(tiles_, 0);
        pixels.write(tiles_, picture, tile);
        return;
    }
    const std::size_t start = tiles_.size();
    const std::size_t count = palette_.colors().size();
    put8(tiles_, count);
    pixels.write(tiles_, palette_.colors());
    if (count == 1)
        return;
    if (count == 2)
        return palette_.write_packed(tiles_, 1);

    const std::size_t end_of_palette = tiles_.size();
    const int bits = count <= 4 ? 2 : 4;
    write_palette_runs();
    if (count > most_packed_colors || std::cmp_less(tiles_.size() - end_of_palette, tile.area() * bits / 8)) {
        tiles_.bytes()[start] |= run_flag;
    } else {
        tiles_.truncate(end_of_palette);
        palette_.write_packed(tiles_, bits);
    }
}

void ZrleEncoder::write_palette_runs()
{
    const Bytes indices = palette_.indices();
    for (auto run = indices.begin(); run != indices.end();) {
        const auto end = std::find_if(run, indices.end(), [&](std::uint8_t index) { return index != *run; });
        put8(tiles_, end - run > 1 ? *run | run_flag : *run);
        if (end - run > 1)
            for (auto rest = end - run - 1; rest >= 0; rest -= 255)
                put8(tiles_, std::min<std::ptrdiff_t>(rest, 255));
        run = end;
    }
}

} // namespace remote
