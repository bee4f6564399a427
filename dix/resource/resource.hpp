#pragma once

#include "dix/protocol/xproto.hpp"
#include "dix/resource/account.hpp"
#include "os/weak.hpp"

namespace dix {

/// Each kind of resource has one, as its static member `type`.
struct ResourceType {
    /// The error for an ID that names no such resource.
    int error;
    /// What it can also be looked up as: a window is a drawable.
    const ResourceType* base = nullptr;
};

/// What a request is about to do with a resource.
enum class Access {
    /// Learn its attributes or its screen.
    inspect,
    /// Read its contents: pixels, properties, colours.
    read,
    /// Change its contents.
    write,
    /// Refer to it from another resource, or from a grab.
    use,
    /// Change its attributes or its place.
    manage,
    destroy,
};

/// Anything that has an ID. The ID holds one reference; some kinds live on while others hold theirs.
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

    /// The bytes that it holds outside the object itself, when it has just been made.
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

/// A reference that keeps a resource alive after its ID is freed.
template <class T>
std::shared_ptr<T> share(T* resource)
{
    return resource ? std::shared_ptr<T>{resource->shared_from_this(), resource} : nullptr;
}

} // namespace dix
