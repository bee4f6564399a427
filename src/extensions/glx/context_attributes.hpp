#pragma once

#include "dix/protocol/glx.hpp"
#include "src/extensions/glx/tokens.hpp"

namespace extensions::glx {

/// What a client asks of a new context.
struct ContextAttributes {
    /// The major and the minor version of OpenGL.
    std::pair<int, int> version{1, 0};
    std::uint32_t render_type = token::rgba_type;
    std::uint32_t flags = 0;
    std::uint32_t profile = token::core_profile_bit;
    std::uint32_t reset_notification = token::no_reset_notification;

    /// Whether GLX defines requests for this kind of OpenGL.
    bool has_indirect_protocol() const { return version <= std::pair{1, 4} && profile != token::es_profile_bit; }
};

/// Reads the request's attributes. Throws the error that GLX_ARB_create_context and the extensions that build on it
/// give for a context that no GL could make. Whether this GL can make it is for the client's library to say.
ContextAttributes checked_context_attributes(const x::glx::CreateContextAttribsARB& request);

} // namespace extensions::glx
