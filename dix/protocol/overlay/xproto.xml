<?xml version="1.0" encoding="utf-8"?>
<xcb header="xproto">
  <!-- The values of a value list have the types that the specification gives them, not that of their slot. -->
  <request name="ConfigureWindow">
    <field type="INT16" name="x" />
    <field type="INT16" name="y" />
    <field type="CARD16" name="width" />
    <field type="CARD16" name="height" />
    <field type="CARD16" name="border_width" />
  </request>
  <request name="CreateGC">
    <field type="CARD16" name="line_width" />
    <field type="INT16" name="tile_stipple_x_origin" />
    <field type="INT16" name="tile_stipple_y_origin" />
    <field type="INT16" name="clip_x_origin" />
    <field type="INT16" name="clip_y_origin" />
    <field type="CARD16" name="dash_offset" />
    <field type="CARD8" name="dashes" />
  </request>
  <request name="ChangeGC">
    <field type="CARD16" name="line_width" />
    <field type="INT16" name="tile_stipple_x_origin" />
    <field type="INT16" name="tile_stipple_y_origin" />
    <field type="INT16" name="clip_x_origin" />
    <field type="INT16" name="clip_y_origin" />
    <field type="CARD16" name="dash_offset" />
    <field type="CARD8" name="dashes" />
  </request>
  <request name="ChangeKeyboardControl">
    <field type="INT8" name="key_click_percent" />
    <field type="INT8" name="bell_percent" />
    <field type="INT16" name="bell_pitch" />
    <field type="INT16" name="bell_duration" />
    <field type="CARD8" name="led" />
    <field type="KEYCODE" name="key" />
  </request>

  <!-- There are more buttons than five. -->
  <request name="GrabButton">
    <field type="BUTTON" name="button" altenum="ButtonIndex" />
  </request>
  <request name="UngrabButton">
    <field type="BUTTON" name="button" altenum="ButtonIndex" />
  </request>

  <!-- FollowKeyboard belongs to XInput. -->
  <enum name="RevertTo">
    <item name="None"><value>0</value></item>
    <item name="PointerRoot"><value>1</value></item>
    <item name="Parent"><value>2</value></item>
  </enum>
  <request name="SetInputFocus">
    <field type="CARD8" name="revert_to" enum="RevertTo" />
  </request>
  <request name="GetInputFocus">
    <reply><field type="CARD8" name="revert_to" enum="RevertTo" /></reply>
  </request>

  <!-- xhost sends this family, which Xlib defines, for "local:". -->
  <enum name="Family">
    <item name="LocalHost"><value>252</value></item>
  </enum>

  <!-- A format other than 8, 16 or 32 is a bad value, so it must not decide the length. The handler checks both. -->
  <request name="ChangeProperty">
    <list type="void" name="data" />
  </request>

  <!-- The value follows as the reply's payload, so that it is copied once. -->
  <request name="GetProperty">
    <reply><list type="void" name="value" /></reply>
  </request>

  <!-- Xlib passes the unused bits on as the program left them. -->
  <request name="StoreNamedColor">
    <field type="CARD8" name="flags" altmask="ColorFlag" />
  </request>

  <request name="SendEvent">
    <list type="BYTE" name="event"><value>32</value></list>
  </request>

  <!-- It may have any length. -->
  <request name="NoOperation">
    <pad bytes="1" />
    <list type="BYTE" name="unused" />
  </request>

  <!-- The description gives each error's layout, but not the header that they share. -->
  <struct name="ErrorPacket">
    <pad bytes="1" />
    <field type="CARD8" name="code" />
    <field type="CARD16" name="sequence" />
    <field type="CARD32" name="value" />
    <field type="CARD16" name="minor_opcode" />
    <field type="CARD8" name="major_opcode" />
    <pad bytes="21" />
  </struct>
</xcb>
