<?xml version="1.0" encoding="utf-8"?>
<xcb header="glx">
  <!-- The description leaves out the string. -->
  <request name="QueryExtensionsString">
    <reply>
      <list type="char" name="string"><fieldref>n</fieldref></list>
    </reply>
  </request>
  <!-- The description's first list runs past the reply's 32 bytes. -->
  <request name="VendorPrivateWithReply">
    <reply><list type="BYTE" name="data1"><value>20</value></list></reply>
  </request>
</xcb>
