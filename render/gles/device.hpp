#pragma once

#include "render/gles/blender.hpp"
#include "render/region/region.hpp"

#include <unordered_set>

namespace render::gles {

class Mirror;

/// Holds the context and all that lives in it. The renderer and each mirror share it, so that any may go first.
class Device : os::Pinned {
public:
    /// Each use has a scratch texture of its own, since one drawing can need several.
    enum class Scratch { transfer, source, mask, luma, first_chroma, second_chroma };

    explicit Device(std::shared_ptr<void> gbm_device) : context{std::move(gbm_device)} {}

    void draw(const Texture& target, std::span<const Box> boxes, const Blend& blend)
    {
        has_unflushed_work = true;
        blender_.draw(target, boxes, blend);
    }

    /// Returns a texture of at least that size, with undefined contents. Throws std::bad_alloc.
    const Texture& scratch(Scratch use, Size size, Texture::Format format);

    /// Copies an area of an image to the same place in a texture.
    void upload(const Texture& texture, const ImageView& image, const Region& area);
    /// Copies an area of a texture to the same place in an image, and counts the bytes.
    void download(const Texture& texture, const ImageView& image, const Region& area);

    /// Replaces the context after a GPU reset, and has each mirror make its texture again.
    void recover();

    Context context;
    std::optional<Program> video_program;
    std::unordered_set<Mirror*> mirrors;
    /// These mirrors are in dma-bufs that others read.
    std::vector<Mirror*> exported_mirrors;
    bool has_unflushed_work = false;
    std::uint64_t bytes_uploaded = 0;
    std::uint64_t bytes_downloaded = 0;

private:
    Blender blender_;
    std::map<std::pair<Scratch, Texture::Format>, std::optional<Texture>> scratch_;
};

/// Returns the address of a pixel, in an image of depth 8 or more.
inline const std::uint8_t* address_of(const ImageView& image, Point pixel)
{
    return image.row(pixel.y) + pixel.x * (bits_per_pixel(image.depth) / 8);
}

} // namespace render::gles
