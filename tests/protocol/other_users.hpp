#pragma once

#include "tests/support/program.hpp"

#include <unistd.h>

namespace test {

/// Only root can, and not in a user namespace that maps a single user.
inline bool can_act_as_another_user()
{
    return ::geteuid() == 0 && !read_file("/proc/self/uid_map").ends_with(" 1\n");
}

} // namespace test
