#pragma once

#include "dix/protocol/xf86vidmode.hpp"
#include "dix/screen/connector.hpp"

namespace extensions::vidmode {

/// A mode as this extension's clients see it. It has no name or ID, so it is known by these numbers.
struct ModeLine {
    std::uint32_t kilohertz = 0;
    x::xf86vidmode::Timings timings;

    ModeLine(std::uint32_t clock, const x::xf86vidmode::Timings& given) : kilohertz{clock}, timings{given} {}
    ModeLine(std::uint32_t clock, const x::xf86vidmode::OldTimings& given);
    /// A mode that a client made without timings gets those of 60 Hz, because programs divide by them.
    explicit ModeLine(const dix::VideoMode& mode);

    render::Size size() const { return {timings.hdisplay, timings.vdisplay}; }
    x::xf86vidmode::OldTimings old_timings() const;
    dix::VideoMode video_mode() const;

    /// Whether the picture, the start and the end of the sync, and the total follow each other on both axes.
    bool is_in_order() const;
    /// Whether a client means this mode. Older clients cannot give the skew, so that does not count.
    bool matches(const ModeLine& wanted) const
    {
        return kilohertz == wanted.kilohertz && old_timings() == wanted.old_timings();
    }
};

} // namespace extensions::vidmode
