#pragma once

#include "render/software/composite/compositor.hpp"
#include "render/software/simd/kernels.hpp"

namespace render {

/// Lists the operators from Clear to Add, as RENDER's specification does.
inline constexpr auto operator_factors = [] {
    using enum simd::Factor;
    return std::to_array<simd::Factors>({
        {zero, zero},
        {one, zero},
        {zero, one},
        {one, inverse_alpha},
        {inverse_alpha, one},
        {alpha, zero},
        {zero, alpha},
        {inverse_alpha, zero},
        {zero, inverse_alpha},
        {alpha, inverse_alpha},
        {inverse_alpha, alpha},
        {inverse_alpha, inverse_alpha},
        {one, one},
    });
}();

/// Draws a box with the server's own kernels, which are wider than pixman's. Returns false if it has none for the case.
bool composite_directly(pixman_op_t op, const Operand& source, const Operand& mask, const Operand& target,
                        const Box& box);

} // namespace render
