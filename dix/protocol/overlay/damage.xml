<?xml version="1.0" encoding="utf-8"?>
<xcb header="damage">
  <error name="BadDamage" remove="true" />
  <error name="Damage" number="0" />

  <!-- The top bit of the level says that more events follow. -->
  <event name="Notify"><field type="CARD8" name="level" /></event>
</xcb>
