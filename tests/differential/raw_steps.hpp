#pragma once

#include "tests/differential/steps.hpp"

#include <sys/uio.h>
#include <xcb/xcbext.h>

namespace test {

enum class Answer { none, reply };

/// A request that libxcb has no function for, or would not send so. `body` is what follows the header.
inline Step raw_step(int client, const std::string& extension, int minor_opcode, const Values& body,
                     Answer answer = Answer::none)
{
    return {fmt::format("client {}: {} request {} with {}", client, extension, minor_opcode, show(body)), client,
            [=](Side& side) {
                Values words = Argument{side, body}.value;
                words.insert(words.begin(), minor_opcode << 8);
                // libxcb needs two spare elements before the first.
                std::array<iovec, 3> parts{iovec{}, iovec{}, iovec{words.data(), 4 * words.size()}};
                const xcb_protocol_request_t request{1, nullptr, side.extension(extension).major_opcode,
                                                     answer == Answer::none};
                const unsigned sequence = xcb_send_request(
                    side.client(client), answer == Answer::reply ? XCB_REQUEST_CHECKED : 0, &parts[2], &request);
                if (answer == Answer::reply)
                    side.observe_reply(client, sequence);
            }};
}

/// The step, with `count` bytes of its reply blanked from `offset` on.
inline Step blanked(Step step, std::size_t offset, std::size_t count)
{
    return tidied(std::move(step), [=](auto& reply) { std::fill_n(&reply[offset], count, 0); });
}

/// A step that works something out through client 0, and has the resulting text compared.
inline Step finding(const std::string& what, const std::function<std::string(const Client&)>& find)
{
    return {what, 0, [=](Side& side) { side.observe_text(find(side.client(0))); }};
}

} // namespace test
