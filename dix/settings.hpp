#pragma once

#include "dix/protocol/xproto.hpp"
#include "render/pacer.hpp"

#include <array>
#include <chrono>

namespace dix {

struct AccessSettings {
    /// Let everyone in.
    bool disabled = false;
    /// While there is no cookie, let in every user of this machine, and not only the server's own.
    bool trusts_local_users = false;
    std::string authority_file;
    /// A cookie that the server made for a command of its own.
    std::string private_cookie;
};

struct SaverSettings {
    /// Zero turns the screen saver off.
    std::chrono::seconds timeout{600};
    std::chrono::seconds interval{600};
    bool prefer_blanking = true;
    bool allow_exposures = true;
    /// For DPMS: standby, suspend and off. The default is the timeout.
    std::array<std::optional<std::chrono::seconds>, 3> power_timeouts;
};

struct Limits {
    /// Without it, the limit is that of the resource IDs.
    std::optional<int> clients;
    /// With BIG-REQUESTS, in units of four bytes.
    std::uint32_t request_length = 0x3fffff;
    /// How long one client is served while others wait.
    std::chrono::milliseconds time_slice{4};
    /// A request runs at least this long before it first pauses, since most that take longer than a slice soon end.
    std::chrono::milliseconds longest_unpaused{10};
    /// A long drawing looks at the clock after each so many pixels.
    std::int64_t work_between_pauses = render::Pacer::usual_step;
    /// A paused request that keeps another waiting this long ends with an Alloc error.
    std::chrono::milliseconds longest_wait{2000};
    std::chrono::seconds time_to_connect{60};

    // For each client. Memory is in bytes.
    std::uint64_t memory = 4ULL << 30;
    std::uint64_t atom_memory = 64 << 20;
    /// What others have caused it to be sent, and it has not read.
    std::uint64_t unread_output = 256 << 20;
    /// Those that it has passed, and no request has used yet.
    std::size_t descriptors = 64;

    std::size_t region_boxes = 4 << 20;
    /// Walks of the window tree are recursive.
    int window_depth = 1000;
};

enum class RootBackground { black, white, weave, none };

/// What the command line decides about the core. A reset goes back to it.
struct Settings {
    AccessSettings access;
    SaverSettings saver;
    std::vector<std::string> font_path;
    int dots_per_inch = 100;
    bool backing_store = true;
    RootBackground root_background = RootBackground::black;
    /// The framebuffers are new, and all zero. Leaving them untouched saves their memory until they are drawn on.
    bool screens_are_black = false;
    std::optional<x::VisualClass> root_visual_class;
    /// Where the default colormap has black and white, if it is of a kind that lets the server choose.
    std::uint32_t black_pixel = 0;
    std::uint32_t white_pixel = 1;
    /// Beside the usual ones.
    std::vector<int> pixmap_depths;
    Limits limits;
};

} // namespace dix
