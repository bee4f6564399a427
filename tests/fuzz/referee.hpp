#pragma once

#include "tests/fuzz/chooser.hpp"

namespace fuzz {

/// Checks all that a server sends. BadImplementation is a finding, and so is a message whose lengths are wrong.
class Referee : os::Pinned {
public:
    explicit Referee(dix::Server& server);

    Replied replied;

private:
    void check(const dix::Client& client, wire::Bytes message);
    void check_reply(const dix::Client& client, wire::Bytes message);

    os::Subscription subscription_;
};

} // namespace fuzz
