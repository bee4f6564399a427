#include "src/remote/http/request.hpp"

#include "os/text.hpp"
#include "src/remote/encoding/bytes.hpp"

#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/websocket/detail/hybi13.hpp>
#include <utility>

namespace remote {
namespace {

namespace beast = boost::beast;

std::string accept_for(std::string_view key)
{
    beast::websocket::detail::sec_ws_accept_type accept;
    beast::websocket::detail::make_sec_ws_accept(accept, {key.data(), key.size()});
    return {accept.data(), accept.size()};
}

} // namespace

std::optional<HttpRequest> HttpRequest::parse(std::string_view bytes)
{
    constexpr std::size_t longest_head = 16 << 10;
    constexpr std::string_view end_of_head = "\r\n\r\n";
    const std::size_t end = bytes.substr(0, longest_head).find(end_of_head);
    if (end == std::string_view::npos && bytes.size() < longest_head)
        return std::nullopt;
    if (end == std::string_view::npos)
        throw ProtocolError{"its HTTP request is too long"};

    HttpRequest request{.size = end + end_of_head.size()};
    beast::http::request_parser<beast::http::empty_body> parser;
    parser.header_limit(longest_head);
    beast::error_code error;
    parser.put(boost::asio::const_buffer{bytes.data(), request.size}, error);
    if (error || !parser.is_header_done())
        throw ProtocolError{"its HTTP request is malformed"};

    const auto& head = parser.get();
    const auto text = [](beast::string_view view) { return std::string{view.data(), view.size()}; };
    request.method = text(head.method_string());
    const std::string target = text(head.target());
    request.path = target.substr(0, target.find('?'));
    request.query = target.substr(std::min(request.path.size() + 1, target.size()));
    for (const auto& field : head) {
        const auto [entry, is_new] = request.headers.try_emplace(os::lower_case(text(field.name_string())));
        entry->second += (is_new ? "" : ", ") + text(field.value());
    }
    constexpr std::size_t key_size = 24;
    if (const auto key = request.header("sec-websocket-key");
        parser.upgrade() && os::is_keyword(request.header("upgrade").value_or(""), "websocket") &&
        request.header("sec-websocket-version") == "13" && key && key->size() == key_size)
        request.websocket_accept = accept_for(*key);
    return request;
}

std::optional<std::string_view> HttpRequest::header(const std::string& name) const
{
    const auto found = headers.find(name);
    return found == headers.end() ? std::nullopt : std::optional<std::string_view>{found->second};
}

} // namespace remote
