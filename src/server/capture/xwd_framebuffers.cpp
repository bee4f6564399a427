#include "src/server/capture/xwd_framebuffers.hpp"

#include "dix/colormap/colormap.hpp"
#include "os/scope_exit.hpp"

#include <X11/XWDFile.h>
#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <unistd.h>

namespace server {
namespace {

constexpr std::size_t name_size = 60;
constexpr std::size_t header_size = sz_XWDheader + name_size;

/// All visuals that a screen of this depth can show have this many.
std::size_t color_count(int depth)
{
    return dix::visuals_for_screen(depth).front().colormap_entries();
}

XWDFileHeader& header_of(const os::SharedMemory& image)
{
    return *reinterpret_cast<XWDFileHeader*>(image.bytes().data());
}

/// The numbers in a header are big-endian, whatever the pixels are.
void describe_layout(XWDFileHeader& header, render::Size size, int depth)
{
    header.header_size = htonl(header_size);
    header.file_version = htonl(XWD_FILE_VERSION);
    header.pixmap_format = htonl(static_cast<std::uint32_t>(x::ImageFormat::z_pixmap));
    header.pixmap_depth = htonl(depth);
    header.pixmap_width = header.window_width = htonl(size.width);
    header.pixmap_height = header.window_height = htonl(size.height);
    header.bitmap_unit = header.bitmap_pad = htonl(32);
    header.bits_per_pixel = htonl(render::bits_per_pixel(depth));
    header.bytes_per_line = htonl(render::padded_stride(size.width, depth));
    header.ncolors = header.colormap_entries = htonl(color_count(depth));
}

/// The pixel that has `index` in each of its parts, as far as it fits.
render::Pixel pixel_for_entry(const dix::Visual& visual, render::Pixel index)
{
    if (!visual.is_decomposed())
        return index;
    render::Pixel pixel = 0;
    for (const render::Pixel mask : visual.masks)
        pixel |= index << std::countr_zero(mask) & mask;
    return pixel;
}

std::shared_ptr<os::SharedMemory> create_segment(int screen, std::size_t size)
{
    const int id = os::checked(::shmget(IPC_PRIVATE, size, 0600), "-shmem: cannot create a segment");
    // Linux lets others attach a removed segment for as long as the server has it, and nothing is left after a crash.
    const os::ScopeExit remove{[id] { ::shmctl(id, IPC_RMID, nullptr); }};
    auto memory = os::SharedMemory::attach_system_v(id, true, {::getpid(), ::geteuid(), ::getegid()});
    if (!memory)
        os::throw_errno("-shmem: cannot attach the segment");
    // Programs look for this line, in Xvfb's words.
    fmt::print(stderr, "screen {} shmid {}\n", screen, id);
    return memory;
}

mode_t usual_file_mode()
{
    const mode_t mask = ::umask(0);
    ::umask(mask);
    return 0666 & ~mask;
}

} // namespace

render::Buffer XwdFramebuffers::allocate(int screen, render::Size size, int depth)
{
    const std::size_t stride = render::padded_stride(size.width, depth);
    const std::size_t offset = header_size + color_count(depth) * sz_XWDColor;
    const std::size_t total = offset + stride * size.height;
    const auto image = directory_ ? create_file(screen, total) : create_segment(screen, total);

    if (const auto former = std::exchange(images_[screen], image)) {
        std::ranges::copy(former->bytes().first(offset), image->bytes().begin());
    } else {
        std::array<char, 256> host{};
        ::gethostname(host.data(), host.size() - 1);
        fmt::format("Xvfb {}:{}.{}", host.data(), display_, screen)
            .copy(reinterpret_cast<char*>(&image->bytes()[sz_XWDheader]), name_size - 1);
    }
    describe_layout(header_of(*image), size, depth);
    return {size, depth, stride, {image, &image->bytes()[offset]}};
}

std::shared_ptr<os::SharedMemory> XwdFramebuffers::create_file(int screen, std::size_t size)
{
    // Renaming replaces a symbolic link without following it, and leaves readers of a former file with a whole one.
    const std::string path = fmt::format("{}/Xvfb_screen{}", *directory_, screen);
    std::string draft_name = path + ".XXXXXX";
    const os::Fd file{::mkostemp(draft_name.data(), O_CLOEXEC)};
    if (!file)
        os::throw_errno("-fbdir: cannot create " + path);
    const os::OwnedPath draft{draft_name};
    errno = ::posix_fallocate(file.get(), 0, static_cast<off_t>(size));
    auto memory = errno == 0 ? os::SharedMemory::map(file, true) : nullptr;
    if (!memory || ::fchmod(file.get(), usual_file_mode()) < 0 || ::rename(draft_name.c_str(), path.c_str()) < 0)
        os::throw_errno("-fbdir: cannot write " + path);
    files_.try_emplace(screen, path);
    return memory;
}

os::Subscription XwdFramebuffers::follow(dix::Server& server)
{
    for (const auto& screen : server.screens)
        describe_colors(*screen);
    return server.signals.colors_changed.subscribe(std::bind_front(&XwdFramebuffers::describe_colors, this));
}

void XwdFramebuffers::describe_colors(const dix::Screen& screen)
{
    const dix::Colormap& colormap = screen.installed_colormap();
    const dix::Visual& visual = colormap.visual();
    if (visual.depth != screen.depths().front())
        return;
    const os::SharedMemory& image = *images_.at(screen.index());
    XWDFileHeader& header = header_of(image);
    header.visual_class = htonl(static_cast<std::uint32_t>(visual.kind));
    header.red_mask = htonl(visual.masks[0]);
    header.green_mask = htonl(visual.masks[1]);
    header.blue_mask = htonl(visual.masks[2]);
    header.bits_per_rgb = htonl(visual.bits_per_rgb);

    render::Pixel index = 0;
    auto* const entries = reinterpret_cast<XWDColor*>(&image.bytes()[header_size]);
    for (XWDColor& entry : std::span{entries, color_count(visual.depth)}) {
        const dix::Color color = colormap.color_of(pixel_for_entry(visual, index));
        entry = {htonl(index++), htons(color[0]), htons(color[1]), htons(color[2])};
    }
}

} // namespace server
