#pragma once

#include "dix/protocol/xproto.hpp"
#include "render/pacer.hpp"

#include <array>
#include <chrono>

namespace dix {

struct AccessSettings {
    /// If this is true, everyone may connect.
    bool disabled = false;
    /// If this is true and there is no cookie, every user of this machine may connect, and not only the server's own.
    bool trusts_local_users = false;
    std::string authority_file;
    /// The server made this cookie for a command of its own.
    std::string private_cookie;
};

struct SaverSettings {
    /// Zero turns the screen saver off.
    std::chrono::seconds timeout{600};
    std::chrono::seconds interval{600};
    bool prefer_blanking = true;
    bool allow_exposures = true;
    /// These are the DPMS timeouts for standby, suspend and off. Each defaults to `timeout`.
    std::array<std::optional<std::chrono::seconds>, 3> power_timeouts;
};

struct Limits {
    /// Without this limit, only the ranges of resource IDs limit the number of clients.
    std::optional<int> clients;
    /// This is the longest request with BIG-REQUESTS, in units of four bytes.
    std::uint32_t request_length = 0x3fffff;
    /// One client is served for this long while others wait.
    std::chrono::milliseconds time_slice{4};
    /// A request runs at least this long before it first pauses, since most that take longer than a slice soon end.
    std::chrono::milliseconds longest_unpaused{10};
    /// A long drawing looks at the clock each time it has drawn this many pixels.
    std::int64_t work_between_pauses = render::Pacer::usual_step;
    /// A paused request that keeps another waiting this long ends with an Alloc error.
    std::chrono::milliseconds longest_wait{2000};
    std::chrono::seconds time_to_connect{60};

    // For each client. Memory is in bytes.
    std::uint64_t memory = 4ULL << 30;
    std::uint64_t atom_memory = 64 << 20;
    /// A client may leave unread this many bytes that others have caused it to be sent.
    std::uint64_t unread_output = 256 << 20;
    /// A client may have passed this many descriptors that no request has used yet.
    std::size_t descriptors = 64;

    std::size_t region_boxes = 4 << 20;
    /// The depth of the window tree is limited because walks of it are recursive.
    int window_depth = 1000;
};

enum class RootBackground { black, white, weave, none };

/// Holds what the command line decides about the core. A reset goes back to it.
struct Settings {
    AccessSettings access;
    SaverSettings saver;
    std::vector<std::string> font_path;
    int dots_per_inch = 100;
    bool backing_store = true;
    RootBackground root_background = RootBackground::black;
    /// This is true if the framebuffers are new, and all zero. Leaving them untouched saves their memory until they are
    /// drawn on.
    bool screens_are_black = false;
    std::optional<x::VisualClass> root_visual_class;
    /// The default colormap has black and white at these pixels, if it is of a kind that lets the server choose.
    std::uint32_t black_pixel = 0;
    std::uint32_t white_pixel = 1;
    /// Screens offer these pixmap depths beside the usual ones.
    std::vector<int> pixmap_depths;
    Limits limits;
};

} // namespace dix
