#include "dix/protocol/damage.hpp"
#include "dix/protocol/dri3.hpp"
#include "dix/protocol/present.hpp"
#include "dix/protocol/screensaver.hpp"
#include "dix/window/window.hpp"
#include "tests/unit/fake_gpu.hpp"
#include "tests/unit/lockstep.hpp"
#include "tests/unit/requests.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

namespace test::holds {
namespace {

using namespace requests;
using testing::AllOf;
using testing::Each;
using testing::IsEmpty;
using testing::SizeIs;

constexpr Box all{0, 0, 40, 40};
constexpr std::uint32_t red = 0xff0000;
constexpr std::uint32_t green = 0x00ff00;
constexpr std::uint32_t blue = 0x0000ff;

auto is_all(std::uint32_t pixel)
{
    return AllOf(SizeIs(all.area()), Each(pixel));
}

/// One client has a black window, a pixmap and a red GC. Another has a blue GC.
class Holds : public testing::Test {
protected:
    explicit Holds(const dix::Limits& limits = restless_limits()) : server{display, limits}
    {
        artist.send(show_window(window, root, all, 0) + create_pixmap(pixmap, root, all.size()) +
                    create_gc(gc, root, red) + create_picture(server.core, window_picture, window) +
                    create_picture(server.core, pixmap_picture, pixmap));
        other.send(create_gc(other_gc, root, blue));
        server.settle();
    }

    void start(const std::string& request)
    {
        artist.send(request);
        ASSERT_TRUE(server.run_to_pause());
    }

    /// Returns what the other client gets for its requests, once all is done.
    std::vector<Message> ask(const std::string& requests)
    {
        other.send(requests);
        server.settle();
        return take_messages(other);
    }

    std::vector<std::uint32_t> read(Id drawable) { return pixels_in(ask(get_image(drawable, all)).at(0)); }

    /// Returns whether the other client's requests are done while the artist's is still paused.
    bool goes_ahead(const std::string& requests)
    {
        constexpr std::size_t size_of_keymap_reply = 40;
        other.send(requests + encode<x::QueryKeymap>({}));
        while (!other.has_input() || other.receive().bytes.size() != size_of_keymap_reply)
            server.turn();
        return !server.core.dispatcher.holds.is_empty();
    }

