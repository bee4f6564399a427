#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

std::string file_name(Values values)
{
    if (*values[0] == '\0')
        throw Expected{"a name that is not empty"};
    return values[0];
}

void share_framebuffers(Options& options, Values)
{
    options.capture.shares_framebuffers = true;
    options.capture.framebuffer_directory.reset();
}

// clang-format off
constexpr Flag capture_table[] = {
    {"-screenshot", "FILE", "on exit, save as PNG what the screen showed before the last windows went",
     [](Options& o, Values v) { o.capture.screenshot = file_name(v); }},
    {"-trace", "FILE", "write every request, reply, event and error to FILE, keys too",
     [](Options& o, Values v) { o.capture.trace = file_name(v); }},
    {"-fbdir", "DIR", "keep headless screen N in DIR/Xvfb_screenN, as an XWD image",
     [](Options& o, Values v) { o.capture.framebuffer_directory = file_name(v); }},
    {"-shmem", "", "keep it in shared memory instead, and print the segment's ID", share_framebuffers},
};
// clang-format on

} // namespace

Group capture_flags()
{
    return {"Seeing what happened", capture_table};
}

} // namespace server::flags
