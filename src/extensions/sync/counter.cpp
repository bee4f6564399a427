#include "src/extensions/sync/counter.hpp"

namespace extensions::sync {

std::int64_t checked_sum(std::int64_t base, std::int64_t amount)
{
    std::int64_t sum = 0;
    if (__builtin_add_overflow(base, amount, &sum))
        throw x::BadValue{halves_of(amount).hi};
    return sum;
}

std::int64_t test_value_for(const Counter* counter, xs::VALUETYPE type, std::int64_t wait_value)
{
    if (type == xs::VALUETYPE::absolute)
        return wait_value;
    if (!counter)
        throw x::BadMatch{};
    return checked_sum(counter->value(), wait_value);
}

void Counter::for_each_trigger(const auto& visit)
{
    // A visit may remove any trigger, so the next is looked up afresh.
    for (auto next = triggers_.begin(); next != triggers_.end();) {
        const auto [serial, trigger] = *next;
        visit(*trigger);
        next = triggers_.upper_bound(serial);
    }
}

void Counter::set(std::int64_t value)
{
    const std::int64_t before = std::exchange(value_, value);
    if (value > quiet_range_.first && value < quiet_range_.second)
        return;
    for_each_trigger([&](const Trigger& trigger) {
        if (trigger.test_.passes(before, value))
            Trigger::Callback{trigger.callback_}(nullptr);
    });
    quiet_range_ = {INT64_MIN, INT64_MAX};
    for (const auto& [serial, trigger] : triggers_)
        heed(trigger->test_);
}

void Counter::heed(const Test& test)
{
    if (test.is_positive())
        quiet_range_.second = std::min(quiet_range_.second, test.value);
    else
        quiet_range_.first = std::max(quiet_range_.first, test.value);
}

void Counter::retire()
{
    for_each_trigger([&](const Trigger& trigger) { Trigger::Callback{trigger.callback_}(this); });
}

std::optional<std::int64_t> Counter::next_test_value() const
{
    std::optional<std::int64_t> least;
    for (const auto& [serial, trigger] : triggers_)
        if (const Test& test = trigger->test_; test.is_positive() && test.value > value_)
            least = std::min(least.value_or(test.value), test.value);
    return least;
}

Trigger::~Trigger()
{
    if (Counter* counter = counter_.get())
        counter->triggers_.erase(serial_);
}

void Trigger::watch(Counter* counter, Test test)
{
    test_ = test;
    if (counter_ != counter) {
        if (counter_)
            counter_->triggers_.erase(serial_);
        counter_ = counter;
        if (counter)
            counter->triggers_.emplace(serial_ = ++counter->last_serial_, this);
    }
    if (counter)
        counter->heed(test);
    if (counter && test.is_positive() && test.value > counter->value())
        counter->expect(test.value);
}

} // namespace extensions::sync
