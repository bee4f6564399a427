#pragma once

#include "os/owned_path.hpp"

#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

namespace dix {

constexpr std::string_view cookie_protocol = "MIT-MAGIC-COOKIE-1";

/// Provides the MIT-MAGIC-COOKIE-1 cookies in an Xauthority file, whichever display they name.
class AuthorityFile {
public:
    explicit AuthorityFile(std::string path) : path_{std::move(path)} {}

    /// Returns the cookies, and first reads the file again if it has changed. If the file cannot be read, the previous
    /// cookies stay valid.
    const std::vector<std::string>& cookies();

private:
    using Version = std::tuple<ino_t, off_t, time_t, long>;

    std::string path_;
    std::optional<Version> version_;
    std::vector<std::string> cookies_;
};

/// Compares two secrets in a time that does not depend on where they differ.
bool same_secret(std::string_view a, std::string_view b);

std::string random_cookie();
/// Returns a random cookie with a marker, so that is_generated_cookie() recognises it even after it has expired.
std::string generated_cookie();
bool is_generated_cookie(std::string_view cookie);

/// Creates a temporary Xauthority file that holds `cookie` for `display`. Only this user can read the file.
os::OwnedPath write_authority_file(int display, const std::string& cookie);

} // namespace dix
