#include "drivers/libinput/buttons.hpp"
#include "drivers/libinput/pressure_curve.hpp"

#include <gmock/gmock.h>
#include <linux/input-event-codes.h>

namespace drivers {
namespace {

using Numbers = std::vector<double>;

/// A press is the button's number, and a release its negative.
std::vector<int> through(DragLock& lock, const std::vector<int>& changes)
{
    std::vector<int> reported;
    for (const int change : changes)
        lock.filter(std::abs(change), change > 0,
                    [&](int button, bool down) { reported.push_back(down ? button : -button); });
    return reported;
}

TEST(Buttons, NumbersSkipTheWheelAndLeadBackToTheirCodes)
{
    EXPECT_EQ(button_number(BTN_RIGHT), 3);
    EXPECT_EQ(button_number(BTN_SIDE), 8);
    EXPECT_EQ(button_number(BTN_TRIGGER), 0);
    EXPECT_EQ(button_code(2), BTN_MIDDLE);
    EXPECT_EQ(button_code(9), BTN_EXTRA);
    EXPECT_EQ(button_code(4), 0);
    EXPECT_EQ(button_code(0), 0);
}

TEST(DragLocks, AMetaButtonLocksTheNextButtonOnce)
{
    DragLock lock;
    ASSERT_TRUE(lock.configure(Numbers{8}));
    EXPECT_THAT(through(lock, {8, -8, 1, -1, 3, -3}), testing::ElementsAre(1, 3, -3));
    EXPECT_THAT(through(lock, {1, -1, 1, -1}), testing::ElementsAre(-1, 1, -1));
}

TEST(DragLocks, APairedButtonTogglesItsTarget)
{
    DragLock lock;
    ASSERT_TRUE(lock.configure(Numbers{8, 1, 9, 3}));
    EXPECT_THAT(through(lock, {8, -8, 9, -9, 8, -8}), testing::ElementsAre(1, 3, -1));
    EXPECT_FALSE(lock.configure(Numbers{8, 1, 9}));
    // A button that was locked can still be released once the lock is off.
    ASSERT_TRUE(lock.configure({}));
    EXPECT_THAT(through(lock, {3, -3, 8}), testing::ElementsAre(-3, 8));
}

TEST(PressureCurves, FollowTheirPointsAndAreFlatBeyondThem)
{
    PressureCurve curve;
    EXPECT_EQ(curve(0.3), 0.3);
    // With x evenly spaced, this one is the cube.
    ASSERT_TRUE(curve.configure(Numbers{0, 0, 1.0 / 3, 0, 2.0 / 3, 0, 1, 1}));
    EXPECT_NEAR(curve(0.3), 0.027, 1e-5);
    ASSERT_TRUE(curve.configure(Numbers{0.2, 0.1, 0.2, 0.1, 0.6, 0.9, 0.6, 0.9}));
    EXPECT_FALSE(curve.configure(Numbers{0.5, 0, 0.4, 0, 1, 1, 1, 1}));
    EXPECT_FALSE(curve.configure(Numbers{0, 0, 0, 2, 1, 1, 1, 1}));
    EXPECT_EQ(curve(0.1), 0.1);
    EXPECT_NEAR(curve(0.4), 0.5, 1e-5);
    EXPECT_EQ(curve(0.7), 0.9);
}

} // namespace
} // namespace drivers
