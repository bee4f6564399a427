// Plugs in a device made with uinput, until its standard input ends: virtual_input KIND NAME
//
// Each line of input is a frame of events, such as "ABS_X=100 BTN_TOUCH=1". The line "after MILLISECONDS" leaves
// that much time before the next frame, as a hand would.

#include "os/handle.hpp"

#include <iostream>
#include <map>
#include <sstream>
#include <thread>
#include <vector>

#include <libevdev/libevdev-uinput.h>

namespace {

struct Model {
    /// An axis is NAME=MINIMUM:MAXIMUM:RESOLUTION.
    std::string events;
    std::vector<int> properties;
};

const std::string fingers = "BTN_TOUCH ABS_X=0:4095:40 ABS_Y=0:4095:60 ABS_MT_SLOT=0:4:0 ABS_MT_TRACKING_ID=0:65535:0 "
                            "ABS_MT_POSITION_X=0:4095:40 ABS_MT_POSITION_Y=0:4095:60 ";
const std::map<std::string, Model> models{
    {"keyboard", {"LED_NUML LED_CAPSL LED_SCROLLL KEY_MICMUTE KEY_TOUCHPAD_TOGGLE KEY_TOUCHPAD_OFF"}},
    {"mouse", {"BTN_LEFT BTN_RIGHT BTN_MIDDLE BTN_SIDE REL_X REL_Y REL_WHEEL REL_WHEEL_HI_RES"}},
    {"absolute", {"BTN_LEFT BTN_RIGHT BTN_MIDDLE REL_WHEEL ABS_X=0:4095:0 ABS_Y=0:4095:0"}},
    {"touchpad",
     {fingers + "BTN_LEFT BTN_TOOL_FINGER BTN_TOOL_DOUBLETAP BTN_TOOL_TRIPLETAP",
      {INPUT_PROP_POINTER, INPUT_PROP_BUTTONPAD}}},
    {"touchscreen", {fingers, {INPUT_PROP_DIRECT}}},
    {"pen",
     {"BTN_TOUCH BTN_TOOL_PEN BTN_TOOL_RUBBER BTN_STYLUS BTN_STYLUS2 ABS_X=0:16383:100 ABS_Y=0:16383:100 "
      "ABS_PRESSURE=0:1000:0 ABS_TILT_X=-64:63:57 ABS_TILT_Y=-64:63:57 ABS_MISC=0:0:0 MSC_SERIAL",
      {INPUT_PROP_POINTER}}},
    {"pad",
     {"BTN_0 BTN_1 BTN_2 BTN_3 BTN_STYLUS ABS_X=0:1:0 ABS_Y=0:1:0 ABS_WHEEL=0:71:0 ABS_RX=0:4096:0 ABS_MISC=0:0:0"}},
};

struct Word {
    int type = 0;
    int code = 0;
    std::vector<int> numbers;
};

std::vector<Word> parse(const std::string& line)
{
    std::vector<Word> words;
    std::istringstream stream{line};
    for (std::string text; stream >> text;) {
        std::istringstream parts{text};
        std::string name;
        std::getline(parts, name, '=');
        Word word{libevdev_event_type_from_code_name(name.c_str()), libevdev_event_code_from_code_name(name.c_str())};
        if (word.code < 0)
            throw std::runtime_error{"no such event: " + name};
        for (std::string number; std::getline(parts, number, ':');)
            word.numbers.push_back(std::stoi(number));
        words.push_back(word);
    }
    return words;
}

using Device = os::Handle<libevdev_uinput, libevdev_uinput_destroy>;

Device create(const std::string& kind, const char* name)
{
    const os::Handle<libevdev, libevdev_free> plan{libevdev_new()};
    libevdev_set_name(plan.get(), name);
    libevdev_set_id_bustype(plan.get(), BUS_USB);
    libevdev_set_id_vendor(plan.get(), 0x1234);
    libevdev_set_id_product(plan.get(), 0xabcd);
    for (const int property : models.at(kind).properties)
        libevdev_enable_property(plan.get(), property);
    for (int key = KEY_ESC; kind == "keyboard" && key <= KEY_F12; ++key)
        libevdev_enable_event_code(plan.get(), EV_KEY, key, nullptr);
    for (auto [type, code, numbers] : parse(models.at(kind).events)) {
        numbers.resize(3);
        const input_absinfo axis{.minimum = numbers[0], .maximum = numbers[1], .resolution = numbers[2]};
        libevdev_enable_event_code(plan.get(), type, code, type == EV_ABS ? &axis : nullptr);
    }
    libevdev_uinput* device = nullptr;
    if (libevdev_uinput_create_from_device(plan.get(), LIBEVDEV_UINPUT_OPEN_MANAGED, &device) != 0)
        throw std::runtime_error{"cannot use /dev/uinput"};
    return Device{device};
}

} // namespace

int main(int argc, char** argv)
try {
    if (argc != 3)
        throw std::runtime_error{"usage: virtual_input KIND NAME"};
    const Device device = create(argv[1], argv[2]);
    for (std::string line; std::getline(std::cin, line);) {
        if (line.starts_with("after ")) {
            std::this_thread::sleep_for(std::chrono::milliseconds{std::stoi(line.substr(6))});
            continue;
        }
        for (const Word& word : parse(line))
            libevdev_uinput_write_event(device.get(), word.type, word.code, word.numbers.at(0));
        libevdev_uinput_write_event(device.get(), EV_SYN, SYN_REPORT, 0);
    }
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}
