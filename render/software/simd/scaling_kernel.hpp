/// These kernels apply RENDER's bilinear filter, with the same results as pixman's to the last bit.
namespace render::simd::HWY_NAMESPACE {

constexpr pixman_fixed_t longest_quick_step = (Whole<Tag<Pixel>>::count >= 16 ? 2 : 1) * pixman_fixed_1;

/// Scales the columns of the target that one vector holds, from the top down.
/// Channels are multiplied two at a time, in the halves of a lane.
template <class Part>
class ScaledColumns {
public:
    HWY_INLINE ScaledColumns(Part part, const raster::ScaledImage& image, int x) : image_{image}
    {
        std::array<std::int32_t, lanes> firsts;
        std::array<std::int32_t, lanes> seconds;
        std::array<Pixel, lanes> first_weights;
        std::array<Pixel, lanes> second_weights;
        int least = INT_MAX;
        int most = 0;
        for (int i = 0; i < lanes; ++i) {
            const raster::Tap tap = image.across.tap(x + std::min(i, part.count - 1));
            std::tie(firsts[i], seconds[i]) = std::pair{tap.first, tap.second};
            std::tie(first_weights[i], second_weights[i]) = std::pair{tap.first_weight, tap.second_weight};
            least = std::min({least, tap.first, tap.second});
            most = std::max({most, tap.first, tap.second});
        }
        window_vectors_ = most - least < lanes ? 1 : 2;
        window_ = std::min(least, image.pixels.size.width - window_vectors_ * lanes);
        if (most >= window_ + window_vectors_ * lanes)
            window_ = -1;
        firsts_ = hn::Sub(hn::LoadU(signed_tag, firsts.data()), hn::Set(signed_tag, std::max(window_, 0)));
        seconds_ = hn::Sub(hn::LoadU(signed_tag, seconds.data()), hn::Set(signed_tag, std::max(window_, 0)));
        first_weights_ = hn::LoadU(tag, first_weights.data());
        second_weights_ = hn::LoadU(tag, second_weights.data());
    }

    HWY_INLINE auto pixels_at(const raster::Tap& tap)
    {
        if (upper_.y != tap.first)
            upper_ = lower_.y == tap.first ? lower_ : scaled_row(tap.first);
        if (lower_.y != tap.second)
            lower_ = scaled_row(tap.second);
        const auto weighted = [&](Vector upper, Vector lower) XEBEC_KERNEL {
            return hn::Add(hn::Mul(upper, hn::Set(tag, tap.first_weight)),
                           hn::Mul(lower, hn::Set(tag, tap.second_weight)));
        };
        const auto mixed = [&](const Channels& upper, const Channels& lower) XEBEC_KERNEL {
            const auto carried = hn::ShiftRight<7>(weighted(upper.fractions, lower.fractions));
            return low_bytes(hn::ShiftRight<7>(hn::Add(weighted(upper.wholes, lower.wholes), low_bytes(carried))));
        };
        return hn::Or(mixed(upper_.even, lower_.even), hn::ShiftLeft<8>(mixed(upper_.odd, lower_.odd)));
    }

private:
    using D = std::remove_const_t<decltype(Part::tag)>;
    using Vector = hn::Vec<D>;
    using Places = hn::Vec<hn::RebindToSigned<D>>;
    static constexpr D tag{};
    static constexpr hn::RebindToSigned<D> signed_tag{};
    static constexpr int lanes = Whole<D>::count;

    /// Holds two channels, each cut into 8 and 7 bits so that another weight still leaves it within 16.
    struct Channels {
        Vector wholes;
        Vector fractions;
    };

    struct Row {
        int y = -1;
        Channels even{};
        Channels odd{};
    };

    HWY_INLINE static Vector low_bytes(Vector value) { return hn::And(value, hn::Set(tag, 0x00ff00ff)); }

    HWY_INLINE Vector fetch(const Pixel* row, Places places) const
    {
        const auto picked_from = [&](int first) XEBEC_KERNEL {
            return hn::TableLookupLanes(hn::LoadU(tag, row + first),
                                        hn::IndicesFromVec(tag, hn::And(places, hn::Set(signed_tag, lanes - 1))));
        };
        Vector pixels = window_ < 0 ? hn::GatherIndex(tag, row, places) : picked_from(window_);
        if (window_ >= 0 && window_vectors_ == 2)
            pixels = hn::IfThenElse(hn::RebindMask(tag, hn::Lt(places, hn::Set(signed_tag, lanes))), pixels,
                                    picked_from(window_ + lanes));
        return hn::Or(pixels, hn::Set(tag, image_.forced_alpha));
    }

    HWY_INLINE Row scaled_row(int y) const
    {
        const auto* row = reinterpret_cast<const Pixel*>(image_.pixels.row(y));
        // The next columns will need what follows.
        for (int i = 0; i < window_vectors_; ++i)
            prefetch(image_.pixels.row(y),
                     (window_ + (window_vectors_ + i + 1) * lanes) * std::ptrdiff_t{sizeof(Pixel)});
        const auto mixed = [&](Vector first, Vector second) XEBEC_KERNEL {
            const auto sum =
                hn::Add(hn::Mul(low_bytes(first), first_weights_), hn::Mul(low_bytes(second), second_weights_));
            return Channels{low_bytes(hn::ShiftRight<7>(sum)), hn::And(sum, hn::Set(tag, 0x007f007f))};
        };
        const Vector first = fetch(row, firsts_);
        const Vector second = fetch(row, seconds_);
        return {y, mixed(first, second), mixed(hn::ShiftRight<8>(first), hn::ShiftRight<8>(second))};
    }

    const raster::ScaledImage& image_;
    /// From this column on, one or two vectors of pixels in each row hold all that are needed. It is negative if they
    /// lie further apart.
    int window_;
    int window_vectors_;
    Places firsts_;
    Places seconds_;
    Vector first_weights_;
    Vector second_weights_;
    Row upper_;
    Row lower_;
};

[[gnu::flatten]] inline void scale(const raster::Target& whole, const raster::ScaledImage& given, bool is_over)
{
    // So few rows at a time that the next columns find them in the cache.
    constexpr int band_height = 64;
    const raster::Target target = whole;
    const raster::ScaledImage image = given;
    for (int top = 0; top < target.size.height; top += band_height) {
        const int height = std::min(band_height, target.size.height - top);
        std::array<raster::Tap, band_height> taps;
        for (int y = 0; y < height; ++y)
            taps[y] = image.down.tap(top + y);
        std::uint8_t* const corner = target.row(top) + target.x * sizeof(Pixel);
        for_each_part<Pixel>(0, target.size.width, [&](auto part, int x) XEBEC_KERNEL {
            ScaledColumns columns{part, image, x};
            std::uint8_t* pixels = corner + x * sizeof(Pixel);
            for (int y = 0; y < height; ++y, pixels += target.stride) {
                const auto color = columns.pixels_at(taps[y]);
                prefetch(pixels, 128);
                if (is_over)
                    put_over(part, pixels, color);
                else
                    part.store(pixels, color);
            }
        });
    }
}

} // namespace render::simd::HWY_NAMESPACE
