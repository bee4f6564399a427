#pragma once

#include "dix/protocol/glx.hpp"
#include "src/extensions/glx/tokens.hpp"

namespace extensions::glx {

/// Holds the attributes that a client requests for a new context.
struct ContextAttributes {
    /// This is the major and minor version of OpenGL.
    std::pair<int, int> version{1, 0};
    std::uint32_t render_type = token::rgba_type;
    std::uint32_t flags = 0;
    std::uint32_t profile = token::core_profile_bit;
    std::uint32_t reset_notification = token::no_reset_notification;

    /// Returns whether GLX defines indirect rendering requests for this version and profile of OpenGL.
    bool has_indirect_protocol() const { return version <= std::pair{1, 4} && profile != token::es_profile_bit; }
};

/// Returns the request's attributes. If no GL could create such a context, it throws the error that
/// GLX_ARB_create_context or an extension of it specifies. The client's library decides whether its own GL can.
ContextAttributes checked_context_attributes(const x::glx::CreateContextAttribsARB& request);

} // namespace extensions::glx
