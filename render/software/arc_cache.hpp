#pragma once

#include "render/software/shape/quarter_outline.hpp"
#include "render/software/shapes.hpp"

#include <vector>

namespace render {

/// Remembers the pixels of recent arcs. Programs draw the same few over and over, and filling an arc's boxes takes a
/// fraction of the time that finding them does.
class ArcCache {
public:
    /// These draw the same pixels whether or not an arc is in the cache.
    void draw(Painter& painter, const Pen& pen, std::span<const Arc> arcs);
    void fill(Painter& painter, ArcMode mode, std::span<const Arc> arcs);

private:
    struct Key {
        Size size;
        int start = 0;
        int extent = 0;
        /// The line width of a filled arc is zero.
        int line_width = 0;
        /// This encodes the cap and join styles and whether the painter is idempotent, or the arc mode.
        int style = 0;

        bool operator==(const Key&) const = default;
        std::uint32_t hash() const { return size.width + 1031U * size.height + 65599U * start + 8191U * extent; }
    };
    struct Stamp {
        /// An arc is not worth recording until it comes a second time.
        bool has_come_before = false;
        /// The boxes are relative to the arc's corner.
        std::optional<std::vector<Box>> boxes;
    };

    /// Draws the first of the arcs, and perhaps more like it, and takes those off the list. `rasterise(painter, arc)`
    /// draws one arc, no further than `reach` from its ellipse.
    void stamp(BoxBatch& batch, std::span<const Arc>& arcs, int line_width, int style, int reach, auto rasterise);

    LruCache<Key, Stamp> shapes_;
    shape::Outlines outlines_;
};

} // namespace render
