// libFuzzer's entry points. XEBEC_FUZZ names the target; without it, the program lists them.

#include "os/log.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/program.hpp"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <cstring>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t longest);
extern "C" void __sanitizer_report_error_summary(const char* summary);
// NOLINTEND(readability-identifier-naming)

namespace fuzz {
namespace {

Target chosen;

Target choose_target()
{
    const char* wanted = std::getenv("XEBEC_FUZZ");
    const std::array all{requests_target(),   setup_target(),    pcf_target(),    bdf_target(),
                         font_index_target(), encoding_target(), keymap_target(), config_target(),
                         authority_target(),  xdmcp_target(),    viewer_target()};
    for (const Target& target : all)
        if (wanted && target.name == wanted)
            return target;
    if (wanted)
        fmt::print(stderr, "XEBEC_FUZZ: there is no target \"{}\". These are the targets:\n", wanted);
    for (const Target& target : all)
        fmt::print(wanted ? stderr : stdout, "{}\n", target.name);
    std::exit(wanted ? 2 : EXIT_SUCCESS);
}

std::string write_seeds()
{
    std::string directory = scratch_path("seeds");
    std::filesystem::create_directory(directory);
    for (int count = 0; const std::string& seed : chosen.seeds())
        test::write_file(fmt::format("{}/{}", directory, count++), seed);
    return directory;
}

/// The user's flags come later, and so override the target's.
std::vector<std::string> completed_arguments(std::span<char*> given)
{
    std::vector<std::string> all{given.front(), fmt::format("-max_len={}", chosen.longest_input)};
    // Each costs a fifth of the time, in a program this large.
    all.insert(all.end(), {"-entropic=0", "-print_funcs=0"});
    if (chosen.is_noisy)
        all.emplace_back("-close_fd_mask=2");
    all.insert(all.end(), given.begin() + 1, given.end());
    // Files are run once each, to repeat a finding.
    if (std::ranges::none_of(given.subspan(1), [](const char* word) { return std::filesystem::is_regular_file(word); }))
        all.push_back(write_seeds());
    return all;
}

} // namespace

void fail(const std::string& finding)
{
    __sanitizer_report_error_summary(("FINDING: " + finding).c_str());
    std::abort();
}

std::string scratch_path(const std::string& name)
{
    static const test::TemporaryDirectory directory;
    return directory / name;
}

void mutate_bytes(std::string& bytes, std::size_t longest)
{
    const std::size_t size = std::min(bytes.size(), longest);
    bytes.resize(longest);
    bytes.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), size, longest));
}

} // namespace fuzz

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* count, char*** words)
{
    std::signal(SIGPIPE, SIG_IGN);
    os::log::set_level(os::log::Level::error);
    fuzz::chosen = fuzz::choose_target();

    static std::vector<std::string> arguments = fuzz::completed_arguments({*words, static_cast<std::size_t>(*count)});
    static std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(), [](std::string& word) { return word.data(); });
    *count = static_cast<int>(arguments.size());
    *words = pointers.data();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    fuzz::chosen.run({reinterpret_cast<const char*>(data), size});
    return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t longest, unsigned seed)
{
    if (!fuzz::chosen.mutate)
        return LLVMFuzzerMutate(data, size, longest);
    std::string input(data, data + size);
    std::minstd_rand random{seed};
    fuzz::chosen.mutate(input, random);
    return input.copy(reinterpret_cast<char*>(data), longest);
}
// NOLINTEND(readability-identifier-naming)
