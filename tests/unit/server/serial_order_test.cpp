// Several clients draw, read, change windows and disconnect at once, while every drawing pauses wherever it can. Their
// replies, their errors and the final pixels must be those that another server gives when it runs the same requests one
// after the other, without any pause.

#include "dix/protocol/composite.hpp"
#include "dix/protocol/dbe.hpp"
#include "dix/protocol/dri3.hpp"
#include "dix/protocol/shape.hpp"
#include "tests/unit/fake_gpu.hpp"
#include "tests/unit/lockstep.hpp"
#include "tests/unit/requests.hpp"

#include <random>

#include <gtest/gtest.h>

namespace test::serial_order {
namespace {

using namespace requests;

constexpr std::size_t client_count = 4;
constexpr std::size_t requests_each = 60;
constexpr Box screen{0, 0, 64, 48};

/// Each client makes these, and all use them.
struct Belongings {
    Id window;
    Id child;
    Id back_buffer;
    Id pixmap;
    Id tile;
    Id gc;
    Id tile_gc;
    Id window_picture;
    Id pixmap_picture;
};

class Scene {
public:
    explicit Scene(const dix::Limits& limits) : server{display, limits}
    {
        for (int index = 0; index < static_cast<int>(client_count); ++index) {
            RawClient& client = clients.emplace_back(server.connect());
            const auto id = [&] { return client.new_id(); };
            const Belongings& own = all.emplace_back(Belongings{id(), id(), id(), id(), id(), id(), id(), id(), id()});
            client.send(show_window(own.window, client.root(), Box::at({index * 9, index * 5}, {32, 28}),
                                    0x102030 * index, index == 1) +
                        show_window(own.child, own.window, {4, 4, 14, 14}, 0x808080) +
                        encode<x::dbe::AllocateBackBuffer>({u32(own.window), u32(own.back_buffer), u32(0)}) +
                        create_pixmap(own.pixmap, client.root(), {32, 32}) +
                        create_pixmap(own.tile, client.root(), {9, 7}) +
                        create_gc(own.gc, client.root(), 0xff << index) +
                        create_gc(own.tile_gc, client.root(), 0xff00 << index) +
                        create_picture(server.core, own.window_picture, own.window) +
                        create_picture(server.core, own.pixmap_picture, own.pixmap));
            server.settle();
            EXPECT_FALSE(client.has_input());
        }
    }

    /// Returns each client's replies and errors so far, and then the screen and each pixmap.
    std::vector<std::string> outcome()
    {
        collect();
        std::vector<std::string> result = answers_;
        const RawClient witness = server.connect();
        witness.send(get_image(witness.root(), screen));
        for (const Belongings& own : all)
            witness.send(get_image(own.pixmap, {0, 0, 32, 32}) + get_image(own.back_buffer, {0, 0, 8, 8}));
        server.settle();
        for (const Message& message : take_messages(witness))
            result.push_back(message.bytes);
        return result;
    }

    void collect()
    {
        for (std::size_t index = 0; index < client_count; ++index)
            for (const Message& message : take_messages(clients[index]))
                answers_[index] += message.bytes;
    }

    FakeGpuDisplay display{{.size = screen.size()}};
    Lockstep server;
    std::vector<RawClient> clients;
    std::vector<Belongings> all;

private:
    std::vector<std::string> answers_{client_count};
};

/// Makes up requests about anyone's resources, which may be gone by the time that they run.
class Author {
public:
    Author(unsigned seed, const Scene& scene) : random_{seed}, all_{scene.all}, root_{scene.clients[0].root()} {}

    std::string request() { return below(5) < 3 ? drawing() : below(3) == 0 ? reading() : change(); }
    int below(int limit) { return static_cast<int>(random_() / 16 % limit); }

private:
    const Belongings& anyone() { return all_[below(client_count)]; }
    Id window() { return std::array{anyone().window, anyone().window, anyone().child}[below(3)]; }
    Id drawable() { return std::array{window(), window(), anyone().pixmap, anyone().back_buffer, root_}[below(5)]; }
    Id picture() { return below(2) ? anyone().window_picture : anyone().pixmap_picture; }
    Point point() { return {below(30) - 4, below(24) - 4}; }
    Box box() { return Box::at(point(), {1 + below(40), 1 + below(30)}); }
    Field corner() { return raw(bytes_of({u32(below(40 << 16)), u32(below(30 << 16))})); }

    std::string drawing()
    {
        const Field gc = u32(anyone().gc);
        switch (below(10)) {
        case 0: return fill(anyone().tile, anyone().tile_gc, Box::at({below(4), below(4)}, {below(9), below(7)}));
        case 1:
        case 2: return copy_area(drawable(), drawable(), gc.value, box(), point());
        case 3: return encode<x::PolyLine>({u32(drawable()), gc, place(point()), place(point()), place(point())});
        case 4: return encode<x::PolyFillArc>({u32(drawable()), gc, rectangle(box()), u16(0), u16(below(23040))});
        case 5: return composite(std::array{1, 3, 12}[below(3)], picture(), picture(), box(), point());
        case 6:
            return encode<x::render::FillRectangles>(
                {u32(3), u32(picture()), u32(below(0x8000)), u32(0x90004000), rectangle(box()), rectangle(box())});
        case 7:
            return encode<x::render::Triangles>(
                {u32(3), u32(picture()), u32(picture()), u32(0), u32(0), corner(), corner(), corner()});
        default: return encode<x::PolyFillRectangle>({u32(drawable()), gc, rectangle(box()), rectangle(box())});
        }
    }

