#include "input/xkb/compiler/system_layout.hpp"
#include "input/xkb/keymap/core_view.hpp"

#include <gmock/gmock.h>

namespace input::xkb {
namespace {

using testing::ElementsAre;

constexpr std::string_view small_keymap = R"(xkb_keymap {
xkb_keycodes "unnamed" {
    <A> = 38;
    <FAR> = 700;
};
xkb_types "unnamed" {
    virtual_modifiers Third;
    type "THREE" { modifiers= Shift+Third; map[Shift]= 2; map[Third]= 3; preserve[Third]= Third; };
};
xkb_symbols "unnamed" {
    name[Group1]="A "quoted" name";
    key <A> {
        type= "THREE",
        repeat= No,
        groupsClamp,
        symbols[Group1]= [ a, { b, z }, c ],
        actions[Group1]= [ LockGroup(group=2), MovePtr(x=-3,y=7,!accel), SetMods(modifiers=Third,clearLocks) ]
    };
    key <FAR> { [ x ] };
    modifier_map Mod3 { <A>, <FAR> };
};
};)";

TEST(XkbKeymap, TheParserReadsAKey)
{
    dix::Atoms atoms;
    const Keymap keymap = parse_keymap(small_keymap, atoms);
    const Key& key = keymap.keys[38];
    EXPECT_EQ(atoms.name(keymap.names.groups[0]), "A \"quoted\" name");
    EXPECT_THAT(key.symbols, ElementsAre('a', 'b', 'c'));
    EXPECT_FALSE(key.repeats);
    EXPECT_EQ(key.modmap.real, x::mod_mask::n3);
    EXPECT_THAT(keymap.action(38, 3, 0).bytes, ElementsAre(6, 4, 1, 0, 0, 0, 0, 0));
    EXPECT_THAT(keymap.action(38, 0, x::mod_mask::shift).bytes, ElementsAre(7, 5, 0xff, 0xfd, 0, 7, 0, 0));
    EXPECT_THAT(key.actions[2].bytes, ElementsAre(1, 1, 0, 0, 0, 1, 0, 0));
}

TEST(XkbKeymap, TextThatIsCutShortIsRefused)
{
    dix::Atoms atoms;
    for (std::size_t length = 0; length < small_keymap.size() - 1; ++length)
        EXPECT_THROW(parse_keymap(small_keymap.substr(0, length), atoms), BadKeymap) << length;
}

TEST(XkbKeymap, OneGroupIsShownForEachGroupOfTheKeyboard)
{
    dix::Atoms atoms;
    const Keymap keymap = parse_keymap(small_keymap, atoms);
    EXPECT_THAT(core_symbols(keymap, keymap.keys[38], 3), ElementsAre('a', 'b', 'a', 'b', 'c', 'c', 'a', 'b', 'c'));
}

TEST(XkbKeymap, TheBuiltInKeymapAgreesWithUs)
{
    dix::Atoms atoms;
    const Keymap built_in = built_in_keymap(atoms);
    const Keymap us = compile(standard_layout(), atoms);
    int keys = 0;
    for (const int keycode : all_keys.indices()) {
        if (const Key& key = built_in.keys[keycode]; key.groups > 0) {
            ++keys;
            // Newer releases of the data give the Alt keys no second level.
            for (int level = 0; level < std::min<int>(key.width, us.keys[keycode].width); ++level)
                EXPECT_EQ(key.symbol(0, level), us.keys[keycode].symbol(0, level)) << keycode;
            EXPECT_EQ(key.modmap.real, us.keys[keycode].modmap.real) << keycode;
            if (key.modmap.real)
                EXPECT_EQ(built_in.action(keycode, 0, 0).type(), us.action(keycode, 0, 0).type()) << keycode;
        }
    }
    EXPECT_GE(keys, 105);
}

TEST(XkbKeymap, TheSystemsFileIsReadAsPeopleWriteIt)
{
    const Layout expected{"", "pc104", "us,de", ",nodeadkeys", "grp:caps_toggle"};
    for (const std::string_view text : {
             "XKBMODEL=\"pc104\"\nXKBLAYOUT=\"us,de\"\nXKBVARIANT=\",nodeadkeys\"\nXKBOPTIONS=\"grp:caps_toggle\"\n",
             "\xef\xbb\xbfXKBMODEL=pc104 # mine\r\n#XKBLAYOUT=fr\r\nXKBLAYOUT='us, de'\r\nBACKSPACE=guess\r\n"
             "  export XKBVARIANT = ,nodeadkeys;\r\nXKBOPTIONS=x\r\nXKBOPTIONS=grp:caps_toggle\r\nXKBRULES=\"open",
         })
        EXPECT_EQ(parse_layout_file(text, "keyboard"), expected) << text;
}

TEST(XkbKeymap, TheSystemsFileIsReadAsAShellReadsIt)
{
    const Layout expected{"", "pc105", "us,de", "", "ctrl:nocaps,compose:ralt"};
    for (const std::string_view text : {
             R"(XKBMODEL="pc105" XKBLAYOUT="us,de" XKBVARIANT= XKBOPTIONS="ctrl:nocaps compose:ralt")",
             R"(XKBMODEL=pc105; XKBLAYOUT=us\,de;XKBOPTIONS='ctrl:nocaps, compose:ralt'; export XKBMODEL XKBLAYOUT)",
             "export XKBMODEL=pc'1'\"05\" \\\n XKBLAYOUT=us,\\\nde && XKBOPTIONS=\"ctrl:nocaps\n  compose:ralt\"",
             "A=de\nXKBMODEL=pc105\nXKBLAYOUT=us,${A}\nXKBVARIANT=neo\nunset XKBVARIANT\n"
             "XKBOPTIONS=ctrl:nocaps\nXKBOPTIONS=\"$XKBOPTIONS,compose:ralt\" # XKBMODEL=pc104",
         }) {
        testing::internal::CaptureStderr();
        EXPECT_EQ(parse_layout_file(text, "keyboard"), expected) << text;
        EXPECT_EQ(testing::internal::GetCapturedStderr(), "") << text;
    }
}

TEST(XkbKeymap, WhatOnlyAShellCouldRunIsLeftOutWithItsLine)
{
    for (const std::string line : {"XKBVARIANT=$(cat variant)", "XKBVARIANT=\"`cat variant`\"", "XKBVARIANT=${V:-neo}",
                                   "XKBVARIANT=\"neo", ". /etc/other", "XKBVARIANT neo"}) {
        testing::internal::CaptureStderr();
        EXPECT_EQ(parse_layout_file("XKBMODEL=pc104\n\n" + line + "\nXKBLAYOUT=de", "keyboard"),
                  (Layout{.model = "pc104", .layout = "de"}));
        EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("keyboard:3:")) << line;
    }
}

TEST(XkbKeymap, AVariantGoesOnlyWithItsLayout)
{
    const Layout system{"evdev", "pc105", "de", "neo", "ctrl:nocaps"};
    EXPECT_EQ(completed({.layout = "fr"}, system), (Layout{"evdev", "pc105", "fr", "", "ctrl:nocaps"}));
    EXPECT_EQ(completed({.model = "pc104"}, system), (Layout{"evdev", "pc104", "de", "neo", "ctrl:nocaps"}));
}

} // namespace
} // namespace input::xkb
