<?xml version="1.0" encoding="utf-8"?>
<xcb header="xfixes">
  <error name="BadRegion" remove="true" />
  <error name="Region" number="0" />
  <error name="Barrier" number="1" />

  <!-- The coordinates are signed, and excess directions are ignored. -->
  <request name="CreatePointerBarrier">
    <field type="INT16" name="x1" />
    <field type="INT16" name="y1" />
    <field type="INT16" name="x2" />
    <field type="INT16" name="y2" />
    <field type="CARD32" name="directions" />
  </request>

  <!-- Flags that are not defined yet are kept for the client to read back. -->
  <request name="SetClientDisconnectMode"><field type="CARD32" name="disconnect_mode" /></request>
</xcb>