    std::string reading()
    {
        return get_image(drawable(), Box::at({below(3), below(3)}, {8 + below(16), 8 + below(16)}),
                         below(3) ? x::ImageFormat::z_pixmap : x::ImageFormat::xy_pixmap);
    }

    std::string change()
    {
        constexpr int function_foreground_width_and_fill = 0x115;
        constexpr int place_size_and_stacking = 0x4f;
        const Box to = box();
        switch (below(15)) {
        case 0:
        case 1:
            return encode<x::ChangeGC>({u32(anyone().gc), u32(function_foreground_width_and_fill),
                                        u32(below(2) ? 3 : 6), u32(below(1 << 24)), u32(below(7)), u32(0)});
        case 2: return set_tile(anyone().gc, anyone().tile);
        case 3:
        case 4:
            return encode<x::ConfigureWindow>({u32(window()), u32(place_size_and_stacking), u32(to.x1), u32(to.y1),
                                               u32(to.width() + 8), u32(to.height() + 8), u32(below(2))});
        case 5: return encode<x::UnmapWindow>({u32(window())});
        case 6: return encode<x::MapWindow>({u32(window())});
        case 7: return encode<x::ClearArea>({u32(window()), rectangle(to)});
        case 8: return encode<x::ReparentWindow>({u32(anyone().child), u32(anyone().window), place(point())});
        case 9: return encode<x::shape::Rectangles>({u32(0), u32(window()), u32(0), rectangle(to), rectangle(box())});
        case 10: return encode<x::composite::RedirectWindow>({u32(window()), u32(below(2))});
        case 11: return encode<x::dbe::SwapBuffers>({u32(1), u32(anyone().window), u32(1 + below(3))});
        case 12: return encode<x::dri3::BufferFromPixmap>({u32(below(2) ? anyone().tile : anyone().pixmap)});
        case 13: return encode<x::render::ChangePicture>({u32(picture()), u32(1), u32(below(4))});
        default:
            return below(3) ? encode<x::DestroyWindow>({u32(anyone().child)})
                            : encode<x::FreePixmap>({u32(anyone().pixmap)});
        }
    }

    std::minstd_rand random_;
    const std::vector<Belongings>& all_;
    Id root_;
};

/// A step is a client's next request, or its close-down.
struct Step {
    std::size_t client;
    /// This is zero for a close-down.
    std::uint32_t sequence;

    bool operator==(const Step&) const = default;
};

/// Notes the order in which steps start. A request that has to wait starts again, and so moves to the end.
class OrderWatch {
public:
    explicit OrderWatch(dix::Server& server)
    {
        for (std::size_t index = 0; const auto& client : server.dispatcher.clients()) {
            subscriptions_.push_back(client->accessing.subscribe(
                [this, index, &client = *client](auto&&...) { note({index, client.sequence()}); }));
            subscriptions_.push_back(server.signals.client_closing.subscribe(
                [this, index, base = client->owner().base](dix::Client& closing) {
                    if (closing.owner().base == base)
                        note({index, 0});
                }));
            // A request whose first lookup fails is seen only by its error.
            subscriptions_.push_back(server.dispatcher.traffic.message.subscribe(
                [this, index, base = client->owner().base](dix::Client& to, wire::Bytes message) {
                    if (to.owner().base == base && message[0] == wire::error_code)
                        note({index, to.sequence()});
                }));
            ++index;
        }
    }

    std::vector<Step> steps;

private:
    void note(Step step)
    {
        std::erase(steps, step);
        steps.push_back(step);
    }

    std::vector<os::Subscription> subscriptions_;
};

class SerialOrder : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Seeds, SerialOrder, testing::Range(1U, 25U));

TEST_P(SerialOrder, ExplainsAllThatClientsSee)
{
    Scene together{restless_limits(GetParam() % 2 ? 1 : 16)};
    Author author{GetParam(), together};
    std::vector<std::vector<std::string>> scripts(client_count);
    std::vector<Step> order;
    int paused_turns = 0;
    {
        const OrderWatch watch{together.server.core};
        for (std::size_t index = 0; index < client_count; ++index) {
            const bool leaves = index >= 2;
            std::generate_n(std::back_inserter(scripts[index]), requests_each - (leaves ? author.below(40) : 0),
                            [&] { return author.request(); });
            for (const std::string& request : scripts[index])
                together.clients[index].send(request);
            if (leaves)
                together.clients[index].finish();
        }
        do {
            together.server.turn();
            together.collect();
            paused_turns += together.server.core.dispatcher.holds.is_empty() ? 0 : 1;
        } while (together.server.core.dispatcher.has_work());
        together.server.settle();
        order = watch.steps;
    }
    EXPECT_GT(paused_turns, 50);

    Scene in_turn{{}};
    std::vector<std::size_t> done(client_count);
    for (const auto [client, sequence] : order) {
        if (sequence == 0)
            in_turn.clients[client].finish();
        else
            in_turn.clients[client].send(scripts[client].at(done[client]++));
        in_turn.server.settle();
        in_turn.collect();
    }
    const auto seen = together.outcome();
    const auto expected = in_turn.outcome();
    for (std::size_t index = 0; index < client_count; ++index)
        EXPECT_EQ(done[index], scripts[index].size());
    for (std::size_t part = 0; part < expected.size(); ++part)
        EXPECT_TRUE(seen.at(part) == expected[part]) << "part " << part;
}

} // namespace
} // namespace test::serial_order
