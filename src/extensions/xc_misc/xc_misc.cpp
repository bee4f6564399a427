#include "dix/protocol/xc_misc.hpp"

#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

namespace misc = x::xc_misc;

misc::GetVersionReply get_xc_misc_version(dix::Client&, const misc::GetVersion&)
{
    return {1, 1};
}

/// The longest run of unused IDs.
misc::GetXIDRangeReply get_range(dix::Client& client, const misc::GetXIDRange&)
{
    const dix::Owner& owner = client.owner();
    std::vector<x::Id> used;
    std::ranges::transform(owner.resources.all(), std::back_inserter(used), &dix::Resource::id);
    used.push_back(owner.base + owner.mask + 1);

    misc::GetXIDRangeReply longest;
    x::Id start = owner.base;
    for (const x::Id id : used) {
        if (id - start > longest.count)
            longest = {start, id - start};
        start = id + 1;
    }
    // Client libraries take this pair to mean that there are none.
    return longest.count == 0 ? misc::GetXIDRangeReply{0, 1} : longest;
}

misc::GetXIDListReply get_list(dix::Client& client, const misc::GetXIDList& request)
{
    const dix::Owner& owner = client.owner();
    misc::GetXIDListReply reply;
    for (x::Id id = owner.base; owner.in_range(id) && reply.ids.size() < request.count; ++id)
        if (!owner.resources.find(id))
            reply.ids.push_back(id);
    return reply;
}

} // namespace

void install_xc_misc(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(get_xc_misc_version);
    table.on(get_range);
    table.on(get_list);
}

} // namespace extensions
