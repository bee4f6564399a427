#include "dix/access/authority.hpp"

#include "tests/fuzz/target.hpp"
#include "tests/support/program.hpp"

namespace fuzz {
namespace {

void run_authority(std::string_view input)
{
    const std::string path = scratch_path("Xauthority");
    test::write_file(path, std::string{input});
    dix::AuthorityFile file{path};
    for (const std::string& cookie : file.cookies())
        if (cookie.empty() || input.find(cookie) == std::string_view::npos)
            fail("a cookie is empty, or is not from the file");
}

std::vector<std::string> authority_seeds()
{
    using namespace std::string_literals;
    const std::string entry = "\1\0\0\4host\0\1"
                              "7\0\22MIT-MAGIC-COOKIE-1\0\20"
                              "0123456789abcdef"s;
    return {entry, entry + entry};
}

} // namespace

Target authority_target()
{
    return {.name = "authority", .run = run_authority, .seeds = authority_seeds, .longest_input = 512};
}

} // namespace fuzz
