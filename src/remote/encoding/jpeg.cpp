#include "src/remote/encoding/jpeg.hpp"

#include "os/log.hpp"

#include <turbojpeg.h>

namespace remote {
namespace {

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
    static const bool is_loaded = [] {
        try {
            return tjBufSize(1, 1, TJSAMP_444) > 0;
        } catch (const std::runtime_error& failure) {
            os::log::warning("viewers get no JPEG: {}", failure.what());
            return false;
        }
    }();
    return is_loaded;
}

JpegCompressor::~JpegCompressor()
{
    if (handle_)
        tjDestroy(handle_);
}

Bytes JpegCompressor::compress(const Picture& picture, const render::Box& box, int quality)
{
    if (!handle_)
        handle_ = tjInitCompress();
    const JpegLevel level = jpeg_levels[quality];
    unsigned long size = tjBufSize(box.width(), box.height(), level.subsampling);
    std::uint8_t* target = output_.room(size).data();
    if (!handle_ || tjCompress2(handle_, reinterpret_cast<const std::uint8_t*>(picture.at(box.corner())), box.width(),
                                picture.size().width * int{sizeof(Rgb)}, box.height(), TJPF_BGRX, &target, &size,
                                level.subsampling, level.quality, TJFLAG_NOREALLOC) != 0)
        throw std::bad_alloc{};
    return {target, size};
}

} // namespace remote
