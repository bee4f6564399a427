#include "render/gles/context.hpp"

#include "render/gles/api.hpp"

#include <fmt/core.h>

namespace render::gles {
namespace {

struct PlaneAttributes {
    EGLint file;
    EGLint offset;
    EGLint pitch;
    EGLint modifier_low;
    EGLint modifier_high;
};

#define XEBEC_PLANE(N)                                                                                                 \
    {EGL_DMA_BUF_PLANE##N##_FD_EXT, EGL_DMA_BUF_PLANE##N##_OFFSET_EXT, EGL_DMA_BUF_PLANE##N##_PITCH_EXT,               \
     EGL_DMA_BUF_PLANE##N##_MODIFIER_LO_EXT, EGL_DMA_BUF_PLANE##N##_MODIFIER_HI_EXT}
constexpr PlaneAttributes plane_attributes[]{XEBEC_PLANE(0), XEBEC_PLANE(1), XEBEC_PLANE(2), XEBEC_PLANE(3)};
#undef XEBEC_PLANE

std::string gl_string(GLenum name)
{
    const auto* text = reinterpret_cast<const char*>(gl.GetString(name));
    return text ? text : "";
}

} // namespace

Context::Context(std::shared_ptr<void> gbm_device) : gbm_device_{std::move(gbm_device)}
{
    load_api();
    EGLDisplay display = egl.GetPlatformDisplayEXT(gbm_device_ ? EGL_PLATFORM_GBM_KHR : EGL_PLATFORM_SURFACELESS_MESA,
                                                   gbm_device_.get(), nullptr);
    if (!display || !egl.Initialize(display, nullptr, nullptr))
        throw std::runtime_error{fmt::format("EGL has no driver for it (error {:#x})", egl.GetError())};
    display_ = {display, egl.Terminate};
    extensions_ = fmt::format(" {} ", egl.QueryString(display, EGL_EXTENSIONS));
    create();
    extensions_ += gl_string(GL_EXTENSIONS) + ' ';
    hears_of_resets_ &= has("GL_EXT_robustness");
}

Context::~Context()
{
    destroy();
}

bool Context::has(std::string_view extension) const
{
    return extensions_.find(fmt::format(" {} ", extension)) != std::string::npos;
}

void Context::create()
{
    egl.BindAPI(EGL_OPENGL_ES_API);
    hears_of_resets_ = has("EGL_EXT_create_context_robustness");
    const EGLint attributes[]{EGL_CONTEXT_CLIENT_VERSION, 3,
                              hears_of_resets_ ? EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT : EGL_NONE,
                              EGL_LOSE_CONTEXT_ON_RESET_EXT, EGL_NONE};
    context_ = egl.CreateContext(display_.get(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    if (!context_ || !egl.MakeCurrent(display_.get(), EGL_NO_SURFACE, EGL_NO_SURFACE, context_))
        throw std::runtime_error{fmt::format("its driver gives no OpenGL ES 3 context (error {:#x})", egl.GetError())};
    name_ = gl_string(GL_RENDERER);
    gl.GetIntegerv(GL_MAX_TEXTURE_SIZE, &longest_side_);
    // Places in a texture must fit in 16.16 fixed point.
    longest_side_ = std::min(longest_side_, 16384);
    gl.Disable(GL_DITHER);
    gl.EnableVertexAttribArray(0);
}

void Context::destroy()
{
    egl.MakeCurrent(display_.get(), EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    if (context_)
        egl.DestroyContext(display_.get(), std::exchange(context_, nullptr));
}

void Context::renew()
{
    destroy();
    create();
    hears_of_resets_ &= has("GL_EXT_robustness");
}

bool Context::is_lost() const
{
    return hears_of_resets_ && gl.GetGraphicsResetStatusEXT() != GL_NO_ERROR;
}

std::vector<std::uint64_t> Context::modifiers(int depth) const
{
    const auto format = static_cast<EGLint>(fourcc_of(depth));
    EGLint count = 0;
    if (!has("EGL_EXT_image_dma_buf_import_modifiers") ||
        !egl.QueryDmaBufModifiersEXT(display_.get(), format, 0, nullptr, nullptr, &count) || count == 0)
        return {};
    std::vector<EGLuint64KHR> all(count);
    std::vector<EGLBoolean> is_external_only(count);
    egl.QueryDmaBufModifiersEXT(display_.get(), format, count, all.data(), is_external_only.data(), &count);
    std::vector<std::uint64_t> usable;
    for (EGLint i = 0; i < count; ++i)
        if (!is_external_only[i] && all[i] != DmaBuf::implicit)
            usable.push_back(all[i]);
    return usable;
}

bool Context::bind_image(const DmaBuf& dmabuf, Size size, int depth) const
{
    if (!has("EGL_EXT_image_dma_buf_import") || !has("GL_OES_EGL_image"))
        return false;
    // A driver without modifiers takes a buffer that it knows nothing of for linear.
    const bool names_modifier =
        dmabuf.modifier != DmaBuf::implicit && (dmabuf.modifier != DmaBuf::linear || !modifiers(depth).empty());
    std::vector<EGLint> attributes;
    const auto add = [&](EGLint name, auto value) {
        attributes.insert(attributes.end(), {name, static_cast<EGLint>(value)});
    };
    add(EGL_WIDTH, size.width);
    add(EGL_HEIGHT, size.height);
    add(EGL_LINUX_DRM_FOURCC_EXT, fourcc_of(depth));
    add(EGL_IMAGE_PRESERVED_KHR, EGL_TRUE);
    for (const PlaneAttributes* names = plane_attributes; const DmaBuf::Plane& plane : dmabuf.planes) {
        add(names->file, plane.file.get());
        add(names->offset, plane.offset);
        add(names->pitch, plane.stride);
        if (names_modifier) {
            add(names->modifier_low, dmabuf.modifier & 0xffffffff);
            add(names->modifier_high, dmabuf.modifier >> 32);
        }
        ++names;
    }
    attributes.push_back(EGL_NONE);
    EGLImageKHR image =
        egl.CreateImageKHR(display_.get(), EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr, attributes.data());
    if (!image)
        return false;
    gl.EGLImageTargetTexture2DOES(GL_TEXTURE_2D, image);
    // The texture keeps the memory.
    egl.DestroyImageKHR(display_.get(), image);
    return gl.GetError() == GL_NO_ERROR;
}

os::Fd Context::fence() const
{
    EGLSyncKHR sync = has("EGL_ANDROID_native_fence_sync")
                          ? egl.CreateSyncKHR(display_.get(), EGL_SYNC_NATIVE_FENCE_ANDROID, nullptr)
                          : nullptr;
    gl.Flush();
    os::Fd file{sync ? egl.DupNativeFenceFDANDROID(display_.get(), sync) : -1};
    if (sync)
        egl.DestroySyncKHR(display_.get(), sync);
    if (!file)
        gl.Finish();
    return file;
}

} // namespace render::gles
