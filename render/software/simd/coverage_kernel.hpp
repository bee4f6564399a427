/// These kernels compute how much of each pixel a trapezoid covers, with the same results as pixman's to the last bit.
namespace render::simd::HWY_NAMESPACE {

// pixman samples each pixel at 15 rows of 17 points. The rows of one pixel go side by side, in lanes.
constexpr int sample_rows = 15;
constexpr int sample_columns = 17;
using SampleTag = Tag<std::int32_t, 16>;
/// Lanes of a vector that straddles two cache lines are slow to read back.
struct alignas(64) SampleRows : std::array<std::int32_t, sample_rows + 1> {};
constexpr int sample_lanes = Whole<SampleTag>::count;
constexpr int sample_vectors = (sample_rows + 1) / sample_lanes;

/// Tracks where an edge crosses the sample rows of one row of pixels after another.
class EdgeWalk {
public:
    /// The edge is at sample row `first`. Those above it start in the next row of pixels.
    HWY_INLINE EdgeWalk(const pixman_edge_t& edge, int first) : sign_{edge.signdx}, height_{edge.dy}
    {
        x_.fill(hn::Set(tag, edge.x));
        error_.fill(hn::Set(tag, edge.e));
        row_ = {static_cast<std::uint32_t>(edge.stepx_big), edge.dx_big};
        if (first > 0)
            step(row_, raster::low_bits(first));

        // Each lane takes the steps of 1, 2, 4 and 8 sample rows that add up to its distance.
        Stride stride{static_cast<std::uint32_t>(edge.stepx_small), edge.dx_small};
        const auto step_and_double = [&](std::uint32_t distances) XEBEC_KERNEL {
            step(stride, distances << first | (distances >> (sample_rows - 1 - first) & raster::low_bits(first)));
            stride = sum(stride, stride);
        };
#pragma GCC unroll 3
        for (const std::uint32_t distances : {0xaaaa, 0xcccc, 0xf0f0}) {
            step_and_double(distances);
            row_ = sum(row_, stride);
        }
        step_and_double(0xff00);
    }

    /// Moves the sample rows from `first` on to the next row of pixels.
    HWY_INLINE void advance(int first)
    {
        // With a constant, which serves all but the top row, the masks compile to nothing.
        if (first == 0)
            step(row_, ~0U);
        else
            step(row_, ~raster::low_bits(first));
    }

    HWY_INLINE auto x(int vector) const { return x_[vector]; }

private:
    static constexpr SampleTag tag{};

    struct Stride {
        /// The step in x wraps, since rows below the trapezoid may be out of range.
        std::uint32_t x;
        /// A stride adds this to the error. It is at most the edge's height.
        std::int32_t rest;
    };

    HWY_INLINE static hn::Mask<SampleTag> lanes_of(std::uint32_t rows, int vector)
    {
        return hn::RebindMask(tag, mask_of(hn::RebindToUnsigned<SampleTag>{}, rows, vector * sample_lanes));
    }

    HWY_INLINE Stride sum(Stride one, Stride other) const
    {
        const int excess = one.rest - height_ + other.rest;
        const int carries = -(excess > 0);
        return {one.x + other.x + (sign_ & carries), excess + (height_ & ~carries)};
    }

    HWY_INLINE void step(Stride stride, std::uint32_t rows)
    {
#pragma GCC unroll 4
        for (int i = 0; i < sample_vectors; ++i) {
            const auto if_moved = [&](std::int32_t value) XEBEC_KERNEL {
                return hn::IfThenElseZero(lanes_of(rows, i), hn::Set(tag, value));
            };
            const auto error = hn::Add(error_[i], if_moved(stride.rest));
            const auto carries = hn::Gt(error, hn::Zero(tag));
            error_[i] = hn::Sub(error, hn::IfThenElseZero(carries, hn::Set(tag, height_)));
            x_[i] = hn::Add(hn::Add(x_[i], if_moved(static_cast<std::int32_t>(stride.x))),
                            hn::IfThenElseZero(carries, hn::Set(tag, sign_)));
        }
    }

