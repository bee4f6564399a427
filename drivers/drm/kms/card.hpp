#pragma once

#include "drivers/seat/seat.hpp"

#include <span>
#include <stdexcept>

#include <xf86drmMode.h>

namespace drivers {

/// Represents a DRM device that can set modes, with this process as its master while the seat is active.
class Card : os::Pinned {
public:
    struct NotForMonitors : std::runtime_error {
        using runtime_error::runtime_error;
    };
    using Resources = os::Handle<drmModeRes, drmModeFreeResources>;

    /// Throws, saying what to do, if the device is no such card or cannot be opened.
    Card(Seat& seat, std::string path);
    ~Card() { seat_.close_device(descriptor_); }

    /// Throws, saying what to do, if another program is the card's master.
    void become_master() const;
    /// Returns whether the card has been unplugged, or its driver unbound.
    bool is_gone() const;

    int descriptor() const { return descriptor_; }
    const std::string& path() const { return path_; }
    /// Returns the name of the kernel's driver.
    const std::string& driver() const { return driver_; }
    /// Returns whether the card has atomic mode setting. If not, it has only the legacy calls.
    bool is_atomic() const { return is_atomic_; }
    /// Returns whether the cursor can be in atomic commits. The host of a virtual card must be told of its hotspot,
    /// which they can do only since Linux 6.8.
    bool has_atomic_cursor() const { return has_atomic_cursor_; }
    /// Returns a capability's value, or zero if the driver does not report it.
    std::uint64_t capability(std::uint64_t which) const;

    /// Returns the path of the card's render node, or an empty string if it has none.
    std::string render_node() const;

    /// Throws if the card has gone.
    Resources resources() const;
    std::vector<std::uint32_t> connector_ids() const;
    std::vector<std::uint32_t> plane_ids() const;

private:
    Seat& seat_;
    std::string path_;
    int descriptor_;
    std::string driver_;
    bool is_atomic_ = false;
    bool has_atomic_cursor_ = false;
};

/// Returns one of libdrm's arrays as a span.
template <class T>
std::span<T> items(T* first, std::integral auto count)
{
    return {first, static_cast<std::size_t>(count)};
}

/// Returns the device files of a seat's cards, with the one that the firmware booted on first.
std::vector<std::string> find_cards(const std::string& seat_name);

} // namespace drivers
