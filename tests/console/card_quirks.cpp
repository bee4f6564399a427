/// Stands between the server and libdrm. A quirk is on while /run/quirks has a file of its name, and calls that a test
/// wants to know of are noted in /run/quirks/calls.
#include <array>
#include <chrono>
#include <cstring>
#include <fstream>
#include <string>

#include <dlfcn.h>
#include <drm_fourcc.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

namespace {

bool has_quirk(const std::string& name)
{
    return ::access(("/run/quirks/" + name).c_str(), F_OK) == 0;
}

void note(const std::string& call)
{
    std::ofstream{"/run/quirks/calls", std::ios::app} << call << '\n';
}

int refuse(int error)
{
    errno = error;
    return -error;
}

/// Two flips in three.
bool is_busy()
{
    static int flips = 0;
    return has_quirk("busy") && ++flips % 3 != 0;
}

/// Every mode gives way to one of half its rate.
drmModeConnector* over_link(drmModeConnector* connector)
{
    for (int i = 0; connector && has_quirk("slow-link") && i < connector->count_modes; ++i)
        connector->modes[i].clock /= 2;
    return connector;
}

/// No connector has the ID 0, so the port keeps its name.
uint32_t dock_path(int card)
{
    constexpr char path[] = "mst:0-1";
    static uint32_t blob = 0;
    if (blob == 0)
        drmModeCreatePropertyBlob(card, path, sizeof path, &blob);
    return blob;
}

void* real_dlsym(void* library, const char* name)
{
    return reinterpret_cast<decltype(&::dlsym)>(::dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34"))(library, name);
}

/// Stands for eglQueryDmaBufModifiersEXT. The GPU can only sample the last modifier.
unsigned query_modifiers(void*, int, int room, std::uint64_t* modifiers, unsigned* is_external_only, int* count)
{
    constexpr std::array all{I915_FORMAT_MOD_X_TILED, I915_FORMAT_MOD_Y_TILED, I915_FORMAT_MOD_Yf_TILED};
    *count = all.size();
    for (int i = 0; i < std::min(room, *count); ++i) {
        modifiers[i] = all.at(i);
        is_external_only[i] = i == *count - 1;
    }
    return 1;
}

void* (*real_egl_address_of)(const char*) = nullptr;

void* egl_address_of(const char* name)
{
    return std::strcmp(name, "eglQueryDmaBufModifiersEXT") == 0 ? reinterpret_cast<void*>(query_modifiers)
                                                                : real_egl_address_of(name);
}

} // namespace

#define REAL(function) reinterpret_cast<decltype(&(function))>(real_dlsym(RTLD_NEXT, #function))

// NOLINTBEGIN(readability-identifier-naming): these are libdrm's names.
extern "C" {

int drmSetClientCap(int card, uint64_t capability, uint64_t value)
{
    if (capability == DRM_CLIENT_CAP_ATOMIC && has_quirk("legacy"))
        return refuse(EOPNOTSUPP);
    return REAL(drmSetClientCap)(card, capability, value);
}

int drmGetCap(int card, uint64_t capability, uint64_t* value)
{
    const int result = REAL(drmGetCap)(card, capability, value);
    if (capability == DRM_CAP_ASYNC_PAGE_FLIP && has_quirk("async-flips"))
        *value = 1;
    return result;
}

/// The server looks EGL's functions up through this one.
void* dlsym(void* library, const char* name) noexcept
{
    void* const found = real_dlsym(library, name);
    if (!found || std::strcmp(name, "eglGetProcAddress") != 0 || !has_quirk("modifiers"))
        return found;
    real_egl_address_of = reinterpret_cast<decltype(real_egl_address_of)>(found);
    return reinterpret_cast<void*>(egl_address_of);
}

/// The primary plane takes two modifiers, of which the GPU knows one.
bool drmModeFormatModifierBlobIterNext(const drmModePropertyBlobRes* blob, drmModeFormatModifierIterator* each)
{
    if (!has_quirk("modifiers"))
        return REAL(drmModeFormatModifierBlobIterNext)(blob, each);
    constexpr std::array modifiers{I915_FORMAT_MOD_X_TILED, I915_FORMAT_MOD_Yf_TILED};
    if (each->mod_idx == modifiers.size())
        return false;
    each->fmt = DRM_FORMAT_XRGB8888;
    each->mod = modifiers.at(each->mod_idx++);
    return true;
}

int drmIoctl(int card, unsigned long request, void* argument)
{
    if (request == DRM_IOCTL_MODE_CREATE_DUMB && has_quirk("padded-rows"))
        static_cast<drm_mode_create_dumb*>(argument)->width += 64;
    return REAL(drmIoctl)(card, request, argument);
}

int drmModeAtomicCommit(int card, drmModeAtomicReqPtr request, uint32_t flags, void* data)
{
    if (has_quirk("no-master")) {
        note("no master");
        return refuse(EACCES);
    }
    // The only flips that are tested are to clients' buffers, and those have none of the plane's modifiers.
    if (flags == DRM_MODE_ATOMIC_TEST_ONLY && has_quirk("modifiers"))
        return refuse(EINVAL);
    if ((flags & DRM_MODE_ATOMIC_NONBLOCK) && is_busy())
        return refuse(EBUSY);
    if (flags == DRM_MODE_ATOMIC_ALLOW_MODESET && ::unlink("/run/quirks/bad-link") == 0)
        note("link trained");
    return REAL(drmModeAtomicCommit)(card, request, flags, data);
}

int drmModePageFlip(int card, uint32_t crtc, uint32_t framebuffer, uint32_t flags, void* data)
{
    if (has_quirk("no-flips"))
        return refuse(EINVAL);
    if (flags & DRM_MODE_PAGE_FLIP_ASYNC)
        note("async flip");
    return REAL(drmModePageFlip)(card, crtc, framebuffer, flags & ~DRM_MODE_PAGE_FLIP_ASYNC, data);
}

drmModeConnectorPtr drmModeGetConnector(int card, uint32_t id)
{
    return over_link(REAL(drmModeGetConnector)(card, id));
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int card, uint32_t id)
{
    return over_link(REAL(drmModeGetConnectorCurrent)(card, id));
}

/// Only a dock's ports have a PATH. Every connector has a TILE, which stands in for it. In the same way, a plane's
/// damage clips stand in for its list of formats.
drmModePropertyPtr drmModeGetProperty(int card, uint32_t id)
{
    drmModePropertyRes* property = REAL(drmModeGetProperty)(card, id);
    if (property && property->name == std::string{"TILE"} && has_quirk("dock"))
        std::memcpy(property->name, "PATH", sizeof "PATH");
    if (property && property->name == std::string{"FB_DAMAGE_CLIPS"} && has_quirk("modifiers"))
        std::memcpy(property->name, "IN_FORMATS", sizeof "IN_FORMATS");
    return property;
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int card, uint32_t object, uint32_t type)
{
    drmModeObjectProperties* all = REAL(drmModeObjectGetProperties)(card, object, type);
    for (uint32_t i = 0;
         all && (has_quirk("bad-link") || has_quirk("dock") || has_quirk("modifiers")) && i < all->count_props; ++i) {
        drmModePropertyRes* property = drmModeGetProperty(card, all->props[i]);
        if (property && property->name == std::string{"link-status"} && has_quirk("bad-link"))
            all->prop_values[i] = DRM_MODE_LINK_STATUS_BAD;
        if (property && (property->name == std::string{"PATH"} || property->name == std::string{"IN_FORMATS"}))
            all->prop_values[i] = dock_path(card);
        drmModeFreeProperty(property);
    }
    return all;
}

uint32_t drmModeConnectorGetPossibleCrtcs(int card, const drmModeConnector* connector)
{
    if (has_quirk("one-crtc"))
        return 1;
    return REAL(drmModeConnectorGetPossibleCrtcs)(card, connector);
}

drmModeCrtcPtr drmModeGetCrtc(int card, uint32_t id)
{
    drmModeCrtc* crtc = REAL(drmModeGetCrtc)(card, id);
    if (crtc && has_quirk("gamma-table"))
        crtc->gamma_size = 1024;
    return crtc;
}

int drmModeCrtcSetGamma(int, uint32_t, uint32_t size, uint16_t* red, uint16_t*, uint16_t*)
{
    note("gamma " + std::to_string(size) + " " + std::to_string(red[size - 1] >> 8));
    return 0;
}

/// At 25 Hz, whatever the mode says.
int drmCrtcGetSequence(int card, uint32_t crtc, uint64_t* sequence, uint64_t* nanoseconds)
{
    if (!has_quirk("vblank"))
        return REAL(drmCrtcGetSequence)(card, crtc, sequence, nanoseconds);
    constexpr std::chrono::nanoseconds period{40'000'000};
    *sequence = std::chrono::steady_clock::now().time_since_epoch() / period;
    *nanoseconds = *sequence * period.count();
    return 0;
}
}
// NOLINTEND(readability-identifier-naming)
