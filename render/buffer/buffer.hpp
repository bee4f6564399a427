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
        if (must_end_access_ && memory_)
            memory_->end_access(access_);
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

    Mapping(const Buffer& buffer, Access access);

private:
    MemoryRef memory_;
    ImageView pixels_;
    Access access_;
    bool must_end_access_;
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

private:
    friend class Buffer;

    explicit WritableMapping(Buffer& buffer) : Mapping{buffer, Access::write} {}
};

/// Holds the pixels of a pixmap, a window, a screen or a client's dma-buf. A mapping is the only way to them.
/// Assigning to a buffer gives it other memory, and keeps its identity for all who share it.
class Buffer {
public:
    /// Allocates pixels that are all zero, in rows with the protocol's padding. Throws std::bad_alloc.
    Buffer(Size size, int depth);
    /// Takes over rows that someone else has allocated. `first_row` keeps them alive.
    Buffer(Size size, int depth, std::size_t stride, std::shared_ptr<std::uint8_t> first_row);
    Buffer(Size size, int depth, std::size_t stride, MemoryRef memory)
        : size_{size}, depth_{depth}, stride_{stride}, memory_{std::move(memory)}
    {}
    /// Allocates pixels that are all zero, for much drawing. Rows start on cache lines, and an odd number of lines
    /// apart, so that the pixels of a column do not compete for the same few places in the cache.
    static Buffer spread(Size size, int depth);
    Buffer(Buffer&&) = default;
    Buffer& operator=(Buffer&&) = default;

    Size size() const { return size_; }
    Box bounds() const { return Box::at({}, size_); }
    int depth() const { return depth_; }
    std::size_t stride() const { return stride_; }
    std::size_t byte_count() const { return stride_ * size_.height; }

    /// Both bring the box up to date: for a dma-buf, they wait a moment for the GPU and synchronise the caches.
    Mapping map(const Box&) const { return {*this, Access::read}; }
    WritableMapping map_for_writing(const Box&) { return WritableMapping{*this}; }
    Mapping map() const { return map(bounds()); }
    WritableMapping map_for_writing() { return map_for_writing(bounds()); }

    /// Returns the dma-buf that holds the pixels, or null if they are in ordinary memory.
    const DmaBuf* dmabuf() const { return memory_->dmabuf(); }
    /// Returns whether a GPU has unfinished drawing in the buffer.
    bool is_being_drawn() const { return dmabuf() && memory_->is_being_drawn(); }
    /// Calls back once, when that drawing is finished.
    [[nodiscard]] os::Subscription await_drawing(os::EventLoop& loop, const std::function<void()>& callback) const
    {
        return memory_->await_drawing(loop, callback);
    }

private:
    friend class Mapping;

    Size size_;
    int depth_;
    std::size_t stride_;
    MemoryRef memory_;
};

using BufferRef = std::shared_ptr<Buffer>;

inline Mapping::Mapping(const Buffer& buffer, Access access)
    : memory_{buffer.memory_},
      pixels_{memory_->first_row_, buffer.stride_, buffer.size_, buffer.depth_},
      access_{access},
      must_end_access_{memory_->dmabuf_ && memory_->begin_access(access)}
{}

} // namespace render
