"""The frame around the pages: the window, its menus and dialogs, and the theme."""
