#pragma once

#include "dix/resource/resource.hpp"

#include <array>
#include <vector>

namespace dix {

/// Holds the resources of one range of IDs. Clients count their IDs up, so they are kept in pages, and found without
/// hashing.
class ResourceMap {
public:
    explicit ResourceMap(x::Id first_id) : first_id_{first_id} {}

    Resource* find(x::Id id) const
    {
        const std::size_t page = (id - first_id_) / page_size;
        return page < pages_.size() && pages_[page] ? pages_[page]->slots[id % page_size].get() : nullptr;
    }

    /// Adds a resource, whose ID must be unused and in the range.
    void insert(std::shared_ptr<Resource> resource);
    /// Removes and returns the resource with that ID, or returns null if there is none.
    std::shared_ptr<Resource> extract(x::Id id);

    /// Returns all resources, in ascending order of ID.
    std::vector<Resource*> all() const;
    /// Returns the lowest ID in use that is not below `id`.
    std::optional<x::Id> first_id_from(x::Id id) const;

private:
    static constexpr std::size_t page_size = 32;

    struct Page {
        std::array<std::shared_ptr<Resource>, page_size> slots;
        int count = 0;
    };

    x::Id first_id_;
    std::vector<std::unique_ptr<Page>> pages_;
};

} // namespace dix
