#pragma once

#include "dix/resource/attachments.hpp"
#include "dix/resource/resource.hpp"

#include <unordered_map>

namespace dix {

class Client;

/// A range of IDs and the resources in it. Its client may be gone, if it asked for its resources to be retained.
struct Owner : os::Trackable {
    Owner(x::Id first_id, x::Id id_mask) : base{first_id}, mask{id_mask} {}

    bool in_range(x::Id id) const { return (id & ~mask) == base; }

    const x::Id base;
    const x::Id mask;
    std::unordered_map<x::Id, std::shared_ptr<Resource>> resources;
    Client* client = nullptr;
    x::CloseDown close_down = x::CloseDown::destroy_all;
    Attachments attachments;
};

/// Every resource of the server, by ID.
class ResourceTable {
public:
    ResourceTable();

    /// Null if every range is taken.
    Owner* add_owner();
    /// Frees all of its resources, and then the range.
    void remove_owner(Owner& owner);
    std::vector<Owner*> owners() const;

    Owner* owner_of(x::Id id) const;
    Resource* find(x::Id id) const;

    template <class T>
    T* find(x::Id id) const
    {
        Resource* resource = find(id);
        return resource ? resource->as<T>() : nullptr;
    }

    /// The ID must be unused, and in some owner's range.
    template <class T, class... Args>
    T& create(x::Id id, Args&&... args)
    {
        auto resource = std::make_shared<T>(id, std::forward<Args>(args)...);
        owner_of(id)->resources.emplace(id, resource);
        return *resource;
    }

    void free(x::Id id);

    /// For root windows, visuals and the like.
    x::Id next_server_id() { return next_server_id_++; }
    Owner& server_owner() const { return *owners_.front(); }

private:
    std::vector<std::unique_ptr<Owner>> owners_;
    x::Id next_server_id_ = 0x20; // Small numbers mean None, PointerRoot and so on.
};

} // namespace dix
