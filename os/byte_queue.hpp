#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace os {

/// Queues bytes in contiguous memory. Unlike a vector, it grows without clearing what it adds.
class ByteQueue {
public:
    std::span<std::uint8_t> bytes() const { return {storage_.get() + begin_, size()}; }
    std::size_t size() const { return end_ - begin_; }
    bool empty() const { return begin_ == end_; }

    /// Returns free space of at least `count` bytes behind the contents, for commit() to claim. It may move the
    /// contents.
    std::span<std::uint8_t> room(std::size_t count)
    {
        if (capacity_ - end_ < count)
            make_room(count);
        return {storage_.get() + end_, capacity_ - end_};
    }
    void commit(std::size_t count) { end_ += count; }

    /// Adds `count` bytes, which the caller must fill.
    std::uint8_t* extend(std::size_t count)
    {
        std::uint8_t* added = room(count).data();
        commit(count);
        return added;
    }

    /// Drops bytes from the front. They stay readable until the queue next grows or is trimmed.
    void consume(std::size_t count)
    {
        begin_ += count;
        if (empty())
            begin_ = end_ = 0;
    }
    void truncate(std::size_t new_size) { end_ = begin_ + new_size; }

    /// Gives back the memory of an empty queue that one large message made grow.
    void trim();

private:
    void make_room(std::size_t count);

    std::unique_ptr<std::uint8_t[]> storage_;
    std::size_t capacity_ = 0;
    std::size_t begin_ = 0;
    std::size_t end_ = 0;
};

} // namespace os
