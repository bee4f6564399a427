#include "os/fd.hpp"

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace os {

Fd::~Fd()
{
    if (descriptor_ >= 0)
        ::close(descriptor_);
}

Fd Fd::duplicate() const
{
    return Fd{::fcntl(descriptor_, F_DUPFD_CLOEXEC, 0)};
}

bool Fd::write_all(std::string_view text) const
{
    while (!text.empty()) {
        const auto written = ::write(descriptor_, text.data(), text.size());
        if (written >= 0)
            text.remove_prefix(written);
        else if (pollfd room{descriptor_, POLLOUT}; errno == EAGAIN)
            ::poll(&room, 1, -1);
        else if (errno != EINTR)
            return false;
    }
    return true;
}

void throw_errno(const std::string& action)
{
    throw std::system_error{errno, std::generic_category(), action};
}

} // namespace os
