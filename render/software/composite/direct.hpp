#pragma once

#include "render/software/composite/compositor.hpp"

namespace render {

/// Draws a box with the server's own kernels, which are wider than pixman's. Returns false if it has none for the case.
bool composite_directly(pixman_op_t op, const Operand& source, const Operand& mask, const Operand& target,
                        const Box& box);

} // namespace render
