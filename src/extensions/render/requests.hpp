#pragma once

#include "dix/dispatch/request_table.hpp"

/// This namespace implements RENDER 0.11. `render` is the layer that does its pixel work.
namespace extensions::xrender {

void add_format_requests(dix::Server& server);
void add_picture_requests(dix::Server& server);
void add_gradient_requests(dix::RequestTable& table);
void add_drawing_requests(dix::RequestTable& table);
void add_glyph_requests(dix::RequestTable& table);
void add_cursor_requests(dix::RequestTable& table);

} // namespace extensions::xrender
