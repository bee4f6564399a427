#pragma once

#include "src/extensions/context.hpp"
#include "src/extensions/sync/counter.hpp"

namespace extensions::sync {

void add_alarm_requests(dix::RequestTable& table);
void add_await_requests(dix::RequestTable& table);
void add_system_counters(Context& context);

/// Returns the counter with its value brought up to date, or null if the ID is None.
Counter* find_counter_to_test(dix::Client& client, x::Id id);

} // namespace extensions::sync
