#include "dix/resource/resource_table.hpp"

#include "os/out_of_memory.hpp"

#include <algorithm>

namespace dix {

std::unique_ptr<Owner> ResourceTable::make_owner(std::size_t range)
{
    if (range < large_ranges)
        return std::make_unique<Owner>(range << large_bits, (1U << large_bits) - 1);
    return std::make_unique<Owner>(half + ((range - large_ranges) << small_bits), (1U << small_bits) - 1);
}

ResourceTable::ResourceTable() : owners_(all_ranges)
{
    add_owner();
}

Owner* ResourceTable::add_owner()
{
    const auto vacant = std::ranges::find(owners_, nullptr, &std::unique_ptr<Owner>::get);
    if (vacant == owners_.end())
        return nullptr;
    *vacant = make_owner(vacant - owners_.begin());
    return vacant->get();
}

void ResourceTable::remove_owner(Owner& owner)
{
    // Oldest first, as a rule: a top-level window then takes its inferiors along in one step.
    for (auto id = owner.resources.first_id_from(owner.base); id; id = owner.resources.first_id_from(*id + 1))
        free(*id);
    owners_[range_of(owner.base)].reset();
}

std::vector<Owner*> ResourceTable::owners() const
{
    std::vector<Owner*> present;
    for (const auto& owner : owners_)
        if (owner)
            present.push_back(owner.get());
    return present;
}

void ResourceTable::free(x::Id id)
{
    if (Owner* owner = owner_of(id))
        if (const auto resource = owner->resources.extract(id))
            os::unless_out_of_memory([&] { resource->retire(); });
}

} // namespace dix
