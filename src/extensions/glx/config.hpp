#pragma once

#include "dix/protocol/glx.hpp"
#include "dix/server.hpp"
#include "src/extensions/glx/tokens.hpp"

namespace extensions::glx {

using dix::Access;
using dix::Client;
/// Names and values in turn.
using Attributes = std::vector<std::uint32_t>;

constexpr int longest_pbuffer_side = 16384;

/// A set of GL buffers. The client's GL library allocates them, and leaves out the configurations that it cannot do.
struct Config {
    x::Id id;
    dix::Screen* screen;
    const dix::Visual* visual;
    bool is_double_buffered;
    std::uint32_t alpha_bits;
    std::uint32_t depth_bits;
    std::uint32_t stencil_bits;
    std::uint32_t accumulation_bits;
    std::uint32_t samples;
    bool is_srgb_capable;

    Attributes attributes() const;
};

/// These throw BadValue if there is no such screen or visual, and BadFBConfig if there is no such configuration.
const std::vector<Config>& configs_of(Client& client, std::uint32_t screen);
const Config& find_config(Client& client, std::uint32_t screen, x::Id id);
/// The one that a visual stands for in GLX 1.2.
const Config& config_of_visual(Client& client, std::uint32_t screen, x::Id visual);

std::optional<std::uint32_t> find_attribute(const auto& attributes, std::uint32_t name)
{
    for (std::size_t i = 0; i + 1 < attributes.size(); i += 2)
        if (attributes[i] == name)
            return attributes[i + 1];
    return std::nullopt;
}

/// Only an indirect context gets a tag, so none is valid.
inline void require_no_tag(std::uint32_t tag)
{
    if (tag != 0)
        throw x::glx::BadContextTag{tag};
}

void add_config_requests(dix::RequestTable& table);
void add_context_requests(dix::RequestTable& table);
void add_drawable_requests(dix::RequestTable& table);

} // namespace extensions::glx
