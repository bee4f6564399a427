#pragma once

#include "src/server/config/syntax.hpp"

#include <span>

namespace server::config {

/// Represents an Option entry. An invalid value is logged and ignored, and does not stop the server.
struct Option {
    std::string name;
    std::optional<std::string> value;
    std::string place;
    bool is_used = false;

    /// Returns the option's location and name for a message, such as `FILE:3: Option "Tapping"`.
    std::string describe() const;
    void reject(std::string_view expected) const;
};

/// Holds a section's options, and records which were looked up so that the others can be reported.
class OptionList {
public:
    /// Adds the section's options, which override those added earlier.
    void add(const Section& section);
    void add(Option option) { options_.push_back(std::move(option)); }

    /// Returns the last option with that name, or null. It marks all options with that name as used.
    const Option* take(std::string_view name);

    /// Returns a boolean option's value. An option without a value is true, and the prefix "No" on its name negates it.
    std::optional<bool> boolean(std::string_view name);
    std::optional<std::string> string(std::string_view name);
    /// Returns the option's value as `count` numbers, each from `least` to `most`. A `count` of zero allows one or
    /// more.
    std::optional<std::vector<double>> numbers(std::string_view name, std::size_t count, double least, double most);
    /// Returns the index of the option's value among the space-separated words of `choices`.
    std::optional<std::size_t> choice(std::string_view name, std::string_view choices);

    std::span<Option> all() { return options_; }
    /// Logs one line for each option that was never looked up.
    void report_unused() const;

private:
    std::vector<Option> options_;
};

/// Logs that an entry has no effect, and why.
void report_ignored(const std::string& place, std::string_view what,
                    std::string_view reason = "it does not apply to Xebec");

} // namespace server::config
