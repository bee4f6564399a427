#include "render/gles/texture.hpp"

#include "render/gles/api.hpp"

namespace render::gles {
namespace {

struct GlFormat {
    GLenum storage;
    GLenum channels;
    GLenum type;
    int bytes;
};

GlFormat gl_format_of(Texture::Format format)
{
    switch (format) {
    case Texture::Format::one_byte: return {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1};
    case Texture::Format::two_bytes: return {GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 2};
    case Texture::Format::depth_16: return {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2};
    case Texture::Format::depth_30: return {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4};
    default: return {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
    }
}

/// OpenGL ES promises to read such a texture only as bytes.
void download_at_depth_16(const Box& box, std::uint8_t* first, std::size_t stride)
{
    std::vector<std::array<std::uint8_t, 4>> colors(box.area());
    gl.PixelStorei(GL_PACK_ROW_LENGTH, 0);
    gl.ReadPixels(box.x1, box.y1, box.width(), box.height(), GL_RGBA, GL_UNSIGNED_BYTE, colors.data());
    const auto pack = [](const std::array<std::uint8_t, 4>& color) {
        const auto channel = [&](int index, int most) { return (color[index] * most + 127) / 255; };
        return static_cast<std::uint16_t>(channel(0, 31) << 11 | channel(1, 63) << 5 | channel(2, 31));
    };
    for (int y = 0; y < box.height(); ++y)
        std::ranges::transform(std::span{colors}.subspan(y * box.width(), box.width()),
                               reinterpret_cast<std::uint16_t*>(first + y * stride), pack);
}

} // namespace

std::optional<Texture::Format> Texture::format_for(int depth)
{
    switch (depth) {
    case 8: return Format::one_byte;
    case 16: return Format::depth_16;
    case 24:
    case 32: return Format::depth_24_or_32;
    case 30: return Format::depth_30;
    default: return std::nullopt;
    }
}

Texture::Texture(Size size, Format format, bool is_imported) : size_{size}, format_{format}, is_imported_{is_imported}
{
    // An earlier error must not be taken for this texture's.
    gl.GetError();
    gl.GenTextures(1, &name_);
    bind();
    // Only video is filtered. All other drawing fetches whole texels.
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

Texture::Texture(Size size, Format format) : Texture{size, format, false}
{
    gl.TexStorage2D(GL_TEXTURE_2D, 1, gl_format_of(format).storage, size.width, size.height);
    if (gl.GetError() != GL_NO_ERROR)
        throw std::bad_alloc{};
}

Texture::Texture(const Context& context, const DmaBuf& dmabuf, Size size, int depth)
    : Texture{size, format_for(depth).value(), true}
{
    if (std::max(size.width, size.height) > context.longest_side() || !context.bind_image(dmabuf, size, depth) ||
        !attach_framebuffer())
        throw BadDmaBuf{BadDmaBuf::Reason::unusable};
}

Texture::~Texture()
{
    gl.DeleteFramebuffers(1, &framebuffer_);
    gl.DeleteTextures(1, &name_);
}

void Texture::bind() const
{
    gl.BindTexture(GL_TEXTURE_2D, name_);
}

bool Texture::attach_framebuffer() const
{
    gl.GenFramebuffers(1, &framebuffer_);
    gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name_, 0);
    if (gl.CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return true;
    gl.DeleteFramebuffers(1, &framebuffer_);
    framebuffer_ = 0;
    return false;
}

void Texture::bind_as_target() const
{
    if (framebuffer_ != 0)
        gl.BindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    else if (!attach_framebuffer())
        throw std::bad_alloc{};
    gl.Viewport(0, 0, size_.width, size_.height);
}

void Texture::upload(const Box& box, const std::uint8_t* first, std::size_t stride) const
{
    const GlFormat format = gl_format_of(format_);
    bind();
    gl.PixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(stride / format.bytes));
    gl.TexSubImage2D(GL_TEXTURE_2D, 0, box.x1, box.y1, box.width(), box.height(), format.channels, format.type, first);
}

void Texture::download(const Box& box, std::uint8_t* first, std::size_t stride) const
{
    const GlFormat format = gl_format_of(format_);
    bind_as_target();
    if (format_ == Format::depth_16)
        return download_at_depth_16(box, first, stride);
    gl.PixelStorei(GL_PACK_ROW_LENGTH, static_cast<GLint>(stride / format.bytes));
    gl.ReadPixels(box.x1, box.y1, box.width(), box.height(), format.channels, format.type, first);
}

} // namespace render::gles
