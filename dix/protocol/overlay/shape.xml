<?xml version="1.0" encoding="utf-8"?>
<xcb header="shape">
  <!-- Unlike most extensions' booleans, this one is checked. -->
  <request name="SelectInput">
    <field type="CARD8" name="enable" />
  </request>
</xcb>
