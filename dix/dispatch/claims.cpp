#include "dix/dispatch/claims.hpp"

namespace dix {
namespace {

bool either_writes(render::Access one, render::Access other)
{
    return one == render::Access::write || other == render::Access::write;
}

} // namespace

void Claims::add(const render::Buffer& buffer, render::Region area, render::Access access)
{
    if (!area.empty())
        areas_.push_back({&buffer, std::move(area), access});
}

void Claims::add_object(const void* object, render::Access access)
{
    render::Access& known = objects_.try_emplace(object, access).first->second;
    known = std::max(known, access);
}

bool Claims::conflicts_with(const Claims& other) const
{
    for (const auto& [object, access] : other.objects_)
        if (const auto found = objects_.find(object); found != objects_.end() && either_writes(found->second, access))
            return true;
    for (const Area& mine : areas_)
        for (const Area& theirs : other.areas_)
            if (mine.buffer == theirs.buffer && either_writes(mine.access, theirs.access) &&
                mine.region.overlaps(theirs.region))
                return true;
    return false;
}

} // namespace dix
