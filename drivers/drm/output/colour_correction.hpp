#pragma once

#include "drivers/drm/kms/colours.hpp"
#include "render/buffer/buffer.hpp"

namespace drivers {

/// Corrects colours with the CPU, for a card that cannot.
class ColourCorrection {
public:
    /// The depth is 24 or 30. Returns nothing if no colour would change.
    static std::optional<ColourCorrection> of(const Colours& colours, int depth);

    /// Corrects the top left part of a buffer of that depth.
    void apply(render::Buffer& buffer, render::Size size) const;

private:
    int channel_bits_ = 0;
    /// The matrix is in 16.16 fixed point, and absent if it is the identity.
    std::optional<std::array<std::int64_t, 9>> matrix_;
    std::array<std::vector<std::uint16_t>, 3> tables_;
};

} // namespace drivers
