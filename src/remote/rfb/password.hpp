#pragma once

#include "os/event_loop.hpp"

#include <string>

namespace remote {

/// Says what a viewer may do.
enum class Rights { view, control };

/// Holds the passwords of VNC authentication (RFC 6143, 7.2.2), and slows down guesses at them.
class Passwords {
public:
    static constexpr std::size_t challenge_size = 16;

    /// Reads a file as vncpasswd writes it: eight obfuscated bytes, and eight more for a view-only password. Throws
    /// os::BadFile.
    static Passwords from_file(const std::string& path);
    /// Only the first eight bytes of a password count.
    explicit Passwords(std::string control, std::string view = {});

    /// Returns how long the next guess has to wait. Each wrong one doubles that, from a quarter of a second to four
    /// seconds. All peers share it, since one peer can have many addresses.
    os::Clock::duration time_to_wait() const { return next_guess_ - os::Clock::now(); }
    /// Returns the rights of the password that the response was made with, or nothing if it is wrong.
    std::optional<Rights> check(std::string_view challenge, std::string_view response);

private:
    std::string control_;
    std::string view_;
    os::Clock::time_point next_guess_;
    os::Clock::duration penalty_{};
};

/// Returns what a viewer that knows the password answers to the challenge.
std::string response_to(std::string_view challenge, std::string_view password);

/// Returns random letters and digits, with 5.8 bits of entropy each.
std::string random_text(std::size_t length);

} // namespace remote
