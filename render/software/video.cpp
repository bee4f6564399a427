#include "render/software/video.hpp"

#include "render/software/convert.hpp"
#include "render/software/simd/kernels.hpp"

#include <boost/align/aligned_allocator.hpp>

namespace render {
namespace {

/// A frame is converted in bands, which stay in the cache, and between which the request can pause.
constexpr int band_pixels = 1 << 15;
/// Converting a pixel takes about this many times longer than copying one.
constexpr int conversion_cost = 4;

/// A vector that straddles two cache lines takes twice as long to load.
template <class Number>
using Numbers = std::vector<Number, boost::alignment::aligned_allocator<Number, 64>>;

/// Describes how one component is stretched in one direction.
struct Stretch {
    Run source;
    Run target;
    Run samples;
    int period;

    /// Returns where among the samples a pixel of the target lies, in 256ths.
    int place_of(int pixel) const
    {
        const double place = source.x1 + (pixel + 0.5 - target.x1) * (source.x2 - source.x1) / (target.x2 - target.x1);
        return static_cast<int>(std::clamp<double>(place / period - 0.5, samples.x1, samples.x2 - 1) * 256);
    }
};

/// Stretches Y, U or V over some columns of the target, from the top down. Each row of samples is stretched once.
class StretchedComponent {
public:
    StretchedComponent(const VideoFrame& frame, const VideoFrame::Component& component, Run columns)
        : component_{component}, width_(columns.x2 - columns.x1), places_(width_ + simd::video_padding)
    {
        const Box samples = frame.samples_of(component);
        const auto [across, down] = component.period;
        const Box& source = frame.source;
        const Box& target = frame.target;
        down_ = {{source.y1, source.y2}, {target.y1, target.y2}, {samples.y1, samples.y2}, down};
        const Stretch stretch{{source.x1, source.x2}, {target.x1, target.x2}, {samples.x1, samples.x2}, across};
        const int first = stretch.place_of(columns.x1) >> 8;
        for (int x = columns.x1; std::int32_t& place : places_)
            place = stretch.place_of(std::min(x++, columns.x2 - 1)) - 256 * first;
        sample_count_ = std::min((places_.back() >> 8) + 2, samples.x2 - first);
        pairs_.resize(sample_count_ + simd::video_padding);
        bytes_ = &frame.bytes[component.offset + static_cast<std::size_t>(first) * component.step];
        for (Row& row : rows_)
            row.values.resize(places_.size());
    }

    /// The result is valid until the next call.
    simd::RowPair rows_for(int y)
    {
        const int place = down_.place_of(y);
        const int upper = place >> 8;
        return {row(upper), row(std::min(upper + 1, down_.samples.x2 - 1)), place & 0xff};
    }
    int sample_count() const { return sample_count_; }

private:
    struct Row {
        int y = -1;
        Numbers<std::uint16_t> values;
    };

    const std::uint16_t* row(int y)
    {
        Row& row = rows_[y % 2];
        if (std::exchange(row.y, y) != y) {
            simd::kernels().pair_up(bytes_ + y * component_.pitch, component_.step,
                                    std::span{pairs_}.first(sample_count_));
            simd::kernels().stretch(pairs_.data(), places_.data(), std::span{row.values}.first(width_));
        }
        return row.values.data();
    }

    VideoFrame::Component component_;
    std::size_t width_;
    Stretch down_{};
    const std::uint8_t* bytes_;
    int sample_count_;
    Numbers<std::int32_t> places_;
    Numbers<std::uint32_t> pairs_;
    std::array<Row, 2> rows_;
};

} // namespace

void paint_video(Painter& painter, const VideoFrame& frame, int depth)
{
    const Box visible = frame.target & painter.bounds();
    if (visible.empty())
        return;
    const auto stretched = [&](int index) {
        return StretchedComponent{frame, frame.components[index], {visible.x1, visible.x2}};
    };
    StretchedComponent luma = stretched(0);
    StretchedComponent u = stretched(1);
    StretchedComponent v = stretched(2);
    const int work_for_row = std::max(visible.width(), luma.sample_count());
    const Size size{visible.width(), std::clamp(band_pixels / work_for_row, 1, visible.height())};
    Buffer pixels = Buffer::spread(size, 24);
    std::optional<Buffer> converted;
    if (depth != pixels.depth())
        converted.emplace(size, depth);

    for (int top = visible.y1; top < visible.y2; top += size.height) {
        const Box band{visible.x1, top, visible.x2, std::min(top + size.height, visible.y2)};
        const auto convert = [&](const raster::Target& target) {
            for (int y = band.y1; y < band.y2; ++y)
                simd::kernels().yuv_to_rgb({luma.rows_for(y), u.rows_for(y), v.rows_for(y)}, frame.colors,
                                           target.rows(y - top, y - top + 1));
        };
        if (converted || !painter.replace(band, convert)) {
            const WritableMapping rows = pixels.map_for_writing();
            convert(raster::Target::of(rows, rows.bounds()));
            if (converted)
                transfer(pixels, {}, *converted, Box::at({}, band.size()));
            painter.copy(converted ? *converted : pixels, band.corner(), band);
        }
        painter.pace(conversion_cost * work_for_row * band.height());
    }
}

} // namespace render
