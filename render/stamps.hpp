#pragma once

#include "render/shapes.hpp"

#include <array>
#include <optional>
#include <vector>

namespace render {

/// Remembers the pixels of recent arcs. Programs draw the same few over and over, and filling an arc's spans takes a
/// fraction of the time that finding them does.
class Stamps {
public:
    /// Like draw_arcs() and fill_arcs().
    void draw(Painter& painter, const Pen& pen, std::span<const Arc> arcs);
    void fill(Painter& painter, ArcMode mode, std::span<const Arc> arcs);

private:
    struct Key {
        Size size;
        int start = 0;
        int extent = 0;
        /// Of a filled arc, -1.
        int line_width = 0;
        /// The cap and join styles, or the arc mode.
        int style = 0;

        bool operator==(const Key&) const = default;
    };

    struct Stamp {
        Key key;
        std::uint64_t last_use = 0;
        /// Relative to the arc's corner. An arc is not worth recording until it comes a second time.
        std::optional<std::vector<Span>> spans;
    };

    /// `rasterise(painter, arc)` draws one.
    void stamp(Painter& painter, const Arc& arc, int line_width, int style, auto rasterise);

    std::array<std::array<Stamp, 4>, 64> sets_;
    std::uint64_t uses_ = 0;
};

} // namespace render
