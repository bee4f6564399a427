#include "tests/support/program.hpp"

#include "tests/support/environment.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <fstream>
#include <sstream>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace test {
namespace {

os::Fd capture_file()
{
    os::Fd file{os::checked(::memfd_create("captured", MFD_CLOEXEC), "memfd_create")};
    ::fcntl(file.get(), F_SETFL, O_APPEND);
    return file;
}

std::string contents_of(const os::Fd& file)
{
    return read_file("/proc/self/fd/" + std::to_string(file.get()));
}

[[noreturn]] void become(const Words& command, const Words& variables)
{
    // A test that crashes leaves no server behind.
    ::prctl(PR_SET_PDEATHSIG, SIGTERM);
    for (const std::string& variable : variables)
        ::putenv(const_cast<char*>(variable.c_str()));
    std::vector<char*> arguments;
    for (const std::string& word : command)
        arguments.push_back(const_cast<char*>(word.c_str()));
    arguments.push_back(nullptr);
    ::execvp(arguments[0], arguments.data());
    ::_exit(127);
}

} // namespace

Program::Program(const Words& command, const Words& variables, int as_descriptor_3)
    : output_{capture_file()}, errors_{capture_file()}, pid_{os::checked(::fork(), "fork")}
{
    if (pid_ != 0)
        return;
    ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    ::dup2(output_.get(), STDOUT_FILENO);
    ::dup2(errors_.get(), STDERR_FILENO);
    if (as_descriptor_3 >= 0)
        ::fcntl(::dup2(as_descriptor_3, 3), F_SETFD, 0);
    become(command, variables);
}

Program::~Program()
{
    if (is_running()) {
        ::kill(pid_, SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }
}

void Program::send_signal(int signal)
{
    if (is_running())
        ::kill(pid_, signal);
}

bool Program::is_running()
{
    int status = 0;
    if (!status_ && ::waitpid(pid_, &status, WNOHANG) == pid_)
        status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    return !status_;
}

int Program::wait()
{
    if (!eventually([&] { return !is_running(); }))
        throw std::runtime_error{"a program did not end: " + errors()};
    return *status_;
}

std::string Program::output() const
{
    return contents_of(output_);
}

std::string Program::errors() const
{
    return contents_of(errors_);
}

Outcome run(const Words& command, const Words& variables)
{
    Program program{command, variables};
    return {program.wait(), program.output(), program.errors()};
}

Words unpacked(Words command)
{
    // The program gets another HOME than the one that has the cache.
    command.insert(command.begin(),
                   {"env", "XDG_CACHE_HOME=" + user_cache_directory(), "/usr/bin/python3", "-B", UNPACKED_SCRIPT});
    return command;
}

TemporaryDirectory::TemporaryDirectory()
{
    std::string name = std::filesystem::temp_directory_path() / "xebec-test.XXXXXX";
    if (!::mkdtemp(name.data()))
        os::throw_errno("mkdtemp");
    path_ = name;
}

TemporaryDirectory::~TemporaryDirectory()
{
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string read_file(const std::string& path)
{
    std::ostringstream contents;
    contents << std::ifstream{path, std::ios::binary}.rdbuf();
    return contents.str();
}

void write_file(const std::string& path, const std::string& contents)
{
    std::ofstream{path, std::ios::binary} << contents;
}

} // namespace test
