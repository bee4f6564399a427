#pragma once

#include "tests/support/client.hpp"

#include <gtest/gtest.h>

namespace test::limits {

/// How many times `request` succeeds before it gets BadAlloc.
int successes(auto request)
{
    int count = 0;
    int error = 0;
    while (count < 20'000 && (error = request(count)) == 0)
        ++count;
    EXPECT_EQ(error, XCB_ALLOC);
    return count;
}

/// Those across come first.
inline std::vector<xcb_rectangle_t> crossing_stripes(int count)
{
    const auto length = static_cast<std::uint16_t>(2 * count);
    std::vector<xcb_rectangle_t> stripes;
    for (int i = 0; i < 2 * count; ++i) {
        const auto at = static_cast<std::int16_t>(2 * (i % count));
        stripes.push_back(i < count ? xcb_rectangle_t{0, at, length, 1} : xcb_rectangle_t{at, 0, 1, length});
    }
    return stripes;
}

} // namespace test::limits
