#pragma once

#include "dix/settings.hpp"
#include "os/memory_reserve.hpp"

#include <boost/container/static_vector.hpp>
#include <memory>
#include <string_view>
#include <utility>

namespace dix {

/// This is the limit that the log names when the process has no more memory.
constexpr std::string_view all_memory = "-ld, or of the process's memory";

/// Counts the memory that one client has made the server hold. It lasts as long as any of that memory does.
class Account {
public:
    Account(std::string holder, const Limits& limits) : holder_{std::move(holder)}, limits_{limits} {}

    /// Describes the client, for the log.
    const std::string& holder() const { return holder_; }
    const Limits& limits() const { return limits_; }

    /// Counts a new atom, for good, since atoms are never freed. Throws BadAlloc past the limit.
    void add_atom(std::string_view name);

    /// Logs the first refusal at each limit. The limit is a literal: the flag that raises it, or what it counts.
    void log_refusal(std::string_view limit);
    /// Logs a refusal, and throws BadAlloc.
    [[noreturn]] void refuse(std::string_view flag);

private:
    friend class Charge;

    std::string holder_;
    Limits limits_;
    std::uint64_t memory_ = 0;
    std::uint64_t atom_memory_ = 0;
    /// The capacity is fixed, so that running out of memory can be logged too.
    boost::container::static_vector<std::string_view, 32> limits_logged_;
};

/// Counts memory against a client's limit for as long as it lives.
class Charge {
public:
    /// The process runs out of descriptors and mappings long before it runs out of memory.
    static constexpr std::uint64_t for_kernel_object = 1 << 20;

    Charge() = default;
    /// Throws BadAlloc if the account would exceed its limit. The server has no account, and no limit.
    Charge(std::shared_ptr<Account> account, std::uint64_t bytes) : account_{std::move(account)} { add(bytes); }
    Charge(Charge&& other) noexcept : account_{std::move(other.account_)}, bytes_{other.bytes_} {}
    Charge& operator=(Charge other) noexcept
    {
        std::swap(account_, other.account_);
        std::swap(bytes_, other.bytes_);
        return *this;
    }
    ~Charge()
    {
        if (account_)
            account_->memory_ -= bytes_;
    }

    /// Adds to the charge. Throws BadAlloc if the account would exceed its limit.
    void add(std::uint64_t bytes)
    {
        if (!account_)
            return;
        if (bytes > account_->limits_.memory - account_->memory_)
            account_->refuse("-maxmemory");
        if (bytes > 0 && os::memory_reserve::is_spent())
            account_->refuse(all_memory);
        account_->memory_ += bytes;
        bytes_ += bytes;
    }

private:
    std::shared_ptr<Account> account_;
    std::uint64_t bytes_ = 0;
};

/// Returns a shared value that keeps its charge.
template <class T>
std::shared_ptr<T> share_charged(T value, Charge charge)
{
    const auto both = std::make_shared<std::pair<T, Charge>>(std::move(value), std::move(charge));
    return {both, &both->first};
}

} // namespace dix
