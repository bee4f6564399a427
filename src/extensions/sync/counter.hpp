#pragma once

#include "dix/protocol/sync.hpp"
#include "dix/resource/resource.hpp"

#include <functional>
#include <map>
#include <set>
#include <tuple>

namespace extensions::sync {

namespace xs = x::sync;

inline std::int64_t number_of(xs::Int64 halves)
{
    return std::int64_t{halves.hi} << 32 | halves.lo;
}

inline xs::Int64 halves_of(std::int64_t number)
{
    return {static_cast<int>(number >> 32), static_cast<std::uint32_t>(number)};
}

/// Returns the sum, or throws BadValue if it overflows.
std::int64_t checked_sum(std::int64_t base, std::int64_t amount);

/// Describes the condition that a trigger tests on its counter.
struct Test {
    xs::TESTTYPE type = xs::TESTTYPE::positive_comparison;
    std::int64_t value = 0;

    bool is_positive() const
    {
        return type == xs::TESTTYPE::positive_comparison || type == xs::TESTTYPE::positive_transition;
    }
    bool is_comparison() const
    {
        return type == xs::TESTTYPE::positive_comparison || type == xs::TESTTYPE::negative_comparison;
    }
    bool is_reached_by(std::int64_t count) const { return is_positive() ? count >= value : count <= value; }
};

class Trigger;

class Counter : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xs::BadCounter::number};

    Counter(x::Id id, std::int64_t value) : Resource{type, id}, value_{value} {}

    std::int64_t value() const { return value_; }
    /// Sets the value, and fires the triggers that the change makes true.
    void set(std::int64_t value);

    virtual bool is_system_counter() const { return false; }
    /// Brings value() up to date, for a counter that changes by itself.
    virtual void refresh() {}

    void retire() override;

protected:
    /// Returns the lowest value above the current one that a trigger tests for, or nothing if there is none.
    std::optional<std::int64_t> next_test_value() const;
    /// This is called when a trigger begins to test for the given value.
    virtual void expect(std::int64_t) {}

private:
    friend class Trigger;

    /// This is a trigger's test type, test value and serial number.
    using Threshold = std::tuple<xs::TESTTYPE, std::int64_t, std::uint64_t>;

    /// Returns the serial numbers of the triggers that a change to `value` makes true, newest first.
    std::vector<std::uint64_t> triggers_passed_by(std::int64_t value) const;
    void forget(const Trigger& trigger);

    std::int64_t value_;
    /// The triggers are keyed by serial number, newest first.
    std::map<std::uint64_t, Trigger*, std::greater<>> triggers_;
    std::set<Threshold> thresholds_;
    std::uint64_t last_serial_ = 0;
};

/// Calls back when a change of a counter passes a test, or the counter is destroyed.
/// The callback may destroy any trigger, its own included.
class Trigger : os::Pinned {
public:
    /// The callback's argument is the counter if the counter is being destroyed, and otherwise null.
    using Callback = std::function<void(const Counter*)>;

    explicit Trigger(Callback callback) : callback_{std::move(callback)} {}
    ~Trigger();

    /// Replaces the trigger's counter and test. The counter may be null.
    void watch(Counter* counter, Test test);
    Counter* counter() const { return counter_.get(); }
    const Test& test() const { return test_; }
    /// Returns whether the trigger is true at the counter's current value. A trigger without a counter is always true.
    bool holds() const { return !counter_ || (test_.is_comparison() && test_.is_reached_by(counter_->value())); }

private:
    friend class Counter;

    Counter::Threshold threshold() const { return {test_.type, test_.value, serial_}; }

    Callback callback_;
    os::Weak<Counter> counter_;
    std::uint64_t serial_ = 0;
    Test test_;
};

/// Returns the absolute value that a request's trigger tests for. For a relative value, it throws BadMatch if there is
/// no counter, and BadValue if the sum overflows.
std::int64_t test_value_for(const Counter* counter, xs::VALUETYPE type, std::int64_t wait_value);

} // namespace extensions::sync
