#include "tests/fuzz/gadgets.hpp"

namespace fuzz {
namespace {

double fraction(Entropy& entropy)
{
    return (entropy.byte() + 40) % 255 / 254.0;
}

double distance(Entropy& entropy)
{
    return static_cast<std::int8_t>(entropy.byte() + 5) / 2.0;
}

/// Runs `change` for a press, a release, or both.
void operate(Entropy& entropy, const auto& change)
{
    const unsigned how = entropy.byte() % 3;
    if (how != 2)
        change(true);
    if (how != 1)
        change(false);
}

void use_mouse(input::Port& port, Entropy& entropy)
{
    const unsigned choice = entropy.byte();
    if (choice % 4 == 0) {
        operate(entropy, [&](bool down) { port.button(choice < 160 ? 1 : static_cast<int>(choice / 4 % 12), down); });
    } else if (choice % 4 == 3) {
        port.scroll(choice & 4 ? input::ScrollAxis::vertical : input::ScrollAxis::horizontal, distance(entropy) / 8);
    } else {
        const bool is_relative = choice % 4 == 2;
        const double x = is_relative ? distance(entropy) : fraction(entropy);
        is_relative ? port.move_by(x, distance(entropy)) : port.move_to(x, fraction(entropy));
    }
}

void use_keyboard(input::Port& port, Entropy& entropy)
{
    // Letters, modifiers, locks and the keypad.
    constexpr int common[] = {38, 39, 50, 37, 64, 66, 77, 87, 84, 90, 22, 67};
    const unsigned choice = entropy.byte();
    const int keycode = choice < 224 ? common[choice % std::size(common)] : static_cast<int>(entropy.byte());
    operate(entropy, [&](bool down) { port.key(keycode, down); });
}

} // namespace

Gadgets::Gadgets(input::Hub& hub) : hub_{hub}
{
    port(mouse);
    port(keyboard);
}

input::Port* Gadgets::port(Kind kind)
{
    using input::PointerForm;
    static const input::DeviceDescription descriptions[] = {
        {.name = "mouse",
         .scrolls = true,
         .properties = {{.name = "Setting",
                         .values = {1},
                         .change = [](auto) { return input::DriverProperty::Verdict::accepted; }}}},
        {.name = "keyboard", .kind = input::DeviceKind::keyboard, .show_leds = [](input::Leds) {}},
        {.name = "touchscreen", .touches = 3},
        {.name = "touchpad", .scrolls = true, .gesture_fingers = 4, .form = PointerForm::touchpad},
        {.name = "stylus", .form = PointerForm::stylus},
    };
    if (!ports_[kind])
        ports_[kind] = hub_.plug(descriptions[kind]);
    return ports_[kind].get();
}

void Gadgets::act(Entropy& entropy)
{
    constexpr Kind kinds[] = {mouse, keyboard, touchscreen, mouse, keyboard, touchscreen, touchpad, stylus};
    constexpr input::Phase phases[] = {input::Phase::begin, input::Phase::update, input::Phase::end};
    const Kind kind = entropy.one_of(kinds);
    input::Port* device = port(kind);
    const unsigned choice = entropy.byte();
    if (!device || choice >= 248)
        return ports_[kind].reset();
    if (choice >= 240)
        return device->let_go();

    const input::Phase phase = phases[choice % 3];
    if (kind == mouse) {
        use_mouse(*device, entropy);
    } else if (kind == keyboard) {
        use_keyboard(*device, entropy);
    } else if (kind == touchscreen) {
        const double x = fraction(entropy);
        device->touch(phase, choice < 128 ? 0 : static_cast<int>(choice / 3 % 4), x, fraction(entropy));
    } else if (kind == touchpad) {
        device->gesture(choice & 64 ? input::GestureKind::pinch : input::GestureKind::swipe, phase, 3,
                        {.dx = distance(entropy), .dy = distance(entropy), .cancelled = choice >= 192});
    } else {
        device->pen({.x = fraction(entropy), .y = fraction(entropy), .pressure = fraction(entropy)});
        if (phase != input::Phase::update)
            device->button(1, phase == input::Phase::begin);
    }
}

} // namespace fuzz
