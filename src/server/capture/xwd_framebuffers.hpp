#pragma once

#include "dix/server.hpp"
#include "os/owned_path.hpp"
#include "os/shared_memory.hpp"

namespace server {

/// Allocates framebuffers that other programs can read as XWD images, laid out and named as Xvfb's are: -fbdir and
/// -shmem.
class XwdFramebuffers : os::Pinned {
public:
    /// With no directory, the framebuffers are System V segments.
    XwdFramebuffers(std::optional<std::string> directory, int display)
        : directory_{std::move(directory)}, display_{display}
    {}

    /// Allocates a framebuffer that replaces that screen's previous one. Throws std::system_error or std::bad_alloc.
    render::Buffer allocate(int screen, render::Size size, int depth);

    /// Keeps the visuals and colours in the headers right. The result must not outlive the server.
    [[nodiscard]] os::Subscription follow(dix::Server& server);

private:
    std::shared_ptr<os::SharedMemory> create_file(int screen, std::size_t size);
    void describe_colors(const dix::Screen& screen);

    std::optional<std::string> directory_;
    int display_;
    std::map<int, std::shared_ptr<os::SharedMemory>> images_;
    std::map<int, os::OwnedPath> files_;
};

} // namespace server
