; Starts the real uninstaller, which goes on in a copy of itself and so can never report that Yure is running.
Unicode true
RequestExecutionLevel user
SilentInstall silent
Name "Yure"
OutFile "${OUT}"
Icon "${ICON}"

!include FileFunc.nsh
!include LogicLib.nsh
LoadLanguageFile "${NSISDIR}\Contrib\Language files\English.nlf"
LoadLanguageFile "${NSISDIR}\Contrib\Language files\Japanese.nlf"
!include closed.nsh

Section
  StrCpy $INSTDIR $EXEDIR
  ${GetParameters} $1
  ClearErrors
  ${GetOptions} $1 /S $2
  ${IfNot} ${Errors}
    !insertmacro WaitUntilClosed yure-gui.exe
    !insertmacro WaitUntilClosed yure.exe
  ${EndIf}
  SetOutPath $TEMP
  Exec '"$INSTDIR\_internal\remove.exe" $1'
SectionEnd
