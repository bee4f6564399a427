#pragma once

#include "tests/support/raw_client.hpp"

#include <map>

#include <fmt/ranges.h>

namespace test {

/// One client's dialogue with one extension, written down in words that are the same on every server.
/// It serves the comparisons that follow a script, where each server's own IDs and lists rule out random steps.
class Transcript {
public:
    Transcript(int display, const std::string& extension);

    /// Returns the request's reply or error. If it has neither, the message is of kind 0 with error code 0.
    Message ask(int minor, std::initializer_list<Field> fields = {});
    /// As ask(), for a request whose fields all have 32 bits.
    Message ask_words(int minor, const std::vector<std::uint32_t>& words) { return ask(minor, {packed(words)}); }
    Field packed(const std::vector<std::uint32_t>& words) const;
    /// Returns the events that have come since the last call.
    std::vector<Message> take_events();

    /// Returns "reply", "done", or the error, with an extension's errors counted from its first.
    std::string outcome(const Message& answer) const;
    void write(const std::string& label, const auto& value) { lines.push_back(fmt::format("{}: {}", label, value)); }
    void write(const std::string& label, const Message& answer) { write(label, outcome(answer)); }

    /// Gives an ID a name, which name_of() then returns in place of the number.
    std::uint32_t named(std::uint32_t id, const std::string& name);
    std::string name_of(std::uint32_t id) const;

    std::uint32_t create_window();
    std::uint32_t create_pixmap(int depth, int side);
    std::uint32_t atom(const std::string& name);

    RawClient client;
    int first_event = 0;
    Words lines;

private:
    Message exchange(int major, int minor, std::initializer_list<Field> fields);

    int opcode_ = 0;
    int first_error_ = 0;
    std::map<std::uint32_t, std::string> names_;
    std::vector<Message> events_;
};

/// Fails the test for each line that differs.
void expect_same_lines(const Words& ours, const Words& theirs);

} // namespace test
