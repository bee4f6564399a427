/// How much of each pixel a trapezoid covers, with the same results as pixman's to the last bit.
namespace render::simd::HWY_NAMESPACE {

// pixman samples each pixel at 15 rows of 17 points. The rows of one pixel go side by side, in lanes.
constexpr int sample_rows = 15;
constexpr int sample_columns = 17;
using SampleTag = Tag<std::int32_t, 16>;
/// Lanes of a vector that straddles two cache lines are slow to read back.
struct alignas(64) SampleRows : std::array<std::int32_t, sample_rows + 1> {};
constexpr int sample_lanes = Whole<SampleTag>::count;

/// Where an edge crosses the sample rows of one row of pixels after another.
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

    /// Moves some sample rows to the next row of pixels.
    HWY_INLINE void advance(std::uint32_t rows) { step(row_, rows); }

    /// How many sample points lie to the left in each of `rows`, within `width` pixels. For other rows it is zero.
    HWY_INLINE SampleRows points_before(int width, std::uint32_t rows) const
    {
        constexpr int spacing = pixman_fixed_1 / sample_columns;
        constexpr int first_point = (pixman_fixed_1 - (sample_columns - 1) * spacing) / 2;
        const hn::RebindToUnsigned<SampleTag> naturals;
        SampleRows points;
#pragma GCC unroll 4
        for (int i = 0; i < vectors; ++i) {
            const auto x = hn::Min(hn::Max(x_[i], hn::Zero(tag)), hn::Set(tag, width * pixman_fixed_1 - 1));
            const auto fraction =
                hn::BitCast(naturals, hn::Add(hn::And(x, hn::Set(tag, 0xffff)), hn::Set(tag, first_point)));
            // A division by the spacing, exact in this range.
            const auto within =
                hn::BitCast(tag, hn::ShiftRight<27>(hn::Mul(fraction, hn::Set(naturals, (1U << 27) / spacing + 1))));
            const auto count = hn::Add(hn::Mul(hn::ShiftRight<16>(x), hn::Set(tag, sample_columns)), within);
            hn::StoreU(hn::IfThenElseZero(lanes_of(rows, i), count), tag, &points[i * sample_lanes]);
        }
        return points;
    }

private:
    static constexpr SampleTag tag{};
    static constexpr int vectors = (sample_rows + 1) / sample_lanes;

    struct Stride {
        /// It wraps, since rows below the trapezoid may be out of range.
        std::uint32_t x;
        /// What it adds to the error, up to and including the edge's height.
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
        for (int i = 0; i < vectors; ++i) {
            const auto if_moved = [&](std::int32_t value)
                                      XEBEC_KERNEL { return hn::IfThenElseZero(lanes_of(rows, i), hn::Set(tag, value)); };
            const auto error = hn::Add(error_[i], if_moved(stride.rest));
            const auto carries = hn::Gt(error, hn::Zero(tag));
            error_[i] = hn::Sub(error, hn::IfThenElseZero(carries, hn::Set(tag, height_)));
            x_[i] = hn::Add(hn::Add(x_[i], if_moved(static_cast<std::int32_t>(stride.x))),
                            hn::IfThenElseZero(carries, hn::Set(tag, sign_)));
        }
    }

    std::array<hn::Vec<SampleTag>, vectors> x_;
    /// From minus the height up to zero.
    std::array<hn::Vec<SampleTag>, vectors> error_;
    Stride row_;
    int sign_;
    int height_;
};

/// Near an edge, so many pixels are worked out at once.
constexpr int ramp_width = 16;

/// For each number of sample points, how many of them lie in each pixel.
alignas(ramp_width) constexpr auto ramps = [] {
    std::array<std::uint8_t, (ramp_width * sample_columns + 1) * ramp_width> all{};
    for (int i = 0; i < std::ssize(all); ++i)
        all[i] = std::clamp(i / ramp_width - i % ramp_width * sample_columns, 0, sample_columns);
    return all;
}();

/// An edge within one row of pixels.
struct Border {
    SampleRows points;
    /// Bounds on the points of the sample rows in use.
    int least;
    int most;

