#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

/// An input of the request fuzzer is a series of steps with a separator between them, so that a mutation of one leaves
/// the others their meaning. The first step chooses the server. Each other is: the client, the action, and the action's
/// choices.
namespace fuzz {

constexpr char step_separator = '\xff';

/// Each takes the bytes from its value up to the next one's.
enum Action : std::uint8_t {
    request = 0,
    malformed_request = 176,
    user_input = 200,
    waiting = 240,
    descriptor = 250,
    deafness = 251,
    disconnection = 252,
};

/// One for each protocol.
std::vector<std::string> request_seeds();
void mutate_steps(std::string& input, std::minstd_rand& random);

} // namespace fuzz
