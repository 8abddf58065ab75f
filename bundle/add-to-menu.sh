#!/bin/sh
# Adds pvplanner to the desktop's menu of applications. Run it again if this folder moves.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
program=$(printf %s "$here/pvplanner-gui" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
mkdir -p "$menu"
cat >"$menu/pvplanner.desktop" <<END
[Desktop Entry]
Type=Application
Name=pvplanner
Comment=Sample size for studies of diagnostic tests
Exec="$program" %f
Icon=$here/icon.png
Categories=Science;MedicalSoftware;
MimeType=application/toml;
StartupWMClass=pvplanner
END
echo "pvplanner is in the menu. To remove it, delete $menu/pvplanner.desktop"
