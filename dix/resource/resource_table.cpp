#include "dix/resource/resource_table.hpp"

#include <algorithm>

namespace dix {
namespace {

// IDs have 29 bits. The lower half of them is cut into ranges as large as X.Org's. The upper half is cut finer, for
// when there are more clients than those ranges, into the smallest that the protocol allows.
constexpr x::Id half = 1U << 28;
constexpr int large_bits = 21;
constexpr int small_bits = 18;
constexpr std::size_t large_ranges = half >> large_bits;
constexpr std::size_t all_ranges = large_ranges + (half >> small_bits);

std::size_t range_of(x::Id id)
{
    return id < half ? id >> large_bits : large_ranges + ((id - half) >> small_bits);
}

std::unique_ptr<Owner> make_owner(std::size_t range)
{
    if (range < large_ranges)
        return std::make_unique<Owner>(range << large_bits, (1U << large_bits) - 1);
    return std::make_unique<Owner>(half + ((range - large_ranges) << small_bits), (1U << small_bits) - 1);
}

} // namespace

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
    std::vector<x::Id> ids;
    ids.reserve(owner.resources.size());
    for (const auto& [id, resource] : owner.resources)
        ids.push_back(id);
    // Oldest first, as a rule: a top-level window then takes its inferiors along in one step.
    std::ranges::sort(ids);
    for (const x::Id id : ids)
        free(id);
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

Owner* ResourceTable::owner_of(x::Id id) const
{
    const std::size_t range = range_of(id);
    return range < owners_.size() ? owners_[range].get() : nullptr;
}

Resource* ResourceTable::find(x::Id id) const
{
    const Owner* owner = owner_of(id);
    if (!owner)
        return nullptr;
    const auto found = owner->resources.find(id);
    return found == owner->resources.end() ? nullptr : found->second.get();
}

void ResourceTable::free(x::Id id)
{
    if (Owner* owner = owner_of(id))
        if (const auto entry = owner->resources.extract(id))
            entry.mapped()->retire();
}

} // namespace dix