    std::array<hn::Vec<SampleTag>, sample_vectors> x_;
    /// The error ranges from minus the edge's height up to zero.
    std::array<hn::Vec<SampleTag>, sample_vectors> error_;
    Stride row_;
    int sign_;
    int height_;
};

/// For each number of sample points that an edge can leave to its left in a pixel, the ramps have a row of pixels with
/// that one in the middle. A part of a sample row's coverage is then one load.
constexpr int ramp_length = 128;
alignas(64) constexpr auto ramps = [] {
    std::array<std::uint8_t, (sample_columns + 1) * ramp_length> all{};
    for (int i = 0; i < std::ssize(all); ++i)
        all[i] = std::clamp(i / ramp_length + (ramp_length / 2 - i % ramp_length) * sample_columns, 0, sample_columns);
    return all;
}();

/// Near an edge, this many pixels are worked out at once.
constexpr int most_near_edge = 16;
using NearEdge = Whole<Tag<std::uint8_t, most_near_edge>>;

/// An edge has (17 * fraction + bias) >> 16 points of its pixel to its left. Only this bias gives pixman's counts.
constexpr int point_bias = 32793;

inline int sample_row_of(pixman_fixed_t y)
{
    return pixman_fixed_frac(y) / (pixman_fixed_1 / sample_rows);
}

/// Describes an edge within one row of pixels.
struct Border {
    /// These hold the pixel that the edge crosses in each sample row, and where in `ramps` column zero then is.
    SampleRows columns;
    SampleRows places;
    /// These bound the columns of the sample rows in use.
    int least;
    int most;

    HWY_INLINE void set(int vector, hn::Vec<SampleTag> x)
    {
        const SampleTag tag;
        const auto fraction = hn::And(x, hn::Set(tag, 0xffff));
        const auto points =
            hn::ShiftRight<16>(hn::Add(hn::ShiftLeft<4>(fraction), hn::Add(fraction, hn::Set(tag, point_bias))));
        const auto column = hn::ShiftRight<16>(x);
        hn::Store(column, tag, &columns[vector * sample_lanes]);
        hn::Store(hn::Sub(hn::Mul(points, hn::Set(tag, ramp_length)), column), tag, &places[vector * sample_lanes]);
    }

    HWY_INLINE void find_bounds(int first, int last)
    {
        std::tie(least, most) = std::minmax({columns[first], columns[last]});
    }

    /// Returns, for each pixel of a part that starts at `x`, how many points of sample rows `first` to `last` lie to
    /// the left.
    template <class D>
    HWY_INLINE auto points_before(D pixels, int x, int first, int last) const
    {
        if (least >= x + Whole<D>::count)
            return hn::Set(pixels, (last + 1 - first) * sample_columns);
        auto sum = hn::Zero(pixels);
        const auto add = [&](int row, std::ptrdiff_t from) XEBEC_KERNEL {
            sum = hn::Add(sum, hn::LoadU(pixels, &ramps[ramp_length / 2 + from + places[row]]));
        };
        if (most < x)
            return sum;
        if (last - first == sample_rows - 1 && most - least <= ramp_length / 2 - 2 * most_near_edge) {
#pragma GCC unroll 15
            for (int row = 0; row < sample_rows; ++row)
                add(row, x);
        } else {
            for (int row = first; row <= last; ++row)
                add(row, columns[row] + std::clamp(x - columns[row], -most_near_edge, 1));
        }
        return sum;
    }
};

/// If this were inlined, its set-up would run for every row, though the rows of narrow shapes never come here.
[[gnu::noinline]] inline void shade_evenly(std::uint8_t* row, int width, Pixel color, int share)
{
    const Tag<Pixel> tag;
    const Pixel faded = hn::GetLane(multiply(tag, hn::Set(tag, color), hn::Set(tag, share * 0x01010101U)));
    for_each_part_of<Pixel>(row, width, [&](auto part, int x) XEBEC_KERNEL {
        put_over(part, row + x * sizeof(Pixel), hn::Set(part.tag, faded));
    });
}

/// Holds a trapezoid's coverage of one row of pixels.
class CoveredRow {
public:
    /// Takes sample rows `first` to `last` off the edges.
    HWY_INLINE void take(EdgeWalk& left, EdgeWalk& right, int first, int last)
    {
        first_ = first;
        last_ = last;
#pragma GCC unroll 4
        for (int i = 0; i < sample_vectors; ++i) {
            left_.set(i, left.x(i));
            // Where the edges have crossed, nothing is covered.
            right_.set(i, hn::Max(left.x(i), right.x(i)));
        }
        left.advance(first);
        right.advance(first);
        left_.find_bounds(first, last);
        right_.find_bounds(first, last);
        if (right_.least <= left_.most) // They may cross in between.
            right_.least = left_.least;
    }

