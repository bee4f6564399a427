/// These quirks make the card do what real ones do and QEMU's do not; see quirks.hpp.
#include "tests/console/quirks.hpp"

#include <array>
#include <chrono>
#include <cstring>

#include <drm_fourcc.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

using namespace quirks;

namespace {

/// Two flips in three.
bool is_busy()
{
    static int flips = 0;
    return has_quirk("busy") && ++flips % 3 != 0;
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
    const bool is_test = flags & DRM_MODE_ATOMIC_TEST_ONLY;
    if (is_test)
        stall("slow-test");
    if (flags == DRM_MODE_ATOMIC_ALLOW_MODESET) {
        stall("slow-mode-set");
        note(::unlink("/run/quirks/bad-link") == 0 ? "link trained" : "mode set");
    }
    const int result = REAL(drmModeAtomicCommit)(card, request, flags, data);
    if (is_test && result != 0)
        note("test refused");
    note_properties(!is_test && result == 0);
    return result;
}

int drmModeMoveCursor(int card, uint32_t crtc, int x, int y)
{
    note("legacy cursor");
    return REAL(drmModeMoveCursor)(card, crtc, x, y);
}

int drmModePageFlip(int card, uint32_t crtc, uint32_t framebuffer, uint32_t flags, void* data)
{
    if (has_quirk("no-flips"))
        return refuse(EINVAL);
    if (flags & DRM_MODE_PAGE_FLIP_ASYNC)
        note("async flip");
    return REAL(drmModePageFlip)(card, crtc, framebuffer, flags & ~DRM_MODE_PAGE_FLIP_ASYNC, data);
}

uint32_t drmModeConnectorGetPossibleCrtcs(int card, const drmModeConnector* connector)
{
    if (has_quirk("one-crtc"))
        return 1;
    // The kernel still refuses all but one.
    if (has_quirk("any-crtc"))
        return 0b11;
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
