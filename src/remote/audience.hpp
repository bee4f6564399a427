#pragma once

#include "src/remote/visitor.hpp"

#include <list>

namespace remote {

/// Owns the connections to one server generation, and limits their number.
class Audience : os::Pinned {
public:
    Audience(input::Input& input, std::string name, bool ends_with_last_client);

    /// Accepts connections from a listening socket, which must outlive the audience.
    void listen(const os::Fd& listener, const Entrance& entrance);
    /// Takes a connected socket that does not block.
    void admit(os::Fd socket, const Entrance& entrance);
    bool is_empty() const { return visitors_.empty(); }

private:
    void accept_from(int listener, const Entrance& entrance);
    void tidy_up();

    Desktop desktop_;
    os::Timer tidy_timer_;
    /// The oldest comes first.
    std::list<Visitor> visitors_;
    std::list<os::Watch> listeners_;
    /// While the server is out of descriptors, it stops listening for a moment, so as not to spin.
    os::Timer resume_timer_;
};

} // namespace remote
