#pragma once

#include "dix/draw/regions.hpp"
#include "dix/protocol/xfixes.hpp"
#include "dix/resource/resource.hpp"
#include "render/region/region.hpp"

namespace extensions::xfixes {

class Region : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::xfixes::BadRegion::number};

    Region(x::Id id, const dix::Client& client, const render::Region& pixels) : Resource{type, id}
    {
        set(client, pixels);
    }

    const render::Region& pixels() const { return pixels_; }
    /// Keeps the part that has 16-bit coordinates. Throws BadAlloc.
    void set(const dix::Client& client, const render::Region& pixels)
    {
        dix::Charge charge = charge_for(client, pixels);
        pixels_ = pixels & render::Box{-32768, -32768, 32767, 32767};
        pixels_charge_ = std::move(charge);
    }

private:
    render::Region pixels_;
    dix::Charge pixels_charge_;
};

} // namespace extensions::xfixes
