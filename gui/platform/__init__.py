"""What the app needs of the machine: a screen, a log, the clipboard, and a check of the installation."""
