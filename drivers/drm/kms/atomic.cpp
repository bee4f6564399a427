#include "drivers/drm/kms/atomic.hpp"

namespace drivers {

KmsObject::KmsObject(const Card& card, std::uint32_t id) : id_{id}
{
    const os::Handle<drmModeObjectProperties, drmModeFreeObjectProperties> all{
        drmModeObjectGetProperties(card.descriptor(), id, DRM_MODE_OBJECT_ANY)};
    for (std::uint32_t i = 0; all && i < all->count_props; ++i)
        if (const os::Handle<drmModePropertyRes, drmModeFreeProperty> property{
                drmModeGetProperty(card.descriptor(), all->props[i])})
            properties_[property->name] = {property->prop_id, all->prop_values[i]};
}

std::optional<KmsObject::Property> KmsObject::find(const std::string& name) const
{
    const auto found = properties_.find(name);
    return found == properties_.end() ? std::nullopt : std::optional{found->second};
}

bool KmsObject::set_now(const Card& card, const std::string& name, std::uint64_t value) const
{
    const auto property = find(name);
    return property && drmModeObjectSetProperty(card.descriptor(), id_, DRM_MODE_OBJECT_ANY, property->id, value) == 0;
}

AtomicCommit::AtomicCommit(const Card& card) : card_{card}, request_{drmModeAtomicAlloc()}
{
    if (!request_)
        throw std::bad_alloc{};
}

void AtomicCommit::set(const KmsObject& object, const std::string& name, std::uint64_t value)
{
    const auto property = object.find(name);
    if (property && drmModeAtomicAddProperty(request_.get(), object.id(), property->id, value) < 0)
        error_ = ENOMEM;
}

void AtomicCommit::set_blob(const KmsObject& object, const std::string& name, std::span<const std::byte> data)
{
    if (!object.find(name))
        return;
    Blob& blob = blobs_.emplace_back();
    blob.card = card_.descriptor();
    if (const int result = drmModeCreatePropertyBlob(blob.card, data.data(), data.size(), &blob.id))
        error_ = -result;
    set(object, name, blob.id);
}

void AtomicCommit::place(const KmsObject& plane, const KmsObject& crtc, std::uint32_t framebuffer,
                         const render::Box& box)
{
    set(plane, "CRTC_ID", crtc.id());
    set(plane, "FB_ID", framebuffer);
    set(plane, "CRTC_X", std::int64_t{box.x1});
    set(plane, "CRTC_Y", std::int64_t{box.y1});
    set(plane, "CRTC_W", box.width());
    set(plane, "CRTC_H", box.height());
    // The source is in 16.16 fixed point.
    set(plane, "SRC_X", 0);
    set(plane, "SRC_Y", 0);
    set(plane, "SRC_W", std::int64_t{box.width()} << 16);
    set(plane, "SRC_H", std::int64_t{box.height()} << 16);
}

void AtomicCommit::turn_off(const KmsObject& object)
{
    for (const char* name : {"CRTC_ID", "FB_ID", "ACTIVE", "MODE_ID"})
        set(object, name, 0);
}

int AtomicCommit::submit(std::uint32_t flags) const
{
    return error_ != 0 ? error_ : -drmModeAtomicCommit(card_.descriptor(), request_.get(), flags, nullptr);
}

} // namespace drivers
