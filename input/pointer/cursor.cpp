#include "input/pointer/cursor.hpp"

#include "input/input.hpp"
#include "os/out_of_memory.hpp"

namespace input {
namespace {

std::shared_ptr<dix::Cursor> own_cursor(const dix::Window& window, const Device& pointer)
{
    if (const auto* cursors = window.attachments.find<DeviceCursors>())
        for (const auto& [device, cursor] : cursors->entries)
            if (device == &pointer)
                return cursor;
    return window.attributes.cursor;
}

} // namespace

std::shared_ptr<dix::Cursor> cursor_of(const Device& device)
{
    const Device& pointer = device.pointer();
    const dix::Window* window = pointer.sprite().window;
    if (const auto& grab = pointer.grab) {
        if (grab->cursor)
            return grab->cursor;
        if (!grab->window->holds(*window))
            window = grab->window.get();
    }
    for (; window; window = window->parent())
        if (auto cursor = own_cursor(*window, pointer))
            return cursor;
    return nullptr;
}

void show_cursor(Device& device)
{
    Input& input = device.input;
    Device& pointer = device.pointer();
    if (!pointer.is_master())
        return;
    os::unless_out_of_memory([&] {
        const auto cursor = input.shown_cursor.or_default(cursor_of(pointer));
        if (&pointer == &input.core_pointer())
            input.shown_cursor.update(cursor, pointer.sprite().physical);
        input.signals.cursor_chosen.emit(pointer, *cursor);
    });
}

} // namespace input
