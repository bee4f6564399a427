#pragma once

#include "os/fd.hpp"
#include "os/handle.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace test {

using Words = std::vector<std::string>;

/// A child process with its output captured. If it still runs when this is destroyed, it is killed.
class Program : os::Pinned {
public:
    /// `variables` are "NAME=value". `as_descriptor_3`, if given, is passed to the child under that number.
    explicit Program(const Words& command, const Words& variables = {}, int as_descriptor_3 = -1);
    ~Program();

    pid_t pid() const { return pid_; }
    void send_signal(int signal);
    bool is_running();
    /// The exit code, or 128 plus the signal. Throws if the program does not end.
    int wait();

    /// All that it has written so far.
    std::string output() const;
    std::string errors() const;

private:
    os::Fd output_;
    os::Fd errors_;
    pid_t pid_ = 0;
    std::optional<int> status_;
};

struct Outcome {
    int status;
    std::string output;
    std::string errors;
};

Outcome run(const Words& command, const Words& variables = {});

/// The command for a desktop program, which is kept in a cache and not installed.
Words unpacked(Words command);

/// A directory that is removed with its contents.
class TemporaryDirectory : os::Pinned {
public:
    TemporaryDirectory();
    ~TemporaryDirectory();

    std::string path() const { return path_; }
    std::string operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

/// Empty if there is no such file.
std::string read_file(const std::string& path);
void write_file(const std::string& path, const std::string& contents);

} // namespace test
