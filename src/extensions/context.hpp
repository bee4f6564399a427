#pragma once

#include "dix/server.hpp"

namespace input {
class Input;
} // namespace input

namespace extensions {

/// Gives extensions what they install themselves into, and keeps their state. It is created after the server and its
/// input, and destroyed before them.
class Context : os::Pinned {
public:
    Context(dix::Server& core, input::Input& devices) : server{core}, input{devices} {}

    dix::Server& server;
    /// Only an extension that lists `input` in dependencies.txt may include the headers that this needs.
    input::Input& input;
    dix::Attachments attachments;
};

} // namespace extensions
