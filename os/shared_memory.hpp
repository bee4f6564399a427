#pragma once

#include "os/connection.hpp"
#include "os/handle.hpp"

#include <span>

namespace os {

/// Maps memory that another process can see and change.
///
/// That process may also truncate it. The first access beyond the new end then swaps the whole mapping for private
/// zeros, where it would have raised SIGBUS.
class SharedMemory : Pinned {
public:
    /// These return null if the memory is not there, or not open to that use. They throw std::bad_alloc if the server
    /// has too many mappings.
    static std::shared_ptr<SharedMemory> attach_system_v(int id, bool writable, const Credentials& user);
    static std::shared_ptr<SharedMemory> map(const Fd& file, bool writable);
    /// Maps the start of anything that can be mapped, such as a dma-buf.
    static std::shared_ptr<SharedMemory> map(const Fd& file, std::size_t size, bool writable);

    /// Creates a file in memory whose size cannot change. Throws std::bad_alloc.
    static Fd create_file(std::size_t size);

    /// Takes over a mapping.
    explicit SharedMemory(std::span<std::uint8_t> mapping);
    ~SharedMemory();

    std::span<std::uint8_t> bytes() const { return bytes_; }

private:
    std::span<std::uint8_t> bytes_;
};

} // namespace os
