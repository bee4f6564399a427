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

std::vector<std::uint64_t> Counter::triggers_passed_by(std::int64_t value) const
{
    std::vector<std::uint64_t> serials;
    const auto collect = [&](xs::TESTTYPE test_type, std::int64_t least, std::int64_t most) {
        const auto end = thresholds_.upper_bound({test_type, most, UINT64_MAX});
        for (auto each = thresholds_.lower_bound({test_type, least, 0}); each != end; ++each)
            serials.push_back(std::get<std::uint64_t>(*each));
    };
    collect(xs::TESTTYPE::positive_comparison, INT64_MIN, value);
    collect(xs::TESTTYPE::negative_comparison, value, INT64_MAX);
    if (value > value_)
        collect(xs::TESTTYPE::positive_transition, value_ + 1, value);
    if (value < value_)
        collect(xs::TESTTYPE::negative_transition, value, value_ - 1);
    std::ranges::sort(serials, std::greater{});
    return serials;
}

void Counter::set(std::int64_t value)
{
    const auto serials = triggers_passed_by(value);
    value_ = value;
    // A callback may remove any trigger, so each is looked up afresh.
    for (const std::uint64_t serial : serials)
        if (const auto found = triggers_.find(serial); found != triggers_.end())
            Trigger::Callback{found->second->callback_}(nullptr);
}

void Counter::forget(const Trigger& trigger)
{
    triggers_.erase(trigger.serial_);
    thresholds_.erase(trigger.threshold());
}

void Counter::retire()
{
    for (auto next = triggers_.begin(); next != triggers_.end();) {
        const auto [serial, trigger] = *next;
        Trigger::Callback{trigger->callback_}(this);
        next = triggers_.upper_bound(serial);
    }
}

std::optional<std::int64_t> Counter::next_test_value() const
{
    std::optional<std::int64_t> least;
    for (const auto positive : {xs::TESTTYPE::positive_comparison, xs::TESTTYPE::positive_transition}) {
        const auto next = thresholds_.upper_bound({positive, value_, UINT64_MAX});
        if (next != thresholds_.end() && std::get<xs::TESTTYPE>(*next) == positive)
            least = std::min(least.value_or(INT64_MAX), std::get<std::int64_t>(*next));
    }
    return least;
}

Trigger::~Trigger()
{
    if (Counter* counter = counter_.get())
        counter->forget(*this);
}

void Trigger::watch(Counter* counter, Test test)
{
    if (counter && counter_ == counter) {
        // An alarm that fires moves its test on, which must not need memory.
        auto node = counter->thresholds_.extract(threshold());
        test_ = test;
        node.value() = threshold();
        counter->thresholds_.insert(std::move(node));
    } else {
        // All that needs memory is made before anything changes.
        const os::Weak<Counter> watched{counter};
        const std::uint64_t serial = counter ? ++counter->last_serial_ : 0;
        std::set<Counter::Threshold> new_threshold{{test.type, test.value, serial}};
        if (counter) {
            counter->triggers_.emplace(serial, this);
            counter->thresholds_.merge(new_threshold);
        }
        if (counter_)
            counter_->forget(*this);
        counter_ = watched;
        serial_ = serial;
        test_ = test;
    }
    if (counter && test.is_positive() && test.value > counter->value())
        counter->expect(test.value);
}

} // namespace extensions::sync
