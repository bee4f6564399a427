#pragma once

#include "render/gles/device.hpp"
#include "render/region/damage_list.hpp"
#include "render/renderer.hpp"

namespace render::gles {

/// Keeps a second copy of a buffer's pixels in a texture, and knows by region which of the two is newer. Pixels move
/// only when the other side needs them.
///
/// If others may draw on the texture through a dma-buf, the copy in memory is good only while it is mapped.
class Mirror final : public Coherence {
public:
    struct Loan {
        std::shared_ptr<const Buffer> source;
        Box box;
    };

    /// Returns the buffer's mirror, or null if it has none.
    static Mirror* of(const Buffer& buffer) { return dynamic_cast<Mirror*>(buffer.raw_memory().coherence.get()); }
    /// Returns the buffer's mirror, and makes it if need be. Returns null if the buffer cannot have one.
    static Mirror* make_for(const Buffer& buffer, const std::shared_ptr<Device>& device);

    Mirror(std::shared_ptr<Device> device, const ImageView& pixels);
    ~Mirror() override;

    /// Makes the texture that of a dma-buf whose pixels take the place of the buffer's. Throws BadDmaBuf.
    void adopt(DmaBuf dmabuf);
    /// Makes the texture that of a dma-buf, and moves the pixels there. Throws BadDmaBuf.
    void move_into(DmaBuf dmabuf, Sharing sharing);

    bool is_written_by_others() const { return sharing_ == Sharing::others_write; }
    /// Returns whether only the GPU has the newest of any pixel in the area.
    bool is_on_gpu(const Region& area) const { return gpu_only_.overlaps(area); }

    /// Brings a box of the texture up to date, and returns the texture.
    const Texture& texture_for(const Box& box);
    /// Calls `draw(texture)` to change an area. If that replaces all its pixels, they are not brought up to date first.
    void draw_on(const Region& area, bool replaces, const std::function<void(const Texture&)>& draw);
    /// Says that the CPU is about to replace all pixels of an area, so that they need not be read back.
    void discard(const Region& area);
    /// Uploads all that the CPU has changed.
    void upload_changes() { upload_changes_near(pixels_.bounds()); }

    /// These do what Renderer::lend() and Renderer::loan_in() promise. The source has a mirror.
    void borrow(std::shared_ptr<const Buffer> source, const Box& box);
    std::shared_ptr<const Buffer> loan_in(const Box& box) const;
    std::span<const Loan> loans() const { return loans_; }
    /// Ends the loans that overlap the area, and copies their pixels unless the area is about to replace them all.
    void end_loans(const Region& area, bool replaces);

    /// Leaves the pixels of a box on the GPU alone, and spoils them in memory. Nothing may have the buffer mapped.
    void evict(const Box& box);
    /// Deletes the texture, whose context is lost.
    void lose_texture();

    void begin_access(const Region& area, Access access) override;
    void end_access(const Box& box, Access access) override;
    const DmaBuf* dmabuf() const override { return dmabuf_ ? &*dmabuf_ : nullptr; }
    bool is_being_drawn() const override { return is_written_by_others() && fences_->hinder(Access::read); }
    os::Subscription await_drawing(os::EventLoop& loop, const std::function<void()>& callback) override;

private:
    const Texture& texture();
    void use_dmabuf(std::unique_ptr<Texture> imported, DmaBuf dmabuf, Sharing sharing);
    void upload_changes_near(const Box& box);
    void read_back(const Region& area);
    void fill_memory(const Region& area, std::uint8_t byte) const;

    std::shared_ptr<Device> device_;
    ImageView pixels_;
    std::unique_ptr<Texture> texture_;
    std::optional<DmaBuf> dmabuf_;
    std::optional<ImplicitFences> fences_;
    std::optional<Sharing> sharing_;

    /// The copy in memory is stale here. This includes the loans.
    Region gpu_only_;
    /// The texture may be stale here, except within `gpu_only_`.
    DamageList cpu_changes_;
    std::vector<Loan> loans_;
    /// Mappings are counted only while others may write.
    int mappings_ = 0;
};

} // namespace render::gles
