#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <span>

namespace drivers {

/// X's number for one of the kernel's buttons, and the reverse. Zero if there is none.
int button_number(std::uint32_t code);
std::uint32_t button_code(int number);

/// Keeps a button down from one click to the next, for people who cannot hold one while they move.
class DragLock {
public:
    using Report = std::function<void(int button, bool down)>;

    /// One number is a button that locks whichever is pressed next. Pairs are buttons, each with the one that it locks.
    /// Nothing, or zero, turns it off. Returns false, and changes nothing, for anything else.
    bool configure(std::span<const double> buttons);

    void filter(int button, bool down, const Report& report);
    /// For when the locked buttons have been released by other means.
    void forget();

private:
    int meta_button_ = 0;
    std::map<int, int> pairs_;
    bool is_armed_ = false;
    std::set<int> locked_;
};

} // namespace drivers
