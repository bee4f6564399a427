<?xml version="1.0" encoding="utf-8"?>
<xcb header="xf86vidmode">
  <!-- The description repeats these fields in each request, and counts the private data in bytes instead of words. -->
  <struct name="Timings">
    <field type="CARD16" name="hdisplay" />
    <field type="CARD16" name="hsyncstart" />
    <field type="CARD16" name="hsyncend" />
    <field type="CARD16" name="htotal" />
    <field type="CARD16" name="hskew" />
    <field type="CARD16" name="vdisplay" />
    <field type="CARD16" name="vsyncstart" />
    <field type="CARD16" name="vsyncend" />
    <field type="CARD16" name="vtotal" />
    <pad bytes="2" />
    <field type="CARD32" name="flags" altmask="ModeFlag" />
    <pad bytes="12" />
  </struct>
  <request name="GetModeLine" opcode="1" replace="true">
    <field type="CARD16" name="screen" />
    <pad bytes="2" />
    <reply>
      <pad bytes="1" />
      <field type="DOTCLOCK" name="dotclock" />
      <field type="Timings" name="timings" />
      <field type="CARD32" name="privsize" />
    </reply>
  </request>
  <request name="ModModeLine" opcode="2" replace="true">
    <field type="CARD32" name="screen" />
    <field type="Timings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
  <request name="AddModeLine" opcode="7" replace="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="Timings" name="timings" />
    <field type="CARD32" name="privsize" />
    <field type="DOTCLOCK" name="after_dotclock" />
    <field type="Timings" name="after" />
    <list type="CARD32" name="private" />
  </request>
  <request name="DeleteModeLine" opcode="8" replace="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="Timings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
  <request name="ValidateModeLine" opcode="9" replace="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="Timings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
    <reply>
      <pad bytes="1" />
      <field type="INT32" name="status" />
    </reply>
  </request>
  <request name="SwitchToMode" opcode="10" replace="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="Timings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>

  <!-- The description pads the vendor with a list. -->
  <request name="GetMonitor" opcode="4" replace="true">
    <field type="CARD16" name="screen" />
    <pad bytes="2" />
    <reply>
      <pad bytes="1" />
      <field type="CARD8" name="vendor_length" />
      <field type="CARD8" name="model_length" />
      <field type="CARD8" name="num_hsync" />
      <field type="CARD8" name="num_vsync" />
      <pad bytes="20" />
      <list type="SYNCRANGE" name="hsync"><fieldref>num_hsync</fieldref></list>
      <list type="SYNCRANGE" name="vsync"><fieldref>num_vsync</fieldref></list>
      <list type="char" name="vendor"><fieldref>vendor_length</fieldref></list>
      <pad align="4" />
      <list type="char" name="model"><fieldref>model_length</fieldref></list>
    </reply>
  </request>

  <!-- The layouts for clients that have not announced version 2, which the description lacks. -->
  <struct name="OldTimings">
    <field type="CARD16" name="hdisplay" />
    <field type="CARD16" name="hsyncstart" />
    <field type="CARD16" name="hsyncend" />
    <field type="CARD16" name="htotal" />
    <field type="CARD16" name="vdisplay" />
    <field type="CARD16" name="vsyncstart" />
    <field type="CARD16" name="vsyncend" />
    <field type="CARD16" name="vtotal" />
    <field type="CARD32" name="flags" altmask="ModeFlag" />
  </struct>
  <struct name="OldModeInfo">
    <field type="DOTCLOCK" name="dotclock" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
  </struct>
  <request name="OldGetModeLine" opcode="1" variant="true">
    <field type="CARD16" name="screen" />
    <pad bytes="2" />
    <reply>
      <pad bytes="1" />
      <field type="DOTCLOCK" name="dotclock" />
      <field type="OldTimings" name="timings" />
      <field type="CARD32" name="privsize" />
    </reply>
  </request>
  <request name="OldGetAllModeLines" opcode="6" variant="true">
    <field type="CARD16" name="screen" />
    <pad bytes="2" />
    <reply>
      <pad bytes="1" />
      <field type="CARD32" name="modecount" />
      <pad bytes="20" />
      <list type="OldModeInfo" name="modeinfo"><fieldref>modecount</fieldref></list>
    </reply>
  </request>
  <request name="OldModModeLine" opcode="2" variant="true">
    <field type="CARD32" name="screen" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
  <request name="OldAddModeLine" opcode="7" variant="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
    <field type="DOTCLOCK" name="after_dotclock" />
    <field type="OldTimings" name="after" />
    <list type="CARD32" name="private" />
  </request>
  <request name="OldDeleteModeLine" opcode="8" variant="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
  <request name="OldValidateModeLine" opcode="9" variant="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
  <request name="OldSwitchToMode" opcode="10" variant="true">
    <field type="CARD32" name="screen" />
    <field type="DOTCLOCK" name="dotclock" />
    <field type="OldTimings" name="timings" />
    <field type="CARD32" name="privsize" />
    <list type="CARD32" name="private" />
  </request>
</xcb>
