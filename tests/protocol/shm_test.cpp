#include "tests/protocol/other_users.hpp"
#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <numeric>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <unistd.h>
#include <xcb/shm.h>
#include <xcb/xcbext.h>

namespace test::shm {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr std::size_t segment_size = 64 << 10;
constexpr auto z_format = XCB_IMAGE_FORMAT_Z_PIXMAP;

/// A System V segment, which goes when the last process detaches.
struct SystemV {
    explicit SystemV(int mode = 0600)
        : id{::shmget(IPC_PRIVATE, segment_size, mode)}, words{static_cast<std::uint32_t*>(::shmat(id, nullptr, 0))}
    {
        ::shmctl(id, IPC_RMID, nullptr);
    }

    int id;
    os::Handle<std::uint32_t[], ::shmdt> words;
};

os::Fd memory_file()
{
    os::Fd file{::memfd_create("test", MFD_CLOEXEC)};
    os::checked(::ftruncate(file.get(), segment_size), "ftruncate");
    return file;
}

class SharedMemory : public testing::Test {
protected:
    SharedMemory() { xcb_create_gc(client, gc, window, 0, nullptr); }

    /// A square image, whole.
    int put(int side, std::uint32_t offset = 0) const
    {
        return ERROR_OF(client, shm_put_image, window, gc, side, side, 0, 0, side, side, 0, 0, 24, z_format, false,
                        segment, offset);
    }
    int get(int side, std::uint32_t offset = 0) const
    {
        return REPLY_ERROR_OF(client, shm_get_image, window, 0, 0, side, side, ~0U, z_format, segment, offset);
    }
    Server server;
    Client client{server};
    xcb_window_t window = client.show_window({0, 0, 200, 200}, 0x123456);
    xcb_gcontext_t gc = client.new_id();
    xcb_shm_seg_t segment = client.new_id();
};

TEST_F(SharedMemory, PutsPartOfAnImageAndSaysWhenItIsDone)
{
    const SystemV memory;
    std::iota(&memory.words[0], &memory.words[32], 0);
    ASSERT_EQ(ERROR_OF(client, shm_attach, segment, memory.id, true), 0);
    xcb_shm_put_image(client, window, gc, 4, 4, 1, 2, 2, 2, 10, 10, 24, z_format, true, segment, 8);
    EXPECT_THAT(client.pixels(window, {10, 10, 13, 12}), ElementsAre(11, 12, 0x123456, 15, 16, 0x123456));

    const auto* extension = xcb_get_extension_data(client, &xcb_shm_id);
    const auto done = client.wait_for_event(extension->first_event).as<xcb_shm_completion_event_t>();
    EXPECT_THAT(
        (std::array<std::uint32_t, 5>{done.drawable, done.shmseg, done.offset, done.major_event, done.minor_event}),
        ElementsAre(window, segment, 8, extension->major_opcode, XCB_SHM_PUT_IMAGE));
}

TEST_F(SharedMemory, APixmapIsTheSegmentsMemoryAndOutlivesIt)
{
    const SystemV memory;
    xcb_shm_attach(client, segment, memory.id, false);
    const xcb_pixmap_t pixmap = client.new_id();
    ASSERT_EQ(ERROR_OF(client, shm_create_pixmap, pixmap, window, 2, 2, 24, segment, 16), 0);
    ASSERT_EQ(ERROR_OF(client, shm_detach, segment), 0);
    memory.words[5] = 77;
    EXPECT_THAT(client.pixels(pixmap, {0, 0, 2, 1}), ElementsAre(0, 77));
    ASSERT_EQ(ERROR_OF(client, copy_area, window, pixmap, gc, 0, 0, 0, 1, 1, 1), 0);
    EXPECT_EQ(memory.words[6] & 0xffffff, 0x123456);
    EXPECT_EQ(put(1), xcb_get_extension_data(client, &xcb_shm_id)->first_error);
}

TEST_F(SharedMemory, KeepsWithinTheSegmentAndItsRights)
{
    const SystemV memory;
    xcb_shm_attach(client, segment, memory.id, false);
    EXPECT_EQ(put(128), 0);
    EXPECT_EQ(get(128), 0);
    EXPECT_EQ(put(128, 4), XCB_VALUE);
    EXPECT_EQ(get(128, 4), XCB_ACCESS);
    EXPECT_EQ(put(1, 2), XCB_VALUE);
    EXPECT_EQ(get(1, 0xfffffffc), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, shm_put_image, window, gc, 4, 4, 3, 0, 2, 2, 0, 0, 24, z_format, false, segment, 0),
              XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, shm_create_pixmap, client.new_id(), window, 128, 129, 24, segment, 0), XCB_ACCESS);

    xcb_shm_attach(client, segment = client.new_id(), memory.id, true);
    EXPECT_EQ(get(1), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, shm_create_pixmap, client.new_id(), window, 1, 1, 24, segment, 0), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, shm_attach, client.new_id(), -1, true), XCB_ACCESS);
}

