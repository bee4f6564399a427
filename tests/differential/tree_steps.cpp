#include "tests/differential/tree_steps.hpp"

#include <xcb/shape.h>

namespace test {
namespace {

constexpr std::uint32_t window_tile = id_of(0, 0);
constexpr std::uint32_t gc_24 = id_of(0, 1);
constexpr std::uint32_t gc_32 = id_of(0, 2);
constexpr std::uint32_t pixmap_32 = id_of(0, 3);
constexpr std::uint32_t colormap_32 = id_of(0, 4);
constexpr std::uint32_t visual_24 = first_visual;
constexpr std::uint32_t visual_32 = first_visual + 2;

} // namespace

TreeSteps::TreeSteps(Random& random, Steps& steps, Features features)
    : random_{random}, steps_{steps}, features_{features}
{
    steps.push_back(STEP(0, create_pixmap, 24, window_tile, the_root, 5, 3));
    steps.push_back(STEP(0, create_gc, gc_24, window_tile, 0, Values{}));
    steps.push_back(
        STEP(0, put_image, XCB_IMAGE_FORMAT_Z_PIXMAP, window_tile, gc_24, 5, 3, 0, 0, 0, 24, 60, random.bytes(60)));
    if (features.own_buffers) {
        steps.push_back(STEP(0, create_pixmap, 32, pixmap_32, the_root, 1, 1));
        steps.push_back(STEP(0, create_gc, gc_32, pixmap_32, 0, Values{}));
        steps.push_back(STEP(0, create_colormap, XCB_COLORMAP_ALLOC_NONE, colormap_32, the_root, visual_32));
    }
    for (int i = 0; i < 5; ++i)
        create();
}

TreeSteps::Node& TreeSteps::node()
{
    if (nodes_.empty())
        create();
    return nodes_[random_.between(0, static_cast<int>(nodes_.size()) - 1)];
}

std::uint32_t TreeSteps::window()
{
    return node().id;
}

int TreeSteps::depth_of(std::uint32_t id) const
{
    return id == the_root ? 24 : std::ranges::find(nodes_, id, &Node::id)->depth;
}

bool TreeSteps::holds(std::uint32_t ancestor, std::uint32_t id) const
{
    while (id != the_root && id != ancestor)
        id = std::ranges::find(nodes_, id, &Node::id)->parent;
    return id == ancestor;
}

std::uint32_t TreeSteps::attribute(std::uint32_t bit, int depth, int parent_depth)
{
    switch (bit) {
    case XCB_CW_BACK_PIXMAP:
        return depth == 24 && parent_depth == 24 && !features_.own_buffers ? random_.pick({0U, 1U, window_tile})
               : depth == 24                                               ? window_tile
                                                                           : 0;
    case XCB_CW_BORDER_PIXMAP: return window_tile;
    case XCB_CW_WIN_GRAVITY:
        if (features_.unmap_gravity && random_.one_in(6))
            return XCB_GRAVITY_WIN_UNMAP;
        return features_.contents ? common_gravity_ : random_.between(1, 10);
    case XCB_CW_BACKING_STORE: return XCB_BACKING_STORE_WHEN_MAPPED;
    case XCB_CW_OVERRIDE_REDIRECT: return 1;
    case XCB_CW_EVENT_MASK: return features_.events;
    case XCB_CW_COLORMAP: return depth == 32 ? colormap_32 : the_colormap;
    default: return random_.bits() & 0xffffff;
    }
}

void TreeSteps::create()
{
    const std::uint32_t id = id_of(0, next_index_++);
    const std::uint32_t parent = nodes_.empty() || random_.one_in(2) ? the_root : window();
    const int parent_depth = depth_of(parent);
    const int depth = parent_depth == 0 || random_.one_in(8) ? 0 : features_.own_buffers && random_.one_in(4) ? 32 : 24;

    std::uint32_t mask = XCB_CW_EVENT_MASK | XCB_CW_WIN_GRAVITY | random_.some_of(XCB_CW_OVERRIDE_REDIRECT, 5);
    if (depth != 0) {
        mask |= XCB_CW_COLORMAP;
        mask |= depth == 24 && random_.one_in(3) ? XCB_CW_BACK_PIXMAP : XCB_CW_BACK_PIXEL;
        mask |= depth == 24 && random_.one_in(4) ? XCB_CW_BORDER_PIXMAP : XCB_CW_BORDER_PIXEL;
        mask |= features_.own_buffers ? random_.some_of(XCB_CW_BACKING_STORE, 3) : 0;
    }
    const int reach = parent == the_root ? 100 : 40;
    steps_.push_back(STEP(
        0, create_window, depth, id, parent, random_.between(-10, reach), random_.between(-10, reach),
        random_.between(1, reach), random_.between(1, reach),
        depth == 0 || !features_.borders ? 0 : random_.pick({0, 0, 1, 4}),
        depth == 0 ? XCB_WINDOW_CLASS_INPUT_ONLY : XCB_WINDOW_CLASS_INPUT_OUTPUT, depth == 32 ? visual_32 : visual_24,
        mask, random_.value_list(mask, [&](std::uint32_t bit) { return attribute(bit, depth, parent_depth); })));
    nodes_.push_back({id, parent, depth});
    if (features_.shapes)
        steps_.push_back(STEP(0, shape_select_input, id, true));
    if (!random_.one_in(5))
        steps_.push_back(STEP(0, map_window, id));
}

void TreeSteps::prepare_resize(const Node& target)
{
    // Xvfb loses, and exposes, pixels that it overwrites while it moves others in another direction.
    const bool is_leaf = std::ranges::count(nodes_, target.id, &Node::parent) == 0;
    const std::uint32_t gravity =
        is_leaf || !features_.contents ? random_.between(0, 10) : random_.pick({0, common_gravity_});
    if (target.depth != 0)
        steps_.push_back(STEP(0, change_window_attributes, target.id, XCB_CW_BIT_GRAVITY, Values{gravity}));
}

void TreeSteps::configure(int client)
{
    const Node target = node();
    const Node other = node();
    std::uint32_t mask =
        random_.some_of(XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y, 2) |
        random_.some_of(XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT | XCB_CONFIG_WINDOW_STACK_MODE, 3);
    if (target.depth != 0)
        mask |= random_.some_of(features_.borders ? XCB_CONFIG_WINDOW_BORDER_WIDTH : 0, 6);
    if ((mask & XCB_CONFIG_WINDOW_STACK_MODE) && other.parent == target.parent && other.id != target.id)
        mask |= XCB_CONFIG_WINDOW_SIBLING;
    if (mask & (XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT))
        prepare_resize(target);
    steps_.push_back(STEP(client, configure_window, target.id, mask,
                          random_.value_list(mask, [&](std::uint32_t bit) -> std::uint32_t {
                              switch (bit) {
                              case XCB_CONFIG_WINDOW_X:
                              case XCB_CONFIG_WINDOW_Y: return random_.between(-20, 80);
                              case XCB_CONFIG_WINDOW_SIBLING: return other.id;
                              case XCB_CONFIG_WINDOW_BORDER_WIDTH:
                              case XCB_CONFIG_WINDOW_STACK_MODE: return random_.between(0, 4);
                              default: return random_.between(1, 90);
                              }
                          })));
}

void TreeSteps::reparent(int client)
{
    const std::uint32_t parent = window_or_root();
    Node& child = node();
    steps_.push_back(STEP(client, reparent_window, child.id, parent, random_.between(-5, 40), random_.between(-5, 40)));
    if (!holds(child.id, parent) && (depth_of(parent) != 0 || child.depth == 0))
        child.parent = parent;
}

void TreeSteps::reshape()
{
    const Node target = node();
    const int kind = random_.between(0, 2);
    const int count = random_.between(0, 4);
    const int operation = random_.between(0, 4);
    switch (random_.between(0, 5)) {
    case 0:
        // SHAPE's events go to each client that has selected them.
        steps_.push_back(STEP(2, shape_select_input, target.id, !random_.one_in(3)));
        steps_.push_back(STEP(2, shape_input_selected, window()));
        return steps_.push_back(STEP(0, shape_mask, XCB_SHAPE_SO_SET, kind, target.id, 0, 0, XCB_NONE));
    case 1:
        return steps_.push_back(STEP(0, shape_offset, kind, target.id, random_.between(-9, 9), random_.between(-9, 9)));
    case 2:
        return steps_.push_back(
            STEP(0, shape_combine, random_.between(0, 4), kind, random_.between(0, 2), target.id, 3, -2, window()));
    default:
        steps_.push_back(STEP(0, shape_rectangles, operation, kind, XCB_CLIP_ORDERING_UNSORTED, target.id, 1, 2, count,
                              random_.rectangles(count, 40)));
        steps_.push_back(STEP(0, shape_get_rectangles, target.id, kind));
        steps_.push_back(tidied(STEP(0, shape_query_extents, target.id), [](auto& reply) {
            forget_place_if_empty(reply, 12);
            forget_place_if_empty(reply, 20);
        }));
    }
}

void TreeSteps::destroy(bool children_only)
{
    const std::uint32_t id = window();
    steps_.push_back(children_only ? STEP(0, destroy_subwindows, id) : STEP(0, destroy_window, id));
    std::vector<Node> kept;
    for (const Node& each : nodes_)
        if (!holds(id, each.id) || (children_only && each.id == id))
            kept.push_back(each);
    nodes_ = kept;
}

void TreeSteps::change(int client)
{
    switch (random_.between(0, features_.shapes ? 24 : 19)) {
    case 0:
    case 1: return create();
    case 2:
    case 3:
    case 4: return steps_.push_back(STEP(client, map_window, window()));
    case 5: return steps_.push_back(STEP(client, unmap_window, window()));
    case 6: return steps_.push_back(STEP(client, map_subwindows, window_or_root()));
    case 7:
        return steps_.push_back(random_.one_in(2) ? STEP(client, unmap_subwindows, window())
                                                  : STEP(client, query_tree, window_or_root()));
    case 8: return steps_.push_back(STEP(client, circulate_window, random_.between(0, 1), window_or_root()));
    case 9: return reparent(client);
    case 10: return random_.one_in(2) ? destroy(random_.one_in(3)) : create();
    case 20:
    case 21:
    case 22:
    case 23:
    case 24: return reshape();
    default: return configure(client);
    }
}

void TreeSteps::scribble()
{
    const Node target = node();
    if (target.depth == 0)
        return;
    const std::uint32_t gc = target.depth == 32 ? gc_32 : gc_24;
    steps_.push_back(STEP(0, change_gc, gc, XCB_GC_FOREGROUND, Values{random_.bits()}));
    steps_.push_back(STEP(0, poly_fill_rectangle, target.id, gc, 3, random_.rectangles(3, 40)));
}

} // namespace test
