#pragma once

#include "dix/drawable/drawable.hpp"

namespace dix {

class Pixmap : public Drawable {
public:
    static constexpr ResourceType type{x::BadPixmap::number, &Drawable::type};
    /// Pixels beyond this length would have no coordinates.
    static constexpr int longest_side = 32767;

    Pixmap(x::Id id, Screen& screen, render::Buffer buffer)
        : Drawable{type, id, screen, buffer.depth()},
          buffer_{std::make_shared<render::Buffer>(std::move(buffer))},
          everything_{buffer_->bounds()}
    {}
    /// Shares the window's own buffer, and keeps it when the window gets another.
    Pixmap(x::Id id, Window& window);

    render::Buffer& buffer() const { return *buffer_; }
    const render::BufferRef& shared_buffer() const { return buffer_; }

    bool is_window_storage() const { return static_cast<bool>(window_); }

    /// Throws BadMatch unless the pixmap can serve as a pattern or a mask of this depth on this screen.
    void require_format(const Screen& screen, int depth) const;

    render::Size size() const override { return buffer_->size(); }
    render::Canvas canvas(x::SubwindowMode) override { return {*buffer_, {}, everything_}; }
    std::uint64_t footprint() const override;
    void claim(Claims& claims, const render::Region& area, render::Access access) override;
    using Drawable::damage;
    void damage(const render::Box& box, const render::Region& clip) override;

private:
    render::BufferRef buffer_;
    render::Region everything_;
    os::Weak<Window> window_;
};

} // namespace dix
