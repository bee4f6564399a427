#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/protocol/over_limit.hpp"

namespace extensions {

/// Counts one `Kind` against a client's limit for as long as it lives. It is for what is small, but makes work for the
/// server merely by being there.
template <class Kind, long Most>
class Quota {
public:
    /// Throws BadAlloc if the client has too many. `kind` names them in the log.
    Quota(dix::Client& client, const char* kind) : copy_{client.attachments.get<Original>().count}
    {
        if (copy_.use_count() - 1 > Most)
            throw dix::OverLimit{kind};
    }

private:
    struct Original {
        std::shared_ptr<void> count = std::make_shared<char>();
    };

    std::shared_ptr<void> copy_;
};

} // namespace extensions
