/// This kernel gives a gradient's colours. Its floats are rounded as pixman's are, step by step.
namespace render::simd::HWY_NAMESPACE {

[[gnu::flatten]] inline void ramp(std::span<const RampSegment> segments, std::span<const float> places, Pixel* pixels)
{
    for_each_part<Pixel>(0, static_cast<int>(places.size()), [&](auto part, int x) XEBEC_KERNEL {
        const hn::Rebind<float, std::remove_const_t<decltype(part.tag)>> floats;
        const hn::RebindToSigned<std::remove_const_t<decltype(part.tag)>> integers;
        const auto place = hn::BitCast(floats, part.load(reinterpret_cast<const std::uint8_t*>(&places[x])));
        const auto has_reached = [&](const RampSegment& segment)
                                     XEBEC_KERNEL { return hn::Ge(place, hn::Set(floats, segment.start)); };
        const auto color_in = [&](const RampSegment& segment) XEBEC_KERNEL {
            const auto channel = [&](int index) XEBEC_KERNEL {
                return hn::Add(hn::Mul(place, hn::Set(floats, segment.slopes[index])),
                               hn::Set(floats, segment.intercepts[index]));
            };
            const auto byte_of = [&](auto value) XEBEC_KERNEL {
                const auto rounded = hn::ConvertTo(integers, hn::Add(value, hn::Set(floats, 0.5F)));
                return hn::And(hn::BitCast(part.tag, rounded), hn::Set(part.tag, 0xff));
            };
            const auto alpha = hn::Mul(channel(0), hn::Set(floats, 255));
            auto pixel = byte_of(alpha);
            for (int index = 1; index < 4; ++index)
                pixel = hn::Or(hn::ShiftLeft<8>(pixel), byte_of(hn::Mul(alpha, channel(index))));
            return pixel;
        };

        // Neighbours mostly lie in one segment.
        auto segment = segments.begin();
        while (segment + 1 != segments.end() && hn::AllTrue(floats, has_reached(segment[1])))
            ++segment;
        auto color = color_in(*segment);
        for (++segment; segment != segments.end() && !hn::AllFalse(floats, has_reached(*segment)); ++segment)
            color = hn::IfThenElse(hn::RebindMask(part.tag, has_reached(*segment)), color_in(*segment), color);
        part.store(reinterpret_cast<std::uint8_t*>(pixels + x), color);
    });
}

} // namespace render::simd::HWY_NAMESPACE
