#include "src/server/flags/flag.hpp"

#include <sys/resource.h>

namespace server::flags {
namespace {

template <int Resource, std::uint64_t Unit>
void set_resource_limit(Options& options, Values values)
{
    const int amount = number(values[0], -1, std::numeric_limits<int>::max());
    if (amount < 0)
        options.resource_limits.erase(Resource);
    else
        options.resource_limits[Resource] = amount * Unit;
}

// clang-format off
constexpr Flag limit_table[] = {
    {"-maxclients", "N", "clients at once (as many as there are IDs for: 1,151)",
     [](Options& o, Values v) { o.core.limits.clients = number(v[0], 1, 2048); }},
    {"-maxbigreqsize", "N", "longest request, in units of 4 MiB (4)",
     [](Options& o, Values v) { o.core.limits.request_length = (number(v[0], 1, 127) << 20) - 1; }},
    {"-schedInterval", "MS", "how long one client is served while others wait (4)",
     [](Options& o, Values v) { o.core.limits.time_slice = std::chrono::milliseconds{number(v[0], 1, 1000)}; }},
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
