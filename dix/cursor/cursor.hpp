#pragma once

#include "dix/colormap/color_names.hpp"
#include "dix/resource/attachments.hpp"
#include "dix/resource/resource.hpp"
#include "dix/screen/display.hpp"
#include "fonts/library.hpp"
#include "render/pacer.hpp"

#include <chrono>

namespace dix {

/// Holds the two bitmaps, of one size, that make a core cursor.
struct CursorShape {
    render::Buffer source;
    render::Buffer mask;
    render::Point hotspot;

    /// With no mask, every pixel shows.
    static CursorShape from_bitmaps(const render::Buffer& source, const render::Buffer* mask, render::Point hotspot);
    /// The glyphs' origins coincide at the hotspot.
    static CursorShape from_glyphs(const fonts::Glyph& source, const fonts::Glyph* mask);

    /// Returns the shape in two colours. With a pacer, it may pause.
    CursorImage colored(const Color& foreground, const Color& background, render::Pacer* pacer = nullptr) const;
};

class Cursor : public Resource {
public:
    static constexpr ResourceType type{x::BadCursor::number};

    /// Longer cursors are refused with BadAlloc.
    static constexpr int longest_side = 4096;

    /// Describes a step of an animation. Its cursor is not animated.
    struct Frame {
        std::shared_ptr<const Cursor> cursor;
        std::chrono::milliseconds duration;
    };

    Cursor(x::Id id, CursorShape shape, const Color& foreground, const Color& background);
    /// If there is a shape, the image must be made from it.
    Cursor(x::Id id, CursorImage image, std::shared_ptr<const CursorShape> shape = {});
    /// Makes an animated cursor. There must be at least one frame.
    Cursor(x::Id id, std::vector<Frame> frames) : Resource{type, id}, frames_{std::move(frames)} {}

    /// Returns the cursor that is displayed where no window has a cursor.
    static std::shared_ptr<Cursor> make_default(fonts::Library& fonts);

    /// Returns null unless the cursor is made of bitmaps.
    const std::shared_ptr<const CursorShape>& shape() const { return shape_; }
    /// Takes an image of its shape in other colours.
    void recolor(CursorImage image) { image_ = std::make_shared<CursorImage>(std::move(image)); }
    /// Takes on the current appearance of another cursor, wherever this one is in use.
    void imitate(const Cursor& model);
    /// Returns a frame's image. It is a new object after each change, so that the pointer tells whether the display is
    /// up to date.
    const std::shared_ptr<const CursorImage>& image(std::size_t frame = 0) const
    {
        return frames_.empty() ? image_ : frames_[frame].cursor->image_;
    }
    std::uint64_t footprint() const override { return image_ ? image_->pixels.byte_count() : 0; }
    /// Returns the frames, of which there are none unless the cursor is animated.
    const std::vector<Frame>& frames() const { return frames_; }

    Attachments attachments;

private:
    std::shared_ptr<const CursorShape> shape_;
    std::vector<Frame> frames_;
    std::shared_ptr<const CursorImage> image_;
};

} // namespace dix
