#pragma once

/// This program replaces operator new, and wraps calloc and pixman's constructors, so that a test can make them fail.
namespace test::failing_allocator {

enum class Duration { once, until_stopped };

/// Makes the `number`th of the counted allocations from now on fail, and perhaps those after it.
void fail_at(long number, Duration duration);
/// Returns whether that allocation has been reached.
bool has_failed();
/// Only allocations that are made while this is on are counted, and only those fail.
void set_counting(bool on);

} // namespace test::failing_allocator
