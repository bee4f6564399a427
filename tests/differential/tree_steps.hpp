#pragma once

#include "tests/differential/steps.hpp"

namespace test {

/// Makes up requests that build and change a window tree, all of whose windows belong to client 0.
class TreeSteps {
public:
    struct Features {
        /// What client 0 selects on each window.
        std::uint32_t events = 0;
        /// Whether pixels or exposures are compared. Xvfb loses the contents of children whose gravities differ.
        bool contents = false;

        bool borders = true;
        bool unmap_gravity = false;
        bool shapes = false;
        /// Backing store and depth 32, which give windows surfaces of their own.
        bool own_buffers = false;
    };

    TreeSteps(Random& random, Steps& steps, Features features);

    /// One that exists, as far as is known.
    std::uint32_t window();
    std::uint32_t window_or_root() { return random_.one_in(4) ? the_root : window(); }

    void create();
    /// Some request that changes the tree.
    void change(int client = 0);
    /// Draws on a window, so that it shows whether its contents are kept and where they go.
    void scribble();

private:
    struct Node {
        std::uint32_t id;
        std::uint32_t parent;
        int depth;
    };

    Node& node();
    bool holds(std::uint32_t ancestor, std::uint32_t id) const;
    std::uint32_t attribute(std::uint32_t bit, int depth, int parent_depth);
    void prepare_resize(const Node& target);
    void configure(int client);
    void reparent(int client);
    void reshape();
    void destroy(bool children_only);
    int depth_of(std::uint32_t id) const;

    Random& random_;
    Steps& steps_;
    Features features_;
    std::vector<Node> nodes_;
    int next_index_ = 16;
    int common_gravity_ = random_.between(1, 10);
};

} // namespace test
