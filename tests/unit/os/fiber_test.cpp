#include "os/fiber.hpp"
#include "os/scope_exit.hpp"

#include <optional>

#include <gmock/gmock.h>

namespace os {
namespace {

TEST(Fiber, AJobGoesOnWhereItPausedAndPassesOnWhatItThrows)
{
    Fiber fiber;
    int steps = 0;
    fiber.start([&] {
        ++steps;
        fiber.pause();
        throw std::runtime_error{"second step"};
    });
    EXPECT_TRUE(fiber.is_paused());
    EXPECT_THROW(fiber.resume(), std::runtime_error);
    fiber.start([&] { ++steps; });
    EXPECT_FALSE(fiber.is_paused());
    EXPECT_EQ(steps, 2);
}

TEST(Fiber, DestroyingOneUnwindsItsJobEvenFromAnother)
{
    std::optional<Fiber> victim{std::in_place};
    std::string story;
    victim->start([&, &fiber = *victim] {
        const ScopeExit end{[&] { story += "unwound"; }};
        fiber.pause();
        story += "went on";
    });
    Fiber{}.start([&] { victim.reset(); });
    EXPECT_EQ(story, "unwound");
}

TEST(Fiber, OutlivesTheThreadThatMadeIt)
{
    std::unique_ptr<Fiber> fiber;
    std::thread{[&] { fiber = std::make_unique<Fiber>(); }}.join();
    bool has_run = false;
    fiber->start([&] { has_run = true; });
    EXPECT_TRUE(has_run);
}

} // namespace
} // namespace os
