#pragma once

#include "drivers/drm/kms/card.hpp"
#include "render/region/geometry.hpp"

#include <list>
#include <span>

namespace drivers {

/// Represents a connector, a CRTC or a plane, with its properties by name.
class KmsObject {
public:
    struct Property {
        std::uint32_t id;
        /// This is the value from when the object was looked up.
        std::uint64_t value;
    };

    KmsObject() = default;
    KmsObject(const Card& card, std::uint32_t id);

    std::uint32_t id() const { return id_; }
    std::optional<Property> find(const std::string& name) const;
    /// Sets a property outside any commit, which also works without atomic mode setting. Returns whether it has taken
    /// effect.
    bool set_now(const Card& card, const std::string& name, std::uint64_t value) const;

private:
    std::uint32_t id_ = 0;
    std::map<std::string, Property> properties_;
};

/// Collects changes that the card makes all at once, or not at all.
class AtomicCommit {
public:
    explicit AtomicCommit(const Card& card);

    /// Properties that the object lacks are skipped: the optional ones are hints.
    void set(const KmsObject& object, const std::string& name, std::uint64_t value);
    void set_blob(const KmsObject& object, const std::string& name, std::span<const std::byte> data);
    /// Shows a whole framebuffer on a plane, unscaled, at a place on the CRTC.
    void place(const KmsObject& plane, const KmsObject& crtc, std::uint32_t framebuffer, const render::Box& box);
    /// Disables a connector, a CRTC or a plane.
    void turn_off(const KmsObject& object);

    /// Submits the changes. Returns zero, or the errno.
    int submit(std::uint32_t flags) const;

private:
    struct Blob : os::Pinned {
        ~Blob() { drmModeDestroyPropertyBlob(card, id); }

        int card = -1;
        std::uint32_t id = 0;
    };

    const Card& card_;
    os::Handle<drmModeAtomicReq, drmModeAtomicFree> request_;
    std::list<Blob> blobs_;
    /// This is an errno if the commit could not be put together.
    int error_ = 0;
};

} // namespace drivers
