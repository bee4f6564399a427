#include "tests/support/client.hpp"

#include <span>

#include <gmock/gmock.h>
#include <unistd.h>
#include <xcb/res.h>

namespace test::res {
namespace {

using testing::Pair;
using testing::UnorderedElementsAre;

/// A client with a window, and a GC whose tile is a pixmap of 4000 bytes.
class ResourceUse : public testing::Test {
protected:
    ResourceUse()
    {
        xcb_create_pixmap(client, 24, pixmap, window, 100, 10);
        xcb_create_gc(client, gc, window, XCB_GC_TILE, &pixmap);
        client.sync();
    }

    Server server;
    Client client{server};
    Client observer{server};
    xcb_window_t window = client.create_window({0, 0, 5, 5});
    xcb_pixmap_t pixmap = client.new_id();
    xcb_gcontext_t gc = client.new_id();
};

TEST_F(ResourceUse, IsCountedByKind)
{
    EXPECT_EQ(REPLY(observer, res_query_clients)->num_clients, 3);
    client.create_window({0, 0, 5, 5});
    const auto reply = REPLY(observer, res_query_client_resources, window);
    std::map<xcb_atom_t, int> counts;
    for (const auto& type : std::span{xcb_res_query_client_resources_types(reply.get()), reply->num_types})
        counts[type.resource_type] = type.count;
    EXPECT_THAT(counts,
                UnorderedElementsAre(Pair(XCB_ATOM_WINDOW, 2), Pair(XCB_ATOM_PIXMAP, 1), Pair(client.atom("GC"), 1)));
    EXPECT_EQ(REPLY_ERROR_OF(observer, res_query_client_resources, 0x1f000000), XCB_VALUE);
}

TEST_F(ResourceUse, APixmapCountsOnceWhileAnythingHoldsIt)
{
    const auto bytes = [&] { return REPLY(client, res_query_client_pixmap_bytes, window)->bytes; };
    EXPECT_EQ(bytes(), 4000);
    xcb_free_pixmap(client, pixmap);
    EXPECT_EQ(bytes(), 4000);
    xcb_free_gc(client, gc);
    EXPECT_EQ(bytes(), 0);
}

TEST_F(ResourceUse, SizesComeWithCrossReferences)
{
    const xcb_res_resource_id_spec_t spec{gc, XCB_NONE};
    const auto reply = REPLY(observer, res_query_resource_bytes, XCB_NONE, 1, &spec);
    ASSERT_EQ(reply->num_sizes, 1);
    const auto* value = xcb_res_query_resource_bytes_sizes_iterator(reply.get()).data;
    ASSERT_EQ(value->num_cross_references, 1);
    const auto& tile = *xcb_res_resource_size_value_cross_references(value);
    EXPECT_THAT((std::array{tile.spec.resource, tile.bytes, tile.ref_count}), testing::ElementsAre(pixmap, 4000, 2));
}

TEST_F(ResourceUse, AWindowLeadsToItsProcess)
{
    const xcb_res_client_id_spec_t spec{window, XCB_RES_CLIENT_ID_MASK_LOCAL_CLIENT_PID};
    const auto reply = REPLY(observer, res_query_client_ids, 1, &spec);
    ASSERT_EQ(reply->num_ids, 1);
    EXPECT_EQ(*xcb_res_client_id_value_value(xcb_res_query_client_ids_ids_iterator(reply.get()).data), ::getpid());
    const xcb_res_client_id_spec_t everything{};
    EXPECT_EQ(REPLY(observer, res_query_client_ids, 1, &everything)->num_ids, 6);
    const xcb_res_client_id_spec_t no_one{0xdcbdf165, 0};
    EXPECT_EQ(REPLY(observer, res_query_client_ids, 1, &no_one)->num_ids, 0);
}

} // namespace
} // namespace test::res
