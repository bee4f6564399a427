<?xml version="1.0" encoding="utf-8"?>
<xcb header="present">
  <!-- It takes nothing but kinds of ID from these. -->
  <import remove="true">randr</import>
  <import remove="true">xfixes</import>
  <import remove="true">sync</import>
  <xidtype name="CRTC" />
  <xidtype name="REGION" />
  <xidtype name="FENCE" />

  <!-- All of its events are generic ones, and redirection was only ever proposed. -->
  <event name="Generic" remove="true" />
  <event name="RedirectNotify" remove="true" />
  <enum name="EventMask" replace="true">
    <item name="ConfigureNotify"><bit>0</bit></item>
    <item name="CompleteNotify"><bit>1</bit></item>
    <item name="IdleNotify"><bit>2</bit></item>
  </enum>

  <request name="Pixmap"><field type="CARD32" name="options" mask="Option" /></request>

  <!-- These are new in versions 1.3 and 1.4. -->
  <import remove="true">dri3</import>
  <xidtype name="SYNCOBJ" />
  <enum name="Option"><item name="AsyncMayTear"><bit>4</bit></item></enum>
  <enum name="Capability"><item name="Syncobj"><bit>4</bit></item></enum>
  <request name="PixmapSynced" opcode="5" replace="true">
    <field type="WINDOW" name="window" />
    <field type="PIXMAP" name="pixmap" />
    <field type="CARD32" name="serial" />
    <field type="REGION" name="valid" />
    <field type="REGION" name="update" />
    <field type="INT16" name="x_off" />
    <field type="INT16" name="y_off" />
    <field type="CRTC" name="target_crtc" />
    <field type="SYNCOBJ" name="acquire_syncobj" />
    <field type="SYNCOBJ" name="release_syncobj" />
    <field type="CARD64" name="acquire_point" />
    <field type="CARD64" name="release_point" />
    <field type="CARD32" name="options" mask="Option" />
    <pad bytes="4" />
    <field type="CARD64" name="target_msc" />
    <field type="CARD64" name="divisor" />
    <field type="CARD64" name="remainder" />
    <list type="Notify" name="notifies" />
  </request>
</xcb>
