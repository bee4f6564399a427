#pragma once

#include "tests/support/program.hpp"

namespace test {

/// Whether XEBEC_SANITIZED is in the environment.
bool is_sanitized();
/// The server under test: if is_sanitized(), that of the sanitize preset.
extern const std::string xebec;

/// With these variables, glibc fills each block that malloc returns, so that a server which shows old memory is caught.
inline const Words dirty_heap{"MALLOC_PERTURB_=90"};

/// Preloads tests/support/preload into every program that this process starts from now on.
void preload_into_children();

/// A number far above those that servers pick for themselves, and this process's own.
int private_display();
std::string lock_of(int display);
std::string socket_of(int display);

/// A running X server on a free display. Unless it ends cleanly when this is destroyed, the test fails:
/// that is how crashes, and the sanitizers' findings, are noticed.
class Server {
public:
    /// It runs headless, at 640x480, and does not reset, unless the flags say otherwise. Xebec also gets the flags in
    /// XEBEC_FLAGS.
    explicit Server(const Words& flags = {}, const Words& variables = {}, const std::string& program = xebec);
    ~Server();

    int number() const { return number_; }
    std::string display() const { return ":" + std::to_string(number_); }
    Program& process() { return *process_; }
    long resident_kib() const;
    std::ptrdiff_t open_descriptors() const;
    std::string log() const { return process_->errors(); }

    /// What a client needs in its environment. It has a home of its own; environment.hpp describes the rest.
    Words variables() const;
    Outcome run(const Words& command) const { return test::run(command, variables()); }
    Program start(const Words& command) const { return Program{command, variables()}; }

private:
    TemporaryDirectory home_;
    std::optional<Program> process_;
    int number_ = -1;
};

} // namespace test