    /// Returns the first and the last column that may be covered.
    std::pair<int, int> ends() const { return {left_.least, right_.most}; }

    HWY_INLINE void add_to(std::uint8_t* row, int width) const
    {
        const auto add = [&](auto part, int at, auto points)
                             XEBEC_KERNEL { part.store(row + at, hn::SaturatedAdd(part.load(row + at), points)); };
        const auto add_near_edge = [&](auto part, int at) XEBEC_KERNEL { add(part, at, points_from(part.tag, at)); };
        for_each_stretch(
            width,
            [&](int x, int count) XEBEC_KERNEL {
                for_each_part_of<std::uint8_t>(row + x, count, [&](auto part, int at) XEBEC_KERNEL {
                    add(part, x + at, hn::Set(part.tag, points_inside()));
                });
            },
            [&](int x, int /*count*/) XEBEC_KERNEL {
                if (x + NearEdge::count <= width)
                    add_near_edge(NearEdge{}, x);
                else
                    for_each_part<std::uint8_t, most_near_edge>(x, width, add_near_edge);
            });
    }

    HWY_INLINE void shade(std::uint8_t* row, int width, Pixel color) const
    {
        for_each_stretch(
            width,
            [&](int x, int count)
                XEBEC_KERNEL { shade_evenly(row + x * sizeof(Pixel), count, color, points_inside()); },
            [&](int x, int count) XEBEC_KERNEL {
                std::array<std::uint8_t, NearEdge::count> shares;
                NearEdge::store(shares.data(), points_from(NearEdge::tag, x));
                std::uint8_t* const first = row + x * sizeof(Pixel);
                for_each_part_of<Pixel>(first, count, [&](auto part, int at) XEBEC_KERNEL {
                    put_share_over(part, first + at * sizeof(Pixel), hn::Set(part.tag, color),
                                   part.load_bytes(&shares[at]));
                });
            });
    }

private:
    /// Calls `inside` or `near_edge` with `(x, count)` for each stretch of the row, up to `width`. Near an edge the
    /// stretches are short.
    HWY_INLINE void for_each_stretch(int width, auto&& inside, auto&& near_edge) const
    {
        const int end = std::min(right_.most + 1, width);
        for (int x = std::max(left_.least, 0); x < end;) {
            if (const int count = std::min(right_.least, width) - x; x > left_.most && count >= NearEdge::count) {
                inside(x, count);
                x += count;
            } else {
                near_edge(x, std::min(end - x, NearEdge::count));
                x += NearEdge::count;
            }
        }
    }

    HWY_INLINE int points_inside() const { return (last_ + 1 - first_) * sample_columns; }

    template <class D>
    HWY_INLINE hn::Vec<D> points_from(D pixels, int x) const
    {
        return hn::Sub(right_.points_before(pixels, x, first_, last_), left_.points_before(pixels, x, first_, last_));
    }

