#include "drivers/drm/kms/colours.hpp"

#include <cmath>

namespace drivers {

std::vector<std::uint16_t> resampled(const std::vector<std::uint16_t>& ramp, int size)
{
    std::vector<std::uint16_t> result(size);
    for (int i = 0; i < size; ++i) {
        const double share = 1.0 * i / (size - 1);
        if (ramp.empty()) {
            result[i] = static_cast<std::uint16_t>(std::lround(share * 0xffff));
            continue;
        }
        const double place = share * static_cast<double>(ramp.size() - 1);
        const auto below = static_cast<std::size_t>(place);
        const double above = ramp[std::min(below + 1, ramp.size() - 1)];
        result[i] = static_cast<std::uint16_t>(std::lround(std::lerp(ramp[below], above, place - std::floor(place))));
    }
    return result;
}

dix::ConnectorProperty ctm_property(const Colours::Matrix& matrix)
{
    dix::ConnectorProperty::Numbers words;
    for (const std::uint64_t element : matrix)
        words.insert(words.end(), {static_cast<std::int32_t>(element), static_cast<std::int32_t>(element >> 32)});
    return {.name = "CTM", .value = std::move(words), .is_immutable = false};
}

Colours::Matrix matrix_from_property(const dix::ConnectorProperty::Numbers& words)
{
    Colours::Matrix matrix{};
    const auto word = [&](std::size_t index) { return std::uint64_t{static_cast<std::uint32_t>(words.at(index))}; };
    for (std::size_t i = 0; i < matrix.size(); ++i)
        matrix[i] = word(2 * i) | word(2 * i + 1) << 32;
    return matrix;
}

} // namespace drivers