    FakeGpuDisplay display{{.size = {100, 60}}};
    Lockstep server;
    RawClient artist = server.connect();
    RawClient other = server.connect();
    const Id root = artist.root();
    const Id window = artist.new_id();
    const Id pixmap = artist.new_id();
    const Id gc = artist.new_id();
    const Id window_picture = artist.new_id();
    const Id pixmap_picture = artist.new_id();
    const Id other_gc = other.new_id();
};

TEST_F(Holds, AReaderSeesAllOfADrawing)
{
    start(fill(window, gc, all));
    ASSERT_EQ(display.framebuffer().map().at({39, 39}), 0);
    EXPECT_THAT(read(root), is_all(red));
}

TEST_F(Holds, WhatTouchesNoneOfItGoesAhead)
{
    start(fill(window, gc, all));
    EXPECT_TRUE(
        goes_ahead(fill(pixmap, other_gc, {0, 0, 1, 1}) + show_window(other.new_id(), root, {60, 0, 70, 10}, 1)));
}

TEST_F(Holds, ThePointerMoves)
{
    start(fill(window, gc, all));
    const auto mouse = server.input.plug({.name = "mouse"});
    mouse->move_to(0.1, 0.5);
    EXPECT_EQ(server.input.core_pointer().sprite().position.pixel().x, 10);
    EXPECT_FALSE(server.core.dispatcher.holds.is_empty());
}

TEST_F(Holds, AGrabOfTheServerWaits)
{
    start(fill(window, gc, all));
    EXPECT_FALSE(goes_ahead(encode<x::GrabServer>({})));
}

TEST_F(Holds, ADrawingKeepsTheContextThatItStartedWith)
{
    start(fill(window, gc, all));
    EXPECT_TRUE(goes_ahead(set_foreground(gc, green) + encode<x::FreeGC>({u32(gc)})));
    EXPECT_THAT(read(window), is_all(red));
    EXPECT_THAT(take_messages(artist), IsEmpty());
}

TEST_F(Holds, ACompositeOutlastsItsSourceWindow)
{
    ask(fill(window, other_gc, all));
    start(composite(x::render::pict_op::add, window_picture, pixmap_picture, all));
    ask(encode<x::DestroyWindow>({u32(window)}));
    EXPECT_THAT(read(pixmap), is_all(blue));
    EXPECT_THAT(take_messages(artist), IsEmpty());
}

TEST_F(Holds, ADrawingIsFinishedForAClientThatHangsUp)
{
    start(fill(root, gc, all + Point{50, 0}));
    artist.finish();
    EXPECT_THAT(pixels_in(ask(get_image(root, all + Point{50, 0})).at(0)), is_all(red));
}

TEST_F(Holds, DamageComesOnceAtTheEnd)
{
    constexpr int raw_rectangles = 0;
    ask(encode<x::damage::QueryVersion>({u32(1), u32(1)}) +
        encode<x::damage::Create>({u32(other.new_id()), u32(pixmap), u32(raw_rectangles)}));
    for (const std::string& drawing :
         {fill(pixmap, gc, all), composite(x::render::pict_op::add, window_picture, pixmap_picture, all)}) {
        start(drawing);
        while (!server.core.dispatcher.holds.is_empty()) {
            ASSERT_FALSE(other.has_input());
            server.turn();
        }
        const auto events = ask("");
        ASSERT_THAT(events, SizeIs(1));
        EXPECT_EQ(events[0].bytes.substr(16, 8), rectangle(all).bytes);
    }
}

TEST_F(Holds, ATileIsNotMovedToTheGpuUnderAPausedFill)
{
    ask(fill(pixmap, other_gc, all));
    start(set_tile(gc, pixmap) + fill(window, gc, all));
    EXPECT_FALSE(goes_ahead(encode<x::dri3::BufferFromPixmap>({u32(pixmap)})));
    EXPECT_THAT(read(window), is_all(blue));
}

TEST_F(Holds, TheScreenIsNotResizedUnderAPausedDrawing)
{
    start(fill(window, gc, all));
    display.changed.emit({120, 80});
    EXPECT_EQ(display.framebuffer().size().width, 100);
    server.settle();
    EXPECT_EQ(display.framebuffer().size().width, 120);
    EXPECT_THAT(take_messages(artist), IsEmpty());
}

TEST_F(Holds, TheSaversWindowDoesNotAppearUnderAPausedDrawing)
{
    constexpr int background_pixel = 2;
    ask(encode<x::screensaver::SetAttributes>(
        {u32(root), rectangle(all), u32(0), u32(0), u32(background_pixel), u32(green)}));
    start(fill(window, gc, all));
    server.core.saver.activate();
    EXPECT_THAT(read(root), is_all(green));
    EXPECT_THAT(take_messages(artist), IsEmpty());
}

std::string present_at_once(Id window, Id pixmap)
{
    return encode<x::present::Pixmap>({u32(window), u32(pixmap), raw(std::string(28, '\0')),
                                       u32(x::present::option::async), raw(std::string(28, '\0'))});
}

TEST_F(Holds, AFrameIsNotPresentedHalfDrawn)
{
    start(fill(pixmap, gc, all));
    ask(present_at_once(window, pixmap));
    EXPECT_THAT(read(window), is_all(red));
}

class Impatience : public Holds {
protected:
    static dix::Limits impatient_limits()
    {
        dix::Limits limits = restless_limits();
        limits.longest_wait = {};
        return limits;
    }

