#include "tests/support/raw_client.hpp"

#include <gmock/gmock.h>
#include <xcb/xproto.h>

namespace test {
namespace {

class Wire : public testing::TestWithParam<std::endian> {
protected:
    Wire() { EXPECT_EQ(client.set_up(), ""); }

    /// The one error that the requests so far have caused.
    Message error()
    {
        const auto messages = client.sync();
        EXPECT_EQ(messages.size(), 1);
        return messages.at(0);
    }

    int enable_big_requests()
    {
        client.send(client.opcode_of("BIG-REQUESTS"), 0);
        return static_cast<int>(client.receive().number(8, 4));
    }

    Server server;
    RawClient client{server.number(), GetParam()};
};

INSTANTIATE_TEST_SUITE_P(BothOrders, Wire, testing::Values(std::endian::little, std::endian::big),
                         [](const auto& info) { return info.param == std::endian::big ? "MsbFirst" : "LsbFirst"; });

TEST_P(Wire, RepliesAreInTheClientsOrderWithZeroPadding)
{
    client.send(XCB_GET_GEOMETRY, 0, {u32(client.root())});
    EXPECT_EQ(client.receive().bytes, client.encode({u8(1), u8(24), u16(1), u32(0), u32(client.root()), u16(0), u16(0),
                                                     u16(640), u16(480), u16(0), raw(std::string(10, '\0'))}));
}

TEST_P(Wire, EventsAreInTheClientsOrder)
{
    const auto window = client.new_id();
    client.send(XCB_CREATE_WINDOW, 0,
                {u32(window), u32(client.root()), u16(1), u16(2), u16(300), u16(260), u16(0), u16(0), u32(0),
                 u32(XCB_CW_EVENT_MASK), u32(XCB_EVENT_MASK_EXPOSURE)});
    client.send(XCB_MAP_WINDOW, 0, {u32(window)});
    EXPECT_EQ(client.receive().bytes, client.encode({u8(XCB_EXPOSE), u8(0), u16(2), u32(window), u16(0), u16(0),
                                                     u16(300), u16(260), raw(std::string(16, '\0'))}));
}

TEST_P(Wire, PropertiesAndSentEventsCrossBetweenOrders)
{
    RawClient other{server.number(), GetParam() == std::endian::big ? std::endian::little : std::endian::big};
    other.set_up();
    other.send(XCB_CHANGE_WINDOW_ATTRIBUTES, 0,
               {u32(other.root()), u32(XCB_CW_EVENT_MASK), u32(XCB_EVENT_MASK_KEY_PRESS)});
    other.sync();

    for (const int format : {16, 32}) {
        const auto data = [&](const RawClient& who) {
            return format == 16 ? who.encode({u16(0x0102), u16(0x0304)}) : who.encode({u32(0x01020304)});
        };
        client.send(XCB_CHANGE_PROPERTY, 0,
                    {u32(client.root()), u32(XCB_ATOM_WM_NAME), u32(XCB_ATOM_INTEGER), u8(format), raw({0, 0, 0}),
                     u32(32 / format), raw(data(client))});
        client.send(XCB_SEND_EVENT, 0,
                    {u32(client.root()), u32(XCB_EVENT_MASK_KEY_PRESS), u8(XCB_CLIENT_MESSAGE), u8(format), u16(0),
                     u32(0x11223344), u32(7), raw(std::string(16, '\0') + data(client))});
        ASSERT_THAT(client.sync(), testing::IsEmpty());

        const Message event = other.receive();
        EXPECT_EQ(event.kind(), XCB_CLIENT_MESSAGE | 0x80);
        EXPECT_EQ(event.number(4, 4), 0x11223344);
        EXPECT_EQ(event.bytes.substr(28), data(other));
        other.send(XCB_GET_PROPERTY, 0, {u32(other.root()), u32(XCB_ATOM_WM_NAME), u32(0), u32(0), u32(9)});
        EXPECT_EQ(other.receive().bytes.substr(32), data(other));
    }
}

TEST_P(Wire, AnErrorNamesTheValueAndTheRequest)
{
    client.send(XCB_MAP_WINDOW, 0, {u32(0x1234567)});
    EXPECT_EQ(error().bytes, client.encode({u8(0), u8(XCB_WINDOW), u16(1), u32(0x1234567), u16(0), u8(XCB_MAP_WINDOW),
                                            raw(std::string(21, '\0'))}));
}

TEST_P(Wire, UnknownOpcodesAreBadRequests)
{
    const int shape = client.opcode_of("SHAPE");
    for (const auto& [major, minor] : {std::pair{0, 0}, {120, 0}, {255, 0}, {shape, 200}}) {
        client.send(major, minor, {u32(1), u32(2)});
        EXPECT_EQ(error().error_code(), XCB_REQUEST) << major;
    }
}

TEST_P(Wire, WrongLengthsAreRefusedAndTheStreamStaysInStep)
{
    const std::string malformed[] = {
        client.request(XCB_MAP_WINDOW, 0),
        client.request(XCB_MAP_WINDOW, 0, {u32(client.root()), u32(0)}),
        client.encode({u8(XCB_GET_INPUT_FOCUS), u8(0), u16(0)}),
        client.request(XCB_INTERN_ATOM, 0, {u16(500), u16(0), raw("name")}),
        client.request(XCB_CHANGE_WINDOW_ATTRIBUTES, 0, {u32(client.root()), u32(0x3), u32(0)}),
        client.request(XCB_POLY_FILL_RECTANGLE, 0, {u32(1), u32(1), u32(0)}),
        client.request(XCB_SET_FONT_PATH, 0, {u16(60000), u16(0), u8(200), raw("abc")}),
        // The count times the format wraps to 4 in 32 bits.
        client.request(XCB_CHANGE_PROPERTY, 0,
                       {u32(client.root()), u32(1), u32(1), u8(32), raw({0, 0, 0}), u32(0x40000001), u32(0)}),
    };
    for (const std::string& request : malformed) {
        client.send(request);
        EXPECT_EQ(error().error_code(), XCB_LENGTH) << static_cast<int>(request[0]);
    }
}

TEST_P(Wire, EnumeratorsMasksAndBooleansAreChecked)
{
    const std::pair<std::string, std::uint32_t> bad[] = {
        {client.request(XCB_CIRCULATE_WINDOW, 2, {u32(client.root())}), 2},
        {client.request(XCB_INTERN_ATOM, 7, {u16(1), u16(0), raw("a")}), 7},
        {client.request(XCB_CHANGE_WINDOW_ATTRIBUTES, 0, {u32(client.root()), u32(XCB_CW_EVENT_MASK), u32(1 << 30)}),
         1 << 30},
        {client.request(XCB_CREATE_GC, 0, {u32(client.new_id()), u32(client.root()), u32(XCB_GC_FUNCTION), u32(16)}),
         16},
    };
    for (const auto& [request, value] : bad) {
        client.send(request);
        const Message message = error();
        EXPECT_EQ(message.error_code(), XCB_VALUE);
        EXPECT_EQ(message.number(4, 4), value);
    }
}

TEST_P(Wire, TheUnusedBytesOfAValueDoNotMatter)
{
    client.send(XCB_CREATE_GC, 0, {u32(client.new_id()), u32(client.root()), u32(XCB_GC_FUNCTION), u32(0xabcdef03)});
    EXPECT_THAT(client.sync(), testing::IsEmpty());
}

TEST_P(Wire, EveryRequestSurvivesEveryShortBody)
{
    int sequence = 0;
    for (int opcode = 1; opcode < 140; ++opcode) {
        for (std::size_t words = 0; words < 10; ++words, ++sequence)
            client.send(opcode, 0, {raw(std::string(4 * words, '\xff'))});
        client.sync();
        ++sequence;
    }
    client.send(XCB_GET_INPUT_FOCUS, 0);
    EXPECT_EQ(client.receive().sequence(), sequence + 1);
}

TEST_P(Wire, ARequestMayArriveByteByByte)
{
    for (const char byte : client.request(XCB_INTERN_ATOM, 1, {u16(7), u16(0), raw("PRIMARY")}))
        client.send(std::string(1, byte));
    EXPECT_EQ(client.receive().number(8, 4), XCB_ATOM_PRIMARY);
}

TEST_P(Wire, BigRequestsCarryMegabytes)
{
    ASSERT_EQ(enable_big_requests(), 0x3fffff);
    std::string value(3 << 20, 'a');
    value.back() = 'z';
    client.send(client.encode({u8(XCB_CHANGE_PROPERTY), u8(0), u16(0), u32(7 + value.size() / 4), u32(client.root()),
                               u32(XCB_ATOM_WM_NAME), u32(XCB_ATOM_STRING), u8(8), raw({0, 0, 0}), u32(value.size()),
                               raw(value)}));
    client.send(XCB_GET_PROPERTY, 0, {u32(client.root()), u32(XCB_ATOM_WM_NAME), u32(0), u32(0), u32(~0U)});
    EXPECT_TRUE(client.receive().bytes.substr(32) == value);
}

TEST_P(Wire, ABigRequestOfLengthZeroEndsTheConnection)
{
    enable_big_requests();
    client.send(client.request(XCB_GET_INPUT_FOCUS, 0) + client.encode({u8(XCB_NO_OPERATION), u8(0), u16(0), u32(0)}));
    EXPECT_EQ(client.receive().kind(), 1);
    EXPECT_TRUE(client.is_closed_by_server());
}

TEST_P(Wire, ImpossibleBigLengthsAreSkipped)
{
    const int longest = enable_big_requests();
    client.send(client.encode({u8(XCB_NO_OPERATION), u8(0), u16(0), u32(1)}));
    EXPECT_EQ(error().error_code(), XCB_LENGTH);
    client.send(client.encode(
        {u8(XCB_NO_OPERATION), u8(0), u16(0), u32(longest + 1), raw(std::string(4 * (longest - 1), '\1'))}));
    EXPECT_EQ(error().error_code(), XCB_LENGTH);
}

} // namespace
} // namespace test
