#pragma once

#include "dix/protocol/xproto.hpp"
#include "dix/resource/account.hpp"
#include "os/weak.hpp"

namespace dix {

/// Describes a kind of resource. Each kind has one, as its static member `type`.
struct ResourceType {
    /// An ID that names no such resource causes this error.
    int error;
    /// The resource can also be looked up as this type, as a window can be as a drawable.
    const ResourceType* base = nullptr;
};

/// Says what a request is about to do with a resource.
enum class Access {
    /// The request reads the resource's attributes or its screen.
    inspect,
    /// The request reads the resource's contents: pixels, properties or colours.
    read,
    /// The request changes the resource's contents.
    write,
    /// The request refers to the resource from another one, or from a grab.
    use,
    /// The request changes the resource's attributes or its place.
    manage,
    destroy,
};

/// Represents anything that has an ID. The ID holds one reference; some kinds live on while others hold theirs.
class Resource : public os::Trackable, public std::enable_shared_from_this<Resource> {
public:
    virtual ~Resource() = default;

    x::Id id() const { return id_; }
    const ResourceType& kind() const { return *type_; }

    template <class T>
    T* as()
    {
        return type_ == &T::type || type_->base == &T::type ? static_cast<T*>(this) : nullptr;
    }

    /// Returns how many bytes a newly made resource holds outside the object itself.
    virtual std::uint64_t footprint() const { return 0; }

    /// Does what the protocol says happens when the ID is freed. A server that is shutting down skips it.
    virtual void retire() {}

protected:
    Resource(const ResourceType& type, x::Id id) : type_{&type}, id_{id} {}

private:
    friend class ResourceTable;

    const ResourceType* type_;
    x::Id id_;
    Charge charge_;
};

inline x::Id id_of(const Resource* resource)
{
    return resource ? resource->id() : x::none;
}

/// Returns a reference that keeps a resource alive after its ID is freed.
template <class T>
std::shared_ptr<T> share(T* resource)
{
    return resource ? std::shared_ptr<T>{resource->shared_from_this(), resource} : nullptr;
}

} // namespace dix
