#include "tests/support/environment.hpp"

#include "tests/support/server.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

namespace test {
namespace {

bool is_kept_variable(std::string_view variable)
{
    const std::string_view name = variable.substr(0, variable.find('='));
    return name == "TMPDIR" || name == "LD_LIBRARY_PATH" || name == "LLVM_PROFILE_FILE" || name.starts_with("XEBEC_") ||
           name.starts_with("GTEST_") || name.find("SAN_") != std::string_view::npos || name.ends_with("_proxy");
}

std::string variable_or(const char* name, const std::string& fallback)
{
    const char* value = std::getenv(name);
    return value ? value : fallback;
}

class FixedEnvironment : public testing::Environment {
public:
    void SetUp() override
    {
        user_cache_directory();
        const std::string home = home_.emplace().path();
        write_file(*home_ / "fonts.conf",
                   fmt::format("<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir><cachedir>{}</cachedir>"
                               "</fontconfig>",
                               *home_ / "font-cache"));
        // The user may have put Xebec's stand-in for Xvfb first in PATH.
        Words variables{"PATH=/usr/bin:" + variable_or("PATH", "/bin"), "HOME=" + home, "XDG_CONFIG_DIRS=" + home,
                        "XDG_RUNTIME_DIR=" + home, "FONTCONFIG_FILE=" + *home_ / "fonts.conf", "LC_ALL=C.UTF-8",
                        "TZ=UTC",
                        // libxkbcommon 1.5 leaks a path for each file that it misses in a directory which exists.
                        "XKB_CONFIG_EXTRA_PATH=" + *home_ / "no-xkb"};
        // With XEBEC_REAL_GPU, EGL may choose this machine's GPU.
        if (!std::getenv("XEBEC_REAL_GPU"))
            variables.insert(variables.end(),
                             {"LIBGL_ALWAYS_SOFTWARE=1",
                              "__EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/glvnd/egl_vendor.d/50_mesa.json"});
        for (char** variable = environ; *variable; ++variable)
            if (is_kept_variable(*variable))
                variables.emplace_back(*variable);
        ::clearenv();
        for (const std::string& variable : variables) {
            const std::size_t equals = variable.find('=');
            ::setenv(variable.substr(0, equals).c_str(), &variable[equals + 1], 1);
        }
        preload_into_children();
        ::umask(022);
    }

    void TearDown() override { home_.reset(); }

private:
    std::optional<TemporaryDirectory> home_;
};

} // namespace

const std::string& user_cache_directory()
{
    static const std::string directory = variable_or("XDG_CACHE_HOME", variable_or("HOME", "/") + "/.cache");
    return directory;
}

} // namespace test

// This takes the place of GoogleTest's own, so every suite has the fixed environment, even one that uses nothing else
// of this library. It is weak because the benchmarks and the fuzzer bring theirs.
[[gnu::weak]] int main(int argc, char** argv)
{
    // Unit tests run the server's code in this process, so it needs the preloaded library too.
    const std::string preloaded = test::variable_or("LD_PRELOAD", "");
    test::preload_into_children();
    if (test::variable_or("LD_PRELOAD", "") != preloaded)
        ::execv(std::filesystem::read_symlink("/proc/self/exe").c_str(), argv);
    testing::InitGoogleTest(&argc, argv);
    testing::AddGlobalTestEnvironment(new test::FixedEnvironment);
    return RUN_ALL_TESTS();
}
