#include "src/remote/rfb/password.hpp"

#include "dix/access/authority.hpp"
#include "os/read_file.hpp"

#define HASXDMAUTH // Or the header leaves its encryption out.
#include <X11/Xdmcp.h>

namespace remote {
namespace {

constexpr std::size_t des_block_size = 8;
using DesBlock = std::array<unsigned char, des_block_size>;

DesBlock block_of(std::string_view text)
{
    DesBlock block{};
    std::ranges::copy(text.substr(0, block.size()), block.begin());
    return block;
}

/// libXdmcp's DES takes a key's 56 bits without parity, after a zero byte. VNC takes those from the low seven bits of
/// each character, lowest first.
DesBlock des_key_of(std::string_view password)
{
    std::uint64_t bits = 0;
    for (const unsigned char character : block_of(password))
        for (int bit = 0; bit < 7; ++bit)
            bits = bits << 1 | (character >> bit & 1);
    DesBlock key{};
    for (std::size_t index = 0; index < key.size(); ++index)
        key[index] = bits >> (56 - 8 * index) & 0xff;
    return key;
}

std::string run_des(decltype(XdmcpWrap)* direction, std::string_view text, std::string_view password)
{
    DesBlock input = block_of(text);
    DesBlock key = des_key_of(password);
    DesBlock output{};
    direction(input.data(), key.data(), output.data(), output.size());
    return {output.begin(), output.end()};
}

std::string revealed(std::string_view obfuscated)
{
    // All VNC programs use this key for their password files.
    const std::string padded = run_des(XdmcpUnwrap, obfuscated, "\x17\x52\x6b\x06\x23\x4e\x58\x07");
    return padded.substr(0, padded.find('\0'));
}

} // namespace

std::string response_to(std::string_view challenge, std::string_view password)
{
    return run_des(XdmcpWrap, challenge, password) + run_des(XdmcpWrap, challenge.substr(des_block_size), password);
}

std::string random_text(std::size_t length)
{
    // Characters that are easily mistaken for others are left out.
    constexpr std::string_view alphabet = "ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz23456789";
    std::string text;
    while (text.size() < length)
        for (const unsigned char byte : dix::random_cookie())
            if (byte % 64 < alphabet.size())
                text += alphabet[byte % 64];
    return text.substr(0, length);
}

Passwords Passwords::from_file(const std::string& path)
{
    const auto contents = os::read_file_if_present(path, os::mebibyte);
    if (!contents)
        throw os::BadFile{path, "there is no such file"};
    if (contents->size() != des_block_size && contents->size() != 2 * des_block_size)
        throw os::BadFile{path, "expected the 8 or 16 bytes that vncpasswd writes"};
    Passwords passwords{revealed(*contents), contents->size() > des_block_size ? revealed(contents->substr(8)) : ""};
    if (passwords.control_.empty() && passwords.view_.empty())
        throw os::BadFile{path, "the password is empty"};
    return passwords;
}

Passwords::Passwords(std::string control, std::string view) : control_{std::move(control)}, view_{std::move(view)} {}

std::optional<Rights> Passwords::check(std::string_view challenge, std::string_view response)
{
    using namespace std::chrono_literals;
    const auto matches = [&](const std::string& password) {
        return !password.empty() && dix::same_secret(response, response_to(challenge, password));
    };
    if (matches(control_))
        return Rights::control;
    if (matches(view_))
        return Rights::view;
    // A right guess forgives nothing, or knowing the view-only password would help in guessing the other.
    const bool is_forgiven = -time_to_wait() > 1min;
    penalty_ = std::clamp<os::Clock::duration>(is_forgiven ? 0s : 2 * penalty_, 250ms, 4s);
    next_guess_ = os::Clock::now() + penalty_;
    return std::nullopt;
}

} // namespace remote
