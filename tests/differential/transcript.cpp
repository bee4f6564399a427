#include "tests/differential/transcript.hpp"

#include <gtest/gtest.h>
#include <xcb/xproto.h>

namespace test {

Transcript::Transcript(int display, const std::string& extension) : client{display}
{
    client.set_up();
    const Message reply = exchange(XCB_QUERY_EXTENSION, 0, {u16(extension.size()), u16(0), raw(extension)});
    if (reply.number(8, 1) == 0)
        throw std::runtime_error{"the server has no " + extension};
    opcode_ = static_cast<int>(reply.number(9, 1));
    first_event = static_cast<int>(reply.number(10, 1));
    first_error_ = static_cast<int>(reply.number(11, 1));
    named(client.root(), "root");
}

Message Transcript::exchange(int major, int minor, std::initializer_list<Field> fields)
{
    client.send(major, minor, fields);
    Message answer{std::string(32, 0), std::endian::little};
    for (const Message& message : client.sync())
        (message.kind() <= 1 ? answer : events_.emplace_back()) = message;
    return answer;
}

Message Transcript::ask(int minor, std::initializer_list<Field> fields)
{
    return exchange(opcode_, minor, fields);
}

Field Transcript::packed(const std::vector<std::uint32_t>& words) const
{
    std::string bytes;
    for (const std::uint32_t word : words)
        bytes += client.encode({u32(word)});
    return raw(bytes);
}

std::vector<Message> Transcript::take_events()
{
    exchange(XCB_NO_OPERATION, 0, {});
    return std::exchange(events_, {});
}

std::string Transcript::outcome(const Message& answer) const
{
    const int code = answer.error_code();
    if (code == 0)
        return answer.kind() == 1 ? "reply" : "done";
    return code < 128 ? fmt::format("error {}", code) : fmt::format("extension's error {}", code - first_error_);
}

std::uint32_t Transcript::named(std::uint32_t id, const std::string& name)
{
    names_[id] = name;
    return id;
}

std::string Transcript::name_of(std::uint32_t id) const
{
    const auto found = names_.find(id);
    return found == names_.end() ? std::to_string(id) : found->second;
}

std::uint32_t Transcript::create_window()
{
    const std::uint32_t id = named(client.new_id(), "window");
    exchange(XCB_CREATE_WINDOW, 0, {u32(id), u32(client.root()), u32(0), u16(30), u16(20), u32(0), u32(0), u32(0)});
    return id;
}

std::uint32_t Transcript::create_pixmap(int depth, int side)
{
    const std::uint32_t id = named(client.new_id(), "pixmap");
    exchange(XCB_CREATE_PIXMAP, depth, {u32(id), u32(client.root()), u16(side), u16(side)});
    return id;
}

std::uint32_t Transcript::atom(const std::string& name)
{
    return exchange(XCB_INTERN_ATOM, 0, {u16(name.size()), u16(0), raw(name)}).number(8, 4);
}

void expect_same_lines(const Words& ours, const Words& theirs)
{
    ASSERT_FALSE(theirs.empty());
    ASSERT_EQ(ours.size(), theirs.size());
    for (std::size_t i = 0; i < ours.size(); ++i)
        EXPECT_EQ(ours[i], theirs[i]);
}

} // namespace test
