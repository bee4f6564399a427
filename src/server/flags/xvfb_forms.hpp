#pragma once

#include "src/server/flags/flag.hpp"

/// The odd forms that Xvfb takes for its flags, and that recipes therefore contain. Each is read as Xvfb reads it, and
/// leaves a note in the options.
namespace server::flags {

/// Removes the decimal number that `text` starts with, after any spaces and a sign, and returns it. A number that is
/// too large saturates. Returns nothing, and leaves `text` alone, if there is no number.
std::optional<int> take_number(std::string_view& text);

/// The number that `text` starts with, or else zero.
int loose_number(Options& options, std::string_view text);
/// The same, moved into a range.
int clamped_number(Options& options, std::string_view text, int least, int most);
/// The same, or nothing if it is outside the range: the flag is then ignored.
std::optional<int> number_if_within(Options& options, std::string_view text, int least, int most);
/// The same, but throws Expected if it is outside the range.
int number_within(Options& options, std::string_view text, int least, int most);
/// For an optional value, which Xvfb takes only if it starts with a number. Throws Expected if it does not.
std::string_view starting_with_number(std::string_view text);

/// Reads what follows the colon of ":99" or ":99.0". Throws Expected.
int display_number(Options& options, std::string_view text);
/// Reads WIDTHxHEIGHT or WIDTHxHEIGHTxDEPTH into `screen`. Throws Expected.
void read_screen_format(Options& options, std::string_view text, drivers::ScreenFormat& screen);

/// Whether the flag is ignored, and no error, when the command line ends before its value.
bool may_lack_value(const Flag& flag);

} // namespace server::flags