TEST(SharedMemoryRights, AnotherUserGetsWhatTheModeGrants)
{
    if (!can_act_as_another_user())
        GTEST_SKIP() << "only root can connect as another user";
    const Server server{{"-ac"}};
    constexpr uid_t nobody = 65534;
    const SystemV secret{0600};
    const SystemV readable{0644};
    ASSERT_EQ(::seteuid(nobody), 0);
    std::optional<Client> stranger;
    EXPECT_NO_THROW(stranger.emplace(server));
    ASSERT_EQ(::seteuid(0), 0);
    const Client& client = stranger.value();
    EXPECT_EQ(ERROR_OF(client, shm_attach, client.new_id(), secret.id, true), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, shm_attach, client.new_id(), readable.id, false), XCB_ACCESS);
    EXPECT_EQ(ERROR_OF(client, shm_attach, client.new_id(), readable.id, true), 0);
}

TEST_F(SharedMemory, EachCreatedSegmentComesWithItsOwnDescriptor)
{
    const auto before = server.open_descriptors();
    std::vector<xcb_shm_create_segment_cookie_t> cookies(100);
    for (std::size_t size = 0; auto& cookie : cookies)
        cookie = xcb_shm_create_segment(client, segment = client.new_id(), size += 4096, false);
    os::Fd last;
    for (off_t size = 0; const auto cookie : cookies) {
        const Owned<xcb_shm_create_segment_reply_t> reply{xcb_shm_create_segment_reply(client, cookie, nullptr)};
        ASSERT_TRUE(reply);
        last = os::Fd{*xcb_shm_create_segment_reply_fds(client, reply.get())};
        EXPECT_EQ(::lseek(last.get(), 0, SEEK_END), size += 4096);
    }
    ASSERT_EQ(get(1, 4), 0);
    std::uint32_t pixel = 0;
    ASSERT_EQ(::pread(last.get(), &pixel, sizeof pixel, 4), 4);
    EXPECT_EQ(pixel, 0x123456);
    EXPECT_EQ(server.open_descriptors(), before);
}

TEST_F(SharedMemory, ATruncatedSegmentReadsAsZeros)
{
    for (const bool writing : {false, true}) {
        const os::Fd file = memory_file();
        ASSERT_EQ(ERROR_OF(client, shm_attach_fd, segment = client.new_id(), ::dup(file.get()), false), 0);
        ASSERT_EQ(::ftruncate(file.get(), 0), 0);
        EXPECT_EQ(writing ? get(128) : put(128), 0);
    }
    EXPECT_THAT(client.pixels(window, {0, 0, 128, 128}), Each(0));
}

TEST_F(SharedMemory, AFaultyRequestUsesUpItsDescriptor)
{
    EXPECT_EQ(ERROR_OF(client, shm_attach_fd, segment, ::open("/dev/zero", O_RDWR), false), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, shm_attach_fd, 0, ::open("/dev/null", O_RDONLY), false), XCB_ID_CHOICE);
    EXPECT_EQ(ERROR_OF(client, shm_attach_fd, segment, ::dup(memory_file().get()), false), 0);

    RawClient bare{server.number()};
    bare.set_up();
    bare.send(bare.opcode_of("MIT-SHM"), XCB_SHM_ATTACH_FD, {u32(bare.new_id()), u32(0)});
    EXPECT_EQ(bare.receive().error_code(), XCB_MATCH);
}

TEST_F(SharedMemory, AClientThatPilesUpDescriptorsIsCutOff)
{
    const auto before = server.open_descriptors();
    const Client hoarder{server};
    const os::Fd file = memory_file();
    int passed = 0;
    for (; passed < 100 && hoarder.sync(); ++passed)
        xcb_send_fd(hoarder, ::dup(file.get()));
    EXPECT_EQ(passed, 65);
    EXPECT_TRUE(eventually([&] { return server.open_descriptors() == before; }));
    EXPECT_TRUE(client.sync());
}

} // namespace
} // namespace test::shm
