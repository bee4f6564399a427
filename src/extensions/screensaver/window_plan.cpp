#include "src/extensions/screensaver/window_plan.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/cursor/cursor.hpp"
#include "dix/server.hpp"
#include "dix/window/tree.hpp"

namespace extensions::screensaver {
namespace {

constexpr x::Id copy_from_parent = 0;
constexpr std::uint32_t input_only_attributes =
    x::cw::win_gravity | x::cw::event_mask | x::cw::dont_propagate | x::cw::override_redirect | x::cw::cursor;

} // namespace

WindowPlan::WindowPlan(dix::Client& client, dix::Screen& screen, const x::screensaver::SetAttributes& request)
    : client_{&client},
      root_{screen.root()},
      geometry_{{request.x, request.y}, {request.width, request.height}, request.border_width},
      visual_{request.visual == copy_from_parent ? &root_.visual() : screen.find_visual(request.visual)},
      depth_{request.depth},
      event_mask_{request.value_list.event_mask.value_or(0)}
{
    if (request.width == 0 || request.height == 0)
        throw x::BadValue{0};
    const auto& list = request.value_list;
    if (request.class_ == x::WindowClass::input_only) {
        if (!visual_ || depth_ != 0 || request.border_width != 0 || (request.value_mask & ~input_only_attributes))
            throw x::BadMatch{};
    } else {
        depth_ = depth_ != 0 ? depth_ : root_.depth();
        if (!visual_ || visual_->depth != depth_)
            throw x::BadMatch{};
        read_colors(list);
    }
    attributes_.bit_gravity = list.bit_gravity.value_or(attributes_.bit_gravity);
    attributes_.win_gravity = list.win_gravity.value_or(attributes_.win_gravity);
    attributes_.backing_store = list.backing_store.value_or(attributes_.backing_store);
    attributes_.backing_planes = list.backing_planes.value_or(attributes_.backing_planes);
    attributes_.backing_pixel = list.backing_pixel.value_or(attributes_.backing_pixel);
    attributes_.save_under = list.save_under.value_or(false);
    attributes_.do_not_propagate = list.do_not_propogate_mask.value_or(0);
    attributes_.cursor = share(client.find_unless_none<dix::Cursor>(list.cursor.value_or(x::none), dix::Access::use));
    attributes_.override_redirect = true;
}

dix::Filling WindowPlan::tile(x::Id pixmap_id) const
{
    auto& pixmap = client_->find<dix::Pixmap>(pixmap_id, dix::Access::read);
    pixmap.require_format(root_.screen(), depth_);
    return {.kind = dix::Filling::Kind::tile, .tile = share(&pixmap)};
}

void WindowPlan::read_colors(const x::screensaver::SetAttributes::ValueList& list)
{
    using Kind = dix::Filling::Kind;
    const auto inherited = [&](dix::Filling filling) {
        if (depth_ != root_.depth())
            throw x::BadMatch{};
        return filling;
    };
    if (const x::Id id = list.background_pixmap.value_or(x::none); id != x::none)
        attributes_.background = id == x::back_pixmap::parent_relative ? inherited({Kind::parent_relative}) : tile(id);
    if (list.background_pixel)
        attributes_.background = {Kind::pixel, *list.background_pixel};

    if (list.border_pixel)
        attributes_.border = {Kind::pixel, *list.border_pixel};
    else if (const x::Id id = list.border_pixmap.value_or(copy_from_parent); id != copy_from_parent)
        attributes_.border = tile(id);
    else
        attributes_.border = inherited(root_.attributes.border);

    const x::Id id = list.colormap.value_or(copy_from_parent);
    attributes_.colormap =
        id == copy_from_parent ? root_.attributes.colormap.get() : &client_->find<dix::Colormap>(id, dix::Access::use);
    if (!attributes_.colormap || &attributes_.colormap->visual() != visual_)
        throw x::BadMatch{};
}

dix::Window& WindowPlan::show(x::Id id) const
{
    dix::Screen& screen = root_.screen();
    auto& window = screen.server().resources.create<dix::Window>(id, screen, &root_, geometry_, *visual_, depth_);
    window.attributes = attributes_;
    add_to_tree(window);
    if (client_)
        window.selections.select(*client_, event_mask_);
    map_window(window, nullptr);
    return window;
}

} // namespace extensions::screensaver
