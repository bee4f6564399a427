#pragma once

#include "dix/protocol/wire.hpp"

#include <random>
#include <string>
#include <vector>

namespace fuzz {

struct Target {
    std::string_view name;
    void (*run)(std::string_view input);
    std::vector<std::string> (*seeds)();
    std::size_t longest_input = 4096;
    /// Whether it logs errors for bad input, which would bury the fuzzer's own output.
    bool is_noisy = false;
    /// Without one, libFuzzer mutates bytes.
    void (*mutate)(std::string& input, std::minstd_rand& random) = nullptr;
};

Target requests_target();
Target setup_target();
Target pcf_target();
Target bdf_target();
Target font_index_target();
Target encoding_target();
Target keymap_target();
Target config_target();
Target authority_target();
Target xdmcp_target();
Target viewer_target();

/// Ends the run with a finding that no sanitizer would see. libFuzzer saves the input.
[[noreturn]] void fail(const std::string& finding);

/// A path in a directory that is this process's own.
std::string scratch_path(const std::string& name);

/// One of libFuzzer's own mutations.
void mutate_bytes(std::string& bytes, std::size_t longest);

inline wire::Bytes bytes_of(std::string_view text)
{
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Removes all up to the next separator from `text`, and the separator.
inline std::string_view take_until(std::string_view& text, char separator)
{
    const std::string_view taken = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

} // namespace fuzz
