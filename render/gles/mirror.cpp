#include "render/gles/mirror.hpp"

#include "os/out_of_memory.hpp"

namespace render::gles {
namespace {

/// Beyond this many boxes, keeping track would cost more than reading back.
constexpr std::size_t most_tracked_boxes = 1 << 14;
/// Every drawing looks through the loans.
constexpr std::size_t most_loans = 32;

} // namespace

Mirror* Mirror::make_for(const Buffer& buffer, const std::shared_ptr<Device>& device)
{
    if (Mirror* mirror = of(buffer))
        return mirror;
    Memory& memory = buffer.raw_memory();
    const auto [width, height] = buffer.size();
    if (memory.privacy != Privacy::is_private || !Texture::format_for(buffer.depth()) || buffer.bounds().empty() ||
        std::max(width, height) > device->context.longest_side())
        return nullptr;
    memory.coherence = std::make_unique<Mirror>(device, buffer.raw_pixels());
    return of(buffer);
}

Mirror::Mirror(std::shared_ptr<Device> device, const ImageView& pixels) : device_{std::move(device)}, pixels_{pixels}
{
    cpu_changes_.add(pixels_.bounds());
    device_->mirrors.insert(this);
}

Mirror::~Mirror()
{
    device_->mirrors.erase(this);
    if (sharing_ == Sharing::others_read)
        std::erase(device_->exported_mirrors, this);
}

const Texture& Mirror::texture()
try {
    if (!texture_ && dmabuf_)
        texture_ = std::make_unique<Texture>(device_->context, *dmabuf_, pixels_.size, pixels_.depth);
    else if (!texture_)
        texture_ = std::make_unique<Texture>(pixels_.size, *Texture::format_for(pixels_.depth));
    return *texture_;
} catch (const BadDmaBuf&) {
    // The dma-buf was good before the GPU was reset.
    throw std::bad_alloc{};
}

void Mirror::use_dmabuf(std::unique_ptr<Texture> imported, DmaBuf dmabuf, Sharing sharing)
{
    if (sharing == Sharing::others_read)
        device_->exported_mirrors.push_back(this);
    else
        gpu_only_ = pixels_.bounds();
    texture_ = std::move(imported);
    fences_.emplace(dmabuf_.emplace(std::move(dmabuf)));
    sharing_ = sharing;
    cpu_changes_ = {};
}

void Mirror::adopt(DmaBuf dmabuf)
{
    auto imported = std::make_unique<Texture>(device_->context, dmabuf, pixels_.size, pixels_.depth);
    use_dmabuf(std::move(imported), std::move(dmabuf), Sharing::others_write);
}

void Mirror::move_into(DmaBuf dmabuf, Sharing sharing)
{
    auto imported = std::make_unique<Texture>(device_->context, dmabuf, pixels_.size, pixels_.depth);
    end_loans(pixels_.bounds(), false);
    if (!gpu_only_.empty())
        device_->draw(*imported, gpu_only_.boxes(), {Operand::at(texture(), {})});
    device_->upload(*imported, pixels_, Region{pixels_.bounds()} - gpu_only_);
    use_dmabuf(std::move(imported), std::move(dmabuf), sharing);
}

void Mirror::upload_changes_near(const Box& box)
{
    boost::container::static_vector<Box, 64> near;
    std::ranges::copy_if(cpu_changes_.boxes(), std::back_inserter(near), std::bind_front(&Box::overlaps, box));
    if (near.empty())
        return;
    device_->upload(texture(), pixels_, Region{std::span{near.data(), near.size()}} - gpu_only_);
    cpu_changes_.remove_near(box);
}

const Texture& Mirror::texture_for(const Box& box)
{
    end_loans(box, false);
    upload_changes_near(box);
    return texture();
}

void Mirror::draw_on(const Region& area, bool replaces, const std::function<void(const Texture&)>& draw)
{
    if (gpu_only_.boxes().size() > most_tracked_boxes && !is_written_by_others())
        read_back(pixels_.bounds());
    Region gpu_only = gpu_only_.contains(area.extents()) ? gpu_only_ : gpu_only_ | area;
    end_loans(area, replaces);
    if (!replaces)
        upload_changes_near(area.extents());
    draw(texture());
    gpu_only_ = std::move(gpu_only);
}

void Mirror::discard(const Region& area)
{
    if (!is_on_gpu(area))
        return;
    end_loans(area, true);
    const Region stale = gpu_only_ & area;
    gpu_only_ -= area;
    // If the drawing is cut short, what was there long ago must not show, since it may have been another client's.
    fill_memory(stale, 0);
    cpu_changes_.add(stale.extents());
}

void Mirror::fill_memory(const Region& area, std::uint8_t byte) const
{
    for (const Box& box : area.boxes())
        for (int y = box.y1; y < box.y2; ++y)
            std::fill(const_cast<std::uint8_t*>(address_of(pixels_, {box.x1, y})),
                      const_cast<std::uint8_t*>(address_of(pixels_, {box.x2, y})), byte);
}

void Mirror::borrow(std::shared_ptr<const Buffer> source, const Box& box)
{
    Region gpu_only = gpu_only_ | box;
    end_loans(box, true);
    if (loans_.size() == most_loans)
        end_loans(loans_.front().box, false);
    loans_.push_back({std::move(source), box});
    gpu_only_ = std::move(gpu_only);
}

std::shared_ptr<const Buffer> Mirror::loan_in(const Box& box) const
{
    const auto found = std::ranges::find(loans_, box, &Loan::box);
    return found == loans_.end() ? nullptr : found->source;
}

void Mirror::end_loans(const Region& area, bool replaces)
{
    for (const auto& [source, box] : loans_)
        if (area.overlaps(box) && !(replaces && area.contains(box)))
            device_->draw(texture(), std::span{&box, 1},
                          {Operand::at(of(*source)->texture_for(source->bounds()), box.corner())});
    std::erase_if(loans_, [&](const Loan& loan) { return area.overlaps(loan.box); });
}

void Mirror::read_back(const Region& area)
{
    if (!is_on_gpu(area))
        return;
    end_loans(area, false);
    device_->download(texture(), pixels_, gpu_only_ & area);
    gpu_only_ -= area;
}

void Mirror::evict(const Box& box)
{
    draw_on(box, false, [](const Texture&) {});
    fill_memory(box, 0x5a);
}

void Mirror::lose_texture()
{
    texture_.reset();
    if (is_written_by_others())
        return;
    // Memory is all that is left, and it has older pixels where only the GPU had the newest.
    Region lost = std::exchange(gpu_only_, {});
    fill_memory(lost, 0);
    for (const Loan& loan : loans_)
        gpu_only_ |= loan.box;
    cpu_changes_.add(pixels_.bounds());
}

void Mirror::begin_access(const Region& area, Access)
{
    read_back(area);
    if (is_written_by_others())
        ++mappings_;
}

void Mirror::end_access(const Box& box, Access access)
{
    if (access == Access::write)
        cpu_changes_.add(box & pixels_.bounds());
    if (!is_written_by_others() || --mappings_ > 0)
        return;
    os::unless_out_of_memory([&] { upload_changes(); });
    cpu_changes_ = {};
    gpu_only_ = pixels_.bounds();
}

os::Subscription Mirror::await_drawing(os::EventLoop& loop, const std::function<void()>& callback)
{
    return fences_->await_writes(loop, callback);
}

} // namespace render::gles
