#include "src/remote/encoding/comparison.hpp"

#include <cstring>
#include <string_view>
#include <unordered_map>

namespace remote {
namespace {

constexpr int tile_side = 16;

/// Marks the tiles of one row that differ, and returns how many it has newly marked.
int mark_tiles(const Rgb* now, const Rgb* before, int width, std::vector<std::uint8_t>& marks)
{
    int marked = 0;
    for (int tile = 0, x = 0; x < width; ++tile, x += tile_side) {
        if (marks[tile])
            continue;
        // With a constant size, the comparison is inlined.
        marks[tile] = x + tile_side <= width ? std::memcmp(now + x, before + x, tile_side * sizeof(Rgb)) != 0
                                             : std::memcmp(now + x, before + x, (width - x) * sizeof(Rgb)) != 0;
        marked += marks[tile];
    }
    return marked;
}

void add_band_differences(const Picture& now, const Picture& before, const render::Box& band, render::Point shift,
                          std::vector<render::Box>& boxes)
{
    const int width = band.width();
    const int count = (width + tile_side - 1) / tile_side;
    std::vector<std::uint8_t> marks(count);
    for (int y = band.y1, marked = 0; y < band.y2 && marked < count; ++y) {
        const Rgb* const row = now.at({band.x1, y});
        const Rgb* const old_row = before.at(render::Point{band.x1, y} - shift);
        if (std::memcmp(row, old_row, width * sizeof(Rgb)) != 0)
            marked += mark_tiles(row, old_row, width, marks);
    }
    for (auto run = std::ranges::find(marks, 1); run != marks.end();) {
        const auto end = std::find(run, marks.end(), 0);
        const auto column = [&](auto place) {
            return band.x1 + std::min<int>((place - marks.begin()) * tile_side, width);
        };
        boxes.push_back({column(run), band.y1, column(end), band.y2});
        run = std::find(end, marks.end(), 1);
    }
}

std::size_t hash_of(std::span<const Rgb> pixels)
{
    return std::hash<std::string_view>{}({reinterpret_cast<const char*>(pixels.data()), pixels.size_bytes()});
}

/// Each row of the strip that has changed, and was in just one other place before, votes for the distance to that.
void add_votes(const Picture& now, const Picture& before, const render::Box& strip, std::unordered_map<int, int>& votes)
{
    constexpr int ambiguous = -1;
    std::unordered_map<std::size_t, int> old_rows(strip.height());
    for (int y = strip.y1; y < strip.y2; ++y)
        if (const auto [entry, is_new] = old_rows.try_emplace(hash_of(before.row(y, strip.x1, strip.x2)), y); !is_new)
            entry->second = ambiguous;
    for (int y = strip.y1; y < strip.y2; y += 2) {
        const auto found = old_rows.find(hash_of(now.row(y, strip.x1, strip.x2)));
        if (found != old_rows.end() && found->second != ambiguous && found->second != y)
            ++votes[y - found->second];
    }
}

} // namespace

render::Region differences(const Picture& now, const Picture& before, const render::Region& area, render::Point shift)
{
    std::vector<render::Box> boxes;
    for (const render::Box& box : area.boxes())
        for (int y = box.y1; y < box.y2; y += tile_side)
            add_band_differences(now, before, {box.x1, y, box.x2, std::min(y + tile_side, box.y2)}, shift, boxes);
    return render::Region{boxes};
}

std::optional<int> guess_scroll(const Picture& now, const Picture& before, const render::Box& box)
{
    // Narrow strips are quick to read, and a scroll bar or a side panel spoils only one of them.
    constexpr int strip_width = 64;
    constexpr int least_votes = 8;
    std::unordered_map<int, int> votes;
    for (const int x : {box.x1, box.x1 + box.width() / 2}) {
        add_votes(now, before, {x, box.y1, std::min(x + strip_width, box.x2), box.y2}, votes);
        const auto best = std::ranges::max_element(votes, {}, [](const auto& entry) { return entry.second; });
        if (best != votes.end() && best->second >= least_votes)
            return best->first;
    }
    return std::nullopt;
}

} // namespace remote
