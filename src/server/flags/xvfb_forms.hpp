#pragma once

#include "src/server/flags/flag.hpp"

/// These functions read the irregular flag values that Xvfb accepts, and that existing scripts therefore contain. They
/// read each value as Xvfb does, and add a note about it to the options.
namespace server::flags {

/// Removes the decimal number that `text` starts with, after any spaces and a sign, and returns it. A number that is
/// too large saturates. Returns nothing, and leaves `text` alone, if there is no number.
std::optional<int> take_number(std::string_view& text);

/// Returns the number that `text` starts with, or zero if it starts with none.
int loose_number(Options& options, std::string_view text);
/// Returns loose_number(), clamped to the range.
int clamped_number(Options& options, std::string_view text, int least, int most);
/// Returns loose_number(), or nothing if that is outside the range, in which case the flag is ignored.
std::optional<int> number_if_within(Options& options, std::string_view text, int least, int most);
/// Returns loose_number(), or throws Expected if that is outside the range.
int number_within(Options& options, std::string_view text, int least, int most);
/// Returns `text` if it starts with a number, and otherwise throws Expected. Xvfb takes an optional value only if it
/// starts with a number.
std::string_view starting_with_number(std::string_view text);

/// Reads what follows the colon of ":99" or ":99.0". Throws Expected.
int display_number(Options& options, std::string_view text);
/// Reads WIDTHxHEIGHT or WIDTHxHEIGHTxDEPTH into `screen`. Throws Expected.
void read_screen_format(Options& options, std::string_view text, drivers::ScreenFormat& screen);

/// Returns whether the flag is ignored, rather than an error, when the command line ends before its value.
bool may_lack_value(const Flag& flag);

} // namespace server::flags