    Border left_;
    Border right_;
    int first_;
    int last_;
};

/// Calls `visit(row, y)` for each row of the target that the trapezoid covers.
HWY_INLINE void for_each_covered_row(const raster::Target& target, const SampledTrapezoid& trapezoid, auto&& visit)
{
    const int last_y = pixman_fixed_to_int(trapezoid.bottom);
    const int last = sample_row_of(trapezoid.bottom);
    int first = sample_row_of(trapezoid.top);
    EdgeWalk left{trapezoid.left, first};
    EdgeWalk right{trapezoid.right, first};
    // Edges are walked some rows ahead, so that nothing waits for what has only just been stored.
    constexpr int rows_ahead = 16;
    std::array<CoveredRow, rows_ahead> rows;
    for (int top = pixman_fixed_to_int(trapezoid.top); top <= last_y; top += rows_ahead) {
        const int count = std::min(rows_ahead, last_y + 1 - top);
        for (int i = 0; i < count; ++i) {
            rows[i].take(left, right, std::exchange(first, 0), top + i == last_y ? last : sample_rows - 1);
            const auto [least, most] = rows[i].ends();
            for (const int x : {least, most})
                prefetch(target.row(top + i), (target.x + x) * (target.bits_per_pixel / 8));
        }
        for (int i = 0; i < count; ++i)
            visit(rows[i], top + i);
    }
}

/// Curves are cut into trapezoids of a few sample rows, which are done before an EdgeWalk has started. This takes those
/// rows one at a time. Returns false, and does nothing, if the trapezoid is too large for that to pay.
HWY_INLINE bool add_small_coverage(const raster::Target& target, const SampledTrapezoid& trapezoid)
{
    constexpr int most_rows = 24;
    constexpr int most_sums = 48;
    const int top = pixman_fixed_to_int(trapezoid.top);
    const int first = sample_row_of(trapezoid.top);
    const int count =
        (pixman_fixed_to_int(trapezoid.bottom) - top) * sample_rows + sample_row_of(trapezoid.bottom) + 1 - first;
    if (count < 1 || count > most_rows)
        return false;

    struct Walk {
        pixman_edge_t edge;

        std::int32_t next(bool is_big)
        {
            edge.e += is_big ? edge.dx_big : edge.dx_small;
            const int carries = -(edge.e > 0);
            edge.e -= edge.dy & carries;
            // The step after the last row may leave the range.
            const std::uint32_t step = is_big ? edge.stepx_big : edge.stepx_small;
            return std::exchange(edge.x, static_cast<std::int32_t>(step + edge.x + (edge.signdx & carries)));
        }
    };
    Walk left{trapezoid.left};
    Walk right{trapezoid.right};
    std::array<std::int32_t, most_rows> lefts;
    std::array<std::int32_t, most_rows> rights;
    for (int i = 0; i < count; ++i) {
        const bool is_big = first + i == sample_rows - 1 || first + i == 2 * sample_rows - 1;
        lefts[i] = left.next(is_big);
        rights[i] = std::max(lefts[i], right.next(is_big));
    }
    const int x1 = std::max(pixman_fixed_to_int(std::min(lefts[0], lefts[count - 1])), 0);
    const int x2 = std::min(pixman_fixed_to_int(std::max(rights[0], rights[count - 1])) + 1, target.size.width);
    if ((x2 - x1 + NearEdge::count - 1) / NearEdge::count * count > most_sums)
        return false;

    std::uint8_t* row = target.row(top) + target.x;
    for (int start = 0, end = sample_rows - first; start < count;
         start = end, end += sample_rows, row += target.stride) {
        const auto add = [&](auto part, int x) XEBEC_KERNEL {
            const auto points_before = [&](std::int32_t edge) XEBEC_KERNEL {
                const int points = (pixman_fixed_frac(edge) * sample_columns + point_bias) >> 16;
                const int from = std::clamp(x - pixman_fixed_to_int(edge), -most_near_edge, 1);
                return hn::LoadU(part.tag, &ramps[points * ramp_length + ramp_length / 2 + from]);
            };
            auto sum = hn::Zero(part.tag);
            for (int i = start; i < std::min(end, count); ++i)
                sum = hn::Add(sum, hn::Sub(points_before(rights[i]), points_before(lefts[i])));
            part.store(row + x, hn::SaturatedAdd(part.load(row + x), sum));
        };
        for (int x = x1; x < x2; x += NearEdge::count) {
            if (x + NearEdge::count <= target.size.width)
                add(NearEdge{}, x);
            else
                for_each_part<std::uint8_t, most_near_edge>(x, x2, add);
        }
    }
    return true;
}

[[gnu::flatten]] inline void coverage(const raster::Target& whole, const SampledTrapezoid& trapezoid)
{
    const raster::Target target = whole;
    if (add_small_coverage(target, trapezoid))
        return;
    for_each_covered_row(target, trapezoid, [&](const CoveredRow& row, int y) XEBEC_KERNEL {
        row.add_to(target.row(y) + target.x, target.size.width);
    });
}

[[gnu::flatten]] inline void shade(const raster::Target& whole, Pixel color, const SampledTrapezoid& trapezoid)
{
    const raster::Target target = whole;
    for_each_covered_row(target, trapezoid, [&](const CoveredRow& row, int y) XEBEC_KERNEL {
        row.shade(target.row(y) + target.x * sizeof(Pixel), target.size.width, color);
    });
}

} // namespace render::simd::HWY_NAMESPACE
