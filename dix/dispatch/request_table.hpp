#pragma once

#include "dix/dispatch/client.hpp"
#include "os/erased.hpp"

namespace dix {

/// Records which handler serves which request, and which extensions there are.
///
/// A handler takes the client and the decoded request, and returns the reply if there is one. Its signature says which
/// request it is for. It may be a function, a function with a context as its first argument, or a method.
class RequestTable {
public:
    /// Decodes a request and serves it. Copies share what they call.
    class Handler {
    public:
        Handler() = default;
        template <class Callable>
        Handler(Callable callable)
            : Handler{os::move_erased(callable), os::call_erased<Callable, Client&, wire::Reader&>}
        {}

        explicit operator bool() const { return call_ != nullptr; }
        void operator()(Client& client, wire::Reader& in) const { call_(callable_.get(), client, in); }

    private:
        using Call = void (*)(void*, Client&, wire::Reader&);

        Handler(os::Erased callable, Call call);

        std::shared_ptr<void> callable_;
        Call call_ = nullptr;
    };

    template <class Result, class Request>
    void on(Result (*handler)(Client&, const Request&))
    {
        add<Request>(handler);
    }

    template <class Context, class Result, class Request>
    void on(Context& context, Result (*handler)(Context&, Client&, const Request&))
    {
        add<Request>(
            [&context, handler](Client& client, const Request& request) { return handler(context, client, request); });
    }

    template <class Context, class Result, class Request>
    void on(Context& context, Result (Context::*handler)(Client&, const Request&))
    {
        add<Request>([&context, handler](Client& client, const Request& request) {
            return (context.*handler)(client, request);
        });
    }

    template <class Request>
    void add(auto handler)
    {
        set(Request::major_opcode, Request::minor_opcode, [handler](Client& client, wire::Reader& in) {
            const auto request = Request::decode(in);
            if constexpr (std::is_void_v<decltype(handler(client, request))>)
                handler(client, request);
            else
                client.reply(handler(client, request));
        });
    }

    /// Installs a raw handler, for requests that are refused unread.
    void set(int major_opcode, int minor_opcode, Handler handler);

    /// Returns the request's handler, or null if there is no such request.
    const Handler* find(int major_opcode, int minor_opcode) const
    {
        const auto& handlers = handlers_[major_opcode];
        return minor_opcode < std::ssize(handlers) && handlers[minor_opcode] ? &handlers[minor_opcode] : nullptr;
    }

    bool serves(const wire::Protocol& extension) const { return !handlers_[extension.major_opcode].empty(); }
    void advertise(const wire::Protocol& extension) { extensions_.push_back(&extension); }
    const std::vector<const wire::Protocol*>& extensions() const { return extensions_; }

    /// Turns the bytes that a client wants sent into an event. Throws BadValue unless they are a known event.
    wire::Event parse_event(wire::Bytes bytes, wire::Order order) const;

private:
    std::array<std::vector<Handler>, 256> handlers_;
    std::vector<const wire::Protocol*> extensions_;
};

} // namespace dix
