#include "os/shared_memory.hpp"

#include <csignal>
#include <map>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/stat.h>
#include <unistd.h>

namespace os {
namespace {

// Together these leave the server half of its address space, and most of the mappings that Linux allows a process.
constexpr std::size_t most_mappings = 16384;
constexpr std::uint64_t largest_mapping = 0xffffffff;

/// A signal handler can only reach globals. It runs for a fault in pixel code, never while these change.
std::map<std::uint8_t*, std::size_t, std::greater<>> guarded_mappings;
struct sigaction earlier_bus_action;

bool replace_with_zeros(std::uint8_t* address)
{
    const auto found = guarded_mappings.lower_bound(address);
    if (found == guarded_mappings.end() || address >= found->first + found->second)
        return false;
    return ::mmap(found->first, found->second, PROT_READ | PROT_WRITE,
                  MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != MAP_FAILED;
}

void on_bus_error(int signal, siginfo_t* info, void*)
{
    if (info->si_code == BUS_ADRERR && replace_with_zeros(static_cast<std::uint8_t*>(info->si_addr)))
        return;
    ::sigaction(signal, &earlier_bus_action, nullptr);
    ::raise(signal);
}

void prepare_for_mapping()
{
    [[maybe_unused]] static const int installed = [] {
        struct sigaction action{};
        action.sa_flags = SA_SIGINFO;
        action.sa_sigaction = on_bus_error;
        return ::sigaction(SIGBUS, &action, &earlier_bus_action);
    }();
    if (guarded_mappings.size() >= most_mappings)
        throw std::bad_alloc{};
}

bool permits(const ipc_perm& rights, const Credentials& user, bool writable)
{
    const bool is_owner = user.uid == rights.uid || user.uid == rights.cuid;
    const bool is_in_group = user.gid == rights.gid || user.gid == rights.cgid;
    const unsigned granted = rights.mode >> (is_owner ? 6 : is_in_group ? 3 : 0);
    const unsigned needed = writable ? S_IROTH | S_IWOTH : S_IROTH;
    return user.uid == 0 || (granted & needed) == needed;
}

} // namespace

std::shared_ptr<SharedMemory> SharedMemory::attach_system_v(int id, bool writable, const Credentials& user)
{
    prepare_for_mapping();
    // It is attached first, so that the ID cannot come to mean another segment after the check.
    void* address = ::shmat(id, nullptr, writable ? 0 : SHM_RDONLY);
    if (address == MAP_FAILED)
        return nullptr;
    shmid_ds status{};
    if (::shmctl(id, IPC_STAT, &status) < 0 || !permits(status.shm_perm, user, writable) ||
        status.shm_segsz > largest_mapping) {
        ::shmdt(address);
        return nullptr;
    }
    return std::make_shared<SharedMemory>(std::span{static_cast<std::uint8_t*>(address), status.shm_segsz});
}

std::shared_ptr<SharedMemory> SharedMemory::map(const Fd& file, bool writable)
{
    struct stat status{};
    if (::fstat(file.get(), &status) < 0 || !S_ISREG(status.st_mode))
        return nullptr;
    return map(file, std::min<std::uint64_t>(status.st_size, largest_mapping), writable);
}

std::shared_ptr<SharedMemory> SharedMemory::map(const Fd& file, std::size_t size, bool writable)
{
    prepare_for_mapping();
    if (size > largest_mapping)
        return nullptr;
    void* address = ::mmap(nullptr, size, writable ? PROT_READ | PROT_WRITE : PROT_READ, MAP_SHARED, file.get(), 0);
    if (address == MAP_FAILED)
        return nullptr;
    return std::make_shared<SharedMemory>(std::span{static_cast<std::uint8_t*>(address), size});
}

Fd SharedMemory::create_file(std::size_t size)
{
    Fd file{::memfd_create("xebec-segment", MFD_CLOEXEC | MFD_ALLOW_SEALING)};
    if (!file || ::ftruncate(file.get(), size) < 0 ||
        ::fcntl(file.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) < 0)
        throw std::bad_alloc{};
    return file;
}

SharedMemory::SharedMemory(std::span<std::uint8_t> mapping) : bytes_{mapping}
{
    guarded_mappings.emplace(bytes_.data(), bytes_.size());
}

SharedMemory::~SharedMemory()
{
    guarded_mappings.erase(bytes_.data());
    // One of the two applies. Only shmdt knows the true length of a System V segment in huge pages.
    if (::shmdt(bytes_.data()) < 0)
        ::munmap(bytes_.data(), bytes_.size());
}

} // namespace os
