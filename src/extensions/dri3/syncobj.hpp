#pragma once

#include "dix/protocol/xproto.hpp"
#include "dix/resource/resource.hpp"
#include "dix/screen/render_device.hpp"
#include "src/extensions/quota.hpp"

namespace extensions::dri3 {

/// Gives an ID to a timeline. A frame that uses the timeline keeps it when the ID is freed.
class Syncobj : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::BadValue::number};

    Syncobj(x::Id id, dix::Client& client, std::shared_ptr<dix::Timeline> imported)
        : Resource{type, id}, timeline{std::move(imported)}, quota_{client, "syncobjs"}
    {}

    const std::shared_ptr<dix::Timeline> timeline;

private:
    Quota<Syncobj, 4096> quota_;
};

/// Returns whether any screen's GPU has timelines.
bool offers_syncobjs(const dix::Server& server);

} // namespace extensions::dri3