    Impatience() : Holds{impatient_limits()} {}
};

TEST_F(Impatience, ARequestThatKeepsOthersWaitingEndsWithAnErrorAndALogLine)
{
    testing::internal::CaptureStderr();
    start(fill(window, gc, all));
    EXPECT_EQ(read(window).back(), 0);
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("-maxwait"));
    EXPECT_EQ(take_messages(artist).at(0).error_code(), x::BadAlloc::number);
}

TEST_F(Impatience, ARequestThatNoOneWaitsForRunsToItsEnd)
{
    start(fill(window, gc, all));
    server.settle();
    EXPECT_THAT(read(window), is_all(red));
}

/// The pixmap is in a dma-buf, which the test reads and writes as a GPU would.
class SharedBuffers : public Holds {
protected:
    SharedBuffers() { ask(encode<x::dri3::BufferFromPixmap>({u32(pixmap)})); }

    void draw_on_gpu(std::uint32_t pixel) const
    {
        const std::vector pixels(all.area(), pixel);
        ASSERT_GT(::pwrite(display.last_allocation().get(), pixels.data(), 4 * pixels.size(), 0), 0);
    }

    std::vector<std::uint32_t> read_on_gpu() const
    {
        std::vector<std::uint32_t> pixels(all.area());
        EXPECT_GT(::pread(display.last_allocation().get(), pixels.data(), 4 * pixels.size(), 0), 0);
        for (std::uint32_t& pixel : pixels)
            pixel &= 0xffffff;
        return pixels;
    }
};

TEST_F(SharedBuffers, EveryReaderSeesWhatTheGpuDrew)
{
    constexpr int background_pixmap = 1;
    const std::string readers[] = {
        copy_area(pixmap, window, gc, all, {}),
        composite(x::render::pict_op::src, pixmap_picture, window_picture, all),
        fill(window, gc, all) + composite(x::render::pict_op::in, pixmap_picture, window_picture, all),
        set_tile(gc, pixmap) + fill(window, gc, all),
        encode<x::ChangeWindowAttributes>({u32(window), u32(background_pixmap), u32(pixmap)}) +
            encode<x::ClearArea>({u32(window), rectangle({})}),
        present_at_once(window, pixmap),
    };
    for (std::uint32_t pixel = 1; const std::string& reader : readers) {
        draw_on_gpu(++pixel);
        artist.send(reader);
        server.settle();
        EXPECT_THAT(read(window), is_all(pixel));
        draw_on_gpu(++pixel);
        EXPECT_THAT(read(pixmap), is_all(pixel));
    }
}

TEST_F(SharedBuffers, ARequestWaitsForTheGpuWhileOthersAreServed)
{
    for (std::uint32_t pixel = 1; const std::string& reader : {
                                      copy_area(pixmap, window, gc, all, {}),
                                      composite(x::render::pict_op::src, pixmap_picture, window_picture, all),
                                      present_at_once(window, pixmap),
                                  }) {
        IncoherentCache::is_gpu_busy = true;
        artist.send(reader);
        server.settle();
        EXPECT_THAT(read(window), is_all(pixel - 1));
        draw_on_gpu(pixel);
        IncoherentCache::is_gpu_busy = false;
        IncoherentCache::gpu_finished.emit();
        server.settle();
        EXPECT_THAT(read(window), is_all(pixel++));
    }
}

TEST_F(SharedBuffers, TheGpuSeesWhatEveryWriterDrew)
{
    ask(fill(pixmap, other_gc, all));
    EXPECT_THAT(read_on_gpu(), is_all(blue));
    ask(fill(window, gc, all) + composite(x::render::pict_op::add, window_picture, pixmap_picture, all));
    EXPECT_THAT(read_on_gpu(), is_all(red | blue));
    ask(copy_area(window, pixmap, gc, all, {}));
    EXPECT_THAT(read_on_gpu(), is_all(red));
}

} // namespace
} // namespace test::holds
