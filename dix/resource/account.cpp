#include "dix/resource/account.hpp"

#include "os/log.hpp"

#include <algorithm>

namespace dix {

void Account::add_atom(std::string_view name)
{
    constexpr std::uint64_t overhead = 96;
    if (atom_memory_ + name.size() + overhead > limits_.atom_memory)
        refuse("-maxatoms");
    atom_memory_ += name.size() + overhead;
}

void Account::log_refusal(std::string_view limit)
{
    if (std::ranges::count(limits_logged_, limit) > 0)
        return;
    if (limits_logged_.size() < limits_logged_.capacity())
        limits_logged_.push_back(limit);
    os::log::warning("{} gets BadAlloc: it has reached the limit of {}", holder_, limit);
}

void Account::refuse(std::string_view flag)
{
    log_refusal(flag);
    throw x::BadAlloc{};
}

} // namespace dix
