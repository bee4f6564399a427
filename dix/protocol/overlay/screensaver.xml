<?xml version="1.0" encoding="utf-8"?>
<xcb header="screensaver">
  <!-- X.Org keeps bits that mean nothing, for the client to read back. -->
  <request name="SelectInput"><field type="CARD32" name="event_mask" /></request>
</xcb>
