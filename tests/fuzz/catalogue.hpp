#pragma once

#include "dix/trace/description.hpp"

#include <list>

namespace fuzz {

using Member = dix::Description::Member;

struct RequestKind {
    const wire::Protocol* protocol;
    /// Both bytes of its opcode. A core request has no second.
    int major;
    int minor;
    const Member* layout;
    /// Null if it has none.
    const Member* reply;
};

/// Every request of the core protocol and of the extensions that a headless server advertises.
class Catalogue {
public:
    static const Catalogue& get();

    /// Null if there is none. The core protocol's name is empty.
    const RequestKind* find(std::string_view protocol, std::string_view request) const;
    const RequestKind* find(int major, int minor) const;
    /// As descriptions name the type of resource that has this error, such as "WINDOW".
    const std::string& resource_name(int error) const { return resource_names_.at(error); }

    /// A list for each protocol. The core protocol's is the first.
    std::vector<std::vector<RequestKind>> protocols;

private:
    Catalogue();
    void add(const wire::Protocol& protocol);

    std::list<dix::Description> descriptions_;
    std::map<std::pair<int, int>, RequestKind> by_opcode_;
    std::array<std::string, 256> resource_names_;
};

} // namespace fuzz
