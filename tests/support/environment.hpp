#pragma once

#include <string>

/// Before the first test of each suite, the process's environment is replaced with a fixed one, which
/// servers and clients then inherit. It has an empty home, the C.UTF-8 locale, no keyboard setting, only the DejaVu
/// outline fonts, and no display. Of the user's variables it keeps only those that find programs or steer the tests.
namespace test {

/// The user's own XDG cache directory, where desktop programs are unpacked.
const std::string& user_cache_directory();

} // namespace test
