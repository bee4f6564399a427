#include "src/extensions/glx/context_attributes.hpp"

namespace extensions::glx {
namespace {

void require_one_of(std::uint32_t value, std::initializer_list<std::uint32_t> allowed)
{
    if (std::ranges::count(allowed, value) == 0)
        throw x::BadValue{value};
}

void read_context_attribute(const x::glx::CreateContextAttribsARB& request, std::uint32_t name, std::uint32_t value,
                            ContextAttributes& attributes)
{
    const bool has_config = request.fbconfig != x::none;
    switch (name) {
    case token::context_major_version: attributes.version.first = static_cast<int>(value); break;
    case token::context_minor_version: attributes.version.second = static_cast<int>(value); break;
    case token::context_flags: attributes.flags = value; break;
    case token::context_profile_mask: attributes.profile = value; break;
    case token::context_release_behavior: require_one_of(value, {0, token::release_behavior_flush}); break;
    case token::context_no_error: break;
    case token::reset_notification_strategy:
        require_one_of(value, {token::no_reset_notification, token::lose_context_on_reset});
        attributes.reset_notification = value;
        break;
    case token::render_type:
        if (!has_config)
            throw x::BadValue{name};
        attributes.render_type = value;
        break;
    case token::screen:
        if (has_config || value != request.screen)
            throw x::BadValue{name};
        break;
    default:
        // The library of a direct context may know attributes that the server does not.
        if (!request.is_direct)
            throw x::BadValue{name};
    }
}

/// Versions from 4.0 on may still be released, so all of them count.
bool is_opengl_version(std::pair<int, int> version)
{
    constexpr std::array last_minor{5, 1, 3};
    const auto [major, minor] = version;
    return major >= 1 && minor >= 0 && (major > std::ssize(last_minor) || minor <= last_minor.at(major - 1));
}

} // namespace

ContextAttributes checked_context_attributes(const x::glx::CreateContextAttribsARB& request)
{
    ContextAttributes attributes;
    for (std::size_t i = 0; i < request.attribs.size(); i += 2)
        read_context_attribute(request, request.attribs[i], request.attribs[i + 1], attributes);

    if (!is_opengl_version(attributes.version))
        throw x::BadMatch{};
    require_one_of(attributes.render_type, {token::rgba_type, token::color_index_type, token::rgba_float_type,
                                            token::rgba_unsigned_float_type});
    const bool is_from_opengl_3 = attributes.version.first >= 3;
    if (attributes.render_type == token::color_index_type && is_from_opengl_3)
        throw x::BadMatch{};
    if ((attributes.flags & token::forward_compatible_bit) && !is_from_opengl_3)
        throw x::BadMatch{};
    if (attributes.flags & ~(token::debug_bit | token::forward_compatible_bit | token::robust_access_bit))
        throw x::BadValue{attributes.flags};
    if (!std::has_single_bit(attributes.profile) || attributes.profile > token::es_profile_bit)
        throw x::glx::BadGLXBadProfileARB{attributes.profile};
    return attributes;
}

} // namespace extensions::glx
