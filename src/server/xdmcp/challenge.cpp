#include "src/server/xdmcp/challenge.hpp"

#include "os/fd.hpp"

#define HASXDMAUTH // Or the header leaves its encryption out.
#include <X11/Xdmcp.h>
#include <unistd.h>

namespace server::xdmcp {

Challenge::Challenge(const std::optional<Key>& key)
{
    if (!key)
        return;
    XdmAuthKeyRec number{};
    os::checked(::getentropy(number.data, sizeof number.data), "-cookie: cannot make a random number");
    const auto encrypted = [&] {
        Key copy = *key;
        Key result{};
        XdmcpWrap(number.data, copy.data(), result.data(), result.size());
        return std::string{result.begin(), result.end()};
    };
    name = "XDM-AUTHENTICATION-1";
    question = encrypted();
    XdmcpIncrementKey(&number);
    answer = encrypted();
}

} // namespace server::xdmcp
