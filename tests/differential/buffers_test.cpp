#include "tests/differential/raw_steps.hpp"
#include "tests/differential/rig.hpp"
#include "tests/differential/tree_steps.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xcb/present.h>
#include <xcb/shm.h>
#include <xcb/sync.h>
#include <xcb/xfixes.h>

/// The extensions that bring whole images to a window: MIT-SHM, Present and DOUBLE-BUFFER.
namespace test::buffers {
namespace {

constexpr std::uint32_t window = id_of(1, 0);
constexpr std::uint32_t context = id_of(1, 1);
constexpr std::uint32_t buffer = id_of(1, 2);
constexpr std::uint32_t segment = id_of(1, 3);
constexpr std::uint32_t region = id_of(1, 4);
constexpr std::uint32_t fence = id_of(1, 5);
constexpr std::uint32_t event_context = id_of(1, 6);

/// A window of 40 by 30 pixels that a child and a sibling partly cover.
Steps with_window(Random& random)
{
    Steps steps;
    for (const std::uint32_t id : {window, id_of(1, 10), id_of(1, 11)}) {
        steps.push_back(STEP(1, create_window, 0, id, id == id_of(1, 10) ? window : the_root, random.between(0, 30),
                             random.between(0, 20), id == window ? 40 : 9, id == window ? 30 : 9, 1, 0, 0,
                             XCB_CW_BACK_PIXEL | XCB_CW_BIT_GRAVITY, Values{random.bits() & 0xffffff, 0}));
        steps.push_back(STEP(1, map_window, id));
    }
    steps.push_back(STEP(1, create_gc, context, window, XCB_GC_GRAPHICS_EXPOSURES, Values{0}));
    return steps;
}

void scribble_on(std::uint32_t drawable, Random& random, Steps& steps)
{
    steps.push_back(STEP(1, change_gc, context, XCB_GC_FOREGROUND, Values{random.bits() & 0xffffff}));
    steps.push_back(STEP(1, poly_fill_rectangle, drawable, context, 2, random.rectangles(2, 30)));
}

Step attach(const std::vector<std::uint8_t>& contents)
{
    return {fmt::format("attach {} bytes", contents.size()), 1, [=](Side& side) {
                const os::Fd file{::memfd_create("segment", MFD_CLOEXEC)};
                file.write_all({reinterpret_cast<const char*>(contents.data()), contents.size()});
                xcb_shm_attach_fd(side.client(1), segment, ::dup(file.get()), false);
            }};
}

TEST(SharedMemory, ImagesArePutAndGot)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps = with_window(random);
            steps.insert(steps.end(),
                         {attach({}), STEP(1, shm_create_segment, segment, 0, false), attach(random.bytes(4096)),
                          STEP(1, shm_create_pixmap, buffer, window, 32, 32, 24, segment, 0)});
            const auto offset = [&] {
                return random.one_in(8) ? random.pick({2, 4096, 5000}) : 4 * random.between(0, 300);
            };
            for (int i = 0; i < 20; ++i) {
                const int format = random.pick({0, 1, 2, 2, 2});
                // Xvfb can draw past the right edge of a bitmap whose left part is skipped.
                const int left = format == XCB_IMAGE_FORMAT_Z_PIXMAP ? random.between(0, 10) : 0;
                steps.push_back(random.pick({
                    STEP(1, shm_put_image, window, context, random.between(9, 32), random.between(9, 32), left,
                         random.between(0, 10), random.between(0, 12), random.between(0, 12), random.between(-5, 35),
                         random.between(-5, 25), format == 0 ? 1 : 24, format, random.one_in(2), segment, offset()),
                    STEP(1, shm_get_image, the_root, random.between(-1, 50), random.between(0, 40),
                         random.between(0, 32), random.between(0, 32), random.bits() & 0xffffff,
                         XCB_IMAGE_FORMAT_Z_PIXMAP, segment, offset()),
                    STEP(1, shm_create_pixmap, id_of(1, 20 + i), window, random.between(0, 40), random.between(0, 40),
                         random.pick({1, 7, 8, 24, 32}), segment, offset()),
                }));
                if (random.one_in(4))
                    scribble_on(buffer, random, steps);
                steps.insert(steps.end(), {look_at(the_root, screen_size), look_at(buffer, {32, 32})});
            }
            steps.insert(steps.end(),
                         {STEP(1, shm_detach, segment), STEP(1, shm_detach, segment), look_at(buffer, {32, 32})});
            return steps;
        },
        20);
}

