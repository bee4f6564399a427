#pragma once

#include "render/canvas.hpp"

#include <map>

namespace dix {

/// Lists what an action reads and writes: regions of buffers, and whole objects such as a window's place in the tree.
/// Two actions conflict if one writes something that the other reads or writes.
class Claims {
public:
    /// The area is in the buffer's coordinates.
    void add(const render::Buffer& buffer, render::Region area, render::Access access);
    void add_object(const void* object, render::Access access);
    /// Keeps something alive for as long as the claims stand.
    void keep(std::shared_ptr<const void> object) { kept_.push_back(std::move(object)); }

    bool has_pixels() const { return !areas_.empty(); }
    bool conflicts_with(const Claims& other) const;

private:
    struct Area {
        const render::Buffer* buffer;
        render::Region region;
        render::Access access;
    };

    std::vector<Area> areas_;
    std::map<const void*, render::Access> objects_;
    std::vector<std::shared_ptr<const void>> kept_;
};

} // namespace dix
