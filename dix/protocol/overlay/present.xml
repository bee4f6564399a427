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
</xcb>
