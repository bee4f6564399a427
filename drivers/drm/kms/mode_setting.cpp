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
    commit.set(route.connector, "CRTC_ID", crtc.id());
    commit.set(route.connector, "link-status", DRM_MODE_LINK_STATUS_GOOD);
    commit.set_blob(crtc, "MODE_ID", std::as_bytes(std::span{&route.mode, 1}));
    commit.set(crtc, "ACTIVE", powered);
    commit.place(route.crtc.plane(), crtc, route.framebuffer, {0, 0, route.mode.hdisplay, route.mode.vdisplay});

    // These outlast the program that set them.
    commit.set(route.connector, "HDR_OUTPUT_METADATA", 0);
    commit.set(crtc, "VRR_ENABLED", 0);
}

int commit_routes(const CrtcPool& pool, std::span<const Route> routes, bool powered, std::uint32_t flags)
{
    const Card& card = pool.card();
    AtomicCommit commit{card};
    const auto turn_off = [&](const KmsObject& object) {
        if (!is_routed(routes, object.id()) && !pool.leased.contains(object.id()))
            commit.turn_off(object);
    };
    for (const std::uint32_t id : card.connector_ids())
        turn_off({card, id});
    for (const std::uint32_t id : card.plane_ids()) {
        if (pool.leased.contains(id))
            continue;
        const KmsObject plane{card, id};
        turn_off(plane);
        // The cursor, too, would keep what the card's last user has left in these.
        commit.set(plane, "rotation", DRM_MODE_ROTATE_0);
        commit.set(plane, "alpha", 0xffff);
    }
    for (const KmsObject& crtc : pool.crtcs())
        turn_off(crtc);
    for (const Route& route : routes)
        add_route(commit, route, powered);
    return commit.submit(DRM_MODE_ATOMIC_ALLOW_MODESET | flags);
}

int set_legacy_modes(const CrtcPool& pool, std::span<const Route> routes, bool powered)
{
    const Card& card = pool.card();
    const int descriptor = card.descriptor();
    // To this client, only overlays are planes.
    for (const std::uint32_t id : card.plane_ids())
        drmModeSetPlane(descriptor, id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    for (const KmsObject& crtc : pool.crtcs()) {
        if (pool.leased.contains(crtc.id()))
            continue;
        drmModeSetCursor(descriptor, crtc.id(), 0, 0, 0);
        if (!is_routed(routes, crtc.id()))
            drmModeSetCrtc(descriptor, crtc.id(), 0, 0, 0, nullptr, 0, nullptr);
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

int test_modes(const CrtcPool& pool, std::span<const Route> routes)
{
    // It is tested with power, so that monitors which are set up in their sleep can wake.
    return pool.card().is_atomic() ? commit_routes(pool, routes, true, DRM_MODE_ATOMIC_TEST_ONLY) : 0;
}

int set_modes(const CrtcPool& pool, std::span<const Route> routes, bool powered)
{
    return pool.card().is_atomic() ? commit_routes(pool, routes, powered, 0) : set_legacy_modes(pool, routes, powered);
}

} // namespace drivers
