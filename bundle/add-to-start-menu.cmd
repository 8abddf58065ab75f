@echo off
rem Adds pvplanner to the Start menu. Run it again if this folder moves.
set "PVPLANNER=%~dp0pvplanner-gui.exe"
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut([Environment]::GetFolderPath('Programs') + '\pvplanner.lnk'); $link.TargetPath = $env:PVPLANNER; $link.Save()" && echo pvplanner is in the Start menu.
pause
