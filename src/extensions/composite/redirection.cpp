#include "src/extensions/composite/redirection.hpp"

#include "dix/server.hpp"
#include "dix/window/exposure.hpp"
#include "dix/window/tree.hpp"

namespace extensions::composite {
namespace {

using dix::Client;
using dix::Window;

/// Requests for redirection that still stand. A client may repeat one, and must then take it back as often.
class Redirects {
public:
    struct Redirect {
        os::Weak<Client> client;
        Mode mode;
        std::int64_t count;
    };

    const std::vector<Redirect>& all() const { return redirects_; }
    bool has_manual() const { return std::ranges::count(redirects_, Mode::manual, &Redirect::mode) > 0; }

    void add(Client& client, Mode mode, std::int64_t count = 1)
    {
        if (const auto entry = find(client, mode); entry != redirects_.end())
            entry->count += count;
        else
            redirects_.push_back({&client, mode, count});
    }

    /// Returns whether there was one.
    bool remove(const Client& client, Mode mode, std::int64_t count = 1)
    {
        const auto entry = find(client, mode);
        if (entry == redirects_.end())
            return false;
        entry->count -= count;
        if (entry->count <= 0)
            redirects_.erase(entry);
        return true;
    }

    void remove_lapsed()
    {
        std::erase_if(redirects_, [](const Redirect& entry) { return !entry.client; });
    }

private:
    std::vector<Redirect>::iterator find(const Client& client, Mode mode)
    {
        return std::ranges::find_if(
            redirects_, [&](const Redirect& entry) { return entry.client == &client && entry.mode == mode; });
    }

    std::vector<Redirect> redirects_;
};

/// An attachment of a window.
struct Redirection {
    Redirects own;
    Redirects for_children;
};

/// An attachment of each client that has ever redirected a window.
struct Redirector {};

Redirection& redirection_of(Window& window)
{
    return window.attachments.get<Redirection>();
}

void apply(Window& window)
{
    const auto& [own, for_children] = redirection_of(window);
    // What a compositor has painted on the window must not stay there when it stops.
    if (!std::exchange(window.paints_background, !for_children.has_manual()) && window.paints_background)
        expose(window, window.clips.inside);
    set_storage(window, own.has_manual()    ? dix::Storage::detached
                        : own.all().empty() ? dix::Storage::as_needed
                                            : dix::Storage::own);
}

void require_room(const Redirects& redirects, Mode mode)
{
    if (mode == Mode::manual && redirects.has_manual())
        throw x::BadAccess{};
}

} // namespace

void redirect(Window& window, Client& client, Mode mode)
{
    if (window.stays_on_top)
        return;
    require_room(redirection_of(window).own, mode);
    client.attachments.get<Redirector>();
    redirection_of(window).own.add(client, mode);
    apply(window);
}

void redirect_children(Window& parent, Client& client, Mode mode)
{
    require_room(redirection_of(parent).for_children, mode);
    for (Window* child : parent.ordinary_children())
        require_room(redirection_of(*child).own, mode);
    client.attachments.get<Redirector>();
    redirection_of(parent).for_children.add(client, mode);
    // From the bottom up, so that no window is uncovered just before it leaves the screen.
    for (Window* child : parent.ordinary_children())
        redirect(*child, client, mode);
    apply(parent);
}

void unredirect(Window& window, const Client& client, Mode mode)
{
    if (!redirection_of(window).own.remove(client, mode))
        throw x::BadValue{window.id()};
    apply(window);
}

void unredirect_children(Window& parent, const Client& client, Mode mode)
{
    if (!redirection_of(parent).for_children.remove(client, mode))
        throw x::BadValue{parent.id()};
    for (Window* child : parent.ordinary_children() | std::views::reverse)
        if (redirection_of(*child).own.remove(client, mode))
            apply(*child);
    apply(parent);
}

void inherit_redirection(Window& window, const Window* former_parent)
{
    const auto* former = former_parent ? former_parent->attachments.find<Redirection>() : nullptr;
    const auto* present = window.parent()->attachments.find<Redirection>();
    if ((!former && !present) || window.stays_on_top)
        return;
    Redirects& own = redirection_of(window).own;
    if (former)
        for (const auto& [client, mode, count] : former->for_children.all())
            if (client)
                own.remove(*client, mode, count);
    if (present)
        for (const auto& [client, mode, count] : present->for_children.all())
            if (client && (mode == Mode::automatic || !own.has_manual()))
                own.add(*client, mode, count);
    apply(window);
}

bool has_redirected(const Client& client)
{
    return client.attachments.find<Redirector>() != nullptr;
}

void end_redirections(const Client& closing)
{
    if (!has_redirected(closing))
        return;
    for (const auto& screen : closing.server().screens) {
        screen->root().visit([](Window& window) {
            if (auto* redirection = window.attachments.find<Redirection>()) {
                redirection->own.remove_lapsed();
                redirection->for_children.remove_lapsed();
                apply(window);
            }
        });
    }
}

} // namespace extensions::composite
