#pragma once

#include "src/server/config/syntax.hpp"

#include <span>

namespace server::config {

/// An Option entry. A value that makes no sense is logged and left out, and does not stop the server.
struct Option {
    std::string name;
    std::optional<std::string> value;
    std::string place;
    bool is_used = false;

    /// Such as `FILE:3: Option "Tapping"`.
    std::string describe() const;
    void reject(std::string_view expected) const;
};

/// A section's options. It knows which were asked for, so that the rest can be reported.
class OptionList {
public:
    /// Later sections override earlier ones.
    void add(const Section& section);
    void add(Option option) { options_.push_back(std::move(option)); }

    /// The last with that name, or null.
    const Option* take(std::string_view name);

    /// The name alone is true, and "No" before it negates.
    std::optional<bool> boolean(std::string_view name);
    std::optional<std::string> string(std::string_view name);
    /// `count` numbers from `least` to `most`; if it is zero, any amount of them.
    std::optional<std::vector<double>> numbers(std::string_view name, std::size_t count, double least, double most);
    /// Which of the words in `choices` it is.
    std::optional<std::size_t> choice(std::string_view name, std::string_view choices);

    std::span<Option> all() { return options_; }
    /// One log line for each.
    void report_unused() const;

private:
    std::vector<Option> options_;
};

/// The one log line for something that has no effect.
void report_ignored(const std::string& place, std::string_view what,
                    std::string_view reason = "it does not apply to Xebec");

} // namespace server::config
