<?xml version="1.0" encoding="utf-8"?>
<xcb header="dri3">
  <!-- The handler takes the descriptors of further planes. -->
  <request name="PixmapFromBuffers">
    <fd name="buffers" />
  </request>
  <!-- The server exports only images with one plane, so these lists have one member. -->
  <request name="BuffersFromPixmap">
    <reply>
      <field type="CARD32" name="strides" />
      <field type="CARD32" name="offsets" />
      <fd name="buffers" />
    </reply>
  </request>

  <!-- These are new in version 1.4. -->
  <xidtype name="SYNCOBJ" />
  <request name="ImportSyncobj" opcode="10">
    <field type="SYNCOBJ" name="syncobj" />
    <field type="DRAWABLE" name="drawable" />
    <fd name="syncobj_fd" />
  </request>
  <request name="FreeSyncobj" opcode="11">
    <field type="SYNCOBJ" name="syncobj" />
  </request>
</xcb>
