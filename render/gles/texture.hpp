#pragma once

#include "render/gles/context.hpp"

namespace render::gles {

/// Owns a texture, which can be sampled and drawn on.
class Texture : os::Pinned {
public:
    /// These take bytes as they lie in memory: one or two channels of a byte each, or the pixels of a depth.
    enum class Format { one_byte, two_bytes, depth_16, depth_24_or_32, depth_30 };

    /// Returns nothing for the depths that no texture holds.
    static std::optional<Format> format_for(int depth);

    /// Its contents are undefined. Throws std::bad_alloc.
    Texture(Size size, Format format);
    /// Throws BadDmaBuf.
    Texture(const Context& context, const DmaBuf& dmabuf, Size size, int depth);
    ~Texture();

    Size size() const { return size_; }
    Format format() const { return format_; }
    /// A texture of a dma-buf takes no uploads and gives no downloads, since drivers disagree on their formats.
    bool is_imported() const { return is_imported_; }
    /// Returns whether what GL calls red is blue. That saves converting pixels on their way up and down.
    bool is_swapped() const { return !is_imported_ && format_ >= Format::depth_24_or_32; }

    /// Binds the texture to the active texture unit.
    void bind() const;
    /// Makes the texture the target of drawing. Throws std::bad_alloc.
    void bind_as_target() const;

    /// Fills a box from rows of bytes that are `stride` apart.
    void upload(const Box& box, const std::uint8_t* first, std::size_t stride) const;
    /// Reads a box into such rows, and waits for the GPU to do so. The format is that of a depth.
    void download(const Box& box, std::uint8_t* first, std::size_t stride) const;

private:
    Texture(Size size, Format format, bool is_imported);
    bool attach_framebuffer() const;

    Size size_;
    Format format_;
    bool is_imported_;
    unsigned name_ = 0;
    mutable unsigned framebuffer_ = 0;
};

} // namespace render::gles