    /// For each pixel of a part that starts at `x`, how many of its sample points lie to the left.
    template <class D>
    HWY_INLINE auto points_before(D pixels, int x, int all) const
    {
        if (most <= x * sample_columns)
            return hn::Zero(pixels);
        if (least >= (x + Whole<D>::count) * sample_columns)
            return hn::Set(pixels, all);
        const SampleTag tag;
        SampleRows places;
#pragma GCC unroll 4
        for (int i = 0; i < sample_rows; i += sample_lanes) {
            const auto past = hn::Max(hn::Sub(hn::LoadU(tag, &points[i]), hn::Set(tag, x * sample_columns)), hn::Zero(tag));
            const auto ramp = hn::Min(past, hn::Set(tag, ramp_width * sample_columns));
            hn::StoreU(hn::Mul(ramp, hn::Set(tag, ramp_width)), tag, &places[i]);
        }
        // Or the compiler takes the vectors apart lane by lane, which is slower than reading them back.
        asm("" : "+m"(places));
        auto sum = hn::Zero(pixels);
#pragma GCC unroll 15
        for (int row = 0; row < sample_rows; ++row)
            sum = hn::Add(sum, hn::LoadU(pixels, &ramps[places[row]]));
        return sum;
    }
};

/// Adds what lies between two borders, of which the right is nowhere to the left. A pixel has `all` sample points.
HWY_INLINE void cover_row(std::uint8_t* row, int width, const Border& left, const Border& right, int all)
{
    int x = left.least / sample_columns;
    const auto add = [&](auto part, int at, auto points)
                         XEBEC_KERNEL { part.store(row + at, hn::SaturatedAdd(part.load(row + at), points)); };
    const auto go_past = [&](const Border& border) XEBEC_KERNEL {
        for (; x * sample_columns < border.most; x += ramp_width)
            for_each_part<std::uint8_t, ramp_width>(
                x, std::min(x + ramp_width, width), [&](auto part, int at) XEBEC_KERNEL {
                    add(part, at, hn::Sub(right.points_before(part.tag, at, all), left.points_before(part.tag, at, all)));
                });
    };
    go_past(left);
    if (const int middle = right.least / sample_columns - x; middle >= ramp_width) {
        for_each_part_of<std::uint8_t>(
            row + x, middle, [&](auto part, int at) XEBEC_KERNEL { add(part, x + at, hn::Set(part.tag, all)); });
        x += middle;
    }
    go_past(right);
}

[[gnu::flatten]] inline void coverage(const raster::Target& whole, const SampledTrapezoid& trapezoid)
{
    const auto sample_row_of = [](pixman_fixed_t y) { return pixman_fixed_frac(y) / (pixman_fixed_1 / sample_rows); };
    const raster::Target target = whole;
    const int last_y = pixman_fixed_to_int(trapezoid.bottom);
    int first = sample_row_of(trapezoid.top);
    EdgeWalk left_edge{trapezoid.left, first};
    EdgeWalk right_edge{trapezoid.right, first};
    for (int y = pixman_fixed_to_int(trapezoid.top); y <= last_y; ++y, first = 0) {
        const int last = y == last_y ? sample_row_of(trapezoid.bottom) : sample_rows - 1;
        const std::uint32_t rows = raster::low_bits(last + 1) & ~raster::low_bits(first);
        const auto border_of = [&](EdgeWalk& edge) XEBEC_KERNEL {
            Border border{edge.points_before(target.size.width, rows)};
            border.least = std::min(border.points[first], border.points[last]);
            border.most = std::max(border.points[first], border.points[last]);
            edge.advance(rows);
            return border;
        };
        const Border left = border_of(left_edge);
        Border right = border_of(right_edge);
        // Where the edges have crossed, nothing is covered.
        const SampleTag tag;
#pragma GCC unroll 4
        for (int i = 0; i < sample_rows; i += sample_lanes)
            hn::StoreU(hn::Max(hn::LoadU(tag, &left.points[i]), hn::LoadU(tag, &right.points[i])), tag, &right.points[i]);
        right.least = std::max(right.least, left.least);
        right.most = std::max(right.most, left.most);
        cover_row(target.row(y) + target.x, target.size.width, left, right, (last + 1 - first) * sample_columns);
    }
}

} // namespace render::simd::HWY_NAMESPACE
