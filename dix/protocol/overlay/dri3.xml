<?xml version="1.0" encoding="utf-8"?>
<xcb header="dri3">
  <!-- That is version 1.3. -->
  <request name="SetDRMDeviceInUse" remove="true" />

  <!-- Linear images have one plane, so the lists of these two have one member. -->
  <request name="PixmapFromBuffers">
    <fd name="buffers" />
  </request>
  <request name="BuffersFromPixmap">
    <reply>
      <field type="CARD32" name="strides" />
      <field type="CARD32" name="offsets" />
      <fd name="buffers" />
    </reply>
  </request>
</xcb>
