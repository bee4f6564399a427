#include "src/server/flags/xvfb_forms.hpp"

#include <sys/resource.h>

namespace server::flags {
namespace {

template <int Resource, std::uint64_t Unit>
void set_resource_limit(Options& options, Values values)
{
    const int amount = loose_number(options, values[0]);
    if (amount < 0)
        options.resource_limits.erase(Resource);
    else
        options.resource_limits[Resource] = amount * Unit;
}

void set_request_length(Options& options, Values values)
{
    if (const auto units = number_if_within(options, values[0], 1, 127))
        options.core.limits.request_length = (*units << 20) - 1;
}

std::uint64_t mebibytes(std::string_view text)
{
    return static_cast<std::uint64_t>(number(text, 1, 1 << 24)) << 20;
}

// clang-format off
constexpr Flag limit_table[] = {
    {"-maxclients", "N", "clients at once (as many as there are IDs for: 1,151)",
     [](Options& o, Values v) { o.core.limits.clients = number_within(o, v[0], 1, 2048); }},
    {"-maxbigreqsize", "N", "longest request, in units of 4 MiB (4)", set_request_length},
    {"-maxmemory", "MIB", "one client's pixmaps, properties, glyphs, regions and other resources (4,096)",
     [](Options& o, Values v) { o.core.limits.memory = mebibytes(v[0]); }},
    {"-maxatoms", "MIB", "the atoms that one client adds (64)",
     [](Options& o, Values v) { o.core.limits.atom_memory = mebibytes(v[0]); }},
    {"-maxoutput", "MIB", "events that one client has not read (256)",
     [](Options& o, Values v) { o.core.limits.unread_output = mebibytes(v[0]); }},
    {"-maxfds", "N", "descriptors that one client has passed and not used (64)",
     [](Options& o, Values v) { o.core.limits.descriptors = number(v[0], 0, 4096); }},
    {"-maxregion", "N", "rectangles in a region (4,194,304)",
     [](Options& o, Values v) { o.core.limits.region_boxes = number(v[0], 1, 1 << 27); }},
    {"-maxnesting", "N", "windows within windows (1,000)",
     [](Options& o, Values v) { o.core.limits.window_depth = number(v[0], 1, 4000); }},
    {"-maxwait", "MS", "how long a request may keep others waiting before it fails (2,000)",
     [](Options& o, Values v) { o.core.limits.longest_wait = std::chrono::milliseconds{number(v[0], 1, 3'600'000)}; }},
    {"-to", "SECONDS", "the time that a client has to finish connecting (60)",
     [](Options& o, Values v) { o.core.limits.time_to_connect = std::chrono::seconds{number(v[0], 1, 3600)}; }},
    {"-schedInterval", "MS", "how long one client is served while others wait (4)",
     [](Options& o, Values v) { o.core.limits.time_slice = std::chrono::milliseconds{clamped_number(o, v[0], 1, 1000)}; }},
    {"-ld", "KIB", "the server's data; 0 for as much as is allowed", set_resource_limit<RLIMIT_DATA, 1024>},
    {"-ls", "KIB", "its stack", set_resource_limit<RLIMIT_STACK, 1024>},
    {"-lf", "N", "its open files (8,192)", set_resource_limit<RLIMIT_NOFILE, 1>},
};
// clang-format on

} // namespace

Group limit_flags()
{
    return {"Limits", limit_table};
}

} // namespace server::flags
