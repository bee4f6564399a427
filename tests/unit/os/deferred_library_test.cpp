#include "os/deferred_library.hpp"

#include <array>

#include <gmock/gmock.h>

namespace os {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;
using testing::ThrowsMessage;

TEST(DeferredLibrary, FindsAFunctionAtTheFirstCall)
{
    std::array functions{DeferredLibrary::Function{"XdmcpIncrementKey", nullptr}};
    DeferredLibrary library{"libXdmcp.so.6", "libxdmcp6", functions};
    EXPECT_EQ(functions[0].address, nullptr);
    std::array<unsigned char, 8> key{};
    reinterpret_cast<void (*)(void*)>(library.address_of(0))(key.data());
    EXPECT_EQ(key.back(), 1);
}

TEST(DeferredLibrary, NamesAFunctionThatAnOldLibraryLacks)
{
    std::array functions{DeferredLibrary::Function{"XdmcpOfTomorrow", nullptr}};
    DeferredLibrary library{"libXdmcp.so.6", "libxdmcp6", functions};
    EXPECT_THAT([&] { library.address_of(0); },
                ThrowsMessage<std::runtime_error>("libXdmcp.so.6 is too old: it lacks XdmcpOfTomorrow"));
}

TEST(DeferredLibrary, NamesAllTheMissingPackagesAtOnce)
{
    DeferredLibrary first{"libabsent.so.1", "libabsent1", {}};
    DeferredLibrary present{"libXdmcp.so.6", "libxdmcp6", {}};
    DeferredLibrary second{"libgone.so.2", "libgone2", {}};
    const auto require = [&] { DeferredLibrary::require("the test", {&first, &present, &second}); };
    EXPECT_THAT(require, ThrowsMessage<std::runtime_error>(AllOf(StartsWith("the test "), HasSubstr("libabsent.so.1"),
                                                                 EndsWith("; install libabsent1 libgone2"))));
}

} // namespace
} // namespace os
