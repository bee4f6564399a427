#pragma once

#include "src/remote/desktop/selection_agent.hpp"

namespace remote {

/// Shares text between viewers and the CLIPBOARD and PRIMARY selections, by the ICCCM's rules. All text here is UTF-8,
/// with LF at the end of each line.
class Clipboard : os::Pinned {
public:
    /// Longer text is ignored, in both directions.
    static constexpr std::size_t longest_text = 8 << 20;

    /// If `leaves_with_last_client` is true, the agent leaves when it is the only client, so that the server can end.
    Clipboard(dix::Server& server, bool leaves_with_last_client);

    /// Returns what was copied last.
    const std::string& text() const { return text_; }

    /// Takes both selections for a viewer that is about to send text. Programs that paste meanwhile wait for set(), or
    /// are refused when the result is destroyed. So a paste key that follows at once never gets the previous text.
    [[nodiscard]] os::Subscription promise();
    /// Takes both selections, and offers the text in them. `source` is passed on to `changed`.
    void set(std::string text, const void* source);

    /// This is emitted with the viewer that has copied new text, or with null for a client. Clients are asked for their
    /// text only while it has listeners.
    os::Signal<const void*> changed;

private:
    /// A conversion that the agent has asked a client for.
    struct Transfer {
        x::Atom selection = x::none;
        x::Atom target = x::none;
        bool is_incremental = false;
        std::string received;
    };

    void own_selections();
    void answer_waiting();
    void answer(const x::SelectionRequestEvent& request);
    bool convert(const x::SelectionRequestEvent& request, dix::Window& requestor, x::Atom property);

    void ask_owner(x::Atom selection, x::Atom target);
    void on_event(const wire::Event& event);
    void take_property();

    x::Atom atom(std::string_view name) const { return server_.atoms.intern(name); }

    dix::Server& server_;
    SelectionAgent agent_;
    std::string text_;
    /// This is not expired while a viewer's text is awaited.
    std::weak_ptr<void> promise_;
    std::vector<x::SelectionRequestEvent> waiting_;
    std::optional<Transfer> transfer_;
    x::Atom newest_selection_ = x::none;
    os::Timer fetch_timer_;
    os::Timer answer_timer_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace remote
