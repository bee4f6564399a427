#include "dix/screen/render_device.hpp"
#include "src/server/extension_list.hpp"
#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/unit/inner_server.hpp"
#include "tests/unit/plain_display.hpp"

#include <gmock/gmock.h>
#include <xcb/randr.h>

namespace test::display_change {
namespace {

using testing::ElementsAre;
using Numbers = dix::ConnectorProperty::Numbers;

dix::VideoMode mode_of(render::Size size)
{
    return {"mode", size};
}

struct ChangingDisplay : PlainDisplay {
    std::vector<dix::Connector> connectors() const override { return all; }
    void resize(render::Size size) override { pixels = {size, 24}; }
    bool set_property(std::size_t, const std::string&, const dix::ConnectorProperty::Value& value) override
    {
        return value != dix::ConnectorProperty::Value{Numbers{7}};
    }

    std::vector<dix::Connector> all{{.name = "first",
                                     .is_connected = true,
                                     .modes = {mode_of({200, 100})},
                                     .is_physical = true,
                                     .properties = {{"max bpc", Numbers{8}, false, {6, 12}}}}};
};

/// A server in this process, whose display a test can change.
class DisplayChanges : public testing::Test {
protected:
    /// Returns the kinds of RRNotify that follow.
    std::vector<int> change(render::Size size, const std::function<void(std::vector<dix::Connector>&)>& edit)
    {
        xcb_randr_select_input(client(), client().root(), 0x4e);
        client().events();
        server_.between_turns([&](input::Input&) {
            edit(display_.all);
            display_.changed.emit(size);
        });
        std::vector<int> kinds;
        for (const Event& event : client().events())
            kinds.push_back(event.bytes[1]);
        return kinds;
    }

    const Client& client() const { return client_; }
    auto resources() const { return REPLY(client_, randr_get_screen_resources, client_.root()); }
    xcb_randr_output_t output() const { return *xcb_randr_get_screen_resources_outputs(resources().get()); }

private:
    ChangingDisplay display_;
    InnerServer server_{display_, [](auto& context) { server::install_extensions(context, {}); }};
    Client client_{server_.display()};
};

TEST_F(DisplayChanges, ANewSizeReplacesTheOldMode)
{
    EXPECT_THAT(change({300, 150}, [](auto& all) { all[0].modes = {mode_of({300, 150})}; }),
                ElementsAre(XCB_RANDR_NOTIFY_CRTC_CHANGE, XCB_RANDR_NOTIFY_OUTPUT_CHANGE));
    EXPECT_EQ(REPLY(client(), get_geometry, client().root())->width, 300);
    EXPECT_EQ(resources()->num_modes, 1);
    EXPECT_THAT(change({300, 150}, [](auto&) {}), ElementsAre());
}

TEST_F(DisplayChanges, ADockAddsOutputs)
{
    EXPECT_THAT(
        change({200, 100}, [](auto& all) { all.push_back({"dock", true, {}, {mode_of({80, 60})}}); }),
        ElementsAre(XCB_RANDR_NOTIFY_CRTC_CHANGE, XCB_RANDR_NOTIFY_OUTPUT_CHANGE, XCB_RANDR_NOTIFY_RESOURCE_CHANGE));
    EXPECT_EQ(resources()->num_outputs, 2);
}

TEST_F(DisplayChanges, AnotherEdidIsAnotherMonitor)
{
    const auto add = [](auto& all) { all[0].properties.push_back({"EDID", dix::ConnectorProperty::Bytes{1, 2}}); };
    const auto both = ElementsAre(XCB_RANDR_NOTIFY_OUTPUT_PROPERTY, XCB_RANDR_NOTIFY_OUTPUT_CHANGE);
    EXPECT_THAT(change({200, 100}, add), both);
    EXPECT_EQ(ERROR_OF(client(), randr_delete_output_property, output(), client().atom("EDID")), XCB_ACCESS);
    EXPECT_THAT(change({200, 100}, [](auto& all) { all[0].properties.pop_back(); }), both);
    EXPECT_EQ(REPLY(client(), randr_list_output_properties, output())->num_atoms, 1);
}

TEST_F(DisplayChanges, ASettingKeepsItsValueUnlessTheDisplayTakesTheNewOne)
{
    const xcb_atom_t name = client().atom("max bpc");
    const auto set = [&](std::int32_t value, int count = 1) {
        return ERROR_OF(client(), randr_change_output_property, output(), name, XCB_ATOM_INTEGER, 32,
                        XCB_PROP_MODE_REPLACE, count, &value);
    };
    EXPECT_EQ(set(10), 0);
    EXPECT_EQ(set(7), XCB_VALUE);
    EXPECT_EQ(set(13), XCB_VALUE);
    EXPECT_EQ(set(8, 0), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client(), randr_configure_output_property, output(), name, 0, 0, 0, nullptr), XCB_ACCESS);
    const auto value = REPLY(client(), randr_get_output_property, output(), name, XCB_ATOM_ANY, 0, 1, 0, 0);
    EXPECT_EQ(*xcb_randr_get_output_property_data(value.get()), 10);
}

TEST_F(DisplayChanges, Dri3NeedsADevice)
{
    EXPECT_FALSE(REPLY(client(), query_extension, 4, "DRI3")->present);
    EXPECT_TRUE(REPLY(client(), query_extension, 7, "Present")->present);
}

struct DisplayWithGpu : PlainDisplay, dix::RenderDevice {
    dix::RenderDevice* render_device() override { return this; }
    os::Fd open() const override { return {}; }
    render::DmaBuf allocate(render::Size, int) const override { throw std::bad_alloc{}; }
};

std::string glx_extensions_on(dix::Display& display)
{
    const InnerServer server{display, [](auto& context) { server::install_extensions(context, {}); }};
    RawClient client{std::stoi(server.display().substr(1))};
    client.set_up();
    constexpr int query_extensions_string = 18;
    client.send(client.opcode_of("GLX"), query_extensions_string, {u32(0)});
    return client.receive().bytes;
}

TEST(GlxSwapControl, IsListedOnlyWithDri3)
{
    PlainDisplay plain;
    DisplayWithGpu with_gpu;
    EXPECT_THAT(glx_extensions_on(plain), testing::Not(testing::HasSubstr("GLX_SGI_swap_control")));
    EXPECT_THAT(glx_extensions_on(with_gpu), testing::HasSubstr("GLX_SGI_swap_control"));
}

} // namespace
} // namespace test::display_change
