#pragma once

#include "os/owned_path.hpp"

#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

namespace dix {

constexpr std::string_view cookie_protocol = "MIT-MAGIC-COOKIE-1";

/// The cookies in an Xauthority file, whichever display they name.
class AuthorityFile {
public:
    explicit AuthorityFile(std::string path) : path_{std::move(path)} {}

    /// Reads the file again if it has changed.
    const std::vector<std::string>& cookies();

private:
    using Version = std::tuple<ino_t, off_t, time_t, long>;

    std::string path_;
    std::optional<Version> version_;
    std::vector<std::string> cookies_;
};

/// Takes as long wherever the first difference is.
bool same_secret(std::string_view a, std::string_view b);

std::string random_cookie();
/// One that can be told from others even when it is no longer valid.
std::string generated_cookie();
bool is_generated_cookie(std::string_view cookie);

/// Makes a file, which only this user can read, from which clients of `display` take `cookie`.
os::OwnedPath write_authority_file(int display, const std::string& cookie);

} // namespace dix
