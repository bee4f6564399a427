#pragma once

#include "dix/protocol/xv.hpp"
#include "dix/server.hpp"
#include "dix/window/event_selections.hpp"

namespace extensions::xv {

using dix::Access;
using dix::Client;

/// Represents a port of a screen's one adaptor, which draws YUV images and has no live video.
struct Port : dix::Resource {
    static constexpr dix::ResourceType type{x::xv::BadPort::number};

    Port(x::Id id, dix::Screen& owner) : Resource{type, id}, screen{owner} {}

    dix::Screen& screen;
    os::Weak<Client> grabber;
    dix::Time last_use;
    bool is_bt709 = false;
    dix::EventSelections listeners;
};

void add_port_requests(dix::Server& server);
void add_image_requests(dix::RequestTable& table);

} // namespace extensions::xv
