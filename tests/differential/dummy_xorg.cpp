#include "tests/differential/dummy_xorg.hpp"

#include "tests/differential/transcript.hpp"

namespace test {
namespace {

constexpr const char* dummy_configuration = R"(
Section "ServerLayout"
    Identifier "layout"
    Screen "screen"
    Option "AutoAddDevices" "false"
    Option "AutoAddGPU" "false"
EndSection
Section "Device"
    Identifier "card"
    Driver "dummy"
    VideoRam 65536
EndSection
Section "Monitor"
    Identifier "monitor"
    HorizSync 5-1000
    VertRefresh 5-200
    Modeline "first" 100 1280 1300 1400 1500 960 970 980 990
    Modeline "second" 60 1024 1100 1200 1300 768 770 780 790
    Modeline "third" 40 800 850 900 950 600 610 620 630
EndSection
Section "Screen"
    Identifier "screen"
    Device "card"
    Monitor "monitor"
    DefaultDepth 24
    SubSection "Display"
        Depth 24
        Modes "first"
        Virtual 2000 1000
    EndSubSection
EndSection
)";

} // namespace

void expect_like_xorg(const std::function<Words(int display)>& script)
{
    const TemporaryDirectory directory;
    const std::string file = directory / "xorg.conf";
    write_file(file, dummy_configuration);

    // Under the name Xvfb, outputs have no physical size, like the dummy driver's.
    std::filesystem::create_symlink(xebec, directory / "Xvfb");
    const Server ours{{"-config", file, "-screen", "0", "1280x960x24"}, {}, directory / "Xvfb"};

    // Server passes Xvfb's flags, which this script drops. On a seat that does not exist, Xorg finds no card and no
    // input device, and it opens no terminal.
    std::string launcher = "#!/bin/sh\nexec";
    for (const std::string& word : unpacked({"Xorg", "-config", file, "-configdir", directory.path(), "-layout",
                                             "layout", "-logfile", directory / "log", "-seat", "seat-of-no-device",
                                             "-displayfd", "3", "-noreset", "-nolisten", "tcp", "-extension", "GLX"}))
        launcher += " '" + word + "'";
    write_file(directory / "Xorg", launcher + "\n");
    std::filesystem::permissions(directory / "Xorg", std::filesystem::perms::owner_all);
    const Server theirs{{}, {}, directory / "Xorg"};

    expect_same_lines(script(ours.number()), script(theirs.number()));
}

} // namespace test
