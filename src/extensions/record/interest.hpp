#pragma once

#include "dix/protocol/record.hpp"

namespace extensions::record {

namespace xr = x::record;

/// Says which parts of a client's protocol are recorded.
class Interest {
public:
    using Opcodes = std::pair<int, int>;

    /// Throws BadValue for an invalid range, and BadAlloc if there are too many ranges.
    explicit Interest(const wire::List<xr::Range>& ranges);

    const std::vector<xr::Range>& ranges() const { return ranges_; }

    bool in_request(Opcodes opcodes) const
    {
        return covers(&xr::Range::core_requests, &xr::Range::ext_requests, opcodes);
    }
    bool in_reply(Opcodes opcodes) const { return covers(&xr::Range::core_replies, &xr::Range::ext_replies, opcodes); }
    bool in_delivered_event(int code) const { return covers(&xr::Range::delivered_events, code); }
    bool in_device_event(int code) const { return covers(&xr::Range::device_events, code); }
    bool in_error(int code) const { return covers(&xr::Range::errors, code); }
    bool in_start() const { return std::ranges::any_of(ranges_, &xr::Range::client_started); }
    bool in_death() const { return std::ranges::any_of(ranges_, &xr::Range::client_died); }

private:
    bool covers(xr::Range8 xr::Range::* part, int code) const;
    bool covers(xr::Range8 xr::Range::* core, xr::ExtRange xr::Range::* extensions, Opcodes opcodes) const;

    std::vector<xr::Range> ranges_;
};

} // namespace extensions::record
