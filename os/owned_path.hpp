#pragma once

#include <string>
#include <utility>

#include <unistd.h>

namespace os {

/// Owns a file that this process created, and removes it on destruction.
class OwnedPath {
public:
    OwnedPath() = default;
    explicit OwnedPath(std::string path) : path_{std::move(path)} {}
    OwnedPath(OwnedPath&& other) noexcept : path_{std::exchange(other.path_, {})} {}
    OwnedPath& operator=(OwnedPath other) noexcept
    {
        path_.swap(other.path_);
        return *this;
    }
    ~OwnedPath()
    {
        if (!path_.empty())
            ::unlink(path_.c_str());
    }

    const std::string& get() const { return path_; }

private:
    std::string path_;
};

} // namespace os