/// Both servers carry an asynchronous presentation out at once, so no step has to wait for a frame.
Step present(Random& random)
{
    const auto some_region = [&] { return random.one_in(2) ? region : 0U; };
    // What lies outside the valid region and inside the update region is undefined.
    const std::uint32_t update = some_region();
    return STEP(1, present_pixmap, window, buffer, random.bits(), update ? some_region() : 0U, update,
                random.between(-9, 9), random.between(-9, 9), 0, 0, random.one_in(4) ? fence : 0U,
                XCB_PRESENT_OPTION_ASYNC | (random.one_in(2) ? XCB_PRESENT_OPTION_COPY : 0), 0, 0, 0, 0, Values{});
}

TEST(Present, PixmapsAreCopiedAndAnnounced)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps = with_window(random);
            steps.insert(
                steps.end(),
                {STEP(1, xfixes_query_version, 6, 0), STEP(1, xfixes_create_region, region, 0, Shorts{}),
                 STEP(1, sync_create_fence, window, fence, false), STEP(1, create_pixmap, 24, buffer, window, 35, 35),
                 STEP(1, poly_fill_rectangle, buffer, context, 1, Shorts{0, 0, 35, 35}),
                 STEP(1, present_query_capabilities, window), STEP(1, present_select_input, event_context, window, 7)});
            for (int i = 0; i < 12; ++i) {
                scribble_on(buffer, random, steps);
                steps.push_back(STEP(1, xfixes_set_region, region, 3, random.rectangles(3, 30)));
                steps.push_back(present(random));
                steps.push_back(STEP(1, sync_query_fence, fence));
                steps.push_back(look_at(the_root, screen_size));
                steps.push_back(random.pick({
                    STEP(1, present_select_input, event_context, window, random.between(0, 8)),
                    STEP(2, present_select_input, id_of(2, 0), random.pick({window, the_root}), random.between(0, 7)),
                    STEP(1, present_notify_msc, window, random.bits(), 0, 0, 0),
                    STEP(1, present_notify_msc, window, 1, 0, 2, 2),
                }));
            }
            return steps;
        },
        12);
}

TEST(Present, ConfigureNotifyGoesBeforeTheCoreEvent)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps;
            TreeSteps tree{random, steps, {.events = XCB_EVENT_MASK_STRUCTURE_NOTIFY}};
            for (int index = 0; index < 5; ++index)
                steps.push_back(STEP(0, present_select_input, id_of(0, 1000 + index), id_of(0, 16 + index),
                                     XCB_PRESENT_EVENT_MASK_CONFIGURE_NOTIFY));
            for (int i = 0; i < 30; ++i)
                tree.change();
            return steps;
        },
        15);
}

TEST(DoubleBuffer, BuffersAreSwappedClearedAndResized)
{
    enum Request { allocate = 1, deallocate, swap, get_attributes = 7 };
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps = with_window(random);
            steps.push_back(raw_step(1, "DOUBLE-BUFFER", swap, {1, window, 1}));
            steps.push_back(raw_step(1, "DOUBLE-BUFFER", allocate, {window, buffer, 0}));
            for (int i = 0; i < 15; ++i) {
                scribble_on(random.one_in(3) ? window : buffer, random, steps);
                // The first swap action leaves the back buffer undefined.
                const auto action = static_cast<std::uint32_t>(random.between(1, 3));
                steps.push_back(random.pick({
                    raw_step(1, "DOUBLE-BUFFER", swap, {1, window, action}),
                    raw_step(1, "DOUBLE-BUFFER", swap, {1, window, action}),
                    raw_step(1, "DOUBLE-BUFFER", swap, {2, window, action, window, action}),
                    raw_step(1, "DOUBLE-BUFFER", get_attributes, {random.pick({buffer, window})}, Answer::reply),
                    STEP(1, configure_window, window, XCB_CONFIG_WINDOW_WIDTH, Values{40 + (random.bits() & 15)}),
                    STEP(1, get_geometry, buffer),
                }));
                steps.push_back(look_at(the_root, screen_size));
            }
            steps.push_back(STEP(1, destroy_window, window));
            steps.push_back(raw_step(1, "DOUBLE-BUFFER", deallocate, {buffer}));
            return steps;
        },
        15);
}

} // namespace
} // namespace test::buffers
