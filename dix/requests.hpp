#pragma once

/// Each subsystem of the core enters its own request handlers.
namespace dix {

class RequestTable;

void add_access_requests(RequestTable& table);
void add_attribute_requests(RequestTable& table);
void add_colormap_requests(RequestTable& table);
void add_connection_requests(RequestTable& table);
void add_copy_requests(RequestTable& table);
void add_cursor_requests(RequestTable& table);
void add_font_requests(RequestTable& table);
void add_gc_requests(RequestTable& table);
void add_image_requests(RequestTable& table);
void add_pixmap_requests(RequestTable& table);
void add_property_requests(RequestTable& table);
void add_screen_requests(RequestTable& table);
void add_selection_requests(RequestTable& table);
void add_shape_drawing_requests(RequestTable& table);
void add_text_requests(RequestTable& table);
void add_tree_requests(RequestTable& table);

} // namespace dix
