#include "src/remote/encoding/jpeg.hpp"

#include "os/log.hpp"
#include "os/shared_library.hpp"

#include <bit>

#include <turbojpeg.h>

namespace remote {
namespace {

struct TurboJpeg {
    TurboJpeg()
    {
        const os::SharedLibrary library{"libturbojpeg.so.0", "libturbojpeg0"};
        library.look_up(create, "tjInitCompress");
        library.look_up(destroy, "tjDestroy");
        library.look_up(largest_size, "tjBufSize");
        library.look_up(compress, "tjCompress2");
    }

    decltype(&tjInitCompress) create = nullptr;
    decltype(&tjDestroy) destroy = nullptr;
    decltype(&tjBufSize) largest_size = nullptr;
    decltype(&tjCompress2) compress = nullptr;
};

const std::optional<TurboJpeg>& turbo_jpeg()
{
    static const auto functions = []() -> std::optional<TurboJpeg> {
        try {
            return TurboJpeg{};
        } catch (const std::runtime_error& failure) {
            os::log::warning("viewers get no JPEG: {}", failure.what());
            return std::nullopt;
        }
    }();
    return functions;
}

struct JpegLevel {
    int quality;
    int subsampling;
};

/// These are the customary meanings of the ten levels, which the users of viewers have come to expect.
constexpr JpegLevel jpeg_levels[] = {{15, TJSAMP_420}, {29, TJSAMP_420}, {41, TJSAMP_420}, {42, TJSAMP_422},
                                     {62, TJSAMP_422}, {77, TJSAMP_422}, {79, TJSAMP_444}, {86, TJSAMP_444},
                                     {92, TJSAMP_444}, {100, TJSAMP_444}};

} // namespace

bool JpegCompressor::is_available()
{
    return turbo_jpeg().has_value();
}

JpegCompressor::~JpegCompressor()
{
    if (handle_)
        turbo_jpeg()->destroy(handle_);
}

Bytes JpegCompressor::compress(const Picture& picture, const render::Box& box, int quality)
{
    const TurboJpeg& turbo = *turbo_jpeg();
    if (!handle_)
        handle_ = turbo.create();
    const JpegLevel level = jpeg_levels[quality];
    unsigned long size = turbo.largest_size(box.width(), box.height(), level.subsampling);
    std::uint8_t* target = output_.room(size).data();
    constexpr int layout = std::endian::native == std::endian::little ? TJPF_BGRX : TJPF_XRGB;
    if (!handle_ || turbo.compress(handle_, reinterpret_cast<const std::uint8_t*>(picture.at(box.corner())),
                                   box.width(), picture.size().width * int{sizeof(Rgb)}, box.height(), layout, &target,
                                   &size, level.subsampling, level.quality, TJFLAG_NOREALLOC) != 0)
        throw std::bad_alloc{};
    return {target, size};
}

} // namespace remote
