#pragma once

#include "dix/protocol/dbe.hpp"
#include "dix/window/window.hpp"

#include <set>

namespace extensions::dbe {

class BufferName;

/// Holds the pixels behind a double-buffered window. Its names own it. All of it is kept, also where the window is
/// covered.
class BackBuffer {
public:
    /// The window's owner pays for the pixels. Throws std::bad_alloc or BadAlloc.
    explicit BackBuffer(dix::Window& window);

    /// Returns the window's back buffer, or null unless the window is double-buffered.
    static std::shared_ptr<BackBuffer> of(const dix::Window& window);

    void claim_swap(dix::Claims& claims) const;
    void swap(x::dbe::SwapAction action);
    /// Paints the window's background.
    void clear(const render::Region& region);
    void follow_resize(std::optional<render::Point> content_shift);
    void free_names();

private:
    friend class BufferName;

    render::Canvas canvas() { return {buffer_, {}, everything_}; }
    void announce(const render::Region& drawn);

    dix::Server& server_;
    os::Weak<dix::Window> window_;
    render::Buffer buffer_;
    dix::Charge charge_;
    render::Region everything_;
    std::set<x::Id> names_;
    /// These include the names whose IDs are freed, but which a picture still draws on.
    std::vector<os::Weak<BufferName>> drawables_;
};

/// Represents one of the IDs of a back buffer.
class BufferName : public dix::Drawable {
public:
    static constexpr dix::ResourceType type{x::dbe::BadBuffer::number, &Drawable::type};

    /// Makes the window double-buffered, unless it is.
    BufferName(x::Id id, dix::Window& window);

    dix::Window* window() const { return buffer_->window_.get(); }

    render::Size size() const override { return buffer_->buffer_.size(); }
    render::Canvas canvas(x::SubwindowMode) override { return buffer_->canvas(); }
    void claim(dix::Claims& claims, const render::Region& area, render::Access access) override;
    using Drawable::damage;
    void damage(const render::Box& box, const render::Region& clip) override;
    void retire() override { buffer_->names_.erase(id()); }

private:
    friend class BackBuffer;

    std::shared_ptr<BackBuffer> buffer_;
};

} // namespace extensions::dbe
