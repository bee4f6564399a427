#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <span>

namespace drivers {

/// These convert between the kernel's button codes and X's button numbers. They return zero if there is no equivalent.
int button_number(std::uint32_t code);
std::uint32_t button_code(int number);

/// Keeps a button down from one click to the next, for people who cannot hold one while they move.
class DragLock {
public:
    using Report = std::function<void(int button, bool down)>;

    /// Sets the lock buttons. A single number names a button that locks whichever button is pressed next. In a list of
    /// pairs, the first button of each pair locks the second. An empty list or a single zero disables drag lock. For
    /// any other list, it returns false and changes nothing.
    bool configure(std::span<const double> buttons);

    void filter(int button, bool down, const Report& report);
    /// Clears all locks without reporting releases. Call it when the buttons have been released by other means.
    void forget();

private:
    int meta_button_ = 0;
    std::map<int, int> pairs_;
    bool is_armed_ = false;
    std::set<int> locked_;
};

} // namespace drivers
