#pragma once

#include "dix/protocol/xfixes.hpp"
#include "input/device/device.hpp"
#include "input/input.hpp"

namespace extensions::xfixes {

/// Describes a line along the left or the top edge of some pixels, which relative motion cannot cross.
struct BarrierLine {
    bool is_vertical;
    /// This is the x of a vertical line, or the y of a horizontal one.
    int place;
    /// These are the first and the last pixel that the line runs along.
    int first;
    int last;
    bool allows_increase;
    bool allows_decrease;

    /// Returns how much of the way, from 0 to 1, a motion gets before the line stops it. Returns nothing if the line
    /// does not.
    std::optional<double> impact(const input::Position& from, const input::Position& to) const;
    /// Moves `to` back to the pixel next to the line, on the side of `from`.
    void stop(const input::Position& from, input::Position& to) const;
    bool is_near(const input::Position& position) const;
};

/// Describes one relative motion of a slave.
struct Push {
    input::Device& slave;
    double dx;
    double dy;
    /// The pointer ends up here.
    input::Position end;
};

class Barrier : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::xfixes::BadBarrier::number};

    /// With no devices, the barrier applies to all master pointers.
    Barrier(x::Id id, dix::Client& client, dix::Window& window, const BarrierLine& line,
            std::vector<os::Weak<input::Device>> devices);

    const BarrierLine& line() const { return line_; }
    bool holds_back(const input::Device& pointer, const dix::Screen& screen) const;
    /// Lets the pointer through, if it is still in the contact that has this ID.
    void release(const input::Device& pointer, std::uint32_t event_id);
    /// Sends BarrierHit or BarrierLeave, if either is due. Call it after each relative motion.
    void report(const Push& push, bool was_hit);

private:
    /// A contact lasts from a pointer's first hit until it moves away or through.
    struct Contact {
        os::Weak<input::Device> pointer;
        std::uint32_t event_id;
        dix::Time last_event;
        bool is_released = false;
    };

    void send(int event_type, const Push& push, Contact& contact) const;

    os::Weak<dix::Client> client_;
    os::Weak<dix::Window> window_;
    const dix::Screen& screen_;
    BarrierLine line_;
    std::vector<os::Weak<input::Device>> devices_;
    std::vector<Contact> contacts_;
    std::uint32_t last_event_id_ = 0;
};

} // namespace extensions::xfixes
