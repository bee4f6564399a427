<?xml version="1.0" encoding="utf-8"?>
<xcb header="shm">
  <request name="PutImage"><field type="CARD8" name="format" enum="ImageFormat" /></request>
  <request name="GetImage"><field type="CARD8" name="format" enum="ImageFormat" /></request>
</xcb>
