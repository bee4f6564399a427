#pragma once

#include "dix/resource/attachments.hpp"
#include "dix/resource/resource_map.hpp"

namespace dix {

class Client;

/// Holds a range of IDs and the resources in it. Its client may be gone, if it asked for its resources to be retained.
struct Owner : os::Trackable {
    Owner(x::Id first_id, x::Id id_mask) : base{first_id}, mask{id_mask} {}

    bool in_range(x::Id id) const { return (id & ~mask) == base; }

    const x::Id base;
    const x::Id mask;
    ResourceMap resources{base};
    /// The account is null for the server.
    std::shared_ptr<Account> account;
    Client* client = nullptr;
    x::CloseDown close_down = x::CloseDown::destroy_all;
    Attachments attachments;
};

/// Holds every resource of the server, by ID.
class ResourceTable {
public:
    ResourceTable();

    /// Returns the owner of a new range of IDs, or null if every range is taken.
    Owner* add_owner();
    /// Frees all of the owner's resources, and then its range.
    void remove_owner(Owner& owner);
    std::vector<Owner*> owners() const;

    Owner* owner_of(x::Id id) const
    {
        const std::size_t range = range_of(id);
        return range < owners_.size() ? owners_[range].get() : nullptr;
    }
    Resource* find(x::Id id) const
    {
        const Owner* owner = owner_of(id);
        return owner ? owner->resources.find(id) : nullptr;
    }

    template <class T>
    T* find(x::Id id) const
    {
        Resource* resource = find(id);
        return resource ? resource->as<T>() : nullptr;
    }

    /// Creates a resource. The ID must be unused, and in some owner's range.
    template <class T, class... Args>
    T& create(x::Id id, Args&&... args)
    {
        auto resource = std::make_shared<T>(id, std::forward<Args>(args)...);
        T& made = *resource;
        owner_of(id)->resources.insert(std::move(resource));
        return made;
    }

    /// Has a new resource keep `charge`, with its footprint added. If that is too much, frees it and throws BadAlloc.
    template <class T>
    T& pay_for(T& resource, Charge charge)
    {
        try {
            charge.add(resource.footprint());
        } catch (const x::BadAlloc&) {
            free(resource.id());
            throw;
        }
        resource.Resource::charge_ = std::move(charge);
        return resource;
    }

    /// Frees the ID if it is in use. It never fails for want of memory.
    void free(x::Id id);

    /// Returns a new ID of the server's, for root windows, visuals and the like.
    x::Id next_server_id() { return next_server_id_++; }
    Owner& server_owner() const { return *owners_.front(); }

private:
    // IDs have 29 bits. The lower half of them is cut into ranges as large as X.Org's. The upper half is cut finer, for
    // when there are more clients than those ranges, into the smallest that the protocol allows.
    static constexpr x::Id half = 1U << 28;
    static constexpr int large_bits = 21;
    static constexpr int small_bits = 18;
    static constexpr std::size_t large_ranges = half >> large_bits;
    static constexpr std::size_t all_ranges = large_ranges + (half >> small_bits);

    static std::size_t range_of(x::Id id)
    {
        return id < half ? id >> large_bits : large_ranges + ((id - half) >> small_bits);
    }
    static std::unique_ptr<Owner> make_owner(std::size_t range);

    std::vector<std::unique_ptr<Owner>> owners_;
    x::Id next_server_id_ = 0x20; // Small numbers mean None, PointerRoot and so on.
};

} // namespace dix
