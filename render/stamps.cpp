#include "render/stamps.hpp"

#include "render/image.hpp"
#include "render/shape/ellipse.hpp"

namespace render {
namespace {

/// This bounds the memory, at about 12 MiB.
constexpr int longest_stamp_side = 1024;

} // namespace

void Stamps::stamp(Painter& painter, const Arc& arc, int line_width, int style, auto rasterise)
{
    // A closed arc has a join, which may be a miter.
    const Box hull = Box::at({}, arc.size).grown(std::max(line_width, 0) * 6 + 2);
    if (!(hull + arc.corner).overlaps(painter.bounds()))
        return;
    if (std::max(hull.width(), hull.height()) > longest_stamp_side)
        return rasterise(painter, arc);

    const Key key{arc.size, arc.start, arc.extent, line_width, style};
    std::uint32_t hash = 0;
    for (const int part : {key.size.width, key.size.height, key.start, key.extent, key.line_width})
        hash = (hash + part) * 0x9e3779b1;
    auto& set = sets_[(hash >> 16) % sets_.size()];
    auto* found = std::ranges::find(set, key, &Stamp::key);
    if (found == set.end() || found->last_use == 0) {
        *std::ranges::min_element(set, {}, &Stamp::last_use) = {key, ++uses_};
        return rasterise(painter, arc);
    }

    found->last_use = ++uses_;
    if (!found->spans) {
        Surface bitmap{hull.size(), 1};
        const Region all{hull};
        Painter recorder{{bitmap, -hull.corner(), all}, {}, {.foreground = 1}};
        rasterise(recorder, Arc{{}, arc.size, arc.start, arc.extent});
        std::vector<Span> spans;
        for_each_run(bitmap.view(), recorder.touched() - hull.corner(),
                     [&](const Box& run) { spans.push_back({run.y1 + hull.y1, run.x1 + hull.x1, run.x2 + hull.x1}); });
        found->spans = std::move(spans);
    }
    painter.fill(*found->spans, arc.corner);
}

void Stamps::draw(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    // Thin arcs are as quick to find as to fill.
    if (pen.width == 0 || pen.style != LineStyle::solid || !painter.idempotent())
        return draw_arcs(painter, pen, arcs);
    const int style = static_cast<int>(pen.cap) * 4 + static_cast<int>(pen.join);
    while (!arcs.empty()) {
        const auto joined = arcs.first(shape::count_joined(arcs));
        if (joined.size() > 1)
            draw_arcs(painter, pen, joined);
        else
            stamp(painter, joined[0], pen.width, style,
                  [&](Painter& on, const Arc& arc) { draw_arcs(on, pen, {&arc, 1}); });
        arcs = arcs.subspan(joined.size());
    }
}

void Stamps::fill(Painter& painter, ArcMode mode, std::span<const Arc> arcs)
{
    for (const Arc& each : arcs)
        stamp(painter, each, -1, static_cast<int>(mode),
              [&](Painter& on, const Arc& arc) { fill_arcs(on, mode, {&arc, 1}); });
}

} // namespace render
