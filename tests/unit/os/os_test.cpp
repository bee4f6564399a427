#include "os/byte_queue.hpp"
#include "os/event_loop.hpp"
#include "os/log.hpp"
#include "os/signal.hpp"
#include "os/text.hpp"
#include "os/weak.hpp"

#include <deque>
#include <random>

#include <gmock/gmock.h>
#include <sys/eventfd.h>

namespace os {
namespace {

using testing::ElementsAre;

TEST(ByteQueue, ActsLikeADeque)
{
    std::mt19937 random{1};
    ByteQueue queue;
    std::deque<std::uint8_t> model;
    for (int round = 0; round < 300; ++round) {
        const std::size_t added = random() % 3000;
        std::generate_n(queue.extend(added), added, [&] { return model.emplace_back(random()); });
        const std::size_t taken = random() % (model.size() + 1);
        queue.consume(taken);
        model.erase(model.begin(), model.begin() + taken);
        ASSERT_TRUE(std::ranges::equal(queue.bytes(), model));
    }
}

TEST(Signal, ListenersMayComeAndGoWhileItIsEmitted)
{
    Signal<int> signal;
    std::vector<int> heard;
    Subscription second;
    Subscription late;
    const Subscription first = signal.subscribe([&](int value) {
        heard.push_back(value);
        second.reset();
        if (!late)
            late = signal.subscribe([&](int again) { heard.push_back(100 + again); });
    });
    second = signal.subscribe([&](int) { heard.push_back(-1); });
    signal.emit(1);
    signal.emit(2);
    EXPECT_THAT(heard, ElementsAre(1, 2, 102));
}

TEST(Weak, EmptiesWhenItsObjectGoes)
{
    struct Thing : Trackable {};
    std::optional<Thing> thing{std::in_place};
    const Weak<Thing> weak{&*thing};
    EXPECT_EQ(weak.get(), &*thing);
    thing.emplace();
    EXPECT_FALSE(weak);
}

TEST(EventLoop, TimersFireInOrderAndCanBeStopped)
{
    EventLoop loop;
    std::vector<int> fired;
    Timer stopped{loop, [&] { fired.push_back(0); }};
    Timer later{loop, [&] { fired.push_back(2); }};
    Timer sooner{loop, [&] {
                     fired.push_back(1);
                     stopped.stop();
                 }};
    sooner.start({});
    stopped.start(std::chrono::milliseconds{1});
    later.start(std::chrono::milliseconds{2});
    while (later.running())
        loop.run_once();
    EXPECT_THAT(fired, ElementsAre(1, 2));
}

TEST(EventLoop, ACallbackMayDestroyWatchesThatAreReady)
{
    EventLoop loop;
    const Fd descriptors[] = {Fd{::eventfd(1, 0)}, Fd{::eventfd(1, 0)}};
    std::optional<Watch> watches[2];
    int calls = 0;
    for (int i = 0; i < 2; ++i)
        watches[i].emplace(loop, descriptors[i].get(), [&](Readiness) {
            for (auto& watch : watches)
                watch.reset();
            ++calls;
        });
    loop.run_once();
    EXPECT_EQ(calls, 1);
}

TEST(Text, JoinedKeepsEmptyParts)
{
    using Parts = std::vector<std::string>;
    EXPECT_EQ(joined(Parts{}, ", "), "");
    EXPECT_EQ(joined(Parts{"a"}, ", "), "a");
    EXPECT_EQ(joined(Parts{"", "b", ""}, ", "), ", b, ");
}

TEST(Log, TextStaysText)
{
    EXPECT_EQ(log::printable("a\nb\x1b[2J\x7f"), "a\\x0ab\\x1b[2J\\x7f");
    EXPECT_EQ(log::printable("größe €"), "größe €");
    EXPECT_EQ(log::printable("\xc2\x9b \xff \xe2\x82"), "\\xc2\\x9b \\xff \\xe2\\x82");
}

} // namespace
} // namespace os
