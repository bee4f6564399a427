#pragma once

#include "dix/dispatch/request_table.hpp"

namespace extensions {

/// Holds the major version of an extension that a client has agreed on, as an attachment of the client.
template <class QueryVersion>
struct AgreedVersion {
    std::uint32_t major = 0;
};

template <class QueryVersion>
std::uint32_t& agreed_version(dix::Client& client)
{
    return client.attachments.get<AgreedVersion<QueryVersion>>().major;
}

/// Makes each request of an extension a Request error until the client has agreed on a version that has it.
/// `last_requests` holds the last minor opcode of major version 1, 2 and so on. The handlers must be in the table.
template <class QueryVersion>
void gate_by_version(dix::RequestTable& table, std::initializer_list<int> last_requests)
{
    int minor = QueryVersion::minor_opcode + 1;
    for (std::uint32_t since = 1; const int last : last_requests) {
        for (; minor <= last; ++minor) {
            table.set(QueryVersion::major_opcode, minor,
                      [since, handler = *table.find(QueryVersion::major_opcode, minor)](dix::Client& client,
                                                                                        wire::Reader& in) {
                          if (agreed_version<QueryVersion>(client) < since)
                              throw x::BadRequest{};
                          handler(client, in);
                      });
        }
        ++since;
    }
}

} // namespace extensions
