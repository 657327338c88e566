; Per user, without administrator rights. packaging/build.py defines VERSION, SOURCE, ICON, OUT and perhaps SIGN.
Unicode true
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma

!include MUI2.nsh
!include FileFunc.nsh
!include LogicLib.nsh
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Yure"

Name "Yure"
OutFile "${OUT}"
; No folder is asked for: a short, fixed path stays within Windows' limit and is never a folder of the user's own.
InstallDir "$LOCALAPPDATA\Programs\Yure"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\yure-gui.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Japanese

!include closed.nsh
LangString ProjectFile ${LANG_ENGLISH} "Yure project"
LangString ProjectFile ${LANG_JAPANESE} "Yure プロジェクト"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Yure"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey FileDescription "Yure installer"
VIAddVersionKey LegalCopyright "See the licences folder"

!tempfile UNINSTALL
!makensis '-V2 -INPUTCHARSET UTF8 "-DOUT=${UNINSTALL}" "-DICON=${ICON}" uninstall.nsi' = 0
!ifdef SIGN
  !system '${SIGN} "${UNINSTALL}"' = 0
  !uninstfinalize '${SIGN} "%1"' = 0
  !finalize '${SIGN} "%1"' = 0
!endif

; Only what the installer put there: projects saved beside the program stay.
!macro RemoveProgram
  !insertmacro WaitUntilClosed yure-gui.exe
  !insertmacro WaitUntilClosed yure.exe
  Delete "$INSTDIR\yure-gui.exe"
  Delete "$INSTDIR\yure.exe"
  RMDir /r "$INSTDIR\_internal"
!macroend

Section
  ${If} ${FileExists} "$INSTDIR\yure.exe"
    !insertmacro RemoveProgram
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}\*"
  File /oname=uninstall.exe "${UNINSTALL}"
  !delfile "${UNINSTALL}"
  WriteUninstaller "$INSTDIR\_internal\remove.exe"
  CreateShortcut "$SMPROGRAMS\Yure.lnk" "$INSTDIR\yure-gui.exe"

  WriteRegStr HKCU "Software\Classes\.yure" "" "Yure.Project"
  WriteRegStr HKCU "Software\Classes\Yure.Project" "" "$(ProjectFile)"
  WriteRegStr HKCU "Software\Classes\Yure.Project\DefaultIcon" "" "$INSTDIR\yure-gui.exe,0"
  WriteRegStr HKCU "Software\Classes\Yure.Project\shell\open\command" "" '"$INSTDIR\yure-gui.exe" "%1"'
  ${RefreshShellIcons}

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Yure"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\yure-gui.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

Section Uninstall
  ${GetParent} $INSTDIR $INSTDIR
  ; Until uninstall.exe, which started this, has ended.
  Sleep 500
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Yure.lnk"
  DeleteRegKey HKCU "Software\Classes\Yure.Project"
  DeleteRegKey HKCU "Software\Classes\.yure"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  ${RefreshShellIcons}
SectionEnd
