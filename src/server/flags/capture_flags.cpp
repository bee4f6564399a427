#include "src/remote/video/ffmpeg.hpp"
#include "src/server/flags/flag.hpp"

namespace server::flags {
namespace {

template <bool IsOnlyForFailure>
void set_video(Options& options, Values values)
{
    if (!remote::Ffmpeg::knows_format_of(values[0]))
        throw Expected{"a name that ends in .webm or .mp4"};
    options.capture.video = {values[0], IsOnlyForFailure};
}

void add_names(std::vector<std::string>& names, Values values)
{
    for (const std::string& name : split(not_empty(values[0]), ','))
        names.push_back(not_empty(name));
}

void share_framebuffers(Options& options, Values)
{
    options.capture.shares_framebuffers = true;
    options.capture.framebuffer_directory.reset();
}

// clang-format off
constexpr Flag capture_table[] = {
    {"-screenshot", "FILE", "on exit, save as PNG what the screen showed before the last windows went",
     [](Options& o, Values v) { o.capture.screenshot = not_empty(v[0]); }},
    {"-record", "FILE", "record the screen with ffmpeg, as .webm or .mp4", set_video<false>},
    {"-record-on-failure", "FILE", "the same, but keep FILE only if the command fails", set_video<true>},
    {"-trace", "FILE", "write every request, reply, event and error to FILE, keys too",
     [](Options& o, Values v) { o.capture.trace = not_empty(v[0]); }},
    {"-traceclients", "LIST", "trace only these programs or process IDs, separated by commas",
     [](Options& o, Values v) { add_names(o.capture.tracing.clients, v); }},
    {"-tracerequests", "LIST", "trace only these requests, events or extensions",
     [](Options& o, Values v) { add_names(o.capture.tracing.messages, v); }},
    {"-tracewhole", "", "trace long strings and lists whole", [](Options& o, Values) { o.capture.tracing.prints_whole = true; }},
    {"-fbdir", "DIR", "keep headless screen N in DIR/Xvfb_screenN, as an XWD image",
     [](Options& o, Values v) { o.capture.framebuffer_directory = not_empty(v[0]); }},
    {"-shmem", "", "keep it in shared memory instead, and print the segment's ID", share_framebuffers},
};
// clang-format on

} // namespace

Group capture_flags()
{
    return {"Seeing what happened", capture_table};
}

} // namespace server::flags
