#include "drivers/drm/kms/mode_setting.hpp"

namespace drivers {
namespace {

bool is_routed(std::span<const Route> routes, std::uint32_t id)
{
    return std::ranges::any_of(routes, [&](const Route& route) {
        return id == route.connector.id() || id == route.crtc.object().id() || id == route.crtc.plane().id();
    });
}

void add_route(AtomicCommit& commit, const Route& route, bool powered)
{
    const KmsObject& crtc = route.crtc.object();
    const KmsObject& plane = route.crtc.plane();
    commit.set(route.connector, "CRTC_ID", crtc.id());
    commit.set(route.connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
    commit.set_blob(crtc, "MODE_ID", std::as_bytes(std::span{&route.mode, 1}));
    commit.set(crtc, "ACTIVE", powered);
    commit.set(plane, "CRTC_ID", crtc.id());
    commit.set(plane, "FB_ID", route.framebuffer);
    for (const char* name : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"})
        commit.set(plane, name, 0);
    // The source is in 16.16 fixed point.
    commit.set(plane, "SRC_W", std::uint64_t{route.mode.hdisplay} << 16);
    commit.set(plane, "SRC_H", std::uint64_t{route.mode.vdisplay} << 16);
    commit.set(plane, "CRTC_W", route.mode.hdisplay);
    commit.set(plane, "CRTC_H", route.mode.vdisplay);

    // These outlast the program that set them.
    commit.set(route.connector, "HDR_OUTPUT_METADATA", 0);
    commit.set(crtc, "VRR_ENABLED", 0);
}

int commit_routes(const Card& card, std::span<const Crtc> crtcs, std::span<const Route> routes, bool powered,
                  std::uint32_t flags)
{
    AtomicCommit commit{card};
    const auto turn_off = [&](const KmsObject& object) {
        if (!is_routed(routes, object.id()))
            for (const char* name : {"CRTC_ID", "FB_ID", "ACTIVE", "MODE_ID"})
                commit.set(object, name, 0);
    };
    for (const std::uint32_t id : card.connector_ids())
        turn_off({card, id});
    for (const std::uint32_t id : card.plane_ids()) {
        const KmsObject plane{card, id};
        turn_off(plane);
        // The cursor calls, too, would keep what the card's last user has left in these.
        commit.set(plane, "rotation", DRM_MODE_ROTATE_0);
        commit.set(plane, "alpha", 0xffff);
    }
    for (const Crtc& crtc : crtcs)
        turn_off(crtc.object());
    for (const Route& route : routes)
        add_route(commit, route, powered);
    return commit.submit(DRM_MODE_ATOMIC_ALLOW_MODESET | flags);
}

int set_legacy_modes(const Card& card, std::span<const Crtc> crtcs, std::span<const Route> routes, bool powered)
{
    const int descriptor = card.descriptor();
    // To this client, only overlays are planes.
    for (const std::uint32_t id : card.plane_ids())
        drmModeSetPlane(descriptor, id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    for (const Crtc& crtc : crtcs) {
        drmModeSetCursor(descriptor, crtc.object().id(), 0, 0, 0);
        if (!is_routed(routes, crtc.object().id()))
            drmModeSetCrtc(descriptor, crtc.object().id(), 0, 0, 0, nullptr, 0, nullptr);
    }
    for (const Route& route : routes) {
        std::uint32_t connector = route.connector.id();
        drmModeModeInfo mode = route.mode;
        if (const int result =
                drmModeSetCrtc(descriptor, route.crtc.object().id(), route.framebuffer, 0, 0, &connector, 1, &mode))
            return -result;
        route.connector.set_now(card, "DPMS", powered ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
    }
    return 0;
}

} // namespace

int set_modes(const Card& card, std::span<const Crtc> crtcs, std::span<const Route> routes, bool powered)
{
    if (!card.is_atomic())
        return set_legacy_modes(card, crtcs, routes, powered);
    // It is tested with power, so that monitors which are set up in their sleep can wake.
    if (const int error = commit_routes(card, crtcs, routes, true, DRM_MODE_ATOMIC_TEST_ONLY))
        return error;
    return commit_routes(card, crtcs, routes, powered, 0);
}

} // namespace drivers
