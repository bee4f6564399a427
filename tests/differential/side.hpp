#pragma once

#include "tests/support/client.hpp"

#include <deque>

namespace test {

/// In a step, stands for an ID that each server chooses for itself.
constexpr std::uint32_t the_root = 0x1fff0001;
constexpr std::uint32_t the_colormap = 0x1fff0002;
/// Add an index into the screen's visuals, sorted by depth and class.
constexpr std::uint32_t first_visual = 0x1fff0100;

constexpr render::Size screen_size{160, 120};
constexpr int client_count = 3;

/// Steps may leave down the keys from A to Shift.
constexpr int key_a = 38;
constexpr int key_s = 39;
constexpr int key_shift = 50;
/// XTEST has one more, which Xvfb leaves out of XInput 2's button state.
constexpr int button_count = 9;

/// The `index`th ID of one of the clients that run steps. It is the same on both servers.
constexpr std::uint32_t id_of(int client, int index)
{
    return (2 + client) << 21 | (index + 1);
}

/// Something that a server told a client.
struct Observation {
    enum class Kind { reply, event, error, image, text };

    Kind kind;
    int client;
    std::vector<std::uint8_t> bytes;
};

/// An empty rectangle, at this offset of a message, is the same wherever it is.
void forget_place_if_empty(std::vector<std::uint8_t>& bytes, std::size_t offset);

using EventTest = bool (*)(const Event&);

/// One of the two servers, with the clients that drive it.
class Side {
public:
    Side(const std::string& program, const Words& flags, EventTest ignored);

    /// Undoes what the last sequence did, and connects new clients.
    void begin();

    const Client& client(int index) const { return clients_.at(index); }
    std::uint32_t resolve(std::uint32_t value) const;

    /// Throws std::out_of_range for one that side.cpp does not list.
    const xcb_query_extension_reply_t& extension(const std::string& name) const;

    void observe_text(const std::string& text);
    void observe_reply(int client, unsigned sequence);
    Observation& last_observation() { return observed_.back(); }
    void observe_pixels(std::uint32_t drawable, render::Size size);
    /// What was observed since the last call, and then each client's events; `first` is synchronised first.
    std::vector<Observation> collect(int first);

    /// Empty if they mean the same.
    static std::string compare(const Side& ours, const Observation& a, const Side& theirs, const Observation& b);

private:
    /// Without what may differ: times, extensions' numbers, and bytes that the protocol leaves unused.
    std::vector<std::uint8_t> normalised(const Observation& observation) const;

    EventTest ignored_;
    Server server_;
    Client control_;
    std::deque<Client> clients_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> own_ids_;
    std::vector<xcb_query_extension_reply_t> extensions_;
    std::vector<Observation> observed_;
};

} // namespace test
