#include "drivers/drm/buffer/prime_device.hpp"

#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "drivers/gpu/render_node.hpp"
#include "os/bulk_copy.hpp"
#include "os/log.hpp"
#include "render/software/software_renderer.hpp"

#include <system_error>

#include <fcntl.h>
#include <xf86drm.h>

namespace drivers {
namespace {

class PrimeDevice : public RenderNode {
public:
    explicit PrimeDevice(std::shared_ptr<const Card> card) : RenderNode{card->render_node()}, card_{std::move(card)} {}

    render::DmaBuf allocate(render::Size size, int) const override
    {
        try {
            DumbBuffer buffer{card_->descriptor(), size, 32};
            return export_of(buffer);
        } catch (const std::system_error& failure) {
            os::log::debug("{}", failure.what());
        }
        throw std::bad_alloc{};
    }

    /// Throws std::runtime_error, with the reason, unless the CPU can use the card's buffers.
    void check() const
    {
        // Without modifiers, clients cannot be asked for linear buffers, and send tiled ones without saying so.
        if (renders_on_host() || (driver() != "virtio_gpu" && card_->capability(DRM_CAP_ADDFB2_MODIFIERS) == 0))
            throw std::runtime_error{"it cannot share linear buffers"};
        constexpr render::Size size{256, 256};
        constexpr render::Pixel color = 0x123456;
        render::SoftwareRenderer renderer;
        DumbBuffer written{card_->descriptor(), size, 24};
        render::Buffer plain{size, 24};
        for (render::Buffer* buffer : {&written.buffer(), &plain})
            renderer.fill_all({*buffer, {}, buffer->bounds()}, {.foreground = color});
        const render::Buffer shared = renderer.import(export_of(written), size, 24);
        if (shared.map().at({size.width - 1, size.height - 1}) != color)
            throw std::runtime_error{"the mappings of its buffers are not coherent"};
        // Write-combined memory is some hundred times slower to read.
        constexpr int most_slowdown = 16;
        if (time_to_read(shared) > most_slowdown * time_to_read(plain))
            throw std::runtime_error{"its buffers are slow for the CPU to read"};
    }

private:
    render::DmaBuf export_of(DumbBuffer& buffer) const
    {
        int file = -1;
        os::checked(drmPrimeHandleToFD(card_->descriptor(), buffer.handle(), DRM_CLOEXEC | DRM_RDWR, &file),
                    "cannot export a buffer");
        return render::DmaBuf::of({os::Fd{file}, static_cast<std::uint32_t>(buffer.buffer().stride())},
                                  render::DmaBuf::linear);
    }

    /// Returns the best of several times, since the first has page faults and any may be interrupted.
    static os::Clock::duration time_to_read(const render::Buffer& buffer)
    {
        const render::Mapping pixels = buffer.map();
        std::vector<render::Pixel> row(buffer.size().width);
        auto best = os::Clock::duration::max();
        for (int attempt = 0; attempt < 8; ++attempt) {
            const auto start = os::Clock::now();
            for (int y = 0; y < buffer.size().height; ++y) {
                os::bulk_copy(pixels.row<render::Pixel>(y), row.begin());
                asm volatile("" : : "r"(row.data()) : "memory");
            }
            best = std::min(best, os::Clock::now() - start);
        }
        return best;
    }

    /// Clients may have the device for longer than the card is plugged in.
    std::shared_ptr<const Card> card_;
};

} // namespace

std::unique_ptr<dix::RenderDevice> open_render_device(const std::shared_ptr<const Card>& card)
{
    std::string reason = "it has no render node";
    try {
        if (!card->render_node().empty()) {
            auto device = std::make_unique<PrimeDevice>(card);
            device->check();
            return device;
        }
    } catch (const std::runtime_error& failure) {
        reason = failure.what();
    } catch (const render::BadDmaBuf&) {
        reason = "its buffers cannot be mapped";
    }
    os::log::info("DRI3 is off, so OpenGL renders in software: {}: {}", card->path(), reason);
    return nullptr;
}

} // namespace drivers
