<?xml version="1.0" encoding="utf-8"?>
<xcb header="xkb">
  <struct name="ComponentExpression">
    <field type="CARD8" name="length" />
    <list type="char" name="text"><fieldref>length</fieldref></list>
  </struct>

  <!-- The description leaves out the request's strings. The reply goes on with whole replies of other requests. -->
  <request name="GetKbdByName" opcode="23" replace="true">
    <field type="DeviceSpec" name="deviceSpec" />
    <field type="CARD16" name="need" mask="GBNDetail" />
    <field type="CARD16" name="want" mask="GBNDetail" />
    <field type="BOOL" name="load" />
    <pad bytes="1" />
    <field type="ComponentExpression" name="keymaps" />
    <field type="ComponentExpression" name="keycodes" />
    <field type="ComponentExpression" name="types" />
    <field type="ComponentExpression" name="compat" />
    <field type="ComponentExpression" name="symbols" />
    <field type="ComponentExpression" name="geometry" />
    <reply>
      <field type="CARD8" name="deviceID" />
      <field type="KEYCODE" name="minKeyCode" />
      <field type="KEYCODE" name="maxKeyCode" />
      <field type="BOOL" name="loaded" />
      <field type="BOOL" name="newKeyboard" />
      <field type="CARD16" name="found" mask="GBNDetail" />
      <field type="CARD16" name="reported" mask="GBNDetail" />
      <pad bytes="16" />
      <list type="BYTE" name="replies" />
    </reply>
  </request>

  <request name="ListComponents">
    <field type="ComponentExpression" name="keymaps" />
    <field type="ComponentExpression" name="keycodes" />
    <field type="ComponentExpression" name="types" />
    <field type="ComponentExpression" name="compat" />
    <field type="ComponentExpression" name="symbols" />
    <field type="ComponentExpression" name="geometry" />
  </request>

  <!-- Fields that take more values than the description allows. -->
  <struct name="SIAction" replace="true">
    <list type="CARD8" name="bytes"><value>8</value></list>
  </struct>
  <struct name="DeviceLedInfo">
    <field type="LedClassSpec" name="ledClass" />
  </struct>
  <request name="SelectEvents">
    <field type="CARD16" name="affectMap" altmask="MapPart" />
    <field type="CARD16" name="map" altmask="MapPart" />
    <field type="CARD32" name="affectCtrls" />
    <field type="CARD32" name="ctrlDetails" />
    <field type="CARD16" name="affectExtDev" />
    <field type="CARD16" name="extdevDetails" />
  </request>
  <request name="SetControls">
    <field type="CARD32" name="changeControls" />
  </request>
  <request name="GetNamedIndicator">
    <field type="LedClassSpec" name="ledClass" />
  </request>
  <request name="SetNamedIndicator">
    <field type="LedClassSpec" name="ledClass" />
    <field type="CARD8" name="map_groups" />
  </request>
  <request name="GetDeviceInfo">
    <field type="LedClassSpec" name="ledClass" />
  </request>

  <!-- Groups are numbers to compute with. -->
  <request name="GetState">
    <reply>
      <field type="CARD8" name="group" />
      <field type="CARD8" name="lockedGroup" />
    </reply>
  </request>
  <event name="StateNotify">
    <field type="CARD8" name="group" />
    <field type="CARD8" name="lockedGroup" />
  </event>
  <event name="ActionMessage">
    <field type="CARD8" name="group" />
  </event>

  <!-- The description has padding in place of modLatches. -->
  <request name="LatchLockState" opcode="5" replace="true">
    <field type="DeviceSpec" name="deviceSpec" />
    <field type="CARD8" name="affectModLocks" mask="ModMask" />
    <field type="CARD8" name="modLocks" mask="ModMask" />
    <field type="BOOL" name="lockGroup" />
    <field type="CARD8" name="groupLock" />
    <field type="CARD8" name="affectModLatches" mask="ModMask" />
    <field type="CARD8" name="modLatches" mask="ModMask" />
    <pad bytes="1" />
    <field type="BOOL" name="latchGroup" />
    <field type="INT16" name="groupLatch" />
  </request>

  <!-- The description lacks the padding after the lists of pairs. -->
  <request name="SetMap">
    <switch name="values">
      <fieldref>present</fieldref>
      <bitcase>
        <enumref ref="MapPart">KeyTypes</enumref>
        <list type="SetKeyType" name="types"><fieldref>nTypes</fieldref></list>
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">KeySyms</enumref>
        <list type="KeySymMap" name="syms"><fieldref>nKeySyms</fieldref></list>
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">KeyActions</enumref>
        <list type="CARD8" name="actionsCount"><fieldref>nKeyActions</fieldref></list>
        <pad align="4" />
        <list type="Action" name="actions"><fieldref>totalActions</fieldref></list>
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">KeyBehaviors</enumref>
        <list type="SetBehavior" name="behaviors"><fieldref>totalKeyBehaviors</fieldref></list>
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">VirtualMods</enumref>
        <list type="CARD8" name="vmods"><popcount><fieldref>virtualMods</fieldref></popcount></list>
        <pad align="4" />
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">ExplicitComponents</enumref>
        <list type="SetExplicit" name="explicit"><fieldref>totalKeyExplicit</fieldref></list>
        <pad align="4" />
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">ModifierMap</enumref>
        <list type="KeyModMap" name="modmap"><fieldref>totalModMapKeys</fieldref></list>
        <pad align="4" />
      </bitcase>
      <bitcase>
        <enumref ref="MapPart">VirtualModMap</enumref>
        <list type="KeyVModMap" name="vmodmap"><fieldref>totalVModMapKeys</fieldref></list>
      </bitcase>
    </switch>
  </request>

  <!-- Level names have their own range of types. -->
  <request name="SetNames">
    <list type="CARD8" name="nLevelsPerType"><fieldref>nKTLevels</fieldref></list>
  </request>

  <!-- The description comments out geometry. -->
  <struct name="CountedString16" replace="true">
    <field type="CARD16" name="length" />
    <list type="char" name="string"><fieldref>length</fieldref></list>
    <pad align="4" />
  </struct>
  <struct name="Property">
    <field type="CountedString16" name="name" />
    <field type="CountedString16" name="value" />
  </struct>
  <struct name="Doodad">
    <field type="ATOM" name="name" />
    <field type="CARD8" name="type" enum="DoodadType" />
    <field type="CARD8" name="priority" />
    <field type="INT16" name="top" />
    <field type="INT16" name="left" />
    <field type="INT16" name="angle" />
    <switch name="details">
      <fieldref>type</fieldref>
      <case>
        <enumref ref="DoodadType">Outline</enumref>
        <enumref ref="DoodadType">Solid</enumref>
        <enumref ref="DoodadType">Logo</enumref>
        <field type="CARD8" name="color" />
        <field type="CARD8" name="shape" />
        <pad bytes="6" />
      </case>
      <case>
        <enumref ref="DoodadType">Logo</enumref>
        <field type="CountedString16" name="logoName" />
      </case>
      <case>
        <enumref ref="DoodadType">Text</enumref>
        <field type="CARD16" name="width" />
        <field type="CARD16" name="height" />
        <field type="CARD8" name="textColor" />
        <pad bytes="3" />
        <field type="CountedString16" name="text" />
        <field type="CountedString16" name="font" />
      </case>
      <case>
        <enumref ref="DoodadType">Indicator</enumref>
        <field type="CARD8" name="indicatorShape" />
        <field type="CARD8" name="onColor" />
        <field type="CARD8" name="offColor" />
        <pad bytes="5" />
      </case>
    </switch>
  </struct>
  <struct name="Section">
    <field type="ATOM" name="name" />
    <field type="INT16" name="top" />
    <field type="INT16" name="left" />
    <field type="CARD16" name="width" />
    <field type="CARD16" name="height" />
    <field type="INT16" name="angle" />
    <field type="CARD8" name="priority" />
    <field type="CARD8" name="nRows" />
    <field type="CARD8" name="nDoodads" />
    <field type="CARD8" name="nOverlays" />
    <pad bytes="2" />
    <list type="Row" name="rows"><fieldref>nRows</fieldref></list>
    <list type="Doodad" name="doodads"><fieldref>nDoodads</fieldref></list>
    <list type="Overlay" name="overlays"><fieldref>nOverlays</fieldref></list>
  </struct>
  <request name="GetGeometry" opcode="19">
    <field type="DeviceSpec" name="deviceSpec" />
    <pad bytes="2" />
    <field type="ATOM" name="name" />
    <reply>
      <field type="CARD8" name="deviceID" />
      <field type="ATOM" name="name" />
      <field type="BOOL" name="found" />
      <pad bytes="1" />
      <field type="CARD16" name="widthMM" />
      <field type="CARD16" name="heightMM" />
      <field type="CARD16" name="nProperties" />
      <field type="CARD16" name="nColors" />
      <field type="CARD16" name="nShapes" />
      <field type="CARD16" name="nSections" />
      <field type="CARD16" name="nDoodads" />
      <field type="CARD16" name="nKeyAliases" />
      <field type="CARD8" name="baseColorNdx" />
      <field type="CARD8" name="labelColorNdx" />
      <!-- The reply ends here if nothing is found. -->
      <list type="CountedString16" name="labelFont"><fieldref>found</fieldref></list>
      <list type="Property" name="properties"><fieldref>nProperties</fieldref></list>
      <list type="CountedString16" name="colors"><fieldref>nColors</fieldref></list>
      <list type="Shape" name="shapes"><fieldref>nShapes</fieldref></list>
      <list type="Section" name="sections"><fieldref>nSections</fieldref></list>
      <list type="Doodad" name="doodads"><fieldref>nDoodads</fieldref></list>
      <list type="KeyAlias" name="keyAliases"><fieldref>nKeyAliases</fieldref></list>
    </reply>
  </request>
  <request name="SetGeometry" opcode="20">
    <field type="DeviceSpec" name="deviceSpec" />
    <field type="CARD8" name="nShapes" />
    <field type="CARD8" name="nSections" />
    <field type="ATOM" name="name" />
    <field type="CARD16" name="widthMM" />
    <field type="CARD16" name="heightMM" />
    <field type="CARD16" name="nProperties" />
    <field type="CARD16" name="nColors" />
    <field type="CARD16" name="nDoodads" />
    <field type="CARD16" name="nKeyAliases" />
    <field type="CARD8" name="baseColorNdx" />
    <field type="CARD8" name="labelColorNdx" />
    <pad bytes="2" />
    <field type="CountedString16" name="labelFont" />
    <list type="Property" name="properties"><fieldref>nProperties</fieldref></list>
    <list type="CountedString16" name="colors"><fieldref>nColors</fieldref></list>
    <list type="Shape" name="shapes"><fieldref>nShapes</fieldref></list>
    <list type="Section" name="sections"><fieldref>nSections</fieldref></list>
    <list type="Doodad" name="doodads"><fieldref>nDoodads</fieldref></list>
    <list type="KeyAlias" name="keyAliases"><fieldref>nKeyAliases</fieldref></list>
  </request>
</xcb>
