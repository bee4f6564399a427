#include "drivers/nested/nested.hpp"

#include "drivers/libraries.hpp"
#include "drivers/nested/host_window.hpp"

namespace drivers {
namespace {

/// The host's keyboard and pointer, while they are in the window.
class HostInput : public InputSource {
public:
    HostInput(Host& host, dix::Display& display, input::Hub& hub)
        : display_{display},
          pointer_{hub.plug({.name = "Xebec host pointer", .kind = input::DeviceKind::pointer})},
          keyboard_{hub.plug({.name = "Xebec host keyboard", .kind = input::DeviceKind::keyboard})},
          events_{host.event_received.subscribe(std::bind_front(&HostInput::on_event, this))}
    {}

private:
    void on_event(int type, const xcb_generic_event_t& event)
    {
        // Key, button, motion and crossing events start alike.
        const auto& input = reinterpret_cast<const xcb_key_press_event_t&>(event);
        switch (type) {
        case XCB_KEY_PRESS:
        case XCB_KEY_RELEASE: keyboard_->key(input.detail, type == XCB_KEY_PRESS); break;
        case XCB_BUTTON_PRESS:
        case XCB_BUTTON_RELEASE: pointer_->button(input.detail, type == XCB_BUTTON_PRESS); break;
        case XCB_MOTION_NOTIFY:
        case XCB_ENTER_NOTIFY: move_to({input.event_x, input.event_y}); break;
        // Releases that happen while another window has the keyboard are never seen.
        case XCB_FOCUS_OUT: keyboard_->let_go(); break;
        case XCB_KEYMAP_NOTIFY: release_all_but(reinterpret_cast<const xcb_keymap_notify_event_t&>(event)); break;
        default: break;
        }
    }

    void move_to(render::Point pixel)
    {
        const auto [width, height] = display_.framebuffer().size();
        pointer_->move_to((pixel.x + 0.5) / width, (pixel.y + 0.5) / height);
    }

    void release_all_but(const xcb_keymap_notify_event_t& held)
    {
        for (int keycode = 8; keycode < 256; ++keycode)
            if (!(held.keys[keycode / 8 - 1] >> keycode % 8 & 1))
                keyboard_->key(keycode, false);
    }

    dix::Display& display_;
    std::unique_ptr<input::Port> pointer_;
    std::unique_ptr<input::Port> keyboard_;
    os::Subscription events_;
};

class Nested : public Backend {
public:
    Nested(os::EventLoop& loop, const ScreenFormat& format, const std::string& title,
           const std::function<void()>& on_closed)
        : host_{loop},
          window_{loop, host_, format, title},
          subscriptions_{host_.lost.subscribe(on_closed), window_.closed.subscribe(on_closed)}
    {}

    std::vector<dix::Display*> displays() override { return {&window_}; }

    std::unique_ptr<InputSource> open_input(input::Hub& hub) override
    {
        return std::make_unique<HostInput>(host_, window_, hub);
    }

    std::map<std::string, std::string> keyboard_properties() override
    {
        const std::string names = host_.root_property("_XKB_RULES_NAMES");
        host_.flush();
        std::map<std::string, std::string> found;
        std::size_t start = 0;
        for (const char* key : input::layout_properties)
            if (start < names.size())
                start += (found[key] = &names[start]).size() + 1;
        return found;
    }

    void switch_vt(int) override {}

private:
    Host host_;
    HostWindow window_;
    std::vector<os::Subscription> subscriptions_;
};

} // namespace

std::unique_ptr<Backend> open_nested(os::EventLoop& loop, const ScreenFormat& format, const std::string& title,
                                     const std::function<void()>& on_closed)
{
    if (format.depth == 8)
        throw std::runtime_error{"-screen: a nested screen has depth 15, 16, 24 or 30"};
    load_nested_libraries();
    return std::make_unique<Nested>(loop, format, title, on_closed);
}

} // namespace drivers
