<?xml version="1.0" encoding="utf-8"?>
<xcb header="xtest">
  <!-- An XInput 1 event may be followed by DeviceValuator events. -->
  <struct name="Valuators">
    <pad bytes="6" />
    <field type="CARD8" name="count" />
    <field type="CARD8" name="first" />
    <list type="INT32" name="values"><value>6</value></list>
  </struct>
  <request name="FakeInput">
    <list type="Valuators" name="valuators" />
  </request>
</xcb>
