<?xml version="1.0" encoding="utf-8"?>
<xcb header="glx">
  <!-- The description leaves out the string. -->
  <request name="QueryExtensionsString">
    <reply>
      <list type="char" name="string"><fieldref>n</fieldref></list>
    </reply>
  </request>
</xcb>
