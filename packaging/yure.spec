# One folder with a windowed program and a console one. packaging/build.py runs this.
import os
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata

from yure.version import __version__

sys.path.insert(0, SPECPATH)
import contents

here = Path(SPECPATH)
icon = str(here.parent / "build" / ("yure.icns" if sys.platform == "darwin" else "yure.ico"))

analysis = Analysis(
    [str(here / "entry.py")],
    # SciPy loads these on first use, which PyInstaller cannot see.
    hiddenimports=["scipy.fft", "scipy.linalg", "scipy.sparse.csgraph", "scipy.sparse.linalg", "scipy.special", "yure_resources"],
    # The metadata holds the entry point by which the library finds the report writer.
    datas=[*collect_data_files("yure_resources"), *copy_metadata("yure"), (str(here.parent / "build" / "kernels.zip"), ".")],
    excludes=contents.UNUSED_MODULES,
    # The kernel cache is keyed on the kernels' source files, so those ship too.
    module_collection_mode=dict.fromkeys(("yure.solver", "yure.compiled", "yure.motion.kernels"), "pyz+py"),
)
if sys.platform == "linux":
    # Every desktop has the rest, and its own font and C++ libraries suit its drivers better than copies would.
    analysis.exclude_system_libraries(["libxcb-*", "libxkbcommon*", "libffi*", "libbz2*", "liblzma*"])
    # A Python that brings its own XML parser needs that one, which can be newer than the system's.
    if (expat := Path(sys.base_prefix, "lib", "libexpat.so.1")).exists() and sys.base_prefix != "/usr":
        analysis.binaries = [each for each in analysis.binaries if each[0] != expat.name]
        analysis.binaries.append((expat.name, str(expat.resolve()), "BINARY"))
needed = contents.used(analysis.binaries)
binaries = contents.linked(contents.stripped(needed, Path(workpath)))
datas = contents.used(analysis.datas) + contents.licences(needed, Path(workpath))


def version_information(name):
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    texts = {"ProductName": "Yure", "FileDescription": "Yure", "OriginalFilename": f"{name}.exe"}
    texts |= {"FileVersion": __version__, "ProductVersion": __version__}
    strings = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    language = info.VarStruct("Translation", [0x0409, 1200])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([strings]), info.VarFileInfo([language])],
    )


archive = PYZ(contents.used_modules(analysis.pure))
# The last one's settings are the folder's, and on macOS those of the application.
programs = [
    EXE(
        archive,
        analysis.scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        upx=False,
        icon=None if sys.platform == "linux" else icon,
        version=version_information(name),
        codesign_identity=os.environ.get("YURE_SIGN_IDENTITY") or None,
        entitlements_file=str(here / "entitlements.plist") if sys.platform == "darwin" else None,
    )
    for name, console in (("yure", True), ("yure-gui", False))[: 1 if sys.platform == "linux" else 2]
]
folder = COLLECT(*programs, binaries, datas, name="Yure", upx=False)

if sys.platform == "linux":
    # There the two would be the same file.
    Path(DISTPATH, "Yure", "yure-gui").symlink_to("yure")

if sys.platform == "darwin":
    project_type = "yure.project"
    BUNDLE(
        folder,
        name="Yure.app",
        icon=icon,
        version=__version__,
        bundle_identifier="yure.desktop",
        info_plist={
            "CFBundleExecutable": "yure-gui",
            "CFBundleLocalizations": ["en", "ja"],
            "LSMinimumSystemVersion": "14.4",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "Yure project", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [project_type]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": project_type,
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["yure"]},
                }
            ],
        },
    )
