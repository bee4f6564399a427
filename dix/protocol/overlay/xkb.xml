<?xml version="1.0" encoding="utf-8"?>
<xcb header="xkb">
  <struct name="ComponentExpression">
    <field type="CARD8" name="length" />
    <list type="char" name="text"><fieldref>length</fieldref></list>
  </struct>

  <!-- The description leaves out the request's strings. The reply goes on with whole replies of other requests. -->
  <request name="GetKbdByName" opcode="23" replace="true">
    <field type="DeviceSpec" name="deviceSpec" />
    <field type="CARD16" name="need" mask="GBNDetail" />
    <field type="CARD16" name="want" mask="GBNDetail" />
    <field type="BOOL" name="load" />
    <pad bytes="1" />
    <field type="ComponentExpression" name="keymaps" />
    <field type="ComponentExpression" name="keycodes" />
    <field type="ComponentExpression" name="types" />
    <field type="ComponentExpression" name="compat" />
    <field type="ComponentExpression" name="symbols" />
    <field type="ComponentExpression" name="geometry" />
    <reply>
      <field type="CARD8" name="deviceID" />
      <field type="KEYCODE" name="minKeyCode" />
      <field type="KEYCODE" name="maxKeyCode" />
      <field type="BOOL" name="loaded" />
      <field type="BOOL" name="newKeyboard" />
      <field type="CARD16" name="found" mask="GBNDetail" />
      <field type="CARD16" name="reported" mask="GBNDetail" />
      <pad bytes="16" />
      <list type="BYTE" name="replies" />
    </reply>
  </request>
</xcb>
