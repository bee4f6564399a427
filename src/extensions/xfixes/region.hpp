#pragma once

#include "dix/protocol/xfixes.hpp"
#include "dix/resource/resource.hpp"
#include "render/region.hpp"

namespace extensions::xfixes {

class Region : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::xfixes::BadRegion::number};

    Region(x::Id id, const render::Region& pixels) : Resource{type, id} { set(pixels); }

    /// Keeps the part that has 16-bit coordinates.
    void set(const render::Region& pixels) { region = pixels & render::Box{-32768, -32768, 32767, 32767}; }

    render::Region region;
};

} // namespace extensions::xfixes
