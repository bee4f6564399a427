#pragma once

#include "dix/protocol/xf86vidmode.hpp"
#include "dix/screen/connector.hpp"

namespace extensions::vidmode {

/// Describes a mode as this extension's clients see it. It has no name or ID, so its clock and timings identify it.
struct ModeLine {
    std::uint32_t kilohertz = 0;
    x::xf86vidmode::Timings timings;

    ModeLine(std::uint32_t clock, const x::xf86vidmode::Timings& given) : kilohertz{clock}, timings{given} {}
    ModeLine(std::uint32_t clock, const x::xf86vidmode::OldTimings& given);
    /// A mode that a client created without timings gets timings for 60 Hz, because programs divide by them.
    explicit ModeLine(const dix::VideoMode& mode);

    render::Size size() const { return {timings.hdisplay, timings.vdisplay}; }
    x::xf86vidmode::OldTimings old_timings() const;
    dix::VideoMode video_mode() const;

    /// Returns whether the display size, sync start, sync end and total are in that order on both axes.
    bool is_in_order() const;
    /// Returns whether `wanted` denotes this mode. The skew is ignored, because older clients cannot send it.
    bool matches(const ModeLine& wanted) const
    {
        return kilohertz == wanted.kilohertz && old_timings() == wanted.old_timings();
    }
};

} // namespace extensions::vidmode
