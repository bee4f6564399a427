#pragma once

#include "drivers/seat/seat.hpp"

#include <xf86drmMode.h>

namespace drivers {

/// A DRM device that can set modes atomically, with this process as its master.
class Card : os::Pinned {
public:
    /// Throws, saying what to do, if the device is no such card.
    Card(Seat& seat, std::string path);
    ~Card() { seat_.close_device(descriptor_); }

    int descriptor() const { return descriptor_; }
    const std::string& path() const { return path_; }
    /// Zero if the driver does not say.
    std::uint64_t capability(std::uint64_t which) const;

private:
    Seat& seat_;
    std::string path_;
    int descriptor_;
};

/// The device files of a seat's cards, with the one that the firmware booted on first.
std::vector<std::string> find_cards(const std::string& seat_name);

} // namespace drivers
