#pragma once

#include "dix/protocol/glx.hpp"
#include "dix/server.hpp"
#include "src/extensions/glx/attributes.hpp"

namespace extensions::glx {

using dix::Access;
using dix::Client;

/// Configurations advertise this as the maximum pbuffer size. GL libraries cannot render to a larger pbuffer.
constexpr int longest_pbuffer_side = 16384;

/// Describes the GL buffers of a drawable, with their sizes in bits.
struct Buffers {
    /// The sizes are in the order red, green, blue, alpha.
    std::array<std::uint32_t, 4> color{};
    bool is_srgb_capable = false;
    bool is_double_buffered = true;
    std::uint32_t swap_method = token::swap_undefined;
    std::uint32_t depth = 0;
    std::uint32_t stencil = 0;
    std::uint32_t accumulation = 0;
    std::uint32_t samples = 0;

    std::uint32_t color_size() const { return color[0] + color[1] + color[2] + color[3]; }
};

/// Describes a framebuffer configuration. The client's GL library allocates the buffers, and hides the configurations
/// that it does not support.
struct Config {
    x::Id id;
    dix::Screen* screen;
    /// No other configuration has this visual. It is null if the configuration supports only pixmaps and pbuffers.
    const dix::Visual* visual;
    Buffers buffers;

    x::Id visual_id() const { return visual ? visual->id : x::none; }
    Attributes attributes() const;
};

/// Gives the screen its configurations, and a visual for each that can draw on windows.
void create_configs(dix::Screen& screen);

const std::vector<Config>& configs_of(const dix::Screen& screen);
/// Returns the configurations of the screen with that number. Throws BadMatch if there is no such screen.
const std::vector<Config>& configs_of(Client& client, std::uint32_t screen);
/// Returns the screen's configuration with that ID, or throws BadFBConfig.
const Config& find_config(Client& client, std::uint32_t screen, x::Id id);
/// Returns the screen's configuration with that visual, or throws BadValue.
const Config& config_of_visual(Client& client, std::uint32_t screen, x::Id visual);

} // namespace extensions::glx
