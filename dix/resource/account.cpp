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

void Account::refuse(std::string_view flag)
{
    if (std::ranges::count(flags_logged_, flag) == 0) {
        flags_logged_.push_back(flag);
        os::log::warning("{} gets BadAlloc: it has reached the limit of {}", holder_, flag);
    }
    throw x::BadAlloc{};
}

} // namespace dix
