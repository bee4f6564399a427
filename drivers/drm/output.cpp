#include "drivers/drm/output.hpp"

#include <fmt/core.h>

namespace drivers {
namespace {

using Resources = os::Handle<drmModeRes, drmModeFreeResources>;

std::vector<std::uint32_t> ids(const std::uint32_t* first, std::integral auto count)
{
    return {first, first + count};
}

std::vector<std::uint32_t> planes_of(const Card& card)
{
    const os::Handle<drmModePlaneRes, drmModeFreePlaneResources> planes{drmModeGetPlaneResources(card.descriptor())};
    return planes ? ids(planes->planes, planes->count_planes) : std::vector<std::uint32_t>{};
}

/// `crtc_index` is its place in the card's list, by which planes and encoders name it.
std::optional<std::uint32_t> primary_plane_for(const Card& card, int crtc_index)
{
    for (const std::uint32_t id : planes_of(card)) {
        const os::Handle<drmModePlane, drmModeFreePlane> plane{drmModeGetPlane(card.descriptor(), id)};
        const auto type = KmsObject{card, id}.find("type");
        if (plane && (plane->possible_crtcs >> crtc_index & 1) && type && type->value == DRM_PLANE_TYPE_PRIMARY)
            return id;
    }
    return std::nullopt;
}

drmModeModeInfo preferred_mode(const drmModeConnector& connector)
{
    const std::span modes{connector.modes, static_cast<std::size_t>(connector.count_modes)};
    const auto preferred =
        std::ranges::find_if(modes, [](const auto& mode) { return mode.type & DRM_MODE_TYPE_PREFERRED; });
    return preferred == modes.end() ? modes.front() : *preferred;
}

std::string name_of(const drmModeConnector& connector)
{
    const char* type = drmModeGetConnectorTypeName(connector.connector_type);
    return fmt::format("{}-{}", type ? type : "Unknown", connector.connector_type_id);
}

} // namespace

std::optional<Output> Output::find(const Card& card)
{
    const Resources resources{drmModeGetResources(card.descriptor())};
    if (!resources)
        return std::nullopt;
    for (const std::uint32_t id : ids(resources->connectors, resources->count_connectors)) {
        const os::Handle<drmModeConnector, drmModeFreeConnector> connector{drmModeGetConnector(card.descriptor(), id)};
        if (!connector || connector->connection != DRM_MODE_CONNECTED || connector->count_modes == 0)
            continue;
        const std::uint32_t possible = drmModeConnectorGetPossibleCrtcs(card.descriptor(), connector.get());
        for (int index = 0; index < resources->count_crtcs; ++index)
            if (const auto plane = (possible >> index & 1) ? primary_plane_for(card, index) : std::nullopt)
                return Output{card, *connector, resources->crtcs[index], *plane};
    }
    return std::nullopt;
}

Output::Output(const Card& card, const drmModeConnector& connector, std::uint32_t crtc, std::uint32_t plane)
    : card_{card},
      name_{name_of(connector)},
      mode_{preferred_mode(connector)},
      millimetres_{static_cast<int>(connector.mmWidth), static_cast<int>(connector.mmHeight)},
      connector_{card, connector.connector_id},
      crtc_{card, crtc},
      plane_{card, plane}
{}

dix::Connector Output::connector() const
{
    const dix::VideoMode mode{mode_.name,
                              size(),
                              mode_.clock * 1000,
                              {mode_.hsync_start, mode_.hsync_end, mode_.htotal},
                              {mode_.vsync_start, mode_.vsync_end, mode_.vtotal},
                              mode_.hskew,
                              mode_.flags};
    return {name_, true, millimetres_, {mode}};
}

std::chrono::microseconds Output::frame_time() const
{
    return std::chrono::microseconds{std::int64_t{mode_.htotal} * mode_.vtotal * 1000 / std::max(mode_.clock, 1U)};
}

int Output::light(std::uint32_t framebuffer) const
{
    AtomicCommit commit{card_};
    std::vector<std::uint32_t> others = planes_of(card_);
    if (const Resources resources{drmModeGetResources(card_.descriptor())}) {
        others.insert(others.end(), resources->connectors, resources->connectors + resources->count_connectors);
        others.insert(others.end(), resources->crtcs, resources->crtcs + resources->count_crtcs);
    }
    for (const std::uint32_t id : others) {
        if (id == connector_.id() || id == crtc_.id() || id == plane_.id())
            continue;
        const KmsObject object{card_, id};
        for (const char* name : {"CRTC_ID", "FB_ID", "ACTIVE", "MODE_ID"})
            commit.set(object, name, 0);
    }

    commit.set(connector_, "CRTC_ID", crtc_.id());
    commit.set_blob(crtc_, "MODE_ID", std::as_bytes(std::span{&mode_, 1}));
    commit.set(crtc_, "ACTIVE", 1);
    commit.set(plane_, "CRTC_ID", crtc_.id());
    commit.set(plane_, "FB_ID", framebuffer);
    commit.set(plane_, "rotation", DRM_MODE_ROTATE_0);
    for (const char* name : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"})
        commit.set(plane_, name, 0);
    // The source is in 16.16 fixed point.
    commit.set(plane_, "SRC_W", std::uint64_t{mode_.hdisplay} << 16);
    commit.set(plane_, "SRC_H", std::uint64_t{mode_.vdisplay} << 16);
    commit.set(plane_, "CRTC_W", mode_.hdisplay);
    commit.set(plane_, "CRTC_H", mode_.vdisplay);
    return commit.submit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

int Output::darken() const
{
    AtomicCommit commit{card_};
    commit.set(crtc_, "ACTIVE", 0);
    return commit.submit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

int Output::flip(std::uint32_t framebuffer, const render::Region& damage, void* event_data) const
{
    static_assert(sizeof(render::Box) == sizeof(drm_mode_rect));
    AtomicCommit commit{card_};
    commit.set(plane_, "FB_ID", framebuffer);
    commit.set_blob(plane_, "FB_DAMAGE_CLIPS", std::as_bytes(damage.boxes()));
    return commit.submit(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, event_data);
}

} // namespace drivers
