#include "drivers/drm/buffer/dumb_memory.hpp"

#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "drivers/libraries.hpp"
#include "render/software/software_renderer.hpp"

#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <xf86drm.h>

namespace drivers {
namespace {

os::Fd open_for_memory(const std::string& path)
{
    load_drm_library();
    os::Fd card{::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)};
    if (!card) {
        const char* advice = errno == EACCES ? "join the group that owns it" : "name one of /dev/dri/card*";
        throw std::runtime_error{fmt::format("cannot open {}: {}; {}", path, std::strerror(errno), advice)};
    }
    if (drmGetNodeTypeFromFd(card.get()) != DRM_NODE_PRIMARY)
        throw std::runtime_error{path + " is not a DRM card: name one of /dev/dri/card*"};
    // The first to open a card becomes its master without asking.
    if (drmIsMaster(card.get()))
        drmDropMaster(card.get());
    // The capability cannot be asked of a card without KMS, such as vgem.
    try {
        const DumbBuffer trial{card.get(), {1, 1}, 24};
    } catch (const std::system_error&) {
        throw std::runtime_error{path + " has no dumb buffers: name another card, or load the vgem module"};
    }
    return card;
}

} // namespace

DumbMemory::DumbMemory(const std::string& path) : card_{std::make_shared<os::Fd>(open_for_memory(path))} {}

render::Buffer DumbMemory::allocate(render::Size size, int depth) const
{
    struct Allocation {
        Allocation(std::shared_ptr<const os::Fd> owner, render::Size words)
            : card{std::move(owner)}, buffer{card->get(), words, 24}
        {}

        std::shared_ptr<const os::Fd> card;
        DumbBuffer buffer;
    };

    try {
        // Some drivers allow only 32 bits for each pixel.
        const auto words = static_cast<int>(render::padded_stride(size.width, depth) / 4);
        const auto allocation = std::make_shared<Allocation>(card_, render::Size{words, size.height});
        render::Buffer buffer{
            size, depth, allocation->buffer.buffer().stride(), {allocation, allocation->buffer.memory().get()}};
        // Not every driver clears video memory.
        render::SoftwareRenderer{}.fill_all({buffer, {}, buffer.bounds()}, {});
        return buffer;
    } catch (const std::system_error&) {
        throw std::bad_alloc{};
    }
}

} // namespace drivers
