#pragma once

#include "render/gles/operands.hpp"

namespace render::gles {

/// Returns a box around all that the coverage includes.
Box bounds_of(const Coverage& coverage);

/// Draws a composite on the GPU, without pausing, and returns true. Returns false, with nothing drawn, if it is not one
/// of the common kinds or its preparation would take long. The canvas's buffer has that mirror.
bool composite_on_gpu(const std::shared_ptr<Device>& device, Mirror& target, const Canvas& canvas,
                      const CompositeOp& op, const Coverage& coverage);

} // namespace render::gles
