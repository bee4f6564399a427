#include "src/extensions/record/interest.hpp"

#include "dix/protocol/over_limit.hpp"

namespace extensions::record {
namespace {

/// Each recorded message is checked against all of them.
constexpr std::size_t most_ranges = 1024;
constexpr int first_extension_opcode = 128;
constexpr int first_event_code = 2;

/// From zero to zero stands for nothing.
void check(const auto& range, int least = 0)
{
    if (range.first > range.last || (range.last != 0 && range.first < least))
        throw x::BadValue{range.first};
}

bool within(const auto& range, int number)
{
    return range.first <= number && number <= range.last;
}

} // namespace

Interest::Interest(const wire::List<xr::Range>& ranges)
{
    if (ranges.size() > most_ranges)
        throw dix::OverLimit{"ranges to record"};
    ranges_ = ranges.to_vector();
    for (const xr::Range& range : ranges_) {
        check(range.core_requests);
        check(range.core_replies);
        for (const xr::ExtRange& extensions : {range.ext_requests, range.ext_replies}) {
            check(extensions.major, first_extension_opcode);
            check(extensions.minor);
        }
        check(range.delivered_events, first_event_code);
        check(range.device_events, first_event_code);
        check(range.errors);
    }
}

bool Interest::covers(xr::Range8 xr::Range::* part, int code) const
{
    return code != 0 && std::ranges::any_of(ranges_, [&](const xr::Range& range) { return within(range.*part, code); });
}

bool Interest::covers(xr::Range8 xr::Range::* core, xr::ExtRange xr::Range::* extensions, Opcodes opcodes) const
{
    if (opcodes.first < first_extension_opcode)
        return covers(core, opcodes.first);
    return std::ranges::any_of(ranges_, [&](const xr::Range& range) {
        return within((range.*extensions).major, opcodes.first) && within((range.*extensions).minor, opcodes.second);
    });
}

} // namespace extensions::record
