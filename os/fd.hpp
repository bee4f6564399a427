#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace os {

/// Owns a file descriptor.
class Fd {
public:
    Fd() = default;
    explicit Fd(int descriptor) : descriptor_{descriptor} {}
    Fd(Fd&& other) noexcept : descriptor_{std::exchange(other.descriptor_, -1)} {}
    Fd& operator=(Fd other) noexcept
    {
        std::swap(descriptor_, other.descriptor_);
        return *this;
    }
    ~Fd();

    int get() const { return descriptor_; }
    explicit operator bool() const { return descriptor_ >= 0; }

    /// Returns a duplicate, or an empty Fd if the process has too many descriptors.
    Fd duplicate() const;

    /// Writes all of `text` to a blocking descriptor. Returns false, with errno set, if it could not.
    bool write_all(std::string_view text) const;

private:
    int descriptor_ = -1;
};

/// Throws std::system_error for errno; its text is "`action`: reason".
[[noreturn]] void throw_errno(const std::string& action);

/// Passes on the result of a system call, or throws if that is negative.
inline int checked(int result, const char* action)
{
    if (result < 0)
        throw_errno(action);
    return result;
}

} // namespace os
