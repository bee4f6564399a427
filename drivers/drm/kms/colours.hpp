#pragma once

#include "dix/screen/connector.hpp"

namespace drivers {

/// Says how a monitor's colours are corrected: first by the matrix, and then by the ramps.
struct Colours {
    /// The rows give red, green and blue. As in the kernel, each element is a sign bit and a magnitude in 31.32 fixed
    /// point.
    using Matrix = std::array<std::uint64_t, 9>;
    static constexpr std::uint64_t one = std::uint64_t{1} << 32;
    static constexpr Matrix identity{one, 0, 0, 0, one, 0, 0, 0, one};

    /// Empty ramps change nothing.
    dix::GammaRamps gamma;
    Matrix matrix = identity;

    bool operator==(const Colours&) const = default;
};

/// Stretches a ramp to another number of entries. An empty ramp gives a linear one.
std::vector<std::uint16_t> resampled(const std::vector<std::uint16_t>& ramp, int size);

/// These convert to and from RANDR's CTM property, which has two words for each element, the low one first.
dix::ConnectorProperty ctm_property(const Colours::Matrix& matrix);
Colours::Matrix matrix_from_property(const dix::ConnectorProperty::Numbers& words);

} // namespace drivers
