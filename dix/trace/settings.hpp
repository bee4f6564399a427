#pragma once

#include <string>
#include <vector>

namespace dix {

struct TraceSettings {
    /// Only the clients with one of these program names or process IDs are traced, unless the list is empty.
    std::vector<std::string> clients;
    /// Only the requests and events with one of these names, or of one of these extensions, are traced, unless the list
    /// is empty. Replies and errors go with their requests.
    std::vector<std::string> messages;
    bool prints_whole = false;
    /// If this is true, the log gives the time of each error, and counts repeats.
    bool folds_errors = false;
};

} // namespace dix
