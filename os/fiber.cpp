#include "os/fiber.hpp"

#include <exception>
#include <utility>

// Boost enters a new stack once unannounced. AddressSanitizer would keep that frame's variables with those of the
// thread that made the fiber, which may end before the fiber does.
#ifdef __clang__
#pragma clang attribute push([[gnu::no_sanitize_address]], apply_to = function)
#endif
#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#ifdef __clang__
#pragma clang attribute pop
#endif

// AddressSanitizer must be told of each change of stack. Without it, these are null.
extern "C" {
// NOLINTBEGIN(readability-identifier-naming)
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** frames, const void* bottom, std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* frames, const void** old_bottom, std::size_t* old_size);
// NOLINTEND(readability-identifier-naming)
}

namespace os {

class Fiber::Switch {
public:
    Switch()
    {
        // As large as a main thread's. Only the pages that are used take memory.
        boost::context::protected_fixedsize_stack allocator{8 << 20};
        const boost::context::stack_context stack = allocator.allocate();
        other_stack_ = {static_cast<char*>(stack.sp) - stack.size, stack.size};
        other_side_ = {std::allocator_arg, boost::context::preallocated{stack.sp, stack.size, stack}, allocator,
                       [this](boost::context::fiber&& caller) { return serve(std::move(caller)); }};
    }

    /// From either side to the other.
    void cross()
    {
        void* frames = nullptr;
        leave(&frames);
        other_side_ = std::move(other_side_).resume();
        arrive(frames);
    }

    struct Unwinding {};

    /// Empty between jobs.
    std::function<void()> job;
    std::exception_ptr failure;
    bool is_ending = false;

private:
    boost::context::fiber serve(boost::context::fiber&& caller)
    {
        arrive(nullptr);
        other_side_ = std::move(caller);
        while (!is_ending) {
            try {
                job();
            } catch (...) {
                failure = std::current_exception();
            }
            job = nullptr;
            if (!is_ending)
                cross();
        }
        leave(nullptr);
        return std::move(other_side_);
    }

    void leave(void** frames) const
    {
        if (__sanitizer_start_switch_fiber)
            __sanitizer_start_switch_fiber(frames, other_stack_.first, other_stack_.second);
    }
    void arrive(void* frames)
    {
        if (__sanitizer_finish_switch_fiber)
            __sanitizer_finish_switch_fiber(frames, &other_stack_.first, &other_stack_.second);
    }

    boost::context::fiber other_side_;
    std::pair<const void*, std::size_t> other_stack_;
};

Fiber::Fiber() : switch_{std::make_unique<Switch>()} {}

Fiber::~Fiber()
{
    switch_->is_ending = true;
    switch_->cross();
}

void Fiber::start(std::function<void()> job)
{
    switch_->job = std::move(job);
    resume();
}

void Fiber::resume()
{
    switch_->cross();
    if (switch_->failure)
        std::rethrow_exception(std::exchange(switch_->failure, nullptr));
}

bool Fiber::is_paused() const
{
    return switch_->job != nullptr;
}

void Fiber::pause()
{
    switch_->cross();
    if (switch_->is_ending)
        throw Switch::Unwinding{}; // NOLINT(bugprone-std-exception-baseclass): no handler is to catch it.
}

} // namespace os
