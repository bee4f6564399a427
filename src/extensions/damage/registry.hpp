#pragma once

#include "src/extensions/damage/damage_object.hpp"

#include <map>

namespace extensions::damage {

/// Holds all damage objects of a server, and tells them of drawing, the oldest first. It listens to drawing only while
/// there are any.
class Registry {
public:
    void add(Damage& damage, dix::Server& server);
    void remove(const Damage& damage);
    /// Serves DamageAdd. As on X.Org, the region is not cut to what can be seen of the drawable.
    void add_reported(dix::Drawable& drawable, const render::Region& region);

private:
    /// An entry starts with what the object watches: a window, or a pixmap's buffer. The address only identifies it.
    using Key = std::pair<const void*, std::uint64_t>;
    using Found = std::vector<Damage*>;

    void note(const render::Canvas& canvas, const render::Box& box, const dix::Window* window);
    void find_watching(const void* watched, Found& found) const;
    void find_below(const dix::Window& window, const render::Canvas& canvas, const render::Box& box,
                    Found& found) const;
    void free_those_of(const dix::Window& window) const;

    std::map<std::uint64_t, Damage*> by_age_;
    std::map<Key, Damage*> by_watched_;
    std::uint64_t last_serial_ = 0;
    /// During add_reported(), this is the buffer whose damage objects have already been told.
    const render::Buffer* reported_ = nullptr;
    std::array<os::Subscription, 2> subscriptions_;
};

} // namespace extensions::damage
