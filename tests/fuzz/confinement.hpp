#pragma once

#include "dix/server.hpp"

/// Two requests name things outside the server. A fuzzer must not reach through them what is not its own.
namespace fuzz {

constexpr std::size_t segment_size = 64 << 10;

/// A System V segment that this process made.
int own_segment();
void clear_own_segment();

/// What a font path may hold: the system's directories, and names that lead nowhere.
const std::vector<std::string_view>& permitted_font_directories();

/// Refuses, before its handler runs, a request that names any other segment or directory.
os::Subscription confine(dix::Server& server);

} // namespace fuzz
