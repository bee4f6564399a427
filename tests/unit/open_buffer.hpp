#pragma once

#include "render/buffer/buffer.hpp"

namespace render {

/// A buffer in ordinary memory that stays mapped, so that a test can reach its bytes at any time.
class OpenBuffer : public Buffer {
public:
    OpenBuffer(Size size, int depth) : OpenBuffer{Buffer{size, depth}} {}
    explicit OpenBuffer(Buffer buffer)
        : Buffer{std::move(buffer)}, mapping_{std::make_unique<WritableMapping>(map_for_writing())}
    {}

    const WritableMapping& mapping() const { return *mapping_; }
    const ImageView& view() const { return mapping_->raw(); }
    std::uint8_t* row(int y) const { return const_cast<std::uint8_t*>(view().row(y)); }

private:
    std::unique_ptr<WritableMapping> mapping_;
};

} // namespace render
