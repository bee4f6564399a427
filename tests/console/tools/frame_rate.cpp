/// frame_rate X...: moves a window to each place in turn, and prints the rate in hertz at which Present counts its
/// frames there. It fails if the count jumps on the way.
#include "tests/console/tools/present_window.hpp"

#include <cmath>
#include <iostream>
#include <span>

int main(int argc, char** argv)
try {
    const tools::PresentWindow window{0, 0};
    auto last = window.frame(0);
    for (const char* place : std::span{argv + 1, argv + argc}) {
        const int x = std::stoi(place);
        xcb_configure_window(window.connection, window.id, XCB_CONFIG_WINDOW_X, &x);
        const auto first = window.frame(last.msc + 1);
        // No monitor has a frame each millisecond.
        if (first.msc <= last.msc || first.msc - last.msc > 2 + (first.ust - last.ust) / 1000)
            throw std::runtime_error{"the count has jumped"};
        last = window.frame(first.msc + 20);
        const double seconds = static_cast<double>(last.ust - first.ust) / 1e6;
        std::cout << std::lround(static_cast<double>(last.msc - first.msc) / seconds) << " Hz ";
    }
    std::cout << '\n';
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return EXIT_FAILURE;
}
