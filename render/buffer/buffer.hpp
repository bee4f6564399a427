#pragma once

#include "render/buffer/image_view.hpp"
#include "render/buffer/memory.hpp"

#include <utility>

namespace render {

class Buffer;

/// Gives the CPU read access to a buffer's pixels for as long as it lives. It keeps them alive, even if the buffer is
/// destroyed or gets other memory meanwhile. Only the box that was mapped is sure to be up to date.
class Mapping {
public:
    Mapping(Mapping&&) noexcept = default;
    Mapping& operator=(Mapping&&) = delete;
    ~Mapping()
    {
        if (memory_ && memory_->coherence)
            memory_->coherence->end_access(box_, access_);
    }

    Size size() const { return pixels_.size; }
    Box bounds() const { return pixels_.bounds(); }
    int depth() const { return pixels_.depth; }
    /// Returns a pixel without its spare bits.
    Pixel at(Point point) const { return pixels_.at(point); }
    /// Returns a row as values that have the size of a pixel, or as bytes.
    template <class Word>
    std::span<const Word> row(int y) const&
    {
        return {reinterpret_cast<const Word*>(pixels_.row(y)), padded_stride(size().width, depth()) / sizeof(Word)};
    }
    /// Returns the address and layout of the pixels. Only render/ may call this.
    const ImageView& raw() const& { return pixels_; }

    // These would outlive the mapping.
    template <class Word>
    void row(int y) const&& = delete;
    void raw() const&& = delete;

protected:
    friend class Buffer;

    Mapping(const Buffer& buffer, const Box& box, Access access);
    /// `area` has its origin at `origin` of the buffer.
    Mapping(const Buffer& buffer, const Region& area, Point origin, Access access);

    bool has_deferred_fill() const { return memory_->fill_.is_pending(); }
    void store_deferred_fill(const Box& box, bool is_replaced) const
    {
        if (memory_->fill_.affects(box))
            memory_->fill_.store(pixels_, box, is_replaced ? box : Box{});
    }

    Box box_;

private:
    void begin_access() const;
    void begin_access(const Region& area, Point origin) const;

    MemoryRef memory_;
    ImageView pixels_;
    Access access_;
};

/// Gives the CPU read and write access to a buffer's pixels.
class WritableMapping : public Mapping {
public:
    template <class Word>
    std::span<Word> writable_row(int y) const&
    {
        const std::span<const Word> words = row<Word>(y);
        return {const_cast<Word*>(words.data()), words.size()};
    }
    template <class Word>
    void writable_row(int y) const&& = delete;

    /// Says that nothing outside the box has been written, so that a GPU's copy needs no more than that.
    void narrow_to(const Box& box) { box_ = box; }

private:
    friend class Buffer;

    using Mapping::Mapping;
};

/// Gives the CPU access to an area of a buffer, of which it may use little. Each box must be prepared before its use.
class PiecewiseMapping : public WritableMapping {
public:
    /// Returns whether preparing a box can have any effect.
    bool needs_preparing() const { return has_deferred_fill(); }
    void prepare(const Box& box) const { store_deferred_fill(box, false); }
    /// Prepares a box that may still hold another client's pixels afterwards. The caller must overwrite every bit of it
    /// without reading it, before anything can throw or pause.
    void prepare_to_replace(const Box& box) const { store_deferred_fill(box, true); }

private:
    friend class Buffer;

    using WritableMapping::WritableMapping;
};

/// Holds the pixels of a pixmap, a window, a screen or a client's dma-buf. A mapping is the only way to them.
/// Assigning to a buffer gives it other memory, and keeps its identity for all who share it.
class Buffer {
public:
    /// Allocates pixels that are all zero, in rows with the protocol's padding. Throws std::bad_alloc.
    Buffer(Size size, int depth);
    /// Takes over rows that someone else has allocated. `first_row` keeps them alive.
    Buffer(Size size, int depth, std::size_t stride, std::shared_ptr<std::uint8_t> first_row,
           Privacy privacy = Privacy::is_shared);
    /// Allocates pixels that are all zero, for much drawing. Rows start on cache lines, and an odd number of lines
    /// apart, so that the pixels of a column do not compete for the same few places in the cache. The zeroing is
    /// deferred.
    static Buffer spread(Size size, int depth);
    Buffer(Buffer&&) = default;
    Buffer& operator=(Buffer&&) = default;

    Size size() const { return size_; }
    Box bounds() const { return Box::at({}, size_); }
    int depth() const { return depth_; }
    std::size_t stride() const { return stride_; }
    std::size_t byte_count() const { return stride_ * size_.height; }

    /// These bring the box up to date. If a GPU has the newest pixels, that reads them back or waits a moment for it.
    Mapping map(const Box& box) const { return {*this, box, Access::read}; }
    WritableMapping map_for_writing(const Box& box) { return {*this, box, Access::write}; }
    Mapping map() const { return map(bounds()); }
    WritableMapping map_for_writing() { return map_for_writing(bounds()); }
    /// Brings only an area up to date, whose origin is at `origin` of the buffer.
    PiecewiseMapping map_piecewise(const Region& area, Point origin) { return {*this, area, origin, Access::write}; }

    /// Gives every pixel a value, in constant time. Returns false, and does nothing, unless the buffer can defer that.
    bool defer_fill(Pixel pixel);
    const DeferredFill& deferred_fill() const { return memory_->fill_; }

    /// Returns the dma-buf through which others reach the pixels, or null if there is none.
    const DmaBuf* dmabuf() const { return memory_->coherence ? memory_->coherence->dmabuf() : nullptr; }
    /// Returns whether a client's GPU has unfinished drawing in the buffer.
    bool is_being_drawn() const { return memory_->coherence && memory_->coherence->is_being_drawn(); }
    /// Calls back once, when that drawing is finished, even if the buffer is destroyed first.
    [[nodiscard]] os::Subscription await_drawing(os::EventLoop& loop, const std::function<void()>& callback) const;

    /// Only render/ may call this.
    Memory& raw_memory() const { return *memory_; }
    /// Returns the pixels in memory, for a coherence that is about to take charge of them. Only render/ may call this.
    ImageView raw_pixels() const;

private:
    friend class Mapping;

    Buffer(Size size, int depth, std::size_t stride, MemoryRef memory)
        : size_{size}, depth_{depth}, stride_{stride}, memory_{std::move(memory)}
    {}

    Size size_;
    int depth_;
    std::size_t stride_;
    MemoryRef memory_;
};

using BufferRef = std::shared_ptr<Buffer>;

inline Mapping::Mapping(const Buffer& buffer, const Box& box, Access access)
    : box_{box},
      memory_{buffer.memory_},
      pixels_{memory_->first_row_, buffer.stride_, buffer.size_, buffer.depth_},
      access_{access}
{
    if (memory_->coherence)
        begin_access();
    else
        store_deferred_fill(box, false);
}

inline Mapping::Mapping(const Buffer& buffer, const Region& area, Point origin, Access access)
    : box_{buffer.bounds()},
      memory_{buffer.memory_},
      pixels_{memory_->first_row_, buffer.stride_, buffer.size_, buffer.depth_},
      access_{access}
{
    if (memory_->coherence)
        begin_access(area, origin);
}

} // namespace render
