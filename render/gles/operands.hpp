#pragma once

#include "render/gles/mirror.hpp"

namespace render::gles {

/// Returns whether only the GPU has the newest of any pixel in an area of the buffer.
inline bool is_on_gpu(const Buffer& buffer, const Region& area)
{
    const Mirror* mirror = Mirror::of(buffer);
    return mirror && mirror->is_on_gpu(area);
}

/// Brings the operands of one drawing to the GPU.
class OperandLoader {
public:
    /// The drawing stays within `bounds`, in the canvas's coordinates. The operands have those of its buffer.
    OperandLoader(const std::shared_ptr<Device>& device, const Canvas& canvas, const Box& bounds)
        : device_{device}, target_{canvas.buffer}, origin_{canvas.origin}, bounds_{bounds}
    {}

    /// Returns the box of its buffer that the drawing reads from a source which is an image.
    Box box_read_from(const Source& source) const;
    /// Returns whether the source is an image of which only the GPU has some pixel that the drawing reads.
    bool reads_gpu(const Source& source) const;
    /// Returns whether load() can do without pausing.
    bool is_quick_to_load(const Source& source) const;

    /// Returns a direct operand for a buffer whose top left corner lies at `corner` of the canvas.
    Operand load(const Buffer& buffer, Point corner, Device::Scratch use) const;
    /// Returns an operand that repeats a buffer, with one top left corner at `corner` of the canvas.
    Operand load_tile(const Buffer& tile, Point corner) const;
    /// A source that the shader cannot sample is first drawn in software.
    Operand load(const Source& source, Device::Scratch use) const;
    /// Returns a mask that has the coverage of polygons or glyphs, in each channel by itself if it `has_color`.
    Operand load(const Coverage& coverage, bool has_color) const;

private:
    /// Returns a texture that has a box of the buffer, and where in the buffer that texture's corner lies.
    std::pair<const Texture&, Point> texture_with(const Buffer& buffer, const Box& box, Device::Scratch use) const;
    std::pair<const Texture&, Point> upload(const Buffer& buffer, const Box& box, Device::Scratch use) const;
    /// Returns how the shader would sample an image, but for its texture, or nothing if it cannot.
    std::optional<Operand> sampling_of(const Source& source) const;
    Operand draw_in_software(const CompositeOp& op, const Coverage& coverage, Device::Scratch use) const;

    const std::shared_ptr<Device>& device_;
    const Buffer& target_;
    Point origin_;
    Box bounds_;
};

} // namespace render::gles
