#pragma once

#include "src/extensions/glx/config.hpp"

namespace extensions::glx {

void add_config_requests(dix::RequestTable& table);
void add_context_requests(dix::RequestTable& table);
void add_drawable_requests(dix::Server& server);
void add_vendor_requests(dix::RequestTable& table);

/// These two also serve the requests of the SGIX extensions, which have other layouts.
void create_glx_pixmap(Client& client, const x::glx::CreatePixmap& request);
void create_pbuffer(Client& client, const x::glx::CreatePbuffer& request, std::uint32_t width, std::uint32_t height);

/// Throws BadContextTag unless the tag is zero. Only indirect contexts get tags, and the server creates none.
inline void require_no_tag(std::uint32_t tag)
{
    if (tag != 0)
        throw x::glx::BadContextTag{tag};
}

} // namespace extensions::glx
