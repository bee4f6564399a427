#pragma once

#include "os/handle.hpp"
#include "src/remote/encoding/bytes.hpp"
#include "src/remote/screen/picture.hpp"

namespace remote {

/// Compresses with libjpeg-turbo, which is loaded when the first viewer asks for JPEG.
class JpegCompressor : os::Pinned {
public:
    /// Returns whether the library can be loaded. If not, the first call logs why.
    static bool is_available();

    ~JpegCompressor();

    /// `quality` is RFB's level, from 0 to 9. The result is valid until the next call. Throws std::bad_alloc.
    Bytes compress(const Picture& picture, const render::Box& box, int quality);

private:
    void* handle_ = nullptr;
    os::ByteQueue output_;
};

} // namespace remote
